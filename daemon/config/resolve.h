/* Works out a display section's panel and wiring from its keys. */
#ifndef CONFIG_RESOLVE_H
#define CONFIG_RESOLVE_H

#include "config/config.h"
#include "config/section.h"

/* driver_controller is what the driver's name implies, or NOT_SET. */
int display_resolve_panel(const struct section *section, struct display_config *display,
			  int driver_controller);
int display_resolve_wiring(const struct section *section, struct display_config *display);

/* Checks the sections against each other. */
int config_find_conflicts(const struct section *server, const struct config *config);

/* As in the config keys: "RS", "D4". */
const char *display_signal_name(const struct display_config *display, int signal);

#endif
