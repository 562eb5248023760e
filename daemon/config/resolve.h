/*
 * Works out a display's panel and wiring from its keys, and checks for conflicts between sections.
 * Each function that takes a section returns 0, or -1 after setting the section's failure.
 */
#ifndef CONFIG_RESOLVE_H
#define CONFIG_RESOLVE_H

#include "config/config.h"
#include "config/section.h"

/* Ends the error for a display that only LCDd can drive. */
#define RELAY_ADVICE \
	". For any other display, keep LCDd and use Driver=lcdd, as moving-from-lcdd.md describes"

/*
 * Sets the display's spec, appearance and default timings. driver_family is the family that the
 * driver's name implies, or NULL.
 */
int display_resolve_panel(const struct section *section, struct display_config *display,
			  const struct panel_family *driver_family);

/* Sets the display's transport and wiring. Call after display_resolve_panel(). */
int display_resolve_wiring(const struct section *section, struct display_config *display);

/* Whether two resolved displays have the same device and, on I2C, the same address. */
bool config_share_a_device(const struct display_config *a, const struct display_config *b);

/* Checks that no two sections use the same GPIO line, device, I2C address or TCP port. */
int config_find_conflicts(const struct section *server, const struct config *config);

#endif
