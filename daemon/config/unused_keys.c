#include "config/unused_keys.h"

#include "config/transport.h"

#include <string.h>

/* Each completes "this key is for". */
static const char *const purposes[FEATURE_COUNT] = {
	[FEATURE_GPIO_CHIP] = "a display that has GPIO lines",
	[FEATURE_GPIO_LINE] = "a signal on GPIO, and the display drives no such line",
	[FEATURE_EXPANDER_BIT] = "a PCF8574 or PCA9554, and the display drives no such bit",
	[FEATURE_DEVICE] = "I2C, SPI and framebuffers",
	[FEATURE_I2C_ADDRESS] = "a panel's I2C address; the port for clients is ListenPort",
	[FEATURE_I2C_CLOCK] = "a panel on I2C",
	[FEATURE_BACKPACK] = "a character LCD with ConnectionType=i2c",
	[FEATURE_SPI_CLOCK] = "ConnectionType=spi",
	[FEATURE_REMOTE] = "Driver=lcdd",
	[FEATURE_BUTTONS] = "the Pi plate; for other buttons, see [gpio_keys]",
	[FEATURE_BUTTON_NAMES] = "the Pi plate, with Keypad=yes",
	[FEATURE_WAITS] = "controllers that have to be waited for, such as an LCD's",
	[FEATURE_HEALING] = "a display that can lose its picture",
	[FEATURE_LIGHT_CHOICE] = "a backlight on pin_BL or on an I2C board",
	[FEATURE_LIGHT_POLARITY] =
		"a switched backlight, with ConnectionType=gpiod, i2c or spi, or on a framebuffer",
	[FEATURE_SWITCHED_LIGHT] = "a light that can be switched; see Backlight and pin_BL",
	[FEATURE_BRIGHTNESS] = "OLEDs, VFDs, TFTs and colour framebuffers",
	[FEATURE_DIMMING] = "OLEDs and VFDs",
	[FEATURE_ROTATION] = "OLEDs, TFTs and framebuffers",
	[FEATURE_OLED_GLASS] = "OLEDs",
	[FEATURE_RAM_OFFSETS] = "OLEDs and TFTs on SPI",
	[FEATURE_PIXELS] = "TFTs and framebuffers",
	[FEATURE_GLYPH_SLOTS] = "character panels with custom glyphs",
	[FEATURE_FONTS] = "graphic panels",
	[FEATURE_BUSY_FLAG] = "character panels on GPIO",
	[FEATURE_EXTENDED_MODE] = "ExtendedMode=yes",
	[FEATURE_FONT_BANKS] = "Model=winstar_oled",
};

/* LCDd's sample config has these whatever the panel is, so nobody expects anything of them. */
static const char *const sample_lines[][2] = {
	{ "Port", "0x378" },
	{ "Device", "/dev/ttyS0" },
	{ "Speed", "0" },
	{ "Contrast", "0" },
	{ "Keypad", "no" },
	{ "OutputPort", "no" },
	{ "DelayBus", "true" },
	{ "KeyMatrix_4_1", "Enter" },
	{ "KeyMatrix_4_2", "Up" },
	{ "KeyMatrix_4_3", "Down" },
	{ "KeyMatrix_4_4", "Escape" },
	{ "Foreground", "blue" },
	{ "Background", "cyan" },
	{ "Backlight", "red" },
	{ "TopLeftX", "7" },
	{ "TopLeftY", "7" },
	{ "UseACS", "no" },
	{ "DrawBorder", "yes" },
};

