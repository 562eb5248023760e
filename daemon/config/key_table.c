#include "config/key_table.h"

#include "config/config.h"
#include "panel/family.h"
#include "panel/rom.h"
#include "proto/nearest.h"

#include <assert.h>
#include <fnmatch.h>
#include <string.h>

static const struct word open_words[] = { { "open", CHOICE_OPEN }, { "2", CHOICE_OPEN }, { 0 } };
static const struct word blank_words[] = { { "blank", SERVER_SCREEN_BLANK },
					   { "2", SERVER_SCREEN_BLANK },
					   { 0 } };
static const struct word backlights[] = {
	{ "none", false },
	{ "external", true },
	{ "internal", BACKLIGHT_INTERNAL },
	{ "internalCmds", WORD_UNSUPPORTED },
	{ 0 },
};

static const struct word never_words[] = { { "never", SECONDS_NEVER }, { 0 } };
static const struct word rotations[] = {
	{ "0", 0 }, { "90", 90 }, { "180", 180 }, { "270", 270 }, { 0 }
};

#define SERVER(kind, field) IN_SERVER, KIND_##kind, offsetof(struct config, field)
#define MENU(kind, field) IN_MENU, KIND_##kind, offsetof(struct config, scene.field)
#define PANEL(kind, field) IN_PANEL, KIND_##kind, offsetof(struct display_config, field)
#define DISPLAY(kind, field) \
	IN_PANEL | IN_TERMINAL, KIND_##kind, offsetof(struct display_config, field)
#define INPUT(section, kind, field) section, KIND_##kind, offsetof(struct input_config, spec.field)
#define LIVE_OR_EMPTY (KEY_LIVE | KEY_MAY_BE_EMPTY)
#define NEEDS(feature) .needs = FEATURE_##feature
#define PORT_RANGE 1, 65535
/* clang-format off */
#define GPIO(name, signal) \
	{ "pin_" name, PANEL(PIN, wiring.pins[signal]), NEEDS(GPIO_LINE) }, \
	{ name, PANEL(PIN, wiring.pins[signal]), NULL, KEY_MISSPELT, NEEDS(GPIO_LINE) }
#define I2C(name, signal) \
	{ "i2c_line_" name, PANEL(NUMBER, wiring.masks[signal]), NULL, \
	  KEY_OCTAL | KEY_HARDWARE, 0, 0xff, NEEDS(EXPANDER_BIT) }
/* clang-format on */

/*
 * Each row has the name, the section with the kind and field, the default, the flags and the range.
 * A display's key also names the feature that it needs, unless it has an effect on every display.
 * A row with only a name and a section is one of LCDd's keys that is accepted and ignored.
 */
