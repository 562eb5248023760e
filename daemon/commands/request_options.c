/* Reads the options of a request: the part of request.h that changes no message. */
#include "commands/request.h"

#include "hub/upload.h"
#include "proto/duration.h"
#include "proto/flatten.h"
#include "proto/hex.h"
#include "proto/number.h"
#include "proto/reading.h"
#include "render/large_glyph.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* In a query or in JSON, a flag needs a value. */
static const char *const yes_words[] = { "1", "true", "yes", NULL };

void request_init(struct request *request, enum request_kind kind, struct hub *hub,
		  struct display *display)
{
	request->kind = kind;
	request->hub = hub;
	request->display = display;
	request->id = NULL;
	request->upload = NULL;
	request->row = 0;
	request->severity = (struct meaning){ VERDICT_UNKNOWN, SEVERITY_NOT_GIVEN };
	request->expires_at = NEVER;
	request->content = content_of_text("");
	request->all = request->names_display = request->is_too_large = false;
	request->field = NULL;
	memset(&request->factors, 0, sizeof(request->factors));
	request->owner = NULL;
	page_change_init(&request->values);
}

int request_fail(struct request *request, const char *field, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(request->failure.text, sizeof(request->failure.text), format, args);
	va_end(args);
	request->field = field;
	return -1;
}

static bool set_id(struct request *request, const char *value)
{
	request->id = value;
	return true;
}

static bool read_count(const char *value, int max, int *count)
{
	double number = 0;

	/* Accept "2.0", because some JSON writers give every number a fractional part. */
	number_parse_real(value, 1, max, &number);
	*count = (int)number;
	return number > 0 && *count == number;
}

static bool set_row(struct request *request, const char *value)
{
	return read_count(value, MAX_LEADING_NUMBER, &request->row);
}

static bool set_size(struct request *request, const char *value)
{
	return read_count(value, MAX_TEXT_SCALE, &request->content.size);
}

static bool set_height(struct request *request, const char *value)
{
	return read_count(value, MAX_LEADING_NUMBER, &request->content.height);
}

static bool set_display(struct request *request, const char *value)
{
	request->names_display = true;
	request->display = hub_find_display(request->hub, value, &request->failure);
	return request->display;
}

