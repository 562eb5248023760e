/*
 * An I2C adapter with two devices on it. Each reads as 0xff, and what it is sent goes to the trace.
 */
#include <linux/i2c.h>
#include <linux/module.h>

#define MAX_HEX_BYTES 64 /* for %ph */

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct i2c_msg *message;
	int at;

	for (message = messages; message < messages + count; message++) {
		if (message->addr != 0x27 && message->addr != 0x3f)
			return -ENXIO;
		if (message->flags & I2C_M_RD) {
			memset(message->buf, 0xff, message->len);
			continue;
		}
		for (at = 0; at < message->len; at += MAX_HEX_BYTES)
			trace_printk("i2c %02x %*phN\n", message->addr,
				     min(message->len - at, MAX_HEX_BYTES), message->buf + at);
	}
	return count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = { .master_xfer = transfer,
						.functionality = functionality };
static struct i2c_adapter adapter = { .owner = THIS_MODULE, .algo = &algorithm, .name = "logging" };

module_driver(adapter, i2c_add_adapter, i2c_del_adapter);
MODULE_LICENSE("Dual MIT/GPL");
