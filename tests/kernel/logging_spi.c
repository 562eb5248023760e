/* An SPI controller with two spidevs on it. What it sends goes to the trace, by chip select. */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#define MAX_HEX_BYTES 64U /* for %ph */

static int transfer_one(struct spi_controller *controller, struct spi_device *device,
			struct spi_transfer *transfer)
{
	const u8 *bytes = transfer->tx_buf;
	unsigned int at;

	for (at = 0; bytes && at < transfer->len; at += MAX_HEX_BYTES)
		trace_printk("spi%d %*phN\n", device->chip_select,
			     min(transfer->len - at, MAX_HEX_BYTES), bytes + at);
	return 0;
}

static int __init start(void)
{
	/* spidev binds only to the names of certain chips. */
	struct spi_board_info chip = { .modalias = "dh2228fv", .max_speed_hz = 10000000 };
	struct platform_device *parent =
		platform_device_register_simple("logging_spi", -1, NULL, 0);
	struct spi_controller *controller =
		IS_ERR(parent) ? NULL : spi_alloc_master(&parent->dev, 0);

	if (!controller)
		return -ENOMEM;
	controller->num_chipselect = 2;
	controller->transfer_one = transfer_one;
	if (spi_register_controller(controller))
		return -EIO;
	for (; chip.chip_select < controller->num_chipselect; chip.chip_select++)
		if (!spi_new_device(controller, &chip))
			return -EIO;
	return 0;
}

module_init(start);
MODULE_LICENSE("Dual MIT/GPL");