/* Adds the features that follow from the records of the family and the transport. */
static uint32_t list_features(const struct display_config *display)
{
	const struct panel_family *family = display->spec.family;
	const struct transport *transport = display->transport;
	const bool has[FEATURE_COUNT] = {
		[FEATURE_ALWAYS] = true,
		[FEATURE_GPIO_CHIP] = transport->uses_gpio_lines && display->wiring.wired,
		[FEATURE_GPIO_LINE] = transport->uses_gpio_lines,
		[FEATURE_DEVICE] = transport->uses_device,
		[FEATURE_REMOTE] = transport->is_remote,
		[FEATURE_BUTTON_NAMES] = display->keypad,
		[FEATURE_WAITS] = family->bus == BUS_LEVELS || display->wiring.wired & PIN(RESET),
		[FEATURE_HEALING] = family->bus != BUS_TEXT,
		[FEATURE_SWITCHED_LIGHT] = display->backlight == true && family->bus != BUS_TEXT,
		[FEATURE_BRIGHTNESS] =
			display->spec.features & FEATURE(DIMMING) || display->spec.has_colours,
		[FEATURE_ROTATION] = family->rotation_step,
		[FEATURE_OLED_GLASS] = family->is_oled,
		[FEATURE_PIXELS] = display->spec.pixels.width,
		[FEATURE_FONTS] = family->graphic,
		[FEATURE_GLYPH_SLOTS] = !family->graphic && !family->lacks_glyphs,
	};
	uint32_t features = display->spec.features;

	for (int i = 0; i < FEATURE_COUNT; i++)
		features |= (uint32_t)has[i] << i;
	return features;
}

/* Returns the enum signal of a pin_ or i2c_line_ key, or -1 for any other key. */
static int signal_of(const struct config_key *key)
{
	if (key->needs == FEATURE_GPIO_LINE)
		return (int)((key->offset - offsetof(struct display_config, wiring.pins)) /
			     sizeof(struct pin));
	if (key->needs == FEATURE_EXPANDER_BIT)
		return (int)((key->offset - offsetof(struct display_config, wiring.masks)) /
			     sizeof(int));
	return -1;
}

bool key_is_unused(int index, const struct display_config *display, struct failure *reason)
{
	const struct panel_family *owner = key_family(index);
	struct config_key key;

	key_at(index, &key);
	if (key.kind == KIND_IGNORED)
		failure_set(reason, "this key is for LCDd's own drivers");
	else if (owner && owner != panel_family_at(display->controller))
		failure_set(reason, "this key is for Driver=%s", owner->name);
	else if (!(list_features(display) >> key.needs & 1) ||
		 (signal_of(&key) >= 0 && !(display->wiring.wired >> signal_of(&key) & 1)))
		failure_set(reason, "this key is for %s", purposes[key.needs]);
	else
		return false;
	return true;
}

static bool is_sample_line(const struct ini_entry *entry)
{
	for (int i = 0; i < COUNT(sample_lines); i++)
		if (!strcasecmp(entry->key, sample_lines[i][0]) &&
		    !strcasecmp(entry->value, sample_lines[i][1]))
			return true;
	return false;
}

/* pin_RS, pin_CD and pin_DC are one signal, which the last of them sets. */
static void warn_if_pin_is_set_again(const struct section *section, const struct ini_entry *entry,
				     const struct config_key *key, const struct wiring *wiring)
{
	if (key->needs != FEATURE_GPIO_LINE || key->flags & KEY_MISSPELT)
		return;
	int line = wiring->pins[signal_of(key)].config_line;

	if (line != entry->line)
		section_warn(section, entry, "ignored, because line %d sets the same signal", line);
}

void display_warn_of_unused_keys(const struct section *section,
				 const struct display_config *display)
{
	struct config_key key;
	struct failure reason;

	for (int i = 0; i < section->ini->count; i++) {
		const struct ini_entry *entry = &section->ini->entries[i];

		if (!ini_matches(entry, section->name, NULL) || is_sample_line(entry))
			continue;
		int index = key_find(section->kind, entry->key, &key);

		/* section_read() has warned of unknown keys, repeated ones and empty ones. */
		if (index < 0 || entry != section_find(section, entry->key))
			continue;
		if (key_is_unused(index, display, &reason))
			section_warn(section, entry, "ignored; %s", reason.text);
		else
			warn_if_pin_is_set_again(section, entry, &key, &display->wiring);
	}
}
