#include "commands/message_request.h"

#include "proto/hex.h"
#include "proto/number.h"

#include <string.h>

void request_init(struct message_request *request, struct hub *hub, struct display *display)
{
	request->hub = hub;
	request->display = display;
	request->id = MESSAGE_DEFAULT_ID;
	request->row = 0;
	request->content = content_of_text("");
	request->field = NULL;
}

static bool set_id(struct message_request *request, const char *value)
{
	request->id = value;
	return true;
}

static bool set_row(struct message_request *request, const char *value)
{
	double row = 0;

	/* Accept "2.0", because some JSON writers give every number a fractional part. */
	number_parse_real(value, 1, MAX_LEADING_NUMBER, &row);
	request->row = (int)row;
	return row > 0 && request->row == row;
}

static bool set_display(struct message_request *request, const char *value)
{
	request->display = hub_find_display(request->hub, value, &request->problem);
	return request->display;
}

static bool set_priority(struct message_request *request, const char *value)
{
	request->content.priority = priority_parse(value);
	return request->content.priority >= 0;
}

static bool set_ttl(struct message_request *request, const char *value)
{
	double seconds;

	if (!number_parse_real(value, 0, MAX_MESSAGE_TTL, &seconds) || seconds <= 0)
		return false;
	request->content.expires_at = hub_now(request->hub) + (nanos)(seconds * (double)SECOND);
	return true;
}

static bool set_sample(struct message_request *request, const char *value, enum gauge gauge,
		       double min, double max)
{
	request->content.gauge = gauge;
	request->content.sample_count = 1;
	return number_parse_real(value, min, max, &request->content.samples[0]);
}

static bool set_bar(struct message_request *request, const char *value)
{
	return set_sample(request, value, GAUGE_BAR, 0, 100);
}

static bool set_graph(struct message_request *request, const char *value)
{
	return set_sample(request, value, GAUGE_GRAPH, -MAX_MESSAGE_SAMPLE, MAX_MESSAGE_SAMPLE);
}

static bool set_image(struct message_request *request, const char *value)
{
	struct content *content = &request->content;
	const char *rest = number_parse_size(value, &content->image_width, &content->image_height);

	if (!rest || *rest != ':' || strlen(rest) > MAX_LINE)
		return false;
	content->gauge = GAUGE_IMAGE;
	content->text = rest + 1;
	return hex_is_picture(content->text, content->image_width, content->image_height);
}

static const struct {
	const char *name;
	bool (*set)(struct message_request *request, const char *value);
	const char *expected; /* NULL if set() cannot fail or fills in the problem itself */
	bool for_hiding, is_gauge;
} options[] = {
	{ "id", set_id, NULL, true },
	{ "row", set_row, "a row's number, counting from 1", true },
	{ "display", set_display, NULL, true },
	{ "priority", set_priority, "hidden, background, info, foreground, alert or input" },
	{ "ttl", set_ttl, "a number of seconds above 0" },
	{ "bar", set_bar, "a percentage from 0 to 100", .is_gauge = true },
	{ "graph", set_graph, "a number", .is_gauge = true },
	{ "image", set_image, "WxH:HEX, with H rows that are each padded to whole bytes",
	  .is_gauge = true },
};

int request_set_option(struct message_request *request, const char *name, const char *value,
		       bool for_hiding)
{
	char known[128] = "";

	request->field = name;
	for (int i = 0; i < COUNT(options); i++) {
		if (for_hiding && !options[i].for_hiding)
			continue;
		string_append(known, sizeof(known), "%s%s", *known ? ", " : "", options[i].name);
		if (strcmp(options[i].name, name) != 0)
			continue;
		if (!value)
			return problem_set(&request->problem, "%s needs a value", name);
		if (options[i].is_gauge && request->content.gauge)
			return problem_set(&request->problem,
					   "%s: give only one of bar, graph and image", name);
		if (options[i].set(request, value))
			return 0;
		if (options[i].expected)
			problem_set(&request->problem, "%s must be %s, not \"%.40s\"", name,
				    options[i].expected, value);
		return -1;
	}
	return problem_set(&request->problem, "%.40s is unknown; the options are %s", name, known);
}

static int check_row(struct message_request *request)
{
	int rows = request->display->scene->context.rows;

	request->field = "row";
	if (request->row > rows)
		return problem_set(&request->problem,
				   "row %d is off the display, which has rows 1 to %d",
				   request->row, rows);
	return 0;
}

int request_check(struct message_request *request)
{
	if (check_row(request))
		return -1;
	request->field = "id";
	return message_check(&request->display->scene->messages, request->id, &request->problem);
}

int request_check_memory(struct message_request *request, int bytes)
{
	int added = bytes - message_bytes_replaced(&request->display->scene->messages, request->id,
						   request->row);

	if (added <= 0 || hub_totals(request->hub).message_bytes + added <= MAX_SHARED_MESSAGE_TEXT)
		return 0;
	return problem_set(&request->problem,
			   "Too much text in messages (limit %d MiB for all together): hide some, "
			   "or send at most %d bytes",
			   MAX_SHARED_MESSAGE_TEXT / MIB, GUARANTEED_MESSAGE_TEXT);
}

int request_show(struct message_request *request, const char *text)
{
	bool image = request->content.gauge == GAUGE_IMAGE;

	if (request_check(request))
		return -1;
	request->field = image ? "image" : "text";
	if (image && (request->row || *text))
		return problem_set(&request->problem,
				   "image fills the message, so give no row or text with it");
	if (strlen(text) > MAX_LINE)
		return problem_set(&request->problem, "text is too long (limit %d bytes)",
				   MAX_LINE);
	if (!image)
		request->content.text = text;
	if (request_check_memory(request, message_shared_bytes(request->content.text)))
		return -1;
	message_set(&request->display->scene->messages, request->id, request->row,
		    &request->content);
	return 0;
}

int request_hide(struct message_request *request)
{
	struct message *message = message_find(&request->display->scene->messages, request->id);

	if (check_row(request))
		return -1;
	if (message && request->row)
		message_clear_row(message, request->row);
	else if (message)
		message_remove(message);
	return 0;
}
