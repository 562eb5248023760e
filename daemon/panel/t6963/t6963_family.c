/* The T6963C family's record: its config keys, sizes and signals. */
#include "panel/t6963/t6963.h"

#define MAX_WIDTH 240 /* in dots */

struct t6963_settings {
	int font_width;
};

static const struct word font_widths[] = { { "6", 6 }, { "8", 8 }, { 0 } };

static const struct config_key keys[] = {
	{ "FontWidth", IN_PANEL | IN_TERMINAL, KIND_WORD,
	  offsetof(struct t6963_settings, font_width), "6", .words = font_widths },
};

static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
{
	const struct t6963_settings *settings = (const void *)&spec->settings;
	bool in_dots = width > MAX_COLUMNS;

	if (spec->own_light == true) {
		failure_set(failure, "the T6963C has no light of its own; give yes or no");
		return "Backlight";
	}
	spec->own_light = false;
	spec->chip_count = 1;
	spec->cell_width = settings->font_width;
	spec->columns = in_dots ? width / spec->cell_width : width;
	spec->rows = in_dots ? height / CELL_HEIGHT : height;
	if (spec->columns * spec->cell_width <= MAX_WIDTH && spec->rows >= 1 &&
	    spec->rows <= MAX_ROWS)
		return NULL;
	failure_set(failure, "a T6963C panel can be from 8 to 128 dots high and up to 240 wide");
	return "Size";
}

static uint32_t choose_signals(const struct panel_spec *spec, uint32_t given)
{
	return DATA_PINS | PIN(RS) | PIN(WR) | (given & (PIN(RD) | PIN(CE) | PIN(RESET) | PIN(FS)));
}

const struct panel_family t6963_family = {
	.name = "t6963",
	.title = "T6963C",
	.graphic = true,
	.default_width = 240,
	.default_height = 128,
	.default_response_ms = 200,
	.default_appearance = { "graphic", 43, 43, 45, 45, 0, 0, COLOURS_WHITE_EL },
	.bus = BUS_LEVELS,
	.signal_names = { [SIGNAL_RS] = "CD" },
	.choose_signals = choose_signals,
	.keys = keys,
	.key_count = COUNT(keys),
	.resolve = resolve,
	.fit = fit_as_dots,
	.ops = &t6963_ops,
};
