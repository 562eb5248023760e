/* The framebuffer family's record, and the kernel's drivers that have no colours. */
#include "panel/framebuffer/framebuffer.h"

#include <fnmatch.h>

/*
 * These drivers are for monochrome glass, and offer 16 or 32 bits for each pixel. A DRM driver's
 * name has "drmfb" after it, and is cut to 15 letters.
 */
static bool only_claims_colours(const char *driver)
{
	static const char *const patterns[] = { "fb_agm1264k*",	 "fb_pcd8544",	  "fb_sh1106",
						"fb_ssd130[56]", "fb_tls8204",	  "fb_uc1701",
						"repaper*",	 "sharp_memory*", "ssd130x*" };

	for (int i = 0; i < COUNT(patterns); i++)
		if (!fnmatch(patterns[i], driver, 0))
			return true;
	return false;
}

static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
{
	bool is_black_and_white =
		spec->geometry.is_monochrome ||
		(spec->pixel_settings.colour <= 0 && only_claims_colours(spec->geometry.driver));

	return pixel_settings_resolve(spec, width, height, is_black_and_white, failure);
}

const struct panel_family framebuffer_family = {
	.name = "framebuffer",
	.title = "framebuffer",
	.graphic = true,
	.default_width = 240,
	.default_height = 240,
	.default_response_ms = 50,
	.default_connection = "fbdev",
	.default_appearance = TFT_APPEARANCE("tft"),
	.rotation_step = 90,
	.bus = BUS_PIXELS,
	.resolve = resolve,
	.fit = fit_as_dots,
	.ops = &framebuffer_ops,
};
