/* Works out a display section's panel and wiring from its keys. */
#ifndef CONFIG_RESOLVE_H
#define CONFIG_RESOLVE_H

#include "config/config.h"
#include "config/section.h"

/* driver_family is the one that the driver's name implies, or NULL. */
int display_resolve_panel(const struct section *section, struct display_config *display,
			  const struct panel_family *driver_family);
int display_resolve_wiring(const struct section *section, struct display_config *display);

/* Checks the sections against each other. */
int config_find_conflicts(const struct section *server, const struct config *config);

#endif
