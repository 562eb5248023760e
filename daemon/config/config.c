#include "config/config.h"

#include "config/resolve.h"
#include "config/unused_keys.h"
#include "proto/number.h"
#include "scene/screens/keys.h"
#include "util/file.h"
#include "util/log.h"

#include <stdlib.h>
#include <string.h>

/* What a Driver= line can name. */
struct driver {
	const char *name;
	enum section_kind kind;
	const struct panel_family *family; /* the one that the name implies, or NULL */
};

/*
 * Lists the drivers: one for each controller family, and then the others. Returns false if index is
 * past the last.
 */
static bool driver_at(int index, struct driver *driver)
{
	static const struct driver others[] = {
		{ "text", IN_TERMINAL },
		{ "curses", IN_TERMINAL },
		{ "gpio_keys", IN_GPIO_KEYS },
		{ "linux_input", IN_EVDEV },
	};
	const struct panel_family *family = panel_family_at(index);
	int family_count = 0;

	if (family) {
		*driver = (struct driver){ family->name, IN_PANEL, family };
		return true;
	}
	while (panel_family_at(family_count))
		family_count++;
	if (index - family_count >= COUNT(others))
		return false;
	*driver = others[index - family_count];
	return true;
}

/*
 * Finds the driver that File= names, ignoring its folder and extension. Without File=, the
 * section's name is used. A section that matches no driver is still a panel if it has Controller=
 * or Module=; otherwise this returns false.
 */
static bool choose_driver(const struct section *section, struct driver *driver)
{
	const struct ini_entry *file = section_find(section, "File");
	const char *name = file ? file_base_name(file->value) : section->name;
	size_t length = file ? strcspn(name, ".") : strlen(name);

	for (int i = 0; driver_at(i, driver); i++)
		if (strlen(driver->name) == length && !strncasecmp(driver->name, name, length))
			return true;
	*driver = (struct driver){ "", IN_PANEL };
	return section_find(section, "Controller") || section_find(section, "Module");
}

/* Reports an error at the flag or Driver= line that names this driver. Returns -1. */
static int refuse_driver(const struct section *server, const char *name, const char *reason)
{
	const struct ini_entry *entry = NULL;

	for (const struct ini_entry *at = server->ini->entries;
	     at < server->ini->entries + server->ini->count; at++)
		if (!strcasecmp(at->key, "Driver") && !strcmp(at->value, name) &&
		    !(entry && entry->flag))
			entry = at;
	return section_fail_at(server, entry, "%s", reason);
}

static int read_display(const struct section *section, const struct driver *driver,
			struct display_config *display)
{
	const struct ini_entry *first = section_find(section, NULL);

	snprintf(display->name, sizeof(display->name), "%s", section->name);
	/* A display whose entries come from a flag is the one that --sim makes. */
	display->terminal = !strcmp(driver->name, "curses") || (first && first->flag);
	if (section_read(section, display) ||
	    display_resolve_panel(section, display, driver->family))
		return -1;
	if (!strcmp(driver->name, "text") && display->spec.family->as_text)
		display->spec.family = display->spec.family->as_text;
	if (display_resolve_wiring(section, display))
		return -1;
	if (display->spec.own_light)
		display->backlight = true;
	display_warn_of_unused_keys(section, display);
	return 0;
}

static int read_input(const struct section *section, struct input_config *input)
{
	const struct key_bindings *keys = &input->spec.keys;
	long long code;

	snprintf(input->name, sizeof(input->name), "%s", section->name);
	input->is_evdev = section->kind == IN_EVDEV;
	if (section_read(section, input))
		return -1;
	if (!input->is_evdev && !keys->count)
		return section_fail(section, NULL,
				    "no buttons; add a line such as key=17,Enter for each");
	for (int i = 0; input->is_evdev && i < keys->count; i++)
		if (!number_parse(keys->item[i].source.line, 0, 0xffff, &code))
			return failure_set(
				section->failure,
				"%s:%d: key=%s: give the key's code as a number; evtest shows it",
				section->path, keys->item[i].source.config_line,
				keys->item[i].source.line);
	return 0;
}

/* Fills in a driver for each Driver= line. */
static int choose_drivers(const struct section *server, const struct config *config,
			  struct driver *drivers)
{
	struct section section = *server;
	char reason[512] = "unsupported driver; lcdmux has";
	struct driver known;

	for (int index = 0; index < config->drivers.count; index++) {
		section.name = config->drivers.item[index];
		for (int i = 0; i < index; i++)
			if (!strcasecmp(config->drivers.item[i], section.name))
				return refuse_driver(
					server, section.name,
					"named twice; give each display a section of its own");
		if (choose_driver(&section, &drivers[index]))
			continue;
		for (int i = 0; driver_at(i, &known); i++)
			string_append(reason, sizeof(reason), " %s,", known.name);
		string_append(reason, sizeof(reason),
			      " and any section with Module= or Controller=" RELAY_ADVICE);
		return refuse_driver(server, section.name, reason);
	}
	return 0;
}

static bool is_display(const struct driver *driver)
{
	return driver->kind & (IN_PANEL | IN_TERMINAL);
}

bool config_names_a_display(const struct ini *ini, const char *name)
{
	struct driver driver;

	return choose_driver(&(struct section){ ini, .name = name }, &driver) &&
	       is_display(&driver);
}

