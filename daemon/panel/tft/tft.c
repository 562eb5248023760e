/*
 * Paints images on a TFT controller, sending only windows round the pixels that have changed.
 *
 * The picture is turned and mirrored here, and not by the controller. That mirrors its whole RAM,
 * whose size on an ST7735 depends on how the module has wired the chip.
 */
#include "panel/tft/tft.h"

#include "panel/tft/windows.h"

#include <limits.h>
#include <string.h>

#define SOFTWARE_RESET 0x01
#define SLEEP_IN 0x10
#define SLEEP_OUT 0x11
#define NORMAL_MODE 0x13 /* ends partial mode and scrolling */
#define INVERSION_OFF 0x20
#define INVERSION_ON 0x21
#define DISPLAY_OFF 0x28
#define DISPLAY_ON 0x29
#define COLUMN_RANGE 0x2a
#define ROW_RANGE 0x2b
#define WRITE_PIXELS 0x2c
#define ADDRESS_MODE 0x36
#define BLUE_FIRST 0x08
#define IDLE_MODE_OFF 0x38
#define PIXEL_FORMAT 0x3a
#define RGB565 0x55

#define PIXEL_SIZE 2

#define RESET_TIME MILLISECOND
#define SETTLING_TIME (120 * MILLISECOND) /* after a reset, and round entering sleep */

/* Painting and healing pause after this much of the bus's time, so that neither seems stuck. */
#define STEP_TIME (20 * MILLISECOND)

enum tft_state {
	TFT_UNKNOWN, /* it has just been started */
	TFT_ASLEEP,
	TFT_LOADING, /* awake, and still dark until it has every pixel */
	TFT_SHOWING,
};

/* The arguments of COLUMN_RANGE or ROW_RANGE. */
struct ram_range {
	int first, last;
};

struct tft {
	struct controller controller;
	enum tft_state state;
	struct shadow *shadow;
	struct windows unsent;
	struct ram_range columns, rows; /* as last sent */
	int rows_healed;
};

static void send(struct tft *tft, const uint8_t *transfer, size_t count)
{
	bus_write(tft->controller.bus, transfer, count);
	tft->controller.writes += count - 1;
}

/* The first byte is BUS_COMMANDS or BUS_DATA. */
#define SEND(tft, ...) \
	send(tft, (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ }))

