/* The sizes of glass that OLED modules come in, and how each is wired to its controller. */
#include "panel/oled/oled.h"

#define CELL_WIDTH 6
#define YELLOW_ROWS 2 /* of cells, on two-colour glass */
#define USUAL_RAM_COLUMNS 128
#define COM_PINS_FIXED 0x02
#define COM_PINS_CHOICES 0x30

/* Low enough for a still picture to last, and bright enough indoors. */
#define DEFAULT_BRIGHTNESS 400
#define DEFAULT_OFF_BRIGHTNESS 40

/* On a chip with more than 128 columns, these are wired to the middle ones. */
static const struct oled_glass usual_glasses[] = {
	{ 128, 64, 0x12, 0, 0 },  { 128, 32, 0x02, 0, 0 },  { 96, 16, 0x02, 0, 32 },
	{ 64, 48, 0x12, 32, 32 }, { 64, 32, 0x12, 32, 32 },
};

#define MAX_GLASSES (COUNT(usual_glasses) + 1)

/* Returns how many sizes the chip has. */
static int list_glasses(const struct oled_chip *chip, struct oled_glass glasses[MAX_GLASSES])
{
	const struct oled_glass *own = &chip->own_glass;
	int count = 0, margin = (chip->ram_columns - USUAL_RAM_COLUMNS) / 2;

	for (int i = 0; i < COUNT(usual_glasses) && !chip->has_only_own_glass; i++) {
		struct oled_glass glass = usual_glasses[i];

		glass.first_column += margin;
		glass.first_column_upside_down += margin;
		if (glass.width != own->width || glass.height != own->height)
			glasses[count++] = glass;
	}
	if (own->width)
		glasses[count++] = *own;
	return count;
}

static bool find_glass(const struct oled_chip *chip, const char *title, int width, int height,
		       struct oled_glass *found, struct failure *failure)
{
	struct oled_glass glasses[MAX_GLASSES];
	int count = list_glasses(chip, glasses);

	failure_set(failure, "give the size in dots; the %s has", title);
	for (int i = 0; i < count; i++) {
		*found = glasses[i];
		if (found->width == width && found->height == height)
			return true;
		string_append(failure->text, sizeof(failure->text), "%s %dx%d", i ? "," : "",
			      found->width, found->height);
	}
	return false;
}

/* Takes from the glass what the config has left out. Returns as oled_resolve() does. */
static const char *resolve_glass_wiring(const struct oled_settings *settings,
					struct panel_spec *spec, struct failure *failure)
{
	const struct oled_glass *glass = &settings->glass;
	int ram_columns = settings->chip.ram_columns;

	if (spec->column_offset == NOT_SET)
		spec->column_offset =
			spec->rotation ? glass->first_column_upside_down : glass->first_column;
	if (spec->row_offset == NOT_SET)
		spec->row_offset = glass->row_offset;
	if (spec->com_pins == NOT_SET)
		spec->com_pins = glass->com_pins;
	if ((spec->com_pins & ~COM_PINS_CHOICES) != COM_PINS_FIXED) {
		failure_set(failure, "give one of 0x02, 0x12, 0x22, 0x32");
		return "ComPins";
	}
	if (spec->column_offset + glass->width > ram_columns) {
		failure_set(failure, "the %s has %d columns, so at this size give 0 to %d",
			    spec->family->title, ram_columns, ram_columns - glass->width);
		return "ColumnOffset";
	}
	if (spec->row_offset >= OLED_PAGES * CELL_HEIGHT) {
		failure_set(failure, "give a number from 0 to %d", OLED_PAGES * CELL_HEIGHT - 1);
		return "RowOffset";
	}
	return NULL;
}

const char *oled_resolve(const struct oled_chip *chip, struct panel_spec *spec, int width,
			 int height, struct failure *failure)
{
	struct oled_settings *settings = (void *)&spec->settings;

	settings->chip = *chip;
	if (!find_glass(chip, spec->family->title, width, height, &settings->glass, failure))
		return "Size";
	spec->chip_count = 1;
	spec->cell_width = CELL_WIDTH;
	spec->columns = width / CELL_WIDTH;
	spec->spare_dots = width % CELL_WIDTH;
	spec->rows = height / CELL_HEIGHT;
	spec->features |= FEATURE(RAM_OFFSETS);
	spec->own_light = spec->wears_out = true;
	if (spec->two_colour && spec->rows <= YELLOW_ROWS) {
		failure_set(failure, "glass of 16 rows has only one colour; remove this line");
		return "TwoColor";
	}
	if (spec->two_colour)
		spec->gap_row = spec->rotation ? spec->rows - YELLOW_ROWS : YELLOW_ROWS;
	const char *bad_key = resolve_glass_wiring(settings, spec, failure);

	if (bad_key)
		return bad_key;
	return panel_resolve_brightness(spec, DEFAULT_BRIGHTNESS, DEFAULT_OFF_BRIGHTNESS, failure);
}