static const struct config_key keys[] = {
	{ "Driver", SERVER(TEXTS, drivers), NULL, KEY_NEEDS_VALUE },
	{ "Bind", SERVER(NETWORKS, binds), NULL, KEY_ACCESS },
	{ "Port", SERVER(NUMBER, port), STRING_OF(DEFAULT_PORT), KEY_OCTAL, PORT_RANGE },
	{ "Socket", SERVER(TEXT, socket) },
	{ "SocketGroup", SERVER(TEXT, socket_group), NULL, KEY_ACCESS },
	{ "HttpPort", SERVER(NUMBER, http_port), NULL, 0, PORT_RANGE },
	{ "HttpBind", SERVER(NETWORKS, http_binds), NULL, KEY_ACCESS },
	{ "HttpHost", SERVER(TEXTS, http_hosts), NULL, KEY_LIVE | KEY_ACCESS },
	{ "Allow", SERVER(NETWORKS, access.allowed), NULL, KEY_LIVE | KEY_ACCESS | KEY_RANGES },
	{ "TokenFile", SERVER(TEXT, token_file), NULL, KEY_LIVE | KEY_ACCESS },
	{ "TrustLoopback", SERVER(BOOLEAN, access.trust_loopback), "yes", KEY_LIVE | KEY_ACCESS },
	{ "MaxClients", SERVER(NUMBER, max_clients), "1024", KEY_LIVE, 1, 1000000 },
	{ "StateFile", SERVER(TEXT, state_file) },
	{ "ValuesFile", SERVER(TEXT, values_file) },
	{ "User", SERVER(TEXT, user), "nobody", KEY_ACCESS },
	{ "Foreground", SERVER(BOOLEAN, foreground), "no" },
	{ "ReportLevel", SERVER(NUMBER, report_level), "2", KEY_LIVE | KEY_CLAMPED | KEY_OCTAL, 0,
	  5 },
	{ "ReportToSyslog", SERVER(BOOLEAN, report_to_syslog), "no", KEY_LIVE },
	{ "WaitTime", SERVER(TICKS, scene.wait_ticks), "4", KEY_LIVE | KEY_CLAMPED, 2, 1000000 },
	{ "FrameInterval", SERVER(NUMBER, scene.tick_micros), "125000", KEY_LIVE | KEY_OCTAL, 1000,
	  10000000 },
	{ "AutoRotate", SERVER(BOOLEAN, scene.auto_rotate), "yes", KEY_LIVE },
	{ "FallbackAfter", SERVER(NUMBER, scene.fallback_after_seconds), "30", KEY_LIVE, 0, 1000000,
	  never_words },
	{ "TitleSpeed", SERVER(NUMBER, scene.title_speed), "10", KEY_LIVE | KEY_CLAMPED | KEY_OCTAL,
	  0, 10 },
	{ "ServerScreen", SERVER(BOOLEAN, scene.server_screen), "yes", KEY_LIVE,
	  .words = blank_words },
	{ "Backlight", SERVER(BOOLEAN, scene.backlight), "open", KEY_LIVE, .words = open_words },
	{ "Heartbeat", SERVER(BOOLEAN, scene.heartbeat), "open", KEY_LIVE, .words = open_words },
	{ "Hello", SERVER(TEXTS, scene.hello), NULL, LIVE_OR_EMPTY },
	{ "GoodBye", SERVER(TEXTS, scene.goodbye), NULL, LIVE_OR_EMPTY },
	{ "GoodByeLight", SERVER(BOOLEAN, scene.goodbye_light), NULL, KEY_LIVE },
	{ "ToggleRotateKey", SERVER(TEXT, scene.keys[ROTATE_KEY]), "Enter", LIVE_OR_EMPTY },
	{ "PrevScreenKey", SERVER(TEXT, scene.keys[PREVIOUS_KEY]), "Left", LIVE_OR_EMPTY },
	{ "NextScreenKey", SERVER(TEXT, scene.keys[NEXT_KEY]), "Right", LIVE_OR_EMPTY },
	{ "ScrollUpKey", SERVER(TEXT, scene.keys[SCROLL_UP_KEY]), "Up", LIVE_OR_EMPTY },
	{ "ScrollDownKey", SERVER(TEXT, scene.keys[SCROLL_DOWN_KEY]), "Down", LIVE_OR_EMPTY },
	{ "AckKey", SERVER(TEXT, scene.keys[ACK_KEY]), "Enter", LIVE_OR_EMPTY },
	{ "DriverPath", IN_SERVER },

	{ "MenuKey", MENU(TEXT, keys[MENU_KEY]), NULL, LIVE_OR_EMPTY },
	{ "EnterKey", MENU(TEXT, keys[ENTER_KEY]), NULL, LIVE_OR_EMPTY },
	{ "UpKey", MENU(TEXT, keys[UP_KEY]), NULL, LIVE_OR_EMPTY },
	{ "DownKey", MENU(TEXT, keys[DOWN_KEY]), NULL, LIVE_OR_EMPTY },
	{ "LeftKey", MENU(TEXT, keys[LEFT_KEY]), NULL, LIVE_OR_EMPTY },
	{ "RightKey", MENU(TEXT, keys[RIGHT_KEY]), NULL, LIVE_OR_EMPTY },
	{ "DownRaises", MENU(BOOLEAN, down_raises), "no", KEY_LIVE },
	{ "MenuTimeout", MENU(NUMBER, menu_timeout_seconds), "120", KEY_LIVE, 0, 1000000 },
	{ "PermissiveGoto", MENU(BOOLEAN, permissive_goto), "no", KEY_LIVE },

	{ "Module", DISPLAY(TEXT, module), NULL, KEY_HARDWARE },
	{ "Size", DISPLAY(TEXT, size), NULL, KEY_HARDWARE },
	{ "Controller", DISPLAY(WORD, controller), NULL, KEY_HARDWARE,
	  .word_at = panel_family_word_at },
	{ "File", DISPLAY(TEXT, file), NULL, KEY_HARDWARE },
	{ "ResponseTime", DISPLAY(NUMBER, response_ms), NULL, KEY_LIVE, 0, 10000 },
	{ "RefreshDisplay", DISPLAY(NUMBER, refresh_seconds), NULL, KEY_LIVE | KEY_OCTAL, 0,
	  1000000, NEEDS(HEALING) },
	{ "BacklightTimeout", DISPLAY(NUMBER, backlight_timeout_seconds), "0", KEY_LIVE, 0, 1000000,
	  NEEDS(SWITCHED_LIGHT) },
	{ "LightOff", DISPLAY(HOURS, light_off), NULL, KEY_LIVE, NEEDS(SWITCHED_LIGHT) },
	{ "ListenPort", DISPLAY(NUMBER, listen_port), NULL, KEY_ACCESS, PORT_RANGE },
	{ "CharMap", DISPLAY(WORD, rom), ROM_DEFAULT_NAME, KEY_LIVE, .words = rom_names },
	{ "Font", DISPLAY(TEXTS, fonts), NULL, KEY_LIVE, NEEDS(FONTS) },
	{ "Lastline", DISPLAY(BOOLEAN, last_line), "yes", KEY_LIVE, NEEDS(GLYPH_SLOTS) },
	{ "ConnectionType", PANEL(TEXT, connection), NULL, KEY_HARDWARE },
	{ "BusyFlag", PANEL(BOOLEAN, spec.busy_flag), "no", NEEDS(BUSY_FLAG) },
	{ "DelayMult", PANEL(NUMBER, wiring.delay_mult), "1", KEY_CLAMPED | KEY_OCTAL, 1, 100,
	  NEEDS(WAITS) },
	{ "Backlight", PANEL(BOOLEAN, backlight), .words = backlights, NEEDS(LIGHT_CHOICE) },
	{ "BacklightInvert", PANEL(BOOLEAN, backlight_invert), NULL, KEY_HARDWARE,
	  NEEDS(LIGHT_POLARITY) },
	{ "Brightness", PANEL(NUMBER, spec.brightness), NULL, KEY_CHECKED_LATER,
	  NEEDS(BRIGHTNESS) },
	{ "OffBrightness", PANEL(NUMBER, spec.off_brightness), NULL, KEY_CHECKED_LATER,
	  NEEDS(DIMMING) },
	{ "Rotate", PANEL(WORD, spec.rotation), "0", .words = rotations, NEEDS(ROTATION) },
	{ "TwoColor", PANEL(BOOLEAN, spec.two_colour), "no", NEEDS(OLED_GLASS) },
	{ "ColumnOffset", PANEL(NUMBER, spec.column_offset), NULL, KEY_HARDWARE, 0, 255,
	  NEEDS(RAM_OFFSETS) },
	{ "RowOffset", PANEL(NUMBER, spec.row_offset), NULL, KEY_HARDWARE, 0, 319,
	  NEEDS(RAM_OFFSETS) },
	{ "ComPins", PANEL(NUMBER, spec.com_pins), NULL, KEY_HARDWARE, 0, 255, NEEDS(OLED_GLASS) },
	{ "gpiochip", PANEL(TEXT, wiring.chip), NEEDS(GPIO_CHIP) },
	GPIO("RS", SIGNAL_RS),
	GPIO("CD", SIGNAL_RS),
	GPIO("DC", SIGNAL_RS),
	GPIO("RW", SIGNAL_RW),
	GPIO("EN", SIGNAL_EN),
	GPIO("EN2", SIGNAL_EN2),
	GPIO("BL", SIGNAL_BL),
	GPIO("WR", SIGNAL_WR),
	GPIO("RD", SIGNAL_RD),
	GPIO("CE", SIGNAL_CE),
	GPIO("RESET", SIGNAL_RESET),
	GPIO("FS", SIGNAL_FS),
	GPIO("D0", 0),
	GPIO("D1", 1),
	GPIO("D2", 2),
	GPIO("D3", 3),
	GPIO("D4", 4),
	GPIO("D5", 5),
	GPIO("D6", 6),
	GPIO("D7", 7),
	{ "Device", PANEL(TEXT, wiring.device), "/dev/i2c-0", KEY_HARDWARE, NEEDS(DEVICE) },
	{ "Port", PANEL(NUMBER, port), NULL, KEY_OCTAL | KEY_HARDWARE, 0, 0xffff,
	  NEEDS(I2C_ADDRESS) },
	{ "Backpack", PANEL(TEXT, backpack), NULL, KEY_HARDWARE, NEEDS(BACKPACK) },
	{ "I2cKHz", PANEL(NUMBER, wiring.khz), "0", 0, 0, 5000, NEEDS(I2C_CLOCK) },
	{ "SpiKHz", PANEL(NUMBER, wiring.spi_khz), NULL, KEY_CHECKED_LATER, NEEDS(SPI_CLOCK) },
	{ "SpiMode", PANEL(NUMBER, wiring.spi_mode), "0", KEY_HARDWARE, 0, 3, NEEDS(SPI_CLOCK) },
	I2C("RS", SIGNAL_RS),
	I2C("RW", SIGNAL_RW),
	I2C("EN", SIGNAL_EN),
	I2C("EN2", SIGNAL_EN2),
	I2C("BL", SIGNAL_BL),
	I2C("D4", 4),
	I2C("D5", 5),
	I2C("D6", 6),
	I2C("D7", 7),
	{ "Address", PANEL(TEXT, server_address), NEEDS(REMOTE) },
	{ "Keys", PANEL(TEXT, more_keys), NEEDS(REMOTE) },
	{ "Keypad", PANEL(BOOLEAN, keypad), "no", NEEDS(BUTTONS) },
	{ "KeyDirect_1", PANEL(TEXT, key_names[0]), "Enter", LIVE_OR_EMPTY, NEEDS(BUTTON_NAMES) },
	{ "KeyDirect_2", PANEL(TEXT, key_names[1]), "Up", LIVE_OR_EMPTY, NEEDS(BUTTON_NAMES) },
	{ "KeyDirect_3", PANEL(TEXT, key_names[2]), "Down", LIVE_OR_EMPTY, NEEDS(BUTTON_NAMES) },
	{ "KeyDirect_4", PANEL(TEXT, key_names[3]), "Left", LIVE_OR_EMPTY, NEEDS(BUTTON_NAMES) },
	{ "KeyDirect_5", PANEL(TEXT, key_names[4]), "Escape", LIVE_OR_EMPTY, NEEDS(BUTTON_NAMES) },
	{ "KeyDirect_*", IN_PANEL },
	{ "KeyMatrix_*", IN_PANEL },
	{ "Contrast", IN_PANEL },
	{ "Speed", IN_PANEL },
	{ "OutputPort", IN_PANEL },
	{ "DelayBus", IN_PANEL },
	{ "KeepAliveDisplay", IN_PANEL },
	{ "BacklightCmd*", IN_PANEL },
	{ "BacklightDevice", IN_PANEL },
	{ "bidirectional", IN_PANEL },
	{ "ClearGraphic", IN_PANEL },
	{ "VendorID", IN_PANEL },
	{ "ProductID", IN_PANEL },
	{ "SerialNumber", IN_PANEL },
	{ "Usb*", IN_PANEL },
	{ "ftdi_*", IN_PANEL },
	{ "Foreground", IN_TERMINAL },
	{ "Background", IN_TERMINAL },
	{ "Backlight", IN_TERMINAL },
	{ "TopLeft*", IN_TERMINAL },
	{ "UseACS", IN_TERMINAL },
	{ "DrawBorder", IN_TERMINAL },

	/* In a terminal's section, the rows above hide two of these, which then have their
	   defaults. */
	{ "Foreground", DISPLAY(COLOUR, spec.pixel_settings.foreground), "ffffff", NEEDS(PIXELS) },
	{ "Background", DISPLAY(COLOUR, spec.pixel_settings.background), "000000", NEEDS(PIXELS) },
	{ "Color", DISPLAY(BOOLEAN, spec.pixel_settings.colour), NEEDS(PIXELS) },
	{ "Scale", DISPLAY(NUMBER, spec.pixel_settings.scale), NULL, 0, 1, MAX_SCALE,
	  NEEDS(PIXELS) },
	{ "Margin", DISPLAY(MARGIN, spec.pixel_settings.margin), NEEDS(PIXELS) },
	{ "Invert", PANEL(BOOLEAN, spec.pixel_settings.invert), NULL, KEY_HARDWARE, NEEDS(PIXELS) },
	{ "Bgr", PANEL(BOOLEAN, spec.pixel_settings.bgr), NULL, KEY_HARDWARE, NEEDS(PIXELS) },
	{ "Mirror", PANEL(BOOLEAN, spec.pixel_settings.mirror), NULL, KEY_HARDWARE, NEEDS(PIXELS) },

	{ "gpiochip", INPUT(IN_GPIO_KEYS, TEXT, device) },
	{ "ActiveHigh", INPUT(IN_GPIO_KEYS, BOOLEAN, active_high), "no" },
	{ "Device", INPUT(IN_EVDEV, TEXT, device), "/dev/input/event0" },
	{ "Grab", INPUT(IN_EVDEV, BOOLEAN, grab), "no" },
	{ "key", INPUT(IN_GPIO_KEYS, BINDINGS, keys) },
	{ "key", INPUT(IN_EVDEV, BINDINGS, keys), NULL, KEY_OCTAL },
	{ "File", IN_GPIO_KEYS | IN_EVDEV },
};

