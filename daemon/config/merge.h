/* Puts a new panel into an existing config, for --merge and so for lcdmux-setup. */
#ifndef CONFIG_MERGE_H
#define CONFIG_MERGE_H

#include "config/ini.h"

/* The section that describes the new panel, in its own file and in the result. */
#define MERGE_SECTION "panel"

/* A config file that has been read into memory. All the pointers are borrowed. */
struct merge_file {
	const char *path; /* only for messages */
	const char *bytes;
	size_t size;
};

/* Gets one sentence for each line of the old config that no longer applies. */
typedef void merge_reporter(void *context, const char *note);

/*
 * Returns the text of the old config with the new panel in it. The panel replaces the display of
 * the same name, or else the one on its device, or else the first, and takes over those of its
 * settings that fit. The text has been read back: each setting is as it was, or as the panel's file
 * has it, or is reported.
 *
 * Free the result with free(). Returns NULL and sets failure if the panel is not valid, or if the
 * old config has an error in its syntax, in [server] or in [menu]; nothing is reported then. This
 * loads many trial configs, whose warnings go to the log.
 */
char *config_merge(const struct merge_file *old, const struct merge_file *panel,
		   merge_reporter *report, void *context, struct failure *failure);

#endif
