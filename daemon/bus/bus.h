/*
 * The interface through which a driver sets pins, waits and writes bytes, whichever transport
 * carries them.
 *
 * Errors are sticky: after a failure, later calls do nothing until bus_flush() has reported it. A
 * driver can therefore follow its datasheet without checking each call.
 *
 * A bus has no lock. Once a display's writer thread has started, only that thread uses its bus.
 */
#ifndef BUS_BUS_H
#define BUS_BUS_H

#include "bus/wiring.h"

#include <sys/types.h>

struct bus;

/* How the image of a BUS_PIXELS is laid out. A pixel's bytes have the host's order. */
struct pixel_format {
	int width, height;
	int depth; /* in bits: 16, 24 or 32; or 1, with the leftmost pixel in the lowest bit */
	struct channel {
		int offset, length; /* in bits */
	} red, green, blue, alpha;
	bool one_is_black; /* at a depth of 1 */
};

static inline size_t pixel_row_bytes(const struct pixel_format *format)
{
	return ((size_t)format->width * (size_t)format->depth + 7) / 8;
}

/* Takes the name of a key that was pressed on the panel. It is valid only during the call. */
typedef void bus_key_fn(void *context, const char *name);

/* What a transport implements. The functions that return int give -1 and errno on failure. */
struct bus_ops {
	/* Releases the device and frees the bus. */
	void (*close)(struct bus *bus);

	/* A bus carries either levels, with set and wait, or bytes, with write, or pixels. */
	int (*set)(struct bus *bus, uint32_t levels);
	void (*wait)(struct bus *bus, nanos duration);
	int (*write)(struct bus *bus, const uint8_t *bytes, size_t count);
	int (*write_at)(struct bus *bus, int y, size_t offset, const uint8_t *bytes, size_t count);
	int (*read_row)(struct bus *bus, int y, uint8_t *bytes);

	/*
	 * The rest are optional, but a driver that reads from its controller needs set_data_input.
	 * Each is described at the bus_ function of the same name.
	 */
	int (*flush)(struct bus *bus);
	int (*prepare)(struct bus *bus);
	int (*set_data_input)(struct bus *bus, bool input);
	int (*read_data)(struct bus *bus);
	int (*read_buttons)(struct bus *bus);
	int (*set_blank)(struct bus *bus, bool blank);
	int (*receive)(struct bus *bus, bus_key_fn *on_key, void *context);
};

/* The first member of each transport's own struct. */
struct bus {
	const struct bus_ops *ops;
	uint32_t wired;	 /* the signals that the host drives */
	uint32_t levels; /* as last set; BL means lit, whatever the polarity */
	int delay_mult;
	nanos byte_time;    /* how long a byte takes on SPI; otherwise 0 */
	int error;	    /* the first errno since the last flush, or 0 */
	bool device_failed; /* the last error came from the device, not from bus_fail() */
	bool set_is_slow;   /* so drivers should call bus_set() as seldom as they can */
	bool low_priority;  /* the work is not urgent, so sleep rather than busy-wait */
	bool has_lost_data; /* set by bus_receive(); the panel starts the driver again, and clears
			       it */
	char name[WIRING_TEXT_SIZE + 32]; /* for messages */
	const char *hint; /* static text that tells the user what to check after a failure */

	/* What the device has said of itself. All 0 for one that says nothing. */
	struct geometry geometry;
	int cell_width, cell_height;	   /* for BUS_LCDPROC, in dots */
	const struct pixel_format *format; /* for BUS_PIXELS; the bus owns it */

	int input_fd;		/* readable when bus_receive() has work to do, or -1 */
	struct bus *side_lines; /* see side_lines.h; may be NULL */

	char device[WIRING_TEXT_SIZE + 16]; /* the node that was opened, or empty */
	dev_t device_filesystem;
	ino_t device_inode;
};

/*
 * For transports: initialises a zeroed bus whose lines are at the idle levels. Borrows ops for the
 * life of the bus, and keeps no pointer to wiring.
 */
void bus_init(struct bus *bus, const struct bus_ops *ops, const struct wiring *wiring,
	      uint32_t idle);

/* For transports: copies the path and identity of the device node, for bus_reopen_is_denied(). */
void bus_record_device(struct bus *bus, const char *path);

/*
 * These open a bus with its lines at the idle levels; an expander's are written by bus_prepare().
 * They copy what they need of wiring, except for wiring->expander, which is static. Close the
 * result with bus_close(). On failure they set failure and return NULL. No pin has moved by
 * then, except that GPIO lines that were claimed before another claim failed have been set to idle.
 */
struct bus *gpio_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure);
struct bus *expander_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure);
struct bus *i2c_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure);
struct bus *spi_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure);
struct bus *fbdev_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure);
struct bus *stdout_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure);

/*
 * Connects to the host in wiring->device, at the port in wiring->address, and asks for the usual
 * keys and those in more_keys. This can block for some seconds. Otherwise as above.
 */
struct bus *lcdd_bus_open(const struct wiring *wiring, const char *more_keys,
			  struct failure *failure);
void bus_close(struct bus *bus); /* accepts NULL */

/*
 * Whether the device node that was opened still exists, but the process has since lost permission
 * to open it, as can happen with User=. After closing such a bus, the daemon could not get the
 * panel back.
 */
bool bus_reopen_is_denied(const struct bus *bus);

/*
 * Initialises any chip between the host and the controller, such as an I2C expander. That chip may
 * have lost power, so drivers call this again when they restart or heal. Other buses check here
 * that their device is still what it was.
 */
void bus_prepare(struct bus *bus);

/* Sets all signals, one bit for each. Does nothing if no wired signal would change. */
void bus_set(struct bus *bus, uint32_t levels);

/* Sends or queues one write, on a bus that carries bytes. Keeps no pointer to them. */
void bus_write(struct bus *bus, const uint8_t *bytes, size_t count);

/* Writes pixels from a byte offset in row y. They may go on into the following rows. */
void bus_write_at(struct bus *bus, int y, size_t offset, const uint8_t *bytes, size_t count);
void bus_read_row(struct bus *bus, int y, uint8_t *bytes);

/*
 * Switches a panel of pixels off or on, if its driver can. Soon after a write this has to wait, or
 * with low_priority is left to a later bus_prepare().
 */
void bus_set_blank(struct bus *bus, bool blank);

/* Takes what the device has sent, without waiting. Only for a bus with an input_fd. */
void bus_receive(struct bus *bus, bus_key_fn *on_key, void *context);

/* Delays the next change of levels by at least duration times DelayMult. */
void bus_wait(struct bus *bus, nanos duration);

/* Makes the data lines inputs, or outputs again at the levels last set. */
void bus_set_data_input(struct bus *bus, bool input);

/* Returns the levels of D0 to D7, or 0 if the bus has failed or cannot read. */
unsigned bus_read_data(struct bus *bus);

/* Returns a bit for each pressed button of the board, or 0 if the bus has failed or has none. */
unsigned bus_read_buttons(struct bus *bus);

/*
 * Records an errno that the driver has detected, such as ETIMEDOUT for a controller that stays
 * busy. An earlier error takes precedence.
 */
void bus_fail(struct bus *bus, int error);

/*
 * Sends what is queued. If anything has failed since the last flush, this returns -1 with that
 * errno, and clears the error. EMSGSIZE means that the bus is still finding out how long a transfer
 * may be: start the controller again at once. That happens only a few times after each opening.
 */
int bus_flush(struct bus *bus);

#endif