/*
 * Returns the family whose own key has this index, and makes *index relative to that family's keys.
 * Returns NULL for any other index.
 */
static const struct panel_family *find_family(int *index)
{
	const struct panel_family *family;

	if (*index < COUNT(keys))
		return NULL;
	*index -= COUNT(keys);
	for (int i = 0; (family = panel_family_at(i)) && *index >= family->key_count; i++)
		*index -= family->key_count;
	return family;
}

const struct panel_family *key_family(int index)
{
	return find_family(&index);
}

bool key_at(int index, struct config_key *key)
{
	assert(index >= 0 && index < MAX_TABLE_KEYS);
	if (index < COUNT(keys)) {
		*key = keys[index];
		return true;
	}
	const struct panel_family *family = find_family(&index);

	if (!family)
		return false;
	*key = family->keys[index];
	key->offset += offsetof(struct display_config, family_settings) +
		       (size_t)panel_family_settings_index(family) * sizeof(struct family_settings);
	return true;
}

int key_find(unsigned section, const char *name, struct config_key *key)
{
	for (int i = 0; key_at(i, key); i++)
		if (key->sections & section && !fnmatch(key->name, name, FNM_CASEFOLD))
			return i;
	return -1;
}

const char *key_nearest(unsigned section, const char *name)
{
	struct nearest nearest = { name };
	struct config_key key;

	for (int i = 0; key_at(i, &key); i++)
		if (key.sections & section && !(key.flags & KEY_MISSPELT) && !strchr(key.name, '*'))
			nearest_consider(&nearest, key.name);
	return nearest.name;
}
