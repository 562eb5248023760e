/* The sizes of glass that OLED modules come in, and how each is wired to its controller. */
#include "panel/oled/oled.h"

#define CELL_WIDTH 6
#define YELLOW_ROWS 2 /* of cells, on two-colour glass */
#define USUAL_RAM_COLUMNS 128

/* Low enough for a still picture to last, and bright enough indoors. */
#define DEFAULT_BRIGHTNESS 400
#define DEFAULT_OFF_BRIGHTNESS 40

static const struct oled_glass {
	int width, height, row_wiring;
	int first_column, first_column_upside_down;
	bool internal_reference;
} glasses[] = {
	{ 128, 64, 0x12, 0, 0 },  { 128, 32, 0x02, 0, 0 },  { 96, 16, 0x02, 0, 32 },
	{ 64, 48, 0x12, 32, 32 }, { 64, 32, 0x12, 32, 32 }, { 72, 40, 0x12, 28, 28, true },
};

static const struct oled_glass *find_glass(const struct oled_chip *chip, const char *title,
					   int width, int height, struct problem *problem)
{
	problem_set(problem, "give the size in dots; the %s has", title);
	for (const struct oled_glass *glass = glasses; glass < glasses + COUNT(glasses); glass++) {
		if (glass->internal_reference && !chip->has_reference_switch)
			continue;
		if (glass->width == width && glass->height == height)
			return glass;
		string_append(problem->text, sizeof(problem->text), "%s %dx%d",
			      glass == glasses ? "" : ",", glass->width, glass->height);
	}
	return NULL;
}

const char *oled_resolve(const struct oled_chip *chip, struct panel_spec *spec, int width,
			 int height, struct problem *problem)
{
	const struct oled_glass *glass =
		find_glass(chip, spec->family->title, width, height, problem);

	if (!glass)
		return "Size";
	*(struct oled_settings *)(void *)&spec->settings =
		(struct oled_settings){ *chip, width, glass->row_wiring,
					glass->internal_reference };
	spec->chip_count = 1;
	spec->cell_width = CELL_WIDTH;
	spec->columns = width / CELL_WIDTH;
	spec->spare_dots = width % CELL_WIDTH;
	spec->rows = height / CELL_HEIGHT;
	spec->own_light = true;
	spec->upside_down = spec->upside_down == true;
	if (spec->two_colour && spec->rows <= YELLOW_ROWS) {
		problem_set(problem, "glass of 16 rows has only one colour; remove this line");
		return "TwoColor";
	}
	if (spec->two_colour)
		spec->gap_row = spec->upside_down ? spec->rows - YELLOW_ROWS : YELLOW_ROWS;
	if (spec->column_offset == NOT_SET)
		spec->column_offset =
			(chip->ram_columns - USUAL_RAM_COLUMNS) / 2 +
			(spec->upside_down ? glass->first_column_upside_down : glass->first_column);
	if (spec->column_offset + width > chip->ram_columns) {
		problem_set(problem, "the %s has %d columns, so at this size give 0 to %d",
			    spec->family->title, chip->ram_columns, chip->ram_columns - width);
		return "ColumnOffset";
	}
	return panel_resolve_brightness(spec, DEFAULT_BRIGHTNESS, DEFAULT_OFF_BRIGHTNESS, problem);
}
