/* Fakes i2c-dev. A transfer takes as long as its bits would take on a real bus. */
#include "tests/fake/board.h"
#include "util/clock.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/prctl.h>

static struct {
	bool selected;
	int address;
	int64_t adapter;
} devices[MAX_FDS];

static int unlock_and_fail(int error)
{
	board_unlock();
	errno = error;
	return -1;
}

static void sleep_precisely_until(nanos until)
{
	int slack = prctl(PR_GET_TIMERSLACK);

	prctl(PR_SET_TIMERSLACK, 1UL);
	clock_sleep_until(until);
	prctl(PR_SET_TIMERSLACK, (unsigned long)slack);
}

/*
 * Writes count bytes, and then reads one if read_byte is not NULL. function is the I2C_FUNC_ flag
 * that the adapter must have for this transfer.
 */
static int transfer(int fd, unsigned function, const uint8_t *bytes, size_t count,
		    uint8_t *read_byte)
{
	struct board *board = board_lock();
	nanos bit_time = MILLISECOND / board->khz, began = clock_now(), now = began + 10 * bit_time;

	while (board->stuck) {
		board_unlock();
		clock_sleep_until(clock_now() + 10 * MILLISECOND);
		board_lock();
	}
	if (!(board->functions & function))
		return unlock_and_fail(EOPNOTSUPP);
	if (board->max_write && count > (size_t)board->max_write && board->length_error)
		return unlock_and_fail((int)board->length_error);
	if (devices[fd].address == board->other_address) {
		board->other_writes += (int64_t)count;
		if (read_byte)
			*read_byte = 0xff;
		board_unlock();
		return 0;
	}
	if (devices[fd].adapter != board->adapter)
		return unlock_and_fail(EIO);
	if (board->unplugged || devices[fd].address != board->address)
		return unlock_and_fail(EREMOTEIO);
	for (size_t i = 0; i < count; i++) {
		now += 9 * bit_time;
		if (board->chip != CHIP_OLED)
			expander_write(board, !i, bytes[i], now);
	}
	if (board->chip == CHIP_OLED)
		module_write(&board->attachments[CONNECTOR_I2C].module, bytes, count, now);
	if (read_byte) {
		*read_byte = board->chip == CHIP_OLED ? (uint8_t)board->oled_status
						      : expander_read(board);
		now += (count ? 19 : 9) * bit_time;
	}
	board->transfers++;
	board->largest_transfer = later(board->largest_transfer, (int64_t)count);
	board->bus_time += now + bit_time - began;
	board_unlock();
	sleep_precisely_until(now + bit_time);
	return 0;
}

static int smbus(int fd, const struct i2c_smbus_ioctl_data *call)
{
	uint8_t bytes[1 + I2C_SMBUS_BLOCK_MAX] = { call->command };

	if (call->read_write == I2C_SMBUS_READ)
		return transfer(fd, I2C_FUNC_SMBUS_READ_BYTE, bytes,
				call->size == I2C_SMBUS_BYTE_DATA, &call->data->byte);
	if (call->size == I2C_SMBUS_BYTE)
		return transfer(fd, I2C_FUNC_SMBUS_WRITE_BYTE, bytes, 1, NULL);
	if (call->size == I2C_SMBUS_BYTE_DATA) {
		bytes[1] = call->data->byte;
		return transfer(fd, I2C_FUNC_SMBUS_WRITE_BYTE_DATA, bytes, 2, NULL);
	}
	memcpy(bytes + 1, call->data->block + 1, call->data->block[0]);
	return transfer(fd, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK, bytes, 1U + call->data->block[0], NULL);
}

/* Only writes. The bus is held from the first to the last, so they count together as the largest.
 */
static int transfer_several(int fd, const struct i2c_rdwr_ioctl_data *call)
{
	struct board *board = board_lock();
	int64_t held = -1;

	if (board->max_messages && call->nmsgs > board->max_messages)
		return unlock_and_fail((int)board->length_error);
	for (unsigned i = 0; i < call->nmsgs; i++)
		held += 1 + call->msgs[i].len;
	board->largest_transfer = later(board->largest_transfer, held);
	board->repeated_starts += call->nmsgs - 1;
	board_unlock();
	for (const struct i2c_msg *message = call->msgs; message < call->msgs + call->nmsgs;
	     message++) {
		devices[fd].address = message->addr;
		if (transfer(fd, I2C_FUNC_I2C, message->buf, message->len, NULL))
			return -1;
	}
	return (int)call->nmsgs;
}

int fake_i2c_ioctl(int fd, unsigned long request, void *argument)
{
	if (request == I2C_SMBUS)
		return smbus(fd, argument);
	if (request == I2C_RDWR)
		return transfer_several(fd, argument);
	if (request == I2C_FUNCS) {
		const struct board *board = board_lock();

		*(unsigned long *)argument = (unsigned long)board->functions;
		devices[fd].adapter = board->adapter;
		board_unlock();
	} else if (request == I2C_SLAVE) {
		devices[fd].selected = true;
		devices[fd].address = (int)(intptr_t)argument;
	}
	return 0;
}

bool fake_i2c_owns(int fd)
{
	return devices[fd].selected;
}

ssize_t fake_i2c_write(int fd, const void *bytes, size_t count)
{
	const struct board *board = board_lock();
	size_t piece = board->max_write && !board->length_error ? (size_t)board->max_write : count;

	board_unlock();
	for (size_t sent = 0; sent < count; sent += piece)
		if (transfer(fd, I2C_FUNC_I2C, (const uint8_t *)bytes + sent,
			     count - sent < piece ? count - sent : piece, NULL))
			return -1;
	return (ssize_t)count;
}

void fake_i2c_close(int fd)
{
	devices[fd].selected = false;
}
