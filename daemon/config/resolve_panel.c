/* A display's controller, size and timing. */
#include "config/resolve.h"
#include "proto/number.h"

#include <string.h>

#define CELLS_PER_CHIP 80

static const struct known_module {
	const char *name;
	enum controller_kind controller;
	int width, height; /* in cells, or for a graphic module in dots */
} modules[] = {
	{ "ASI-E-204CS", CONTROLLER_HD44780, 20, 4 },	 { "ASI-202DS", CONTROLLER_HD44780, 20, 2 },
	{ "ASI-E-82AS", CONTROLLER_HD44780, 8, 2 },	 { "LCM4004A", CONTROLLER_HD44780, 40, 4 },
	{ "ASI-B-24012BS", CONTROLLER_T6963, 240, 128 },
};

static const struct {
	int width, height, response_ms;
} usual[] = { [CONTROLLER_HD44780] = { 20, 4, 150 }, [CONTROLLER_T6963] = { 240, 128, 200 } };

static const struct known_module *find_module(const struct section *section, const char *name)
{
	char known[128] = "";

	for (int i = 0; i < COUNT(modules); i++) {
		if (!strcasecmp(modules[i].name, name))
			return &modules[i];
		string_append(known, sizeof(known), "%s, ", modules[i].name);
	}
	section_fail(section, "Module",
		     "unknown module; give one of %sor a size such as 16x2 (in a file, as Size=)",
		     known);
	return NULL;
}

static int resolve_graphic(const struct section *section, struct display_config *display, int width,
			   int height)
{
	struct panel_spec *spec = &display->spec;
	bool in_dots = width > MAX_COLUMNS;

	spec->cell_width = display->font_width;
	spec->columns = in_dots ? width / spec->cell_width : width;
	spec->rows = spec->top_rows = in_dots ? height / CELL_HEIGHT : height;
	if (spec->columns * spec->cell_width > 240 || spec->rows < 1 || spec->rows > MAX_ROWS)
		return section_fail(
			section, "Size",
			"a T6963C panel can be from 8 to 128 dots high and up to 240 wide");
	return 0;
}

static int read_vspan(const struct section *section, struct display_config *display)
{
	struct panel_spec *spec = &display->spec;
	const char *comma = strchr(display->vspan, ',');

	spec->top_rows = number_leading(display->vspan);
	if (display->vspan[strspn(display->vspan, "0123456789,")] ||
	    comma != strrchr(display->vspan, ',') || spec->top_rows < 1 ||
	    spec->top_rows + (comma ? number_leading(comma + 1) : 0) != spec->rows)
		return section_fail(section, "vspan",
				    "give the rows of one or two controllers, which must add "
				    "up to %d, as in vspan=2,2 for a 40x4",
				    spec->rows);
	return 0;
}

static bool fits_one_chip(const struct panel_spec *spec, int rows)
{
	if (spec->extended && rows &&
	    (spec->columns > spec->line_address || rows * spec->line_address > 0x80))
		return false;
	return rows <= 4 && spec->columns * (rows + rows % 2) <= CELLS_PER_CHIP &&
	       spec->columns <= MAX_COLUMNS;
}

static int resolve_character(const struct section *section, struct display_config *display,
			     int width, int height)
{
	struct panel_spec *spec = &display->spec;

	spec->cell_width = GLYPH_WIDTH;
	spec->columns = width;
	spec->rows = height;
	spec->extended |= display->model;
	spec->top_rows = fits_one_chip(spec, height) ? height : (height + 1) / 2;
	if (display->vspan[0] && read_vspan(section, display))
		return -1;
	if (spec->linear_row && height > 1)
		return section_fail(section, "LinearRow",
				    "this is for panels of one row; remove it");
	if (fits_one_chip(spec, spec->top_rows) && fits_one_chip(spec, height - spec->top_rows))
		return 0;
	if (spec->extended)
		return section_fail(section, "LineAddress",
				    "in ExtendedMode, rows start LineAddress apart and "
				    "must neither overlap nor pass 0x80; check it and Size");
	return section_fail(section, display->vspan[0] ? "vspan" : "Size",
			    "too large: each of up to two HD44780s has 40x2 or 20x4 at most, so "
			    "the largest is 40x4");
}

int display_resolve_panel(const struct section *section, struct display_config *display,
			  int driver_controller)
{
	const struct known_module *module = NULL;

	if (display->module[0] && !(module = find_module(section, display->module)))
		return -1;
	if (display->controller == NOT_SET)
		display->controller = module ? (int)module->controller
					     : max_int(driver_controller, CONTROLLER_HD44780);
	if (module && display->controller != (int)module->controller)
		return section_fail(section, "Controller",
				    "the %s has the other controller; remove this line",
				    module->name);
	display->spec.controller = display->controller;

	int width = module ? module->width : usual[display->controller].width;
	int height = module ? module->height : usual[display->controller].height;
	const char *rest =
		display->size[0] ? number_parse_size(display->size, &width, &height) : "";

	if (!rest || *rest)
		return section_fail(section, "Size", "give columns and rows, such as 20x4");
	if (module && module->controller == CONTROLLER_HD44780 &&
	    (width != module->width || height != module->height))
		return section_fail(section, "Size",
				    "Module=%s is %dx%d; remove one of the two lines", module->name,
				    module->width, module->height);
	if (display->response_ms == NOT_SET)
		display->response_ms = usual[display->controller].response_ms;
	if (display->refresh_seconds == NOT_SET)
		display->refresh_seconds = 10;
	return (display->controller == CONTROLLER_T6963 ? resolve_graphic : resolve_character)(
		section, display, width, height);
}
