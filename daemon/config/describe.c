/* Prints the summary of a config for --check. */
#include "config/transport.h"

static void describe_addresses(const char *what, const struct network_list *binds, int port,
			       FILE *out)
{
	char text[NETWORK_TEXT_SIZE];

	fprintf(out, "%s:", what);
	if (!binds->count)
		fprintf(out, " 127.0.0.1:%d [::1]:%d", port, port);
	for (int i = 0; i < binds->count; i++)
		fprintf(out, " %s", network_describe(&binds->item[i], port, text));
	fputc('\n', out);
}

static void describe_display(const struct config *config, const struct display_config *display,
			     FILE *out)
{
	const struct panel_spec *spec = &display->spec;

	fprintf(out, "display [%s]: %s%s, %dx%d, response time %d ms, ", display->name,
		spec->chip_count == 2 ? "two of " : "", spec->family->name, spec->columns,
		spec->rows, display->response_ms);
	if (display->refresh_seconds)
		fprintf(out, "heals every %d s\n", display->refresh_seconds);
	else
		fputs("no healing\n", out);
	display->transport->describe(display, out);
	if (display->listen_port != NOT_SET)
		describe_addresses("  listens on", &config->binds, display->listen_port, out);
	else if (display->is_mirror)
		fprintf(out, "  mirrors [%s]\n", config->displays[0].name);
}

void config_describe(const struct config *config, FILE *out)
{
	describe_addresses("clients", &config->binds, config->port, out);
	if (config->socket[0])
		fprintf(out, "socket: %s\n", config->socket);
	if (config->http_port != NOT_SET)
		describe_addresses("http", &config->http_binds, config->http_port, out);
	for (int i = 0; i < config->display_count; i++)
		describe_display(config, &config->displays[i], out);
	for (const struct input_config *input = config->inputs;
	     input < config->inputs + config->input_count; input++) {
		fprintf(out, "input [%s]: %s", input->name,
			transport_chip_name(input->spec.device));
		for (const struct key_binding *key = input->spec.keys.item;
		     key < input->spec.keys.item + input->spec.keys.count; key++)
			fprintf(out, " %s%s%s=%s", key->name, *key->long_name ? "," : "",
				key->long_name, key->source.line);
		fputs(input->spec.active_high ? ", active high\n" : "\n", out);
	}
}