static void set_range(struct tft *tft, uint8_t command, struct ram_range *sent, int first, int last)
{
	if (sent->first == first && sent->last == last)
		return;
	*sent = (struct ram_range){ first, last };
	SEND(tft, BUS_COMMANDS, command);
	SEND(tft, BUS_DATA, (uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(last >> 8),
	     (uint8_t)last);
}

/*
 * The window need not be filled. It reaches to the bottom, so that it can serve again more often.
 */
static void open_window(struct tft *tft, struct rectangle area)
{
	const struct panel_spec *spec = tft->controller.spec;

	set_range(tft, COLUMN_RANGE, &tft->columns, spec->column_offset + area.x,
		  spec->column_offset + area.x + area.width - 1);
	set_range(tft, ROW_RANGE, &tft->rows, spec->row_offset + area.y,
		  spec->row_offset + spec->geometry.height - 1);
	SEND(tft, BUS_COMMANDS, WRITE_PIXELS);
}

static void send_area(struct tft *tft, struct rectangle area)
{
	size_t stride = PIXEL_SIZE * (size_t)tft->controller.spec->geometry.width;
	size_t size = PIXEL_SIZE * (size_t)area.width, filled = 1;
	const uint8_t *first = shadow_bytes(tft->shadow) + PIXEL_SIZE * (size_t)area.x;
	uint8_t transfer[1 + MAX_SPI_TRANSFER];

	open_window(tft, area);
	transfer[0] = BUS_DATA;
	for (int y = area.y; y < area.y + area.height; y++) {
		if (filled + size > sizeof(transfer)) {
			send(tft, transfer, filled);
			filled = 1;
		}
		memcpy(transfer + filled, first + (size_t)y * stride, size);
		filled += size;
	}
	send(tft, transfer, filled);
}

static int pixels_in_a_step(const struct tft *tft)
{
	nanos byte_time = tft->controller.bus->byte_time;

	return byte_time ? (int)(STEP_TIME / byte_time / PIXEL_SIZE) : INT_MAX;
}

/* Each step sends at least one row. */
static void send_some_windows(struct tft *tft)
{
	for (int room = max_int(1, pixels_in_a_step(tft)); room > 0 && tft->unsent.count;) {
		struct rectangle area = windows_take_rows(
			&tft->unsent, max_int(1, room / tft->unsent.list[0].width));

		send_area(tft, area);
		room -= area.width * area.height;
	}
}

/* None of this shows on a controller that is already awake and has these modes. */
static void wake_and_set_modes(struct tft *tft)
{
	const struct panel_spec *spec = tft->controller.spec;

	SEND(tft, BUS_COMMANDS, SLEEP_OUT);
	bus_wait(tft->controller.bus, tft_chip(spec)->wake_time);
	SEND(tft, BUS_COMMANDS, NORMAL_MODE, IDLE_MODE_OFF,
	     spec->pixel_settings.invert ? INVERSION_ON : INVERSION_OFF, PIXEL_FORMAT);
	SEND(tft, BUS_DATA, RGB565);
	SEND(tft, BUS_COMMANDS, ADDRESS_MODE);
	SEND(tft, BUS_DATA, spec->pixel_settings.bgr ? BLUE_FIRST : 0);
	tft->columns = tft->rows = (struct ram_range){ -1, -1 };
}

/* The controller may have woken just now, and may be woken again at once. */
static void go_to_sleep(struct tft *tft)
{
	struct bus *bus = tft->controller.bus;

	bus_set(bus, bus->levels & ~PIN(BL));
	SEND(tft, BUS_COMMANDS, DISPLAY_OFF);
	bus_wait(bus, SETTLING_TIME);
	SEND(tft, BUS_COMMANDS, SLEEP_IN);
	bus_wait(bus, SETTLING_TIME);
	tft->state = TFT_ASLEEP;
}

/* The controller may have lost power unnoticed, which leaves noise in its RAM. */
static void start_loading(struct tft *tft, struct image *image)
{
	struct geometry size = tft->controller.spec->geometry;

	wake_and_set_modes(tft);
	shadow_update(tft->shadow, image, NULL, NULL);
	tft->unsent.count = 0;
	windows_add(&tft->unsent, (struct rectangle){ 0, 0, size.width, size.height });
	tft->state = TFT_LOADING;
}

static void show(struct tft *tft, struct image *image)
{
	struct bus *bus = tft->controller.bus;

	if (tft->state == TFT_UNKNOWN || tft->state == TFT_ASLEEP)
		start_loading(tft, image);
	shadow_update(tft->shadow, image, windows_add_strip, &tft->unsent);
	send_some_windows(tft);
	tft->controller.has_more_to_paint = tft->unsent.count;
	if (tft->state == TFT_LOADING && !tft->unsent.count) {
		SEND(tft, BUS_COMMANDS, DISPLAY_ON);
		bus_set(bus, bus->levels | PIN(BL));
		tft->state = TFT_SHOWING;
	}
}

/*
 * Much glass is white while its controller sleeps. So a panel whose light cannot be switched stays
 * awake, and shows the sleeping picture, which is black.
 */
static void paint(struct controller *controller, const struct picture *picture)
{
	struct tft *tft = (struct tft *)controller;

	if (!picture->asleep || !(controller->bus->wired & PIN(BL)))
		show(tft, picture->image);
	else if (tft->state != TFT_ASLEEP)
		go_to_sleep(tft);
}

static void reset(struct tft *tft)
{
	struct bus *bus = tft->controller.bus;

	if (bus->wired & PIN(RESET)) {
		bus_set(bus, bus->levels & ~PIN(RESET));
		bus_wait(bus, RESET_TIME);
		bus_set(bus, bus->levels | PIN(RESET));
	} else {
		SEND(tft, BUS_COMMANDS, SOFTWARE_RESET);
	}
}

/* A later start waits too, since the reset line was let go while the bus was closed. */
static void start(struct controller *controller, bool first)
{
	struct tft *tft = (struct tft *)controller;
	const struct panel_spec *spec = controller->spec;

	if (!tft->shadow)
		tft->shadow = shadow_new(&(struct shadow_setup){ { spec->geometry.width,
								   spec->geometry.height,
								   16,
								   { 11, 5 },
								   { 5, 6 },
								   { 0, 5 } },
								 spec->rotation,
								 spec->pixel_settings.mirror,
								 .is_big_endian = true });
	if (first)
		reset(tft);
	bus_wait(controller->bus, SETTLING_TIME);
	tft->state = TFT_UNKNOWN;
}

/*
 * Nothing can be read back, so this sends the modes and every pixel. A controller that has lost
 * power stays dark until the end. One that sleeps gets it all when it wakes.
 */
static bool heal(struct controller *controller, int step)
{
	struct tft *tft = (struct tft *)controller;
	struct geometry size = controller->spec->geometry;

	if (tft->state != TFT_SHOWING)
		return false;
	if (step == 0) {
		wake_and_set_modes(tft);
		tft->rows_healed = 0;
		return true;
	}
	int rows = clamp_int(pixels_in_a_step(tft) / size.width, 1, size.height - tft->rows_healed);

	send_area(tft, (struct rectangle){ 0, tft->rows_healed, size.width, rows });
	tft->rows_healed += rows;
	if (tft->rows_healed == size.height)
		SEND(tft, BUS_COMMANDS, DISPLAY_ON);
	return tft->rows_healed < size.height;
}

/* The light stays off until there is a picture. */
static uint32_t idle_levels(const struct panel_spec *spec)
{
	return PIN(RESET);
}

static void release(struct controller *controller)
{
	shadow_free(((struct tft *)controller)->shadow);
}

const struct controller_ops tft_ops = {
	.size = sizeof(struct tft),
	.idle_levels = idle_levels,
	.start = start,
	.paint = paint,
	.heal = heal,
	.release = release,
};
