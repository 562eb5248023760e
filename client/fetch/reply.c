#include "client/fetch/reply.h"

#include "client/charset.h"
#include "client/sysinfo/first_line.h"
#include "client/sysinfo/secrets.h"
#include "proto/encoding.h"
#include "proto/json_member.h"

#include <json.h>
#include <stdlib.h>
#include <string.h>

static const char *charset_in(const char *content_type, char name[CHARSET_NAME_SIZE])
{
	const char *at = content_type ? strcasestr(content_type, "charset=") : NULL;

	if (!at)
		return NULL;
	at += strlen("charset=");
	at += *at == '"';
	snprintf(name, CHARSET_NAME_SIZE, "%.*s", (int)strcspn(at, "\"; "), at);
	return encoding_is_known(name) ? name : NULL;
}

void reply_init(struct reply *reply, int status, const char *content_type, const char *bytes,
		size_t size)
{
	char name[CHARSET_NAME_SIZE];

	*reply = (struct reply){ status, encoding_read_message(size ? bytes : "", size,
							       charset_in(content_type, name)) };
}

void reply_clear(struct reply *reply)
{
	free(reply->text);
	json_object_put(reply->json);
}

static enum pick_result pick(struct reply *reply, const char *pointer, char *text, size_t size)
{
	char *member = NULL;

	if (!reply->is_parsed)
		reply->parse_result = pick_parse(reply->text ? reply->text : "", &reply->json);
	reply->is_parsed = true;
	enum pick_result result = reply->parse_result ? reply->parse_result
						      : pick_from(reply->json, pointer, &member);

	first_line_of(member ? member : "", text, size);
	free(member);
	return result;
}

static enum pick_result pick_text(struct reply *reply, const char *pointer,
				  struct fetch_report *report)
{
	return pick(reply, pointer, report->text, sizeof(report->text));
}

static bool repeats_a_secret(const char *text, const struct fetch_job *job)
{
	const char *token = job->text[JOB_TOKEN], *password = job->text[JOB_PASSWORD];

	return (token && strstr(text, token)) || (password && strstr(text, password)) ||
	       strstr(text, job->text[JOB_TARGET]);
}

/* No other server's words are logged, since an error page may repeat the request. */
static bool explain_bad_query(struct reply *reply, const struct fetch_job *job,
			      struct fetch_report *report)
{
	const char *headers = job->text[JOB_HEADERS];
	char said[200], safe[200];

	if (pick(reply, "/errorType", said, sizeof(said)) ||
	    pick(reply, "/error", said, sizeof(said)))
		return false;
	secrets_hide(said, headers ? headers : "", safe, sizeof(safe));
	REPORT_FAILURE(report, "Prometheus refused the query: %s",
		       repeats_a_secret(reply->text, job) ? "try it in its web page" : safe);
	return true;
}

static void explain_status(struct reply *reply, const struct fetch_job *job,
			   struct fetch_report *report)
{
	static const struct {
		const char *if_denied, *if_not_found;
	} cures[SOURCE_COUNT] = {
		[SOURCE_URL] = { "; give the field a header with its credentials",
				 "; check the URL" },
		[SOURCE_PROMETHEUS] = { "; check User and Password, or Token, in [prometheus]",
					"; check Url in [prometheus]" },
		[SOURCE_HOME_ASSISTANT] = { "; check Token in [homeassistant]",
					    "; check the entity's id, and Url in [homeassistant]" },
	};
	bool is_denied = reply->status == 401 || reply->status == 403;
	const char *cure = "";

	if (is_denied || reply->status == 404)
		cure = is_denied ? cures[job->source].if_denied : cures[job->source].if_not_found;
	else if (job->source == SOURCE_PROMETHEUS && explain_bad_query(reply, job, report))
		return;
	REPORT_FAILURE(report, "the server answered with status %d%s", reply->status, cure);
}

static void explain_wrong_server(const struct reply *reply, const char *section,
				 struct fetch_report *report)
{
	if (reply->parse_result && reply->parse_result != PICK_NOT_JSON)
		REPORT_FAILURE(report, "the reply %s", pick_complaint(reply->parse_result));
	else
		REPORT_FAILURE(report, "the reply is not that of this API; check Url in [%s]",
			       section);
}

static void read_prometheus(struct reply *reply, struct fetch_report *report)
{
	char type[16];
	struct json_object *result = NULL;

	if (pick(reply, "/data/resultType", type, sizeof(type)) ||
	    !json_member_find(reply->json, "/data/result", &result) ||
	    !json_object_is_type(result, json_type_array)) {
		explain_wrong_server(reply, "prometheus", report);
		return;
	}
	bool is_vector = !strcmp(type, "vector");
	size_t count = json_object_array_length(result);

	if (is_vector && !count)
		REPORT_FAILURE(report, "the query has no result; if that means 0, end it with: "
				       "or vector(0)");
	else if (is_vector && count > 1)
		REPORT_FAILURE(report,
			       "the query has %zu results; choose one by its labels, or use "
			       "sum() or max()",
			       count);
	else if (pick_text(reply, is_vector ? "/data/result/0/value/1" : "/data/result/1", report))
		REPORT_FAILURE(report, "the query gives no single number; put a range into a "
				       "function, such as rate()");
}

static void read_entity(struct reply *reply, struct fetch_report *report)
{
	char unit[2 * QUANTITY_UNIT_SIZE];

	if (pick_text(reply, "/state", report))
		explain_wrong_server(reply, "homeassistant", report);
	else if (!pick(reply, "/attributes/unit_of_measurement", unit, sizeof(unit)) &&
		 strlen(unit) < sizeof(report->unit) && strcmp(unit, "null") != 0)
		memcpy(report->unit, unit, strlen(unit) + 1);
}

static bool starts_with(const char *text, const char *start)
{
	return !strncasecmp(text, start, strlen(start));
}

static void read_first_line(const struct reply *reply, const char *what,
			    struct fetch_report *report)
{
	char *text = report->text;

	first_line_of(reply->text, text, sizeof(report->text));
	if (starts_with(text, "<!doctype") || starts_with(text, "<html") ||
	    starts_with(text, "<?xml"))
		REPORT_FAILURE(report, "the %s is HTML or XML, and not JSON or a line of text",
			       what);
	else if (!strcmp(text, "{") || !strcmp(text, "["))
		REPORT_FAILURE(report, "the %s is JSON; choose a member with the option pick",
			       what);
}

bool reply_read(struct reply *reply, const struct fetch_job *job, struct fetch_report *report)
{
	const char *what = job->source == SOURCE_MQTT ? "message" : "reply";
	const char *pointer = job->text[JOB_PICK];
	enum pick_result result = PICK_OK;

	*report = (struct fetch_report){ job->id };
	if (reply->status / 100 != HTTP_SUCCESS / 100)
		explain_status(reply, job, report);
	else if (!reply->text)
		REPORT_FAILURE(report, "the %s is not text", what);
	else if (!reply->text[strspn(reply->text, " \t\r\n")])
		REPORT_FAILURE(report, "the %s is empty", what);
	else if (pointer)
		result = pick_text(reply, pointer, report);
	else if (job->source == SOURCE_PROMETHEUS)
		read_prometheus(reply, report);
	else if (job->source == SOURCE_HOME_ASSISTANT)
		read_entity(reply, report);
	else
		read_first_line(reply, what, report);
	if (result)
		REPORT_FAILURE(report, "cannot pick %.80s: the %s %s", pointer, what,
			       pick_complaint(result));
	if (*report->failure)
		*report->text = '\0';
	return result != PICK_NO_MEMBER;
}
