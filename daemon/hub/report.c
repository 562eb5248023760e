#include "hub/report.h"

#include "hub/display_preview.h"
#include "hub/sampled_dots.h"
#include "proto/encoding.h"
#include "proto/hex.h"
#include "util/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* This limit keeps one client with very many screens from making every status report slow. */
#define MAX_SCREENS_LISTED 2048

/* Makes a JSON string from at most max_length bytes, which need not be valid UTF-8. */
static struct json_object *new_text(const char *bytes, size_t max_length)
{
	if (strnlen(bytes, max_length + 1) > max_length)
		max_length = encoding_whole_characters(bytes, max_length);
	char *head = must(strndup(bytes, max_length)), *clean = text_clean(head);
	struct json_object *string = json_object_new_string(clean);

	free(head);
	free(clean);
	return string;
}

static void put_name(struct json_object *object, const char *name, const char *bytes)
{
	json_put(object, name, bytes ? new_text(bytes, SETTING_TEXT_SIZE) : NULL);
}

static struct json_object *add_entry(struct json_object *list, const struct scene *scene)
{
	struct json_object *entry = json_push(list, json_object_new_object());

	put_name(entry, "display", scene->name);
	return entry;
}

/* The size as a person sees it, after any turn. Some families take their Size in cells. */
static void put_glass_size(struct json_object *entry, const struct panel_spec *spec)
{
	bool is_on_its_side = spec->rotation == 90 || spec->rotation == 270;
	int width = is_on_its_side ? spec->geometry.height : spec->geometry.width;
	int height = is_on_its_side ? spec->geometry.width : spec->geometry.height;

	json_put_int(entry, "dots_width", max_int(width, spec->columns * spec->cell_width));
	json_put_int(entry, "dots_height", max_int(height, spec->rows * CELL_HEIGHT));
}

static void list_trigger(struct map_entry *trigger, void *list)
{
	json_push(list, new_text(trigger->name, KEY_NAME_SIZE));
}

static void list_display(struct json_object *list, const struct display *display)
{
	struct json_object *entry = json_push(list, json_object_new_object());
	const struct panel_spec *spec = &display->config->spec;
	struct panel_status status = display_status(display);
	const char *light = backlight_words[view_backlight(display->view)->override];

	put_name(entry, "name", display->config->name);
	json_put_int(entry, "width", spec->columns);
	json_put_int(entry, "height", spec->rows);
	if (spec->family->graphic)
		put_glass_size(entry, spec);
	json_put_bool(entry, "online", status.online);
	json_put_string(entry, "controller", spec->family->name);
	put_name(entry, "mirrors", display->config->is_mirror ? display->scene->name : NULL);
	put_name(entry, "light", display->config->backlight ? light : NULL);
	json_put_bool(entry, "hold", display->scene->turns.hold);
	map_visit(&display->scene->context.triggers, list_trigger,
		  json_put(entry, "command_keys", json_object_new_array()));
	json_put_int(entry, "frames", (int64_t)status.frames);
	json_put_int(entry, "writes", (int64_t)status.writes);
	json_put_int(entry, "heals", (int64_t)status.heals);
	json_put_int(entry, "errors", (int64_t)status.errors);
}

static void list_clients(struct json_object *list, const struct scene *scene)
{
	const struct client *client;

	TAILQ_FOREACH(client, &scene->clients, link) {
		struct json_object *entry = add_entry(list, scene);

		put_name(entry, "name", client->name);
		json_put_int(entry, "screens", client->screens.count);
		json_put_int(entry, "widgets", client->widget_count);
	}
}

static struct json_object *add_screen(struct json_object *list, const struct scene *scene,
				      const struct screen *screen)
{
	struct json_object *entry = add_entry(list, scene);

	put_name(entry, "id", screen->id);
	json_put_string(entry, "priority", priority_names[screen->priority]);
	json_put_bool(entry, "visible", screen->is_current);
	return entry;
}

static void list_screen(struct json_object *list, const struct scene *scene,
			const struct screen *screen, const char *name, const char *client)
{
	struct json_object *entry = add_screen(list, scene, screen);

	put_name(entry, "name", name);
	put_name(entry, "client", client);
}

static void list_screens(struct json_object *list, const struct scene *scene)
{
	const struct page *page;
	const struct screen *screen;

	for (int priority = PRIORITY_COUNT - 1; priority >= 0; priority--) {
		TAILQ_FOREACH(screen, &scene->schedule.by_priority[priority], priority_link) {
			if (json_object_array_length(list) == MAX_SCREENS_LISTED)
				return;
			if (screen->client)
				list_screen(list, scene, screen, screen->name,
					    screen->client->name);
		}
	}
	/* A status page is a client's screen too, whoever lays it out. */
	TAILQ_FOREACH(page, &scene->pages.list, link)
		if (page->owner->machine)
			list_screen(list, scene, page->screen, page->owner->machine, "sysinfo");
}

