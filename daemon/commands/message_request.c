#include "commands/request.h"

#include "hub/upload.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* Numbers with a prefix are converted to that of the range, so that 20G of 2T is 1%. */
static void convert_numbers(struct request *request)
{
	struct content *content = &request->content;
	double unit = isnan(content->max) ? request->factors.min : request->factors.max;

	content->bar = content_convert(content->bar, request->factors.bar, unit);
	content->min = content_convert(content->min, request->factors.min, unit);
	if (content->gauge != GAUGE_GRAPH)
		return;
	if (!unit && isnan(content->max))
		unit = request->factors.sample;
	request->sample = content_convert(request->sample, request->factors.sample, unit);
	content->sample_factor = unit ? unit : NAN;
}

static int check_range(struct request *request)
{
	const struct content *content = &request->content;
	double min = content->min, max = content->max;

	request->field = isnan(min) ? "max" : "min";
	if (!isnan(content->bar))
		content_bar_range(content, &min, &max);
	else if (content->gauge != GAUGE_GRAPH && !(isnan(min) && isnan(max)))
		return failure_set(&request->failure, "%s needs bar or graph", request->field);
	if (min >= max)
		return failure_set(&request->failure, "min (%g) must be less than max (%g)", min,
				   max);
	return 0;
}

static int check_row(struct request *request)
{
	int rows = request->display->scene->context.rows;

	request->field = "row";
	if (request->row > rows)
		return failure_set(&request->failure,
				   "row %d is off the display, which has rows 1 to %d",
				   request->row, rows);
	return 0;
}

static int check_extent(struct request *request)
{
	const struct screen_context *context = &request->display->scene->context;
	const struct content *content = &request->content;
	int first_row = max_int(request->row, 1), rows_left = context->rows - first_row + 1;

	request->field = "height";
	if (content->height && content->gauge != GAUGE_GRAPH)
		return failure_set(&request->failure, "height needs graph");
	if (content->height > rows_left)
		return failure_set(&request->failure, "height must be at most %d, from row %d down",
				   rows_left, first_row);
	request->field = "size";
	if (content->size > 1 && content->gauge == GAUGE_IMAGE)
		return failure_set(&request->failure, "size must be 1 with image");
	if (context->graphic && content->size > rows_left)
		return failure_set(&request->failure, "size must be at most %d, from row %d down",
				   rows_left, first_row);
	return 0;
}

int request_check_options(struct request *request)
{
	convert_numbers(request);
	return check_row(request) || check_range(request) || check_extent(request) ? -1 : 0;
}

static int check_options_and_id(struct request *request)
{
	if (request_check_options(request))
		return -1;
	request->field = "id";
	if (!request->id)
		request->id = MESSAGE_DEFAULT_ID;
	return message_check(&request->display->scene->messages, request->id, &request->failure);
}

/* Checks the budget for count texts, allowing for those that they replace. */
static int check_memory(struct request *request, const char *const *texts, int count)
{
	const struct messages *messages = &request->display->scene->messages;
	const struct budget *budget = messages->budget;
	size_t charge = 0;

	for (int i = 0; i < count; i++)
		charge += budget_excess(budget, strlen(texts[i]));
	if (budget_allows(budget, message_charge_replaced(messages, request->id, request->row),
			  charge))
		return 0;
	return failure_set(&request->failure,
			   "Too much text in messages (limit %d MiB for all together): hide some, "
			   "or send at most %zu bytes",
			   budget_limit_mib(budget), budget->guaranteed);
}

static int check_photo(struct request *request)
{
	if (!request->content.photo)
		return 0;
	return hub_check_photo(request->hub, request->content.photo,
			       message_find(&request->display->scene->messages, request->id),
			       &request->failure);
}

static bool has_severity(const struct request *request)
{
	return request->severity.verdict != VERDICT_UNKNOWN;
}

/* A row without a severity leaves a script's problem going on. */
static struct message *begin_change(struct request *request)
{
	struct incidents *incidents = &request->display->scene->incidents;
	bool may_be_a_problem = has_severity(request) || request->row;

	return incidents_obtain_message(incidents, request->id,
					may_be_a_problem ? INCIDENT_SCRIPT : INCIDENT_NONE);
}

/* An alert with no text would cover everything and say nothing, so its last part gets the id. */
static void put_part(const struct request *request, struct message *message, int row,
		     struct content content, bool is_last)
{
	bool is_alert = has_severity(request) || content.priority == PRIORITY_ALERT;

