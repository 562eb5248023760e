/* What --check prints. */
#include "bus/expander.h"
#include "config/resolve.h"

static void describe_addresses(const char *what, const struct network_list *binds, int port,
			       FILE *out)
{
	char text[NETWORK_TEXT];

	fprintf(out, "%s:", what);
	if (!binds->count)
		fprintf(out, " 127.0.0.1:%d [::1]:%d", port, port);
	for (int i = 0; i < binds->count; i++)
		fprintf(out, " %s", network_describe(&binds->item[i], port, text));
	fputc('\n', out);
}

static const char *chip_name(const char *chip)
{
	return *chip ? chip : "the Raspberry Pi's header";
}

static void describe_wiring(const struct display_config *display, FILE *out)
{
	const struct wiring *wiring = &display->wiring;
	bool gpio = wiring->transport == TRANSPORT_GPIO;

	if (wiring->transport == TRANSPORT_SIM) {
		fputs("  simulated\n", out);
		return;
	}
	if (gpio)
		fprintf(out, "  GPIO on %s, %d-bit, %s\n ",
			wiring->kernel_numbers && !wiring->chip[0] ? "kernel numbers"
								   : chip_name(wiring->chip),
			wiring->wired & PIN(D0) ? 8 : 4,
			display->spec.busy_flag || wiring->wired & PIN(RD)
				? "reads the panel: needs a level shifter"
				: "write-only");
	else
		fprintf(out, "  I2C on %s, %s at 0x%02x\n ", wiring->device, wiring->expander->name,
			wiring->address);
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (wiring->wired >> signal & 1 && gpio)
			fprintf(out, " %s=%s", display_signal_name(display, signal),
				wiring->pins[signal].line);
		else if (wiring->wired >> signal & 1)
			fprintf(out, " %s=0x%02x", display_signal_name(display, signal),
				wiring->masks[signal]);
	}
	if (wiring->wired & PIN(BL))
		fprintf(out, "\n  backlight %s %s",
			display->backlight ? "switched, on when" : "held",
			wiring->light_active_low ? "low" : "high");
	fputc('\n', out);
}

static void describe_display(const struct config *config, const struct display_config *display,
			     FILE *out)
{
	const struct panel_spec *spec = &display->spec;

	fprintf(out, "display [%s]: %s%s, %dx%d, response time %d ms, ", display->name,
		spec->top_rows < spec->rows ? "two of " : "",
		spec->controller == CONTROLLER_T6963 ? "t6963" : "hd44780", spec->columns,
		spec->rows, display->response_ms);
	if (display->refresh_seconds)
		fprintf(out, "heals every %d s\n", display->refresh_seconds);
	else
		fputs("no healing\n", out);
	describe_wiring(display, out);
	if (display->listen_port != NOT_SET)
		describe_addresses("  listens on", &config->binds, display->listen_port, out);
	else if (display != config->displays)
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
		fprintf(out, "input [%s]: %s", input->name, chip_name(input->spec.device));
		for (int i = 0; i < input->spec.keys.count; i++)
			fprintf(out, " %s=%s", input->spec.keys.item[i].name,
				input->spec.keys.item[i].source.line);
		fputc('\n', out);
	}
}