static void list_message(struct json_object *list, const struct scene *scene,
			 const struct message *message)
{
	const struct incident *incident = incident_find(&scene->incidents, message->screen->id);
	nanos now = context_now(&scene->context), expires_at = message_expires_at(message);
	char text[MESSAGE_SUMMARY_SIZE];

	if (message->alert.left_out)
		return;
	struct json_object *entry = add_screen(list, scene, message->screen);

	message_summarise(message, text);
	json_put(entry, "text", new_text(text, sizeof(text)));
	json_put_bool(entry, "acknowledged", message->alert.acknowledged);
	put_name(entry, "severity", incident ? severity_names[message->alert.severity] : NULL);
	json_put_seconds(entry, "age", now - message->alert.began_at);
	if (incident)
		expires_at = earlier(expires_at, claims_expire_at(&incident->facts.claims));
	if (expires_at == NEVER)
		json_put(entry, "ttl", NULL);
	else
		json_put_seconds(entry, "ttl", later(0, expires_at - now));
}

/* json-c would write 21.4 with 17 digits. */
static struct json_object *new_level(double level)
{
	char text[32];

	snprintf(text, sizeof(text), "%.15g", level);
	return isnan(level) ? NULL : json_object_new_double_s(level, text);
}

static void list_value(struct json_object *list, const struct value *value)
{
	static const char *const severities[] = { NULL, "warning", "critical" };
	const struct time_source *time = value->page->screen->context->time;
	struct json_object *entry = json_push(list, json_object_new_object());
	char buffer[QUANTITY_TEXT_SIZE];

	put_name(entry, "label", value->label);
	json_put(entry, "text",
		 new_text(value_shown(value, time, buffer, &(nanos){ NEVER }), MAX_VALUE_TEXT));
	json_put(entry, "level", new_level(value_level(value)));
	put_name(entry, "severity", severities[value->grade]);
	json_put_seconds(entry, "age", time_now(time) - value->reported_at);
}

static void list_pages(struct json_object *list, const struct scene *scene)
{
	const struct page *page;
	const struct value *value;

	TAILQ_FOREACH(page, &scene->pages.list, link) {
		struct json_object *entry = add_entry(list, scene);

		put_name(entry, "name", page->screen->id);
		put_name(entry, "machine", page->owner->machine);
		json_put_string(entry, "priority", priority_names[page->screen->priority]);
		json_put_bool(entry, "visible", page->screen->is_current);
		struct json_object *values = json_put(entry, "values", json_object_new_array());

		TAILQ_FOREACH(value, &page->values, link)
			list_value(values, value);
	}
}

static void put_alert_counts(struct json_object *status, struct alert_counts counts)
{
	struct json_object *alerts = json_put(status, "alerts", json_object_new_object());

	json_put_int(alerts, "firing", counts.firing);
	json_put_int(alerts, "acknowledged", counts.acknowledged);
	json_put_int(alerts, "left_out", counts.left_out);
}

static void put_time(struct json_object *object, const struct hub *hub)
{
	json_put_seconds(object, "time", hub->time.read_calendar(hub->time.context));
}

char *report_status(const struct hub *hub)
{
	struct json_object *status = json_object_new_object();
	const char *save_error = hub_save_error(hub);
	const struct message *message;

	json_put_string(status, "version", PACKAGE_VERSION);
	put_time(status, hub);
	json_put(status, "state_error",
		 save_error ? new_text(save_error, strlen(save_error)) : NULL);
	struct json_object *displays = json_put(status, "displays", json_object_new_array());
	struct json_object *clients = json_put(status, "clients", json_object_new_array());
	struct json_object *screens = json_put(status, "screens", json_object_new_array());
	struct json_object *messages = json_put(status, "messages", json_object_new_array());

	for (int i = 0; i < hub->display_count; i++)
		list_display(displays, hub->displays[i]);
	for (int i = 0; i < hub->scene_count; i++) {
		list_clients(clients, hub->scenes[i]);
		list_screens(screens, hub->scenes[i]);
		TAILQ_FOREACH(message, &hub->scenes[i]->messages.list, link)
			list_message(messages, hub->scenes[i], message);
	}
	put_alert_counts(status, hub_count_alerts(hub));
	struct json_object *pages = json_put(status, "pages", json_object_new_array());

	for (int i = 0; i < hub->scene_count; i++)
		list_pages(pages, hub->scenes[i]);
	return json_finish(status);
}

char *report_time(const struct hub *hub)
{
	struct json_object *report = json_object_new_object();

	put_time(report, hub);
	return json_finish(report);
}

