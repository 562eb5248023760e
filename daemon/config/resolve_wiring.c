/* A display's connection: which signals go where. */
#include "bus/expander.h"
#include "config/resolve.h"
#include "util/log.h"

#include <string.h>

#define HIGH_NIBBLE 0xf0U
#define LOW_NIBBLE 0x0fU
#define PCA9554_FLAG 0x80

struct connection_type {
	const char *name;
	enum transport transport;
	bool pi_defaults, kernel_numbers;
	const char *board; /* its fixed pin map */
};

static const struct connection_type connections[] = {
	{ "gpiod", TRANSPORT_GPIO },
	{ "gpio", TRANSPORT_GPIO, .kernel_numbers = true },
	{ "ugpio", TRANSPORT_GPIO, .kernel_numbers = true },
	{ "raspberrypi", TRANSPORT_GPIO, .pi_defaults = true },
	{ "rpi", TRANSPORT_GPIO, .pi_defaults = true },
	{ "i2c", TRANSPORT_I2C },
	{ "mcp23008", TRANSPORT_I2C, .board = "adafruit" },
	{ "piplate", TRANSPORT_I2C, .board = "piplate" },
	{ "sim", TRANSPORT_SIM },
};

const char *display_signal_name(const struct display_config *display, int signal)
{
	static const char *const names[SIGNAL_COUNT] = { "D0", "D1", "D2", "D3", "D4",	  "D5",
							 "D6", "D7", "RS", "RW", "EN",	  "EN2",
							 "BL", "WR", "RD", "CE", "RESET", "FS" };

	return signal == SIGNAL_RS && display->spec.controller == CONTROLLER_T6963 ? "CD"
										   : names[signal];
}

static uint32_t needed_signals(const struct panel_spec *spec)
{
	if (spec->controller == CONTROLLER_T6963)
		return DATA_PINS | PIN(RS) | PIN(WR);
	return HIGH_NIBBLE | PIN(RS) | PIN(EN) | (spec->top_rows < spec->rows ? PIN(EN2) : 0) |
	       (spec->busy_flag ? PIN(RW) : 0);
}

static const struct ini_entry *entry_on_line(const struct section *section, int line)
{
	for (int i = 0; line && i < section->ini->count; i++)
		if (section->ini->entries[i].line == line)
			return &section->ini->entries[i];
	return NULL;
}

static uint32_t choose_gpio_signals(const struct display_config *display,
				    const struct connection_type *connection)
{
	bool graphic = display->spec.controller == CONTROLLER_T6963;
	uint32_t given = 0, wired = needed_signals(&display->spec);

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		given |= (uint32_t) !!display->wiring.pins[signal].line[0] << signal;
	wired |= given & (graphic ? PIN(RD) | PIN(CE) | PIN(RESET) | PIN(FS) : PIN(RW));
	wired |= given & LOW_NIBBLE ? LOW_NIBBLE : 0;
	/* LCDd's Raspberry Pi files often keep a pin_BL that is not in use. */
	if (connection->pi_defaults ? display->backlight == true
				    : display->backlight && given & PIN(BL))
		wired |= PIN(BL);
	return wired;
}

static int resolve_gpio(const struct section *section, struct display_config *display,
			const struct connection_type *connection)
{
	static const char *const pi_pins[SIGNAL_COUNT] = {
		[SIGNAL_D4] = "25",
		"24",
		"23",
		"18",
		[SIGNAL_RS] = "7",
		[SIGNAL_EN] = "8",
		[SIGNAL_EN2] = "22",
		[SIGNAL_BL] = "17",
	};
	struct wiring *wiring = &display->wiring;

	wiring->kernel_numbers = connection->kernel_numbers;
	wiring->light_active_low = display->backlight_invert == true && !connection->pi_defaults &&
				   !connection->kernel_numbers;
	wiring->wired = choose_gpio_signals(display, connection);
	display->backlight = !!(wiring->wired & PIN(BL));
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		struct pin *pin = &wiring->pins[signal];

		if (!(wiring->wired >> signal & 1))
			continue;
		snprintf(pin->key, sizeof(pin->key), "pin_%s",
			 display_signal_name(display, signal));
		pin->is_pi_default = !pin->line[0] && connection->pi_defaults && pi_pins[signal];
		if (pin->is_pi_default)
			snprintf(pin->line, sizeof(pin->line), "%s", pi_pins[signal]);
		if (!pin->line[0])
			return section_fail(section,
					    signal == SIGNAL_RW ? "BusyFlag" : "ConnectionType",
					    "%s is missing; add it, with the GPIO line that the "
					    "signal is wired to",
					    pin->key);
		for (const struct pin *other = wiring->pins; other < pin; other++)
			if (wiring->wired >> (other - wiring->pins) & 1 &&
			    !strcasecmp(other->line, pin->line))
				return section_fail_at(
					section,
					entry_on_line(section, max_int(pin->config_line,
								       other->config_line)),
					"%s and %s are both line %s%s; give each signal a line of "
					"its own",
					other->key, pin->key, pin->line,
					pin->config_line && other->config_line
						? ""
						: ", one of them by default");
	}
	return 0;
}

static const struct backpack *choose_board(const struct section *section,
					   const struct display_config *display,
					   const struct connection_type *connection)
{
	const char *name = connection->board ? connection->board : display->backpack;
	const struct backpack *board = *name ? backpack_find(name) : backpack_at(0);
	char known[256] = "";

	for (int i = 0; !board && backpack_at(i); i++)
		string_append(known, sizeof(known), "%s%s", i ? ", " : "", backpack_at(i)->name);
	if (!board)
		section_fail(section, "Backpack", "unknown board; give one of %s", known);
	return board;
}