	content.expires_at = request->expires_at;
	if (is_last && is_alert && content_is_blank(&content) &&
	    message_is_blank_but_for(message, row))
		content.text = request->id;
	message_put(message, row, &content);
}

static void end_change(const struct request *request, struct message *message)
{
	struct incident_report reported = { INCIDENT_SCRIPT,
					    severity_or(request->severity, SEVERITY_CRITICAL),
					    request->content.priority,
					    { .expires_at = request->expires_at } };

	if (has_severity(request))
		incident_report(&request->display->scene->incidents, message, &reported);
	else
		message_update(message);
}

/* This needs no room for a message, so it works at the limits too. */
static int end_problem(struct request *request)
{
	const char *id = request->id ? request->id : MESSAGE_DEFAULT_ID;
	struct message *message = message_find(&request->display->scene->messages, id);

	if (request_check_options(request))
		return -1;
	request->field = "id";
	if (message_check_id(id, &request->failure))
		return -1;
	if (message)
		message_remove(message);
	return 0;
}

int request_show(struct request *request, char *text)
{
	bool image = request->content.gauge == GAUGE_IMAGE;

	if (request->severity.verdict == VERDICT_OVER)
		return end_problem(request);
	if (check_options_and_id(request))
		return -1;
	request->field = image ? "image" : "text";
	if (!content_set_text(image ? &(struct content){ 0 } : &request->content, text))
		return failure_set(&request->failure, "text is too long (limit %d bytes)",
				   MAX_LINE);
	if (image && (request->row || *text))
		return failure_set(&request->failure,
				   "image fills the message, so give no row or text with it");
	if (check_memory(request, &request->content.text, 1) || check_photo(request))
		return -1;
	struct message *message = begin_change(request);

	if (!request->row)
		message_keep_only(message, 0, 0);
	put_part(request, message, request->row, request->content, true);
	end_change(request, message);
	return 0;
}

int request_show_rows(struct request *request, char *const *rows, int count)
{
	struct content content = request->content;

	assert(count <= request->display->scene->context.rows);
	if (request->severity.verdict == VERDICT_OVER)
		return end_problem(request);
	request->field = "rows";
	if (request->row || content.gauge || content.size > 1)
		return failure_set(&request->failure,
				   "rows cannot go with row, size, bar, graph or image; use text");
	for (int i = 0; i < count; i++) {
		if (!content_set_text(&content, rows[i]))
			return failure_set(&request->failure,
					   "rows[%d] is too long (limit %d bytes)", i, MAX_LINE);
	}
	if (check_options_and_id(request))
		return -1;
	request->field = "rows";
	if (check_memory(request, (const char *const *)rows, count))
		return -1;
	struct message *message = begin_change(request);

	message_keep_only(message, 1, count);
	for (int i = count - 1; i >= 0; i--) {
		content.text = rows[i];
		put_part(request, message, i + 1, content, !i);
	}
	end_change(request, message);
	return 0;
}

int request_hide(struct request *request)
{
	struct messages *messages = &request->display->scene->messages;
	struct message *message =
		message_find(messages, request->id ? request->id : MESSAGE_DEFAULT_ID);
	/* A state file from a larger display may have left a row that this one lacks. */
	bool row_exists = message && request->row <= MAX_ROWS && message->parts[request->row];

	request->field = "all";
	if (request->all && (request->id || request->row))
		return failure_set(&request->failure, "all cannot go with id or row");
	if (!row_exists && check_row(request))
		return -1;
	if (request->all) {
		messages_clear(messages);
		tallies_clear(&request->display->scene->incidents.tallies);
	} else if (message && request->row) {
		message_clear_row(message, request->row);
	} else if (message) {
		message_remove(message);
	}
	return 0;
}

int request_ack(struct request *request)
{
	struct scene *scene = request->display->scene;
	struct message *message;

	request->field = request->all ? "all" : "id";
	if (request->all && request->id)
		return failure_set(&request->failure, "all cannot go with id");
	if (request->all) {
		TAILQ_FOREACH(message, &scene->messages.list, link)
			alerts_acknowledge(&scene->incidents, message);
	} else if ((message = request->id ? message_find(&scene->messages, request->id)
					  : scene_alert_on_show(scene))) {
		alerts_acknowledge(&scene->incidents, message);
	} else if (request->id) {
		return failure_set(&request->failure,
				   "id \"%.40s\" is no message; status lists them", request->id);
	}
	scene_settle(scene);
	return 0;
}
