/* Finds sections that are valid on their own, but use the same GPIO line, device or port. */
#include "config/resolve.h"
#include "config/transport.h"
#include "util/file.h"

#include <string.h>

/* One section's use of one GPIO line. */
struct line_claim {
	const char *section, *chip;
	const struct pin *pin;
};

static int list_claims(const struct config *config, struct line_claim *claims)
{
	int count = 0;

	for (const struct display_config *at = config->displays;
	     at < config->displays + config->display_count; at++)
		for (int signal = 0; at->transport->uses_gpio_lines && signal < SIGNAL_COUNT;
		     signal++)
			if (at->wiring.wired >> signal & 1)
				claims[count++] = (struct line_claim){ at->name, at->wiring.chip,
								       &at->wiring.pins[signal] };
	for (const struct input_config *at = config->inputs;
	     at < config->inputs + config->input_count; at++)
		for (int i = 0; !at->is_evdev && i < at->spec.keys.count; i++)
			claims[count++] = (struct line_claim){ at->name, at->spec.device,
							       &at->spec.keys.item[i].source };
	return count;
}

static int find_shared_line(const struct section *server, const struct config *config)
{
	struct line_claim claims[MAX_DISPLAYS * SIGNAL_COUNT + MAX_INPUTS * MAX_KEY_BINDINGS];
	int count = list_claims(config, claims);

	for (const struct line_claim *b = claims; b < claims + count; b++)
		for (const struct line_claim *a = claims; a < b; a++)
			if (!strcmp(file_base_name(a->chip), file_base_name(b->chip)) &&
			    !strcasecmp(a->pin->line, b->pin->line))
				return failure_set(
					server->failure,
					"%s:%d: %s of [%s] and %s of [%s] are both line %s; give "
					"each a line of its own",
					server->path,
					max_int(a->pin->config_line, b->pin->config_line),
					a->pin->key, a->section, b->pin->key, b->section,
					a->pin->line);
	return 0;
}

static bool listens_at(const struct network_list *binds, const struct network *address)
{
	for (const struct network *bind = binds->item; bind < binds->item + binds->count; bind++)
		if (network_listens_at(bind, address))
			return true;
	return !binds->count;
}

/* Other names for this machine are found out when they are connected to. */
static bool is_own_port(const struct config *config, const struct wiring *wiring)
{
	bool is_text_port = wiring->address == config->port;
	struct network host;

	if (!network_parse(wiring->device, false, &host) || !network_is_loopback(&host))
		return false;
	for (int i = 0; i < config->display_count; i++)
		is_text_port |= wiring->address == config->displays[i].listen_port;
	return (is_text_port && listens_at(&config->binds, &host)) ||
	       (wiring->address == config->http_port && listens_at(&config->http_binds, &host));
}

bool config_share_a_device(const struct display_config *a, const struct display_config *b)
{
	return a->transport->uses_device && b->transport->uses_device &&
	       a->wiring.address == b->wiring.address &&
	       !strcmp(a->wiring.device, b->wiring.device);
}

static int check_display(const struct section *section, const struct config *config,
			 const struct display_config *display)
{
	const struct wiring *wiring = &display->wiring;
	int port = display->listen_port;

	if (port != NOT_SET &&
	    (port == config->http_port || (port == config->port && display != config->displays)))
		return section_fail(section, "ListenPort",
				    "[server] uses this port; choose another");
	if (display->transport->is_remote && is_own_port(config, wiring))
		return section_fail(section, "Address",
				    "this is lcdmuxd's own port; give LCDd another Port in "
				    "LCDd.conf, such as 13667, and name that here");
	for (const struct display_config *other = config->displays; other < display; other++) {
		if (port != NOT_SET && port == other->listen_port)
			return section_fail(section, "ListenPort",
					    "[%s] uses this port; choose another", other->name);
		if (!config_share_a_device(display, other))
			continue;
		if (wiring->address)
			return section_fail(section, "Port",
					    "[%s] has this address; bridge an address pad on one "
					    "of the boards",
					    other->name);
		return section_fail(section, "Device",
				    "[%s] has this device; give each display its own", other->name);
	}
	return 0;
}

int config_find_conflicts(const struct section *server, const struct config *config)
{
	struct section section = *server;

	if (config->http_port == config->port)
		return section_fail(server, "HttpPort",
				    "this is the text protocol's Port; choose another");
	if (*config->values_file && !strcmp(config->values_file, config->state_file))
		return section_fail(server, "ValuesFile", "this is the StateFile; choose another");
	for (int i = 0; i < config->display_count; i++) {
		section.name = config->displays[i].name;
		if (check_display(&section, config, &config->displays[i]))
			return -1;
	}
	return find_shared_line(server, config);
}