/* Returns whether any bit was given by a key. */
static bool fill_masks(struct display_config *display, const struct backpack *board)
{
	struct wiring *wiring = &display->wiring;
	bool own_map = false, spare_rw = wiring->masks[SIGNAL_RW] == NOT_SET;

	/* Two-controller panels usually have the second E where RW would be. */
	if (spare_rw && wiring->wired & PIN(EN2) &&
	    wiring->masks[SIGNAL_EN2] == board->masks[SIGNAL_RW])
		wiring->masks[SIGNAL_RW] = 0;
	for (int signal = SIGNAL_D4; signal <= SIGNAL_BL; signal++) {
		if (wiring->masks[signal] == NOT_SET || board->expander != &pcf8574)
			wiring->masks[signal] = board->masks[signal];
		else
			own_map = true;
	}
	return own_map;
}

static int check_masks(const struct section *section, const struct display_config *display)
{
	const struct wiring *wiring = &display->wiring;
	int used = 0;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		used |= wiring->wired >> signal & 1 ? wiring->masks[signal] : 0;
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		int mask = wiring->masks[signal], unused = ~used & 0xff;
		bool optional = signal == SIGNAL_RW || signal == SIGNAL_BL;
		char key[24], other_key[24];

		if (!(wiring->wired >> signal & 1))
			continue;
		snprintf(key, sizeof(key), "i2c_line_%s", display_signal_name(display, signal));
		if (!optional && __builtin_popcount((unsigned)mask) != 1)
			return section_fail(
				section, key,
				"%s must be one bit of the expander's port: 0x01, 0x02, "
				"0x04 and so on to 0x80",
				key);
		for (int other = 0; other < signal; other++) {
			snprintf(other_key, sizeof(other_key), "i2c_line_%s",
				 display_signal_name(display, other));
			if (!(wiring->wired >> other & 1) || !(wiring->masks[other] & mask))
				continue;
			const char *suspect = section_find(section, key) ? key : other_key;

			return section_fail(section, suspect,
					    "%s and %s are both bit 0x%02x; the likely value is "
					    "%s=0x%02x, a bit that is free (Backpack=common sets "
					    "them all for the usual board)",
					    other_key, key, mask, suspect, unused & -unused);
		}
	}
	return 0;
}

static int resolve_i2c(const struct section *section, struct display_config *display,
		       const struct connection_type *connection)
{
	const struct backpack *board = choose_board(section, display, connection);
	struct wiring *wiring = &display->wiring;
	bool named = connection->board || display->backpack[0];

	if (!board)
		return -1;
	if (display->spec.controller == CONTROLLER_T6963 || display->spec.busy_flag)
		return section_fail(
			section, display->spec.busy_flag ? "BusyFlag" : "ConnectionType",
			"the T6963C and BusyFlag work on GPIO only; use ConnectionType=gpiod");
	if (display->port == NOT_SET)
		display->port = !named ? 0x378 : board->expander == &pcf8574 ? 0x27 : 0x20;
	wiring->address = display->port & 0x7f;
	wiring->expander = board->expander == &pcf8574 && display->port & PCA9554_FLAG
				   ? &pca9554
				   : board->expander;
	wiring->wired = needed_signals(&display->spec) | PIN(RW) | PIN(BL);
	wiring->light_active_low = board->light_active_low;
	if (display->backlight_invert != NOT_SET && !connection->board)
		wiring->light_active_low = !display->backlight_invert;
	/* Without a named board these are LCDd's rules: unless Backlight=yes, the bit stays high.
	 */
	if (display->backlight == NOT_SET)
		display->backlight = named;
	if (!display->backlight && !named)
		wiring->light_active_low = false;
	if (!fill_masks(display, board) && !named &&
	    (wiring->address == 0x27 || wiring->address == 0x3f))
		log_warning("[%s] uses LCDd's pin map, which is not that of the usual board at "
			    "0x%02x; if the "
			    "panel shows junk or nothing, set Backpack=common",
			    display->name, wiring->address);
	display->keypad = display->keypad && board->expander->button_register != NO_REGISTER;
	return check_masks(section, display);
}

static const struct connection_type *choose_connection(const struct section *section,
						       const struct display_config *display)
{
	const char *name = section->kind == IN_TERMINAL ? "sim" : display->connection;
	char known[128] = "";

	for (int i = 0; i < COUNT(connections); i++) {
		if (!strcasecmp(connections[i].name, name))
			return &connections[i];
		string_append(known, sizeof(known), "%s%s", i ? ", " : "", connections[i].name);
	}
	section_fail(section, "ConnectionType", "%s; lcdmux has %s",
		     *name ? "unsupported connection"
			   : "ConnectionType is missing, and LCDd's default (4bit, "
			     "the parallel port) is unsupported",
		     known);
	return NULL;
}

int display_resolve_wiring(const struct section *section, struct display_config *display)
{
	const struct connection_type *connection = choose_connection(section, display);

	if (!connection)
		return -1;
	display->wiring.transport = connection->transport;
	if (connection->transport == TRANSPORT_I2C)
		return resolve_i2c(section, display, connection);
	display->keypad = false;
	if (connection->transport == TRANSPORT_GPIO)
		return resolve_gpio(section, display, connection);
	if (section->kind == IN_TERMINAL)
		display->backlight = true;
	display->wiring.wired = choose_gpio_signals(display, connection) | PIN(BL);
	return 0;
}