static int read_driver(const struct section *server, struct config *config, const char *name,
		       const struct driver *driver)
{
	struct section section = *server;

	section.name = name;
	section.kind = driver->kind;
	if (is_display(driver) && config->display_count < MAX_DISPLAYS)
		return read_display(&section, driver, &config->displays[config->display_count++]);
	if (!is_display(driver) && config->input_count < MAX_INPUTS)
		return read_input(&section, &config->inputs[config->input_count++]);
	char reason[64];

	snprintf(reason, sizeof(reason), "too many drivers; the most is %d displays and %d inputs",
		 MAX_DISPLAYS, MAX_INPUTS);
	return refuse_driver(server, name, reason);
}

/* In the menu a key has only the first of its roles, except that MenuKey may be EnterKey. */
static void warn_of_shared_menu_keys(const struct section *menu,
				     const struct scene_settings *settings)
{
	static const char *const names[MENU_KEY_ROLES] = { "MenuKey", "EnterKey", "UpKey",
							   "DownKey", "LeftKey",  "RightKey" };

	for (int role = UP_KEY; role < MENU_KEY_ROLES; role++) {
		int first = keys_role(settings, settings->keys[role], 0, role);

		if (first >= 0)
			section_warn(menu, section_find(menu, names[role]),
				     "no effect, as this key is %s already; choose another",
				     names[first]);
	}
}

static int read_server(const struct section *server, struct config *config)
{
	struct section menu = *server;

	menu.name = "menu";
	menu.kind = IN_MENU;
	if (section_read(server, config) || section_read(&menu, config))
		return -1;
	warn_of_shared_menu_keys(&menu, &config->scene);
	config->port_given = section_find(server, "Port");
	if (config->token_file[0] &&
	    access_read_token(&config->access, config->token_file, server->failure))
		return section_fail(server, "TokenFile", "%s", server->failure->text);
	if (!config->access.trust_loopback && !access_is_restricted(&config->access))
		return section_fail(
			server, "TrustLoopback",
			"this has no effect while everyone is served; add TokenFile= or Allow=");
	if (!config->drivers.count)
		snprintf(config->drivers.item[config->drivers.count++], SETTING_TEXT_SIZE,
			 DEFAULT_DRIVER);
	return 0;
}

static int read_drivers(const struct section *server, struct config *config,
			const struct driver *drivers)
{
	for (int i = 0; i < config->drivers.count; i++)
		if (read_driver(server, config, config->drivers.item[i], &drivers[i]))
			return -1;
	if (!config->display_count)
		return section_fail(server, "Driver",
				    "no driver is a display; add a Driver= line for one");
	for (int i = 1; i < config->display_count; i++)
		config->displays[i].is_mirror = config->displays[i].listen_port == NOT_SET;
	return config_find_conflicts(server, config);
}

/* Each driver takes several kilobytes, so there is room only for those that are named. */
static struct config *add_room_for_drivers(struct config *config, const struct driver *drivers)
{
	size_t displays_size = 0, inputs_size = 0;

	for (int i = 0; i < config->drivers.count; i++) {
		if (is_display(&drivers[i]))
			displays_size += sizeof(*config->displays);
		else
			inputs_size += sizeof(*config->inputs);
	}
	config = must(realloc(config, sizeof(*config) + displays_size + inputs_size));
	config->displays = memset(config + 1, 0, displays_size + inputs_size);
	config->inputs = (void *)((char *)config->displays + displays_size);
	return config;
}

struct config *config_from_ini(const struct ini *ini, const char *path, struct failure *failure)
{
	struct section server = { ini, path, "server", IN_SERVER, failure };
	struct config *config = alloc_zeroed(sizeof(*config));
	struct driver drivers[MAX_SETTING_LIST] = { 0 };

	snprintf(config->path, sizeof(config->path), "%s", path);
	if (!read_server(&server, config) && !choose_drivers(&server, config, drivers)) {
		config = add_room_for_drivers(config, drivers);
		if (!read_drivers(&server, config, drivers))
			return config;
	}
	free(config);
	return NULL;
}

/*
 * A new config may drop its access restrictions because it also stops listening on public
 * addresses. A reload cannot change the addresses, so applying only the first change would leave
 * them open to everyone.
 */
static bool would_expose_listeners(const struct config *running, const struct config *fresh)
{
	return access_is_restricted(&running->access) && !access_is_restricted(&fresh->access) &&
	       (memcmp(&running->binds, &fresh->binds, sizeof(fresh->binds)) != 0 ||
		memcmp(&running->http_binds, &fresh->http_binds, sizeof(fresh->http_binds)) != 0 ||
		running->http_port != fresh->http_port);
}

void config_reload(struct config *running, const struct config *fresh)
{
	struct access access = fresh->access;

	if (would_expose_listeners(running, fresh)) {
		log_warning("[server] Allow and TokenFile stay in force until the restart that the "
			    "new addresses need");
		access = running->access;
	}
	section_reload(IN_SERVER, "server", running, fresh);
	section_reload(IN_MENU, "menu", running, fresh);
	running->access = access;
	for (struct display_config *old = running->displays;
	     old < running->displays + running->display_count; old++)
		for (int i = 0; i < fresh->display_count; i++)
			if (!strcasecmp(old->name, fresh->displays[i].name))
				section_reload(IN_PANEL, old->name, old, &fresh->displays[i]);
	for (struct input_config *old = running->inputs;
	     old < running->inputs + running->input_count; old++)
		for (int i = 0; i < fresh->input_count; i++)
			if (!strcasecmp(old->name, fresh->inputs[i].name))
				section_reload(old->is_evdev ? IN_EVDEV : IN_GPIO_KEYS, old->name,
					       old, &fresh->inputs[i]);
}
