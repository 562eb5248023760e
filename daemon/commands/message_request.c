#include "commands/request.h"

#include "scene/messages/alerts.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static int check_range(struct request *request)
{
	const struct content *content = &request->content;
	double min = content->min, max = content->max;

	request->field = isnan(min) ? "max" : "min";
	if (content->gauge == GAUGE_BAR)
		content_bar_range(content, &min, &max);
	else if (content->gauge != GAUGE_GRAPH && !(isnan(min) && isnan(max)))
		return problem_set(&request->problem, "%s needs bar or graph", request->field);
	if (min >= max)
		return problem_set(&request->problem, "min (%g) must be less than max (%g)", min,
				   max);
	return 0;
}

static int check_row(struct request *request)
{
	int rows = request->display->scene->context.rows;

	request->field = "row";
	if (request->row > rows)
		return problem_set(&request->problem,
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
		return problem_set(&request->problem, "height needs graph");
	if (content->height > rows_left)
		return problem_set(&request->problem, "height must be at most %d, from row %d down",
				   rows_left, first_row);
	request->field = "size";
	if (content->size > 1 && content->gauge && (content->gauge != GAUGE_BAR || request->row))
		return problem_set(&request->problem,
				   "size must be 1 with graph or image, or with bar and row");
	if (context->graphic && content->size > rows_left)
		return problem_set(&request->problem, "size must be at most %d, from row %d down",
				   rows_left, first_row);
	return 0;
}

int request_check_options(struct request *request)
{
	return check_row(request) || check_range(request) || check_extent(request) ? -1 : 0;
}

static int check_options_and_id(struct request *request)
{
	if (request_check_options(request))
		return -1;
	request->field = "id";
	if (!request->id)
		request->id = MESSAGE_DEFAULT_ID;
	return message_check(&request->display->scene->messages, request->id, &request->problem);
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
	return problem_set(&request->problem,
			   "Too much text in messages (limit %d MiB for all together): hide some, "
			   "or send at most %zu bytes",
			   budget_limit_mib(budget), budget->guaranteed);
}

int request_show(struct request *request, char *text)
{
	bool image = request->content.gauge == GAUGE_IMAGE;

	if (check_options_and_id(request))
		return -1;
	request->field = image ? "image" : "text";
	if (!content_set_text(image ? &(struct content){ 0 } : &request->content, text))
		return problem_set(&request->problem, "text is too long (limit %d bytes)",
				   MAX_LINE);
	if (image && (request->row || *text))
		return problem_set(&request->problem,
				   "image fills the message, so give no row or text with it");
	if (check_memory(request, &request->content.text, 1))
		return -1;
	struct message *message =
		message_obtain(&request->display->scene->messages, request->id, SOURCE_USER);

	request->content.expires_at = request->expires_at;
	if (!request->row)
		message_keep_only(message, 0, 0);
	message_put(message, request->row, &request->content);
	message_update(message);
	return 0;
}

int request_show_rows(struct request *request, char *const *rows, int count)
{
	struct content content = request->content;

	assert(count <= request->display->scene->context.rows);
	content.expires_at = request->expires_at;
	request->field = "rows";
	if (request->row || content.gauge || content.size > 1)
		return problem_set(&request->problem,
				   "rows cannot go with row, size, bar, graph or image; use text");
	for (int i = 0; i < count; i++) {
		if (!content_set_text(&content, rows[i]))
			return problem_set(&request->problem,
					   "rows[%d] is too long (limit %d bytes)", i, MAX_LINE);
	}
	if (check_options_and_id(request))
		return -1;
	request->field = "rows";
	if (check_memory(request, (const char *const *)rows, count))
		return -1;
	struct message *message =
		message_obtain(&request->display->scene->messages, request->id, SOURCE_USER);

	message_keep_only(message, 1, count);
	for (int i = 0; i < count; i++) {
		content.text = rows[i];
		message_put(message, i + 1, &content);
	}
	message_update(message);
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
		return problem_set(&request->problem, "all cannot go with id or row");
	if (!row_exists && check_row(request))
		return -1;
	if (request->all)
		messages_clear(messages);
	else if (message && request->row)
		message_clear_row(message, request->row);
	else if (message)
		message_remove(message);
	return 0;
}

int request_ack(struct request *request)
{
	struct scene *scene = request->display->scene;
	struct message *message;

	request->field = request->all ? "all" : "id";
	if (request->all && request->id)
		return problem_set(&request->problem, "all cannot go with id");
	if (request->all) {
		TAILQ_FOREACH(message, &scene->messages.list, link)
			alert_acknowledge(message);
		return 0;
	}
	message = request->id ? message_find(&scene->messages, request->id)
			      : scene_alert_on_show(scene);
	if (message)
		alert_acknowledge(message);
	else if (request->id)
		return problem_set(&request->problem,
				   "id \"%.40s\" is no message; status lists them", request->id);
	return 0;
}
