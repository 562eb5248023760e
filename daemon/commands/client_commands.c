/* Commands about the client itself. */
#include "commands/command.h"
#include "proto/number.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

static void send_event(void *session, const char *line)
{
	reply(session, "%s", line);
}

/* Real clients break if the greeting is anything but LCDd 0.5.9's. */
void run_hello(struct session *session, const struct tokens *args)
{
	const struct scene *scene = session->scene;

	if (args->count > 1)
		reply_error(session, "extra parameters ignored");
	if (!session->client)
		session->client = scene_add_client(session->scene, send_event, session);
	reply(session, "connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid %d cellhgt %d",
	      scene->context.columns, scene->context.rows, scene->context.cell_width, CELL_HEIGHT);
}

void run_bye(struct session *session, const struct tokens *args)
{
	session_end(session);
}

void run_client_set(struct session *session, const struct tokens *args)
{
	for (int i = 1; i < args->count; i++) {
		const char *option = skip_dash(args->word[i]), *old_name = session->client->name;

		if (strcmp(option, "name") != 0) {
			reply_error(session, "invalid parameter (%s)", option);
		} else if (++i == args->count) {
			reply_error(session, "internal error: no parameter #%d", i);
		} else if (!refuse_if_too_much_text(session, strlen(args->word[i]),
						    old_name ? strlen(old_name) : 0)) {
			client_set_text(session->client, &session->client->name, args->word[i]);
			reply_success(session);
		}
	}
}

void run_backlight(struct session *session, const struct tokens *args)
{
	light_apply(&session->client->light, args->word[1]);
	redraw_request(&session->scene->context.redraw);
	reply_success(session);
}

static bool number_or_refuse(struct session *session, const char *word, long long *number)
{
	if (number_parse_as_lcdd(word, LLONG_MIN, LLONG_MAX, number))
		return true;
	if (errno == ERANGE)
		reply_error(session, "number argument: Numerical result out of range");
	else
		reply_error(session, "invalid parameter...");
	return false;
}

/* No supported ConnectionType has an output port, so a valid mask is accepted and ignored. */
void run_output(struct session *session, const struct tokens *args)
{
	const char *word = args->word[1];
	long long mask;

	if (!strcmp(word, "on") || !strcmp(word, "off") || number_or_refuse(session, word, &mask))
		reply_success(session);
}

/*
 * Replies with one empty line, as LCDd does with its hd44780 driver. Kodi chooses which features to
 * use from this reply.
 */
void run_info(struct session *session, const struct tokens *args)
{
	if (args->count > 1)
		reply_error(session, "Extra arguments ignored...");
	reply(session, "%s", "");
}

void run_noop(struct session *session, const struct tokens *args)
{
	reply(session, "noop complete");
}

/* LCDd does not sleep either, and sends these same two replies. */
void run_sleep(struct session *session, const struct tokens *args)
{
	long long seconds;

	if (!number_or_refuse(session, args->word[1], &seconds))
		return;
	reply(session, "sleeping %d seconds", (int)later(1, earlier(seconds, 60)));
	reply_error(session, "ignored (not fully implemented)");
}

void run_test_func(struct session *session, const struct tokens *args)
{
	for (int i = 0; i < args->count; i++)
		reply(session, "test_func_func:  %d -> %s", i, args->word[i]);
}

/* The greeting cannot say this, as more fields in it break LCDproc's clients. */
void run_display_info(struct session *session, const struct tokens *args)
{
	const struct panel_spec *spec = &session->display->config->spec;

	reply(session, "display graphic %d gap_row %d", spec->family->graphic, spec->gap_row);
}
