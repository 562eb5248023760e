/* The list of controller families. */
#include "panel/framebuffer/framebuffer.h"
#include "panel/hd44780/hd44780.h"
#include "panel/lcdd/lcdd.h"
#include "panel/oled/oled.h"
#include "panel/t6963/t6963.h"
#include "panel/tft/tft.h"

#include <assert.h>

#define MIN_GRAPHIC_HEIGHT 32

static const struct panel_family *const families[] = {
	&hd44780_family, &t6963_family,	      &ssd1306_family, &ssd1309_family,
	&sh1106_family,	 &ssd1305_family,     &st7789_family,  &st7735_family,
	&ili9341_family, &framebuffer_family, &lcdd_family,
};

const struct panel_family *panel_family_at(int index)
{
	return index < COUNT(families) ? families[index] : NULL;
}

int panel_family_index(const struct panel_family *family)
{
	int index = 0;

	while (index < COUNT(families) && families[index] != family)
		index++;
	assert(index < COUNT(families));
	return index;
}

int panel_family_settings_index(const struct panel_family *family)
{
	int index = 0;

	if (!family->key_count)
		return -1;
	for (int i = 0; i < panel_family_index(family); i++)
		index += families[i]->key_count > 0;
	assert(index < MAX_FAMILIES_WITH_KEYS);
	return index;
}

bool panel_family_word_at(int index, struct word *word)
{
	if (index >= COUNT(families))
		return false;
	*word = (struct word){ families[index]->name, index };
	return true;
}

const struct panel_family *panel_family_for_size(int width, int height)
{
	if (width > MAX_COLUMNS && height >= MIN_GRAPHIC_HEIGHT)
		return &t6963_family;
	return &hd44780_family;
}

const char *panel_resolve_brightness(struct panel_spec *spec, int on, int off,
				     struct failure *failure)
{
	spec->features |= FEATURE(DIMMING);
	if (spec->brightness == NOT_SET)
		spec->brightness = on;
	if (spec->off_brightness == NOT_SET)
		spec->off_brightness = min_int(off, spec->brightness);
	if (max_int(spec->brightness, spec->off_brightness) <= MAX_BRIGHTNESS)
		return NULL;
	failure_set(failure, "give a whole number from 0 to %d", MAX_BRIGHTNESS);
	return spec->brightness > MAX_BRIGHTNESS ? "Brightness" : "OffBrightness";
}

const char *panel_signal_name(const struct panel_family *family, int signal)
{
	static const char *const usual[SIGNAL_COUNT] = { "D0", "D1", "D2", "D3", "D4",	  "D5",
							 "D6", "D7", "RS", "RW", "EN",	  "EN2",
							 "BL", "WR", "RD", "CE", "RESET", "FS" };

	assert(signal >= 0 && signal < SIGNAL_COUNT);
	return family->signal_names[signal] ? family->signal_names[signal] : usual[signal];
}