char *report_history(const struct hub *hub)
{
	struct json_object *history = json_object_new_object();
	struct json_object *list = json_put(history, "events", json_object_new_array());

	for (int i = 0; i < hub->history.count; i++) {
		const struct history_event *event = hub->history.events[i];
		struct json_object *entry = json_push(list, json_object_new_object());

		json_put_seconds(entry, "time", event->date);
		put_name(entry, "display", event->display);
		put_name(entry, "id", event->id);
		json_put_string(entry, "severity", severity_names[event->severity]);
		json_put(entry, "text", new_text(event->text, MESSAGE_SUMMARY_SIZE));
		json_put_string(entry, "event", event_names[event->kind]);
	}
	return json_finish(history);
}

static void push_row(struct json_object *rows, const uint32_t *codes, int columns)
{
	char *row = text_encode(codes, columns);

	json_push(rows, json_object_new_string(row));
	free(row);
}

/* `rows` has the text as it was sent, and `shown` has what the panel made of it. */
static void put_rows(struct json_object *snapshot, const struct frame *frame,
		     const struct preview *preview)
{
	struct json_object *rows = json_put(snapshot, "rows", json_object_new_array());
	struct json_object *shown = json_put(snapshot, "shown", json_object_new_array());
	uint32_t cell_codes[MAX_COLUMNS];

	for (int y = 0; y < frame->rows; y++) {
		for (int x = 0; x < frame->columns; x++)
			cell_codes[x] = frame->cells[y * frame->columns + x].code;
		push_row(rows, cell_codes, frame->columns);
		push_row(shown, &preview->text[(size_t)y * (size_t)frame->columns], frame->columns);
	}
}

static void put_dots(struct json_object *snapshot, const struct preview *preview)
{
	struct json_object *lines = json_put(snapshot, "dots", json_object_new_array());
	int cell_width = preview->cell_width, width = preview->columns * cell_width;

	for (int y = 0; y < preview->rows * CELL_HEIGHT; y++) {
		const dots *cells =
			&preview->dots[(size_t)(y / CELL_HEIGHT) * (size_t)preview->columns];
		uint8_t bytes[MAX_COLUMNS] = { 0 };
		char hex[2 * MAX_COLUMNS + 1];

		for (int x = 0; x < width; x++)
			if (dots_row(cells[x / cell_width], y % CELL_HEIGHT) >>
				    (cell_width - 1 - x % cell_width) &
			    1)
				bytes[x / 8] |= 0x80 >> x % 8;
		hex_encode(bytes, hex_row_bytes(width), hex);
		json_push(lines, json_object_new_string(hex));
	}
}

static struct json_object *put_size(struct json_object *parent, const char *name,
				    struct extent size)
{
	struct json_object *object = json_put(parent, name, json_object_new_object());

	json_put_int(object, "width", size.width);
	json_put_int(object, "height", size.height);
	return object;
}

static void put_appearance(struct json_object *snapshot, const struct appearance *appearance)
{
	const struct {
		const char *name;
		int value;
	} fields[] = {
		{ "dot_width", appearance->dot_width }, { "dot_height", appearance->dot_height },
		{ "pitch_x", appearance->pitch_x },	{ "pitch_y", appearance->pitch_y },
		{ "gap_x", appearance->gap_x },		{ "gap_y", appearance->gap_y },
		{ "lit", (int)appearance->lit },	{ "unlit", (int)appearance->unlit },
		{ "ink", (int)appearance->ink },
	};
	struct json_object *object = json_put(snapshot, "look", json_object_new_object());

	json_put_string(object, "name", appearance->name);
	for (int i = 0; i < COUNT(fields); i++)
		json_put_int(object, fields[i].name, fields[i].value);
}

const char *report_snapshot(struct display *display)
{
	const struct panel_spec *spec = &display->config->spec;

	if (display->snapshot)
		return display->snapshot;
	struct json_object *snapshot = json_object_new_object();
	struct preview preview;

	display_preview(display, &preview);
	if (display->picture.is_typeset && spec->has_colours)
		preview_sample_dots(&preview, display->picture.image, spec->pixels.inside);
	put_name(snapshot, "display", display->config->name);
	json_put_int(snapshot, "width", spec->columns);
	json_put_int(snapshot, "height", spec->rows);
	put_rows(snapshot, &display->cells.shown, &preview);
	json_put_bool(snapshot, "backlight", display->picture.backlight);
	json_put_bool(snapshot, "graphic", display->cells.shown.graphic);
	json_put_int(snapshot, "gap_row", spec->gap_row);
	json_put_int(snapshot, "cell_width", spec->cell_width);
	json_put_int(snapshot, "cell_height", CELL_HEIGHT);
	json_put_int(snapshot, "response_ms", display->config->response_ms);
	put_dots(snapshot, &preview);
	put_appearance(snapshot, &preview.appearance);
	if (preview.glass.width)
		put_size(snapshot, "pixels", preview.glass);
	return display->snapshot = json_finish(snapshot);
}

char *report_refusal(const char *field, const char *text)
{
	struct json_object *error = json_object_new_object();

	json_put(error, "error", new_text(text, strlen(text)));
	put_name(error, "field", field);
	return json_finish(error);
}
