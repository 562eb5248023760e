/* The HD44780 family's record: its variants, config keys, sizes and signals. */
#include "panel/hd44780/hd44780.h"
#include "panel/text/text_frames.h"
#include "proto/number.h"

#include <string.h>

#define HIGH_NIBBLE 0xf0U
#define LOW_NIBBLE 0x0fU
#define DDRAM_SIZE 0x80
#define MAX_FONT_BANK 3

/* As in LCDd. */
#define DEFAULT_BRIGHTNESS 800
#define DEFAULT_OFF_BRIGHTNESS 300

/* The chips that Model= names. */
static const struct hd44780_variant {
	const char *names[3];
	bool four_line_mode;
	bool is_ws0010; /* Winstar's character OLEDs */
	bool is_pt6314; /* a vacuum fluorescent display */
} variants[] = {
	{ { "standard", "default" } },
	{ { "extended", "ks0073", "hd66710" }, .four_line_mode = true },
	{ { "winstar_oled", "weh00xxyya" }, .is_ws0010 = true },
	{ { "pt6314_vfd" }, .is_pt6314 = true },
};

static bool variant_word_at(int index, struct word *word)
{
	for (int row = 0; row < COUNT(variants); row++) {
		const struct hd44780_variant *variant = &variants[row];

		for (int i = 0; i < COUNT(variant->names) && variant->names[i]; i++) {
			*word = (struct word){ variant->names[i], row };
			if (!index--)
				return true;
		}
	}
	return false;
}

#define SETTING(kind, field) IN_PANEL, KIND_##kind, offsetof(struct hd44780_settings, field)

static const struct config_key keys[] = {
	{ "vspan", SETTING(TEXT, vspan), NULL, KEY_HARDWARE },
	{ "Model", SETTING(WORD, variant), "standard", KEY_HARDWARE, .word_at = variant_word_at },
	{ "ExtendedMode", SETTING(BOOLEAN, extended), "no", KEY_HARDWARE },
	{ "LineAddress", SETTING(NUMBER, line_address), "0x20", KEY_OCTAL | KEY_HARDWARE, 1, 0x40,
	  .needs = FEATURE_EXTENDED_MODE },
	{ "FontBank", SETTING(NUMBER, font_bank), "0", KEY_CHECKED_LATER,
	  .needs = FEATURE_FONT_BANKS },
	{ "LinearRow", SETTING(BOOLEAN, linear_row), "no", KEY_HARDWARE },
	{ "RefreshModes", SETTING(BOOLEAN, refresh_modes), .needs = FEATURE_HEALING },
};

/* Sets top_rows. Returns whether vspan is "A" or "A,B", and those add up to the panel's rows. */
static bool read_vspan(struct hd44780_settings *settings, int rows)
{
	const char *vspan = settings->vspan, *comma = strchr(vspan, ',');
	int bottom_rows = comma ? number_leading(comma + 1) : 0;

	settings->top_rows = number_leading(vspan);
	return !vspan[strspn(vspan, "0123456789,")] && comma == strrchr(vspan, ',') &&
	       settings->top_rows >= 1 && settings->top_rows + bottom_rows == rows;
}

static bool fits_one_chip(const struct hd44780_settings *settings, int columns, int rows)
{
	if (settings->extended && rows &&
	    (columns > settings->line_address || rows * settings->line_address > DDRAM_SIZE))
		return false;
	return rows <= 4 && columns * (rows + rows % 2) <= CELLS_PER_CHIP && columns <= MAX_COLUMNS;
}

static const char *resolve_size(struct panel_spec *spec, int width, int height,
				struct failure *failure)
{
	struct hd44780_settings *settings = (void *)&spec->settings;

