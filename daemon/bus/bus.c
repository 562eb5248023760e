#include "bus/bus.h"

#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

void bus_init(struct bus *bus, const struct bus_ops *ops, const struct wiring *wiring,
	      uint32_t idle)
{
	assert(ops->close);
	assert((ops->set && ops->wait) || ops->write || (ops->write_at && ops->read_row));
	bus->ops = ops;
	bus->wired = wiring->wired;
	bus->levels = idle;
	bus->input_fd = -1;
	bus->delay_mult = max_int(1, wiring->delay_mult);
	bus->hint = "check the wiring and the panel's power";
}

void bus_record_device(struct bus *bus, const char *path)
{
	struct stat node = { 0 };

	snprintf(bus->device, sizeof(bus->device), "%s", path);
	stat(path, &node);
	bus->device_filesystem = node.st_dev;
	bus->device_inode = node.st_ino;
}

bool bus_reopen_is_denied(const struct bus *bus)
{
	struct stat node;

	return !stat(bus->device, &node) && node.st_dev == bus->device_filesystem &&
	       node.st_ino == bus->device_inode && access(bus->device, R_OK | W_OK);
}

void bus_close(struct bus *bus)
{
	if (!bus)
		return;
	struct bus *side_lines = bus->side_lines;

	bus->ops->close(bus);
	if (side_lines)
		side_lines->ops->close(side_lines);
}

void bus_fail(struct bus *bus, int error)
{
	if (bus->error)
		return;
	bus->error = error;
	bus->device_failed = false;
}

/* Records a negative result as a failure of the device. Returns the result, or 0 if it failed. */
static unsigned record_result(struct bus *bus, int result)
{
	if (result < 0) {
		bus->error = errno ? errno : EIO;
		bus->device_failed = bus->device[0] || bus->input_fd >= 0;
	}
	return (unsigned)max_int(result, 0);
}

static unsigned call_optional(struct bus *bus, int (*op)(struct bus *))
{
	if (!op || bus->error)
		return 0;
	return record_result(bus, op(bus));
}

void bus_prepare(struct bus *bus)
{
	call_optional(bus, bus->ops->prepare);
}

void bus_set(struct bus *bus, uint32_t levels)
{
	if (bus->error || !((levels ^ bus->levels) & bus->wired))
		return;
	record_result(bus, bus->ops->set(bus, levels));
	bus->levels = levels;
}

void bus_write(struct bus *bus, const uint8_t *bytes, size_t count)
{
	if (!bus->error)
		record_result(bus, bus->ops->write(bus, bytes, count));
}

void bus_write_at(struct bus *bus, int y, size_t offset, const uint8_t *bytes, size_t count)
{
	if (!bus->error)
		record_result(bus, bus->ops->write_at(bus, y, offset, bytes, count));
}

void bus_read_row(struct bus *bus, int y, uint8_t *bytes)
{
	if (!bus->error)
		record_result(bus, bus->ops->read_row(bus, y, bytes));
}

void bus_set_blank(struct bus *bus, bool blank)
{
	if (!bus->error && bus->ops->set_blank)
		record_result(bus, bus->ops->set_blank(bus, blank));
}

void bus_receive(struct bus *bus, bus_key_fn *on_key, void *context)
{
	if (!bus->error)
		record_result(bus, bus->ops->receive(bus, on_key, context));
}

void bus_wait(struct bus *bus, nanos duration)
{
	if (!bus->error)
		bus->ops->wait(bus, duration * bus->delay_mult);
}

void bus_set_data_input(struct bus *bus, bool input)
{
	if (!bus->error)
		record_result(bus, bus->ops->set_data_input(bus, input));
}

unsigned bus_read_data(struct bus *bus)
{
	return call_optional(bus, bus->ops->read_data);
}

unsigned bus_read_buttons(struct bus *bus)
{
	return call_optional(bus, bus->ops->read_buttons);
}

int bus_flush(struct bus *bus)
{
	call_optional(bus, bus->ops->flush);
	errno = bus->error;
	bus->error = 0;
	return errno ? -1 : 0;
}
