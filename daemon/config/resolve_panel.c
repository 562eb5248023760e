/* Works out a display's controller family, size and timing from its keys. */
#include "config/resolve.h"

#include "panel/modules.h"
#include "proto/number.h"

#include <string.h>

#define DEFAULT_REFRESH_SECONDS 10

/* Returns NULL, and sets the section's failure, if the module is unknown. */
static const struct known_module *find_module(const struct section *section, const char *name)
{
	const struct known_module *module;
	char known[256] = "";

	for (int i = 0; (module = known_module_at(i)); i++) {
		if (!strcasecmp(module->appearance.name, name))
			return module;
		string_append(known, sizeof(known), "%s, ", module->appearance.name);
	}
	section_fail(section, "Module",
		     "unknown module; give one of %sor a size such as 16x2 (in a file, as Size=)",
		     known);
	return NULL;
}

static const struct panel_family *choose_family(const struct display_config *display,
						const struct known_module *module,
						const struct panel_family *driver_family)
{
	if (display->controller != NOT_SET)
		return panel_family_at(display->controller);
	if (module)
		return module->family;
	return driver_family ? driver_family : panel_family_at(0);
}

static int resolve_size(const struct section *section, struct display_config *display,
			const struct known_module *module)
{
	const struct panel_family *family = display->spec.family;
	int width = module ? module->width : family->default_width;
	int height = module ? module->height : family->default_height;

	if (display->size[0]) {
		const char *rest = number_parse_size(display->size, &width, &height);

		if (!rest || *rest)
			return section_fail(section, "Size", "give %s, such as %dx%d",
					    family->graphic ? "the dots across and down"
							    : "columns and rows",
					    family->default_width, family->default_height);
	}
	/* A graphic panel's size may be given in cells, and so differ from its module's. */
	if (module && !family->graphic && (width != module->width || height != module->height))
		return section_fail(section, "Size",
				    "Module=%s is %dx%d; remove one of the two lines",
				    module->appearance.name, module->width, module->height);
	display->spec.geometry =
		(struct geometry){ width, height,
				   .is_assumed = family->bus == BUS_PIXELS && !display->size[0] };
	display->spec.size_is_given = display->size[0];
	const char *bad_key = family->resolve(&display->spec, width, height, section->failure);

	if (bad_key)
		return section_fail(section, bad_key, "%s", section->failure->text);
	return 0;
}

/* With one of these set to anything but 0, the section probably names the wrong controller. */
static int refuse_keys_for_other_glass(const struct section *section, const struct panel_spec *spec)
{
	bool has_offsets = spec->features & FEATURE(RAM_OFFSETS), is_oled = spec->family->is_oled;
	const struct {
		const char *name, *panels;
		bool is_misplaced;
	} keys[] = { { "ColumnOffset", "OLEDs and TFTs on SPI",
		       !has_offsets && spec->column_offset > 0 },
		     { "RowOffset", "OLEDs and TFTs on SPI", !has_offsets && spec->row_offset > 0 },
		     { "ComPins", "OLEDs", !is_oled && spec->com_pins > 0 },
		     { "TwoColor", "OLEDs", !is_oled && spec->two_colour > 0 } };

	for (int i = 0; i < COUNT(keys); i++)
		if (keys[i].is_misplaced)
			return section_fail(section, keys[i].name,
					    "this key is for %s; remove this line", keys[i].panels);
	return 0;
}

/* Fails for a key that only other families have. Tells the family what Backlight= asks of it. */
static int prepare_spec(const struct section *section, struct display_config *display)
{
	struct panel_spec *spec = &display->spec;

	/* [curses] and [text] have none of these keys, so they did not get their defaults. */
	if (section->kind == IN_TERMINAL)
		spec->column_offset = spec->row_offset = spec->com_pins = spec->brightness =
			spec->off_brightness = NOT_SET;
	if (!spec->family->rotation_step && spec->rotation)
		return section_fail(
			section, "Rotate",
			"the %s has only 0; this key is for OLEDs, TFTs and framebuffers",
			spec->family->title);
	if (spec->rotation && spec->rotation % spec->family->rotation_step)
		return section_fail(section, "Rotate", "give one of 0, 180");
	if (spec->family->bus != BUS_LEVELS && spec->busy_flag)
		return section_fail(section, "BusyFlag", "the %s has none; remove this line",
				    spec->family->title);
	spec->own_light =
		display->backlight == NOT_SET ? NOT_SET : display->backlight == BACKLIGHT_INTERNAL;
	if (display->backlight == BACKLIGHT_INTERNAL)
		display->backlight = false;
	return 0;
}

/* Its device and its pins are left to the transport. */
static void apply_hat(struct display_config *display, const struct hat *hat)
{
	struct panel_spec *spec = &display->spec;

	display->hat = hat;
	spec->rotation = (spec->rotation + hat->rotation) % 360;
	set_if_unset(&spec->column_offset, hat->column_offset);
	set_if_unset(&spec->row_offset, hat->row_offset);
	set_if_unset(&spec->pixel_settings.invert, hat->inverts);
	set_if_unset(&spec->pixel_settings.bgr, hat->is_bgr);
	set_if_unset(&display->wiring.spi_khz, hat->spi_khz);
}

int display_resolve_panel(const struct section *section, struct display_config *display,
			  const struct panel_family *driver_family)
{
	const struct known_module *module = NULL;

	if (display->module[0] && !(module = find_module(section, display->module)))
		return -1;
	const struct panel_family *family = choose_family(display, module, driver_family);

	if (module && family != module->family)
		return section_fail(section, "Controller",
				    "the %s has another controller; remove this line",
				    module->appearance.name);
	display->controller = panel_family_index(family);
	display->spec.family = family;
	if (family->key_count)
		display->spec.settings =
			display->family_settings[panel_family_settings_index(family)];
	display->appearance = module ? &module->appearance : &family->default_appearance;
	if (display->response_ms == NOT_SET)
		display->response_ms = family->default_response_ms;
	if (display->refresh_seconds == NOT_SET)
		display->refresh_seconds = family->default_refresh_seconds
						   ? family->default_refresh_seconds
						   : DEFAULT_REFRESH_SECONDS;
	if (prepare_spec(section, display))
		return -1;
	if (module && module->hat)
		apply_hat(display, module->hat);
	return resolve_size(section, display, module)
		       ? -1
		       : refuse_keys_for_other_glass(section, &display->spec);
}