	spec->cell_width = GLYPH_WIDTH;
	spec->columns = width;
	spec->rows = height;
	settings->extended |= variants[settings->variant].four_line_mode;
	if (settings->extended)
		spec->features |= FEATURE(EXTENDED_MODE);
	settings->top_rows = fits_one_chip(settings, width, height) ? height : (height + 1) / 2;
	if (settings->vspan[0] && !read_vspan(settings, height)) {
		failure_set(failure,
			    "give the rows of one or two controllers, which must add up to %d, as "
			    "in vspan=2,2 for a 40x4",
			    height);
		return "vspan";
	}
	spec->chip_count = settings->top_rows < height ? 2 : 1;
	if (settings->linear_row && height > 1) {
		failure_set(failure, "this is for panels of one row; remove it");
		return "LinearRow";
	}
	if (fits_one_chip(settings, width, settings->top_rows) &&
	    fits_one_chip(settings, width, height - settings->top_rows))
		return NULL;
	if (settings->extended) {
		failure_set(failure, "in ExtendedMode, rows start LineAddress apart and must "
				     "neither overlap nor pass 0x80; check it and Size");
		return "LineAddress";
	}
	failure_set(failure, "too large: each of up to two HD44780s has 40x2 or 20x4 at most, so "
			     "the largest is 40x4");
	return settings->vspan[0] ? "vspan" : "Size";
}

static const char *resolve_variant(struct panel_spec *spec, struct failure *failure)
{
	struct hd44780_settings *settings = (void *)&spec->settings;

	settings->is_ws0010 = variants[settings->variant].is_ws0010;
	settings->is_pt6314 = variants[settings->variant].is_pt6314;
	bool gives_light = settings->is_ws0010 || settings->is_pt6314;

	spec->features |= FEATURE(BUSY_FLAG) | (settings->is_ws0010 ? FEATURE(FONT_BANKS) : 0);
	spec->wears_out = gives_light;
	if (settings->refresh_modes == NOT_SET)
		settings->refresh_modes = !settings->is_ws0010;
	if (spec->own_light == true && !gives_light) {
		failure_set(failure, "this needs Model=winstar_oled, weh00xxyya or pt6314_vfd; for "
				     "an LCD, give yes or no");
		return "Backlight";
	}
	if (spec->own_light == NOT_SET)
		spec->own_light = gives_light;
	if (settings->is_ws0010 && settings->font_bank > MAX_FONT_BANK) {
		failure_set(failure, "the WS0010 has banks 0 to %d", MAX_FONT_BANK);
		return "FontBank";
	}
	if (!gives_light)
		return NULL;
	return panel_resolve_brightness(spec, DEFAULT_BRIGHTNESS, DEFAULT_OFF_BRIGHTNESS, failure);
}

static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
{
	const char *bad_key = resolve_variant(spec, failure);

	return bad_key ? bad_key : resolve_size(spec, width, height, failure);
}

static uint32_t choose_signals(const struct panel_spec *spec, uint32_t given)
{
	uint32_t signals = HIGH_NIBBLE | PIN(RS) | PIN(EN) | (given & PIN(RW));

	if (spec->chip_count == 2)
		signals |= PIN(EN2);
	if (spec->busy_flag)
		signals |= PIN(RW);
	/* Naming any of D0 to D3 in the config selects the 8-bit bus, which needs all four. */
	if (given & LOW_NIBBLE)
		signals |= LOW_NIBBLE;
	return signals;
}

const struct panel_family hd44780_family = {
	.name = HD44780_NAME,
	.title = "HD44780",
	.default_width = 20,
	.default_height = 4,
	.default_response_ms = 150,
	.default_appearance = { "character", 55, 55, 60, 60, 55, 55, COLOURS_YELLOW_GREEN },
	.bus = BUS_LEVELS,
	.works_on_expander = true,
	.choose_signals = choose_signals,
	.keys = keys,
	.key_count = COUNT(keys),
	.resolve = resolve,
	.fit = hd44780_fit,
	.ops = &hd44780_ops,
	.as_text = &text_family,
};
