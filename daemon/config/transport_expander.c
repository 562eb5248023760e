/* The transport for a controller behind an I2C port expander, as on a backpack. */
#include "bus/expander.h"
#include "config/transport.h"
#include "util/log.h"

#define PCA9554_FLAG 0x80	/* this bit of Port= selects a PCA9554 */
#define LCDD_DEFAULT_PORT 0x378 /* a parallel port address, which LCDd uses even on I2C */

static const struct backpack *choose_board(const struct section *section,
					   const struct display_config *display,
					   const struct connection_type *type)
{
	const char *name = type->board ? type->board : display->backpack;
	const struct backpack *board = *name ? backpack_find(name) : backpack_at(0);
	char known[256] = "";

	for (int i = 0; !board && backpack_at(i); i++)
		string_append(known, sizeof(known), "%s%s", i ? ", " : "", backpack_at(i)->name);
	if (!board)
		section_fail(section, "Backpack", "unknown board; give one of %s", known);
	return board;
}

/*
 * Gives each signal the board's bit, unless an i2c_line_ key sets it. Those keys apply only to a
 * PCF8574 board. Returns whether any bit did not come from the board.
 */
static bool fill_masks(struct display_config *display, const struct backpack *board)
{
	struct wiring *wiring = &display->wiring;
	bool has_custom_map = false, rw_unset = wiring->masks[SIGNAL_RW] == NOT_SET;

	/* Two-controller panels usually have the second E where RW would be. */
	if (rw_unset && wiring->wired & PIN(EN2) &&
	    wiring->masks[SIGNAL_EN2] == board->masks[SIGNAL_RW])
		wiring->masks[SIGNAL_RW] = 0;
	for (int signal = SIGNAL_D4; signal <= SIGNAL_BL; signal++) {
		if (wiring->masks[signal] == NOT_SET || board->expander != &pcf8574)
			wiring->masks[signal] = board->masks[signal];
		else
			has_custom_map = true;
	}
	return has_custom_map;
}

static int check_masks(const struct section *section, const struct display_config *display)
{
	const struct wiring *wiring = &display->wiring;
	int used = 0;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (wiring->wired >> signal & 1)
			used |= wiring->masks[signal];
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		int mask = wiring->masks[signal], unused = ~used & 0xff;
		bool optional = signal == SIGNAL_RW || signal == SIGNAL_BL;
		char key[24], other_key[24];

		if (!(wiring->wired >> signal & 1))
			continue;
		snprintf(key, sizeof(key), "i2c_line_%s",
			 panel_signal_name(display->spec.family, signal));
		if (!optional && __builtin_popcount((unsigned)mask) != 1)
			return section_fail(
				section, key,
				"%s must be one bit of the expander's port: 0x01, 0x02, "
				"0x04 and so on to 0x80",
				key);
		for (int other = 0; other < signal; other++) {
			snprintf(other_key, sizeof(other_key), "i2c_line_%s",
				 panel_signal_name(display->spec.family, other));
			if (!(wiring->wired >> other & 1) || !(wiring->masks[other] & mask))
				continue;
			const char *blamed_key = section_find(section, key) ? key : other_key;

			return section_fail(section, blamed_key,
					    "%s and %s are both bit 0x%02x; the likely value is "
					    "%s=0x%02x, a bit that is free (Backpack=common sets "
					    "them all for the usual board)",
					    other_key, key, mask, blamed_key, unused & -unused);
		}
	}
	return 0;
}

static int check_family(const struct section *section, const struct panel_spec *spec)
{
	const struct panel_family *family;
	char titles[128] = "";

	if (spec->family->works_on_expander && !spec->busy_flag)
		return 0;
	for (int i = 0; (family = panel_family_at(i)); i++)
		if (family->bus == BUS_LEVELS && !family->works_on_expander)
			string_append(titles, sizeof(titles), "the %s and ", family->title);
	return section_fail(section, spec->busy_flag ? "BusyFlag" : "ConnectionType",
			    "%sBusyFlag work on GPIO only; use ConnectionType=gpiod", titles);
}

/* board_named is whether the config names the board. If it does not, LCDd's default applies. */
static int default_port(const struct backpack *board, bool board_named)
{
	if (!board_named)
		return LCDD_DEFAULT_PORT;
	return board->expander == &pcf8574 ? 0x27 : 0x20;
}

static void resolve_backlight(struct display_config *display, const struct backpack *board,
			      const struct connection_type *type, bool board_named)
{
	struct wiring *wiring = &display->wiring;

	wiring->light_active_low = board->light_active_low;
	if (display->backlight_invert != NOT_SET && !type->board)
		wiring->light_active_low = !display->backlight_invert;
	if (display->backlight == NOT_SET)
		display->backlight = board_named;
	/* In LCDd, the bit stays high unless Backlight=yes. */
	if (!display->backlight && !board_named)
		wiring->light_active_low = false;
	else if (!type->board)
		display->spec.features |= FEATURE(LIGHT_POLARITY);
}

static uint32_t board_features(const struct backpack *board, const struct connection_type *type)
{
	return FEATURE(I2C_ADDRESS) | FEATURE(I2C_CLOCK) | FEATURE(LIGHT_CHOICE) |
	       (type->board ? 0 : FEATURE(BACKPACK)) |
	       (board->expander == &pcf8574 ? FEATURE(EXPANDER_BIT) : 0) |
	       (board->expander->button_register == NO_REGISTER ? 0 : FEATURE(BUTTONS));
}

static int resolve(const struct section *section, struct display_config *display,
		   const struct connection_type *type)
{
	const struct backpack *board = choose_board(section, display, type);
	struct wiring *wiring = &display->wiring;
	bool board_named = type->board || display->backpack[0];

	if (!board || check_family(section, &display->spec))
		return -1;
	if (display->port == NOT_SET)
		display->port = default_port(board, board_named);
	wiring->address = display->port & 0x7f;
	wiring->expander = board->expander;
	if (board->expander == &pcf8574 && display->port & PCA9554_FLAG)
		wiring->expander = &pca9554;
	wiring->wired = display->spec.family->choose_signals(&display->spec, 0) | PIN(RW) | PIN(BL);
	resolve_backlight(display, board, type, board_named);
	if (!fill_masks(display, board) && !board_named &&
	    (wiring->address == 0x27 || wiring->address == 0x3f))
		log_warning("[%s] uses LCDd's pin map, which is not that of the usual board at "
			    "0x%02x; if the panel shows junk or nothing, set Backpack=common",
			    display->name, wiring->address);
	display->spec.features |= board_features(board, type);
	display->keypad = display->keypad && display->spec.features & FEATURE(BUTTONS);
	return check_masks(section, display);
}

static void describe(const struct display_config *display, FILE *out)
{
	const struct wiring *wiring = &display->wiring;

	fprintf(out, "  I2C on %s, %s at 0x%02x\n ", wiring->device, wiring->expander->name,
		wiring->address);
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (wiring->wired >> signal & 1)
			fprintf(out, " %s=0x%02x", panel_signal_name(display->spec.family, signal),
				wiring->masks[signal]);
	transport_describe_backlight(display, out);
}

static struct bus *open_bus(const struct display_config *display, uint32_t idle_levels,
			    struct failure *failure)
{
	return expander_bus_open(&display->wiring, idle_levels, failure);
}

const struct transport expander_transport = {
	.bus_kinds = BUS_LEVELS,
	.uses_device = true,
	.resolve = resolve,
	.describe = describe,
	.open = open_bus,
};
