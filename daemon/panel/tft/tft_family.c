/* The TFT controllers' records, and the place of the glass in their RAM. */
#include "panel/tft/tft.h"

#include <assert.h>
#include <string.h>

static const struct {
	const struct panel_family *family;
	struct tft_chip chip;
} chips[] = {
	{ &st7789_family, { 240, 320, 5 * MILLISECOND } },
	{ &st7735_family, { 132, 162, 120 * MILLISECOND } },
	{ &ili9341_family, { 240, 320, 5 * MILLISECOND, .is_mirrored = true, .is_bgr = true } },
};

static const struct tft_chip *find_chip(const struct panel_family *family)
{
	int index = 0;

	while (index < COUNT(chips) - 1 && chips[index].family != family)
		index++;
	assert(chips[index].family == family);
	return &chips[index].chip;
}

/* Returns as `resolve` does. */
static const char *check_place(const struct panel_spec *spec, int width, int height,
			       struct failure *failure)
{
	const struct tft_chip *chip = tft_chip(spec);
	int spare_columns = chip->ram_columns - width, spare_rows = chip->ram_rows - height;

	failure_set(failure, "the %s has %d columns and %d rows, so ", spec->family->title,
		    chip->ram_columns, chip->ram_rows);
	if (spare_columns < 0 && height <= chip->ram_columns && width <= chip->ram_rows) {
		failure_set(failure, "%sgive %dx%d, and turn the picture with Rotate=90",
			    failure->text, height, width);
		return "Size";
	}
	if (spare_columns < 0 || spare_rows < 0) {
		failure_set(failure, "%sgive at most that many pixels", failure->text);
		return "Size";
	}
	if (spec->column_offset > spare_columns) {
		failure_set(failure, "%sat this size give 0 to %d", failure->text, spare_columns);
		return "ColumnOffset";
	}
	failure_set(failure, "%sat this size give 0 to %d", failure->text, spare_rows);
	return spec->row_offset > spare_rows ? "RowOffset" : NULL;
}

static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
{
	const struct tft_chip *chip = find_chip(spec->family);
	struct pixel_settings *settings = &spec->pixel_settings;

	memcpy(&spec->settings, chip, sizeof(*chip));
	spec->features |= FEATURE(RAM_OFFSETS) | FEATURE(WAITS);
	set_if_unset(&spec->column_offset, 0);
	set_if_unset(&spec->row_offset, 0);
	set_if_unset(&settings->invert, false);
	set_if_unset(&settings->bgr, chip->is_bgr);
	set_if_unset(&settings->mirror, chip->is_mirrored);
	const char *bad_key = check_place(spec, width, height, failure);

	return bad_key ? bad_key : pixel_settings_resolve(spec, width, height, false, failure);
}

/*
 * Healing sends every pixel, which is as many bytes as a minute of a status page, so it is done
 * seldom. The default clocks are within the chips' ratings, but makers go faster.
 */
#define TFT_FAMILY(width, height, khz) \
	.graphic = true, .is_rgb565 = true, .default_width = (width), .default_height = (height), \
	.default_response_ms = 50, .default_refresh_seconds = 60, .default_connection = "spi", \
	.default_appearance = TFT_APPEARANCE("tft"), .rotation_step = 90, \
	.default_spi_khz = (khz), .max_spi_khz = MAX_SPI_KHZ, \
	.signal_names = { [SIGNAL_RS] = "DC" }, .bus = BUS_SPI_BYTES, .resolve = resolve, \
	.fit = fit_as_dots, .ops = &tft_ops

const struct panel_family st7789_family = { "st7789", "ST7789", TFT_FAMILY(240, 240, 32000) };
const struct panel_family st7735_family = { "st7735", "ST7735", TFT_FAMILY(128, 160, 15000) };
const struct panel_family ili9341_family = { "ili9341", "ILI9341", TFT_FAMILY(240, 320, 10000) };