static bool set_priority(struct request *request, const char *value)
{
	char word[32];

	snprintf(word, sizeof(word), "%s", value);
	for (char *at = word; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	request->content.priority = priority_parse(word);
	return request->content.priority >= 0;
}

static bool set_severity(struct request *request, const char *value)
{
	request->severity = severity_look_up(value);
	return request->severity.verdict != VERDICT_UNKNOWN;
}

static bool set_ttl(struct request *request, const char *value)
{
	double seconds;

	if (!duration_parse(value, MAX_MESSAGE_TTL, &seconds))
		return false;
	request->expires_at = hub_now(request->hub) + nanos_of_seconds(seconds);
	return true;
}

static bool set_all(struct request *request, const char *value)
{
	request->all = true;
	return true;
}

static bool read_number(struct request *request, const char *value, double *number, double *factor)
{
	char plain[256], unit[READING_UNIT_SIZE];

	snprintf(plain, sizeof(plain), "%s", value);
	flatten_output(plain);
	enum reading_result result = reading_parse(plain, number);
	const char *fault = NULL;

	if (result == READING_AMBIGUOUS)
		fault = "is ambiguous: leave out a comma for thousands, and use a point for "
			"decimals";
	else if (result != READING_OK)
		fault = "is no number: give one such as 62, 45.5 or 62%";
	else if (*number < -MAX_MESSAGE_SAMPLE || *number > MAX_MESSAGE_SAMPLE)
		fault = "is too large: the limit is " STRING_OF(MAX_MESSAGE_SAMPLE);
	if (fault)
		failure_set(&request->failure, "%s \"%.40s\" %s", request->field, plain, fault);
	*factor = reading_unit(plain, unit);
	return !fault;
}

static bool set_bar(struct request *request, const char *value)
{
	if (!request->content.gauge)
		request->content.gauge = GAUGE_BAR;
	return read_number(request, value, &request->content.bar, &request->factors.bar);
}

static bool set_graph(struct request *request, const char *value)
{
	request->content.gauge = GAUGE_GRAPH;
	request->content.sample_count = 1;
	request->content.samples = &request->sample;
	return read_number(request, value, &request->sample, &request->factors.sample);
}

static bool set_min(struct request *request, const char *value)
{
	return read_number(request, value, &request->content.min, &request->factors.min);
}

static bool set_max(struct request *request, const char *value)
{
	return read_number(request, value, &request->content.max, &request->factors.max);
}

static bool set_photo(struct request *request)
{
	const struct upload *upload = request->upload;

	if (upload_check(upload, &request->failure))
		return !failure_set(&request->failure, "image: %.200s", request->failure.text);
	size_t missing = extent_area(photo_size(upload->photo)) - upload->filled;

	if (missing)
		return !failure_set(&request->failure,
				    "image: the photo lacks %zu pixels; send them with photo_add",
				    missing);
	request->content.gauge = GAUGE_IMAGE;
	request->content.photo = upload->photo;
	return true;
}

static bool set_bitmap(struct request *request, const char *value)
{
	struct content *content = &request->content;
	const char *rest = number_parse_size(value, &content->image_width, &content->image_height);

	if (!rest || *rest != ':' || strlen(rest) > MAX_LINE)
		return false;
	content->gauge = GAUGE_IMAGE;
	content->text = rest + 1;
	return hex_is_picture(content->text, content->image_width, content->image_height);
}

static bool set_image(struct request *request, const char *value)
{
	if (!strcmp(value, "photo"))
		return set_photo(request);
	return set_bitmap(request, value) ||
	       !failure_set(&request->failure,
			    "image must be WxH:HEX, with H rows that are each padded to whole "
			    "bytes, not \"%.40s\"",
			    value);
}

static bool set_page(struct request *request, const char *value)
{
	request_tidy_name(value, request->page);
	request->values.page = request->page;
	return !page_check_name("page", request->page, &request->failure);
}

static bool set_page_priority(struct request *request, const char *value)
{
	request->content.priority = DEFAULT_PAGE_PRIORITY;
	bool is_valid = value_option_is_reset(value) || set_priority(request, value);

	request->values.priority = request->content.priority;
	return is_valid;
}

static bool set_duration(struct request *request, const char *value)
{
	request->values.sheet_seconds = 0;
	return value_option_is_reset(value) ||
	       duration_parse(value, MAX_SHEET_SECONDS, &request->values.sheet_seconds);
}

static bool set_level(struct request *request, const char *value)
{
	return number_parse_real(value, -MAX_QUANTITY, MAX_QUANTITY, &request->values.level);
}

#define PRIORITIES "hidden, background, info, foreground, alert or input"

/* `set` also takes the options in proto/value_options.h, which a value remembers. */
static const struct request_option {
	const char *name;
	bool (*set)(struct request *request, const char *value);
	unsigned kinds; /* a set of enum request_kind */
	enum gauge gauge;
	bool is_flag;
	const char *expected; /* NULL if set() cannot fail or fills in the failure itself */
} options[] = {
	{ "id", set_id, REQUEST_SHOW | REQUEST_HIDE | REQUEST_ACK },
	{ "row", set_row, REQUEST_SHOW | REQUEST_HIDE,
	  .expected = "a row's number, counting from 1" },
	{ "display", set_display, ~0U },
	{ "all", set_all, REQUEST_HIDE | REQUEST_ACK, .is_flag = true },
	{ "severity", set_severity, REQUEST_SHOW,
	  .expected = "emergency, critical, error, warning, info, ok, or a word that means one of "
		      "them" },
	{ "priority", set_priority, REQUEST_SHOW, .expected = PRIORITIES },
	{ "page", set_page, REQUEST_SET | REQUEST_UNSET },
	{ "priority", set_page_priority, REQUEST_SET, .expected = PRIORITIES },
	{ "duration", set_duration, REQUEST_SET,
	  .expected = "a time of up to a day, such as 10 or 2m" },
	{ "level", set_level, REQUEST_SET, .expected = "a number" },
	{ "ttl", set_ttl, REQUEST_SHOW | REQUEST_LIGHT,
	  .expected = "a number of seconds above 0, or a time such as 90s, 5m, 2h or 1d" },
	{ "bar", set_bar, REQUEST_SHOW, GAUGE_BAR },
	{ "graph", set_graph, REQUEST_SHOW, GAUGE_GRAPH },
	{ "min", set_min, REQUEST_SHOW },
	{ "max", set_max, REQUEST_SHOW },
	{ "height", set_height, REQUEST_SHOW, .expected = "a number of rows" },
	{ "size", set_size, REQUEST_SHOW, .expected = "1, 2, 3 or 4" },
	{ "image", set_image, REQUEST_SHOW, GAUGE_IMAGE },
};

static const struct request_option *find_option(const struct request *request, const char *name,
						size_t length)
{
	for (int i = 0; i < COUNT(options); i++)
		if (*options[i].name == *name && options[i].kinds & request->kind &&
		    !strncmp(options[i].name, name, length) && !options[i].name[length])
			return &options[i];
	return NULL;
}

static int find_value_option(const struct request *request, const char *name, size_t length)
{
	return request->kind == REQUEST_SET ? value_option_find(name, length) : -1;
}

enum option_form request_option_form(const struct request *request, const char *name, size_t length)
{
	const struct request_option *option = find_option(request, name, length);

	if (!option)
		return find_value_option(request, name, length) < 0 ? OPTION_UNKNOWN
								    : OPTION_WITH_VALUE;
	return option->is_flag ? OPTION_FLAG : OPTION_WITH_VALUE;
}

static int refuse_option(struct request *request, const char *name)
{
	char known[256] = "";

	for (int i = 0; i < COUNT(options); i++)
		if (options[i].kinds & request->kind)
			string_append(known, sizeof(known), "%s%s", *known ? ", " : "",
				      options[i].name);
	for (int i = 0; request->kind == REQUEST_SET && i < VALUE_OPTION_COUNT; i++)
		string_append(known, sizeof(known), ", %s", value_option_name(i));
	return failure_set(&request->failure, "%.40s is unknown; the options are %s", name, known);
}

static bool goes_with(const struct content *content, enum gauge gauge)
{
	if (gauge == GAUGE_IMAGE || content->gauge == GAUGE_IMAGE)
		return !content->gauge;
	return gauge == GAUGE_BAR ? isnan(content->bar) : content->gauge != GAUGE_GRAPH;
}

int request_set_option(struct request *request, const char *name, const char *value)
{
	size_t length = strlen(name);
	int remembered = find_value_option(request, name, length);

	request->field = name;
	if (remembered >= 0) {
		request->values.options[remembered] = value;
		return value ? 0 : failure_set(&request->failure, "%s needs a value", name);
	}
	const struct request_option *option = find_option(request, name, length);

	if (!option)
		return refuse_option(request, name);
	if (option->is_flag && value && *value && name_index(yes_words, value) < 0)
		return failure_set(&request->failure, "%s takes no value", name);
	if (!value && !option->is_flag)
		return failure_set(&request->failure, "%s needs a value", name);
	if (option->gauge && !goes_with(&request->content, option->gauge))
		return failure_set(&request->failure,
				   "%s: give only one bar and one graph, or else one image", name);
	if (option->set(request, value))
		return 0;
	if (option->expected)
		failure_set(&request->failure, "%s must be %s, not \"%.40s\"", name,
			    option->expected, value);
	return -1;
}
