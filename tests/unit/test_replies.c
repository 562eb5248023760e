/* What lcdmux-fetch makes of a server's reply or a broker's message. */
#include "client/fetch/reply.h"
#include "tests/unit/unit.h"

#define RESULT(type, result) "{\"data\":{\"resultType\":\"" type "\",\"result\":" result "}}"
#define ENTITY(state, unit) \
	"{\"state\":\"" state "\",\"attributes\":{\"unit_of_measurement\":" unit "}}"

static struct fetch_report report;

static bool read_reply(struct fetch_job job, int status, const char *content_type, const char *body)
{
	struct reply reply;

	job.text[JOB_TARGET] = "target";
	reply_init(&reply, status, content_type, body, strlen(body));
	bool has_member = reply_read(&reply, &job, &report);

	reply_clear(&reply);
	return has_member;
}

static void assert_failure(const char *words)
{
	ck_assert_msg(strstr(report.failure, words) && !*report.text, "%s", report.failure);
}

static const struct {
	enum source source;
	const char *pick, *body;
	const char *text; /* with its unit, or after a ! some words of the failure */
} replies[] = {
	{ SOURCE_URL, NULL, "\xef\xbb\xbf\r\n\033[1m21.5\033[0m\r\nmore", "21.5" },
	{ SOURCE_URL, NULL, "{\n \"a\": 1\n}", "!choose a member with the option pick" },
	{ SOURCE_URL, NULL, "<html><body>1", "!HTML" },
	{ SOURCE_URL, NULL, " \r\n", "!the reply is empty" },
	{ SOURCE_URL, "/a/1/b~1c", "{\"a\":[0,{\"b/c\":21.50}]}", "21.50" },
	{ SOURCE_URL, "/0", "[null]", "null" },
	{ SOURCE_URL, "/1", "[null]", "!no such member" },
	{ SOURCE_URL, "/a", "{\"a\":\"x\\u0000y\\nz\"}", "x y" },
	{ SOURCE_URL, "/a", "{\"a\":[1]}", "!point at one of its members" },
	{ SOURCE_URL, "/a", "{\"a\":12", "!not a whole JSON" },
	{ SOURCE_MQTT, "/contact", "{\"contact\":false}", "false" },
	{ SOURCE_MQTT, "/ENERGY/Power", "{\"ENERGY\":{\"Power\":9}}", "9" },
	{ SOURCE_MQTT, "/a", "offline", "!the message is not" },
	{ SOURCE_PROMETHEUS, NULL, RESULT("vector", "[{\"value\":[1.5,\"+Inf\"]}]"), "+Inf" },
	{ SOURCE_PROMETHEUS, NULL, RESULT("scalar", "[1.5,\"42\"]"), "42" },
	{ SOURCE_PROMETHEUS, NULL, RESULT("vector", "[]"), "!or vector(0)" },
	{ SOURCE_PROMETHEUS, NULL, RESULT("vector", "[{},{}]"), "!2 results" },
	{ SOURCE_PROMETHEUS, NULL, RESULT("matrix", "[{},{}]"), "!no single number" },
	{ SOURCE_PROMETHEUS, NULL, RESULT("vector", "7"), "!check Url in [prometheus]" },
	{ SOURCE_HOME_ASSISTANT, NULL, ENTITY("5e-06", "\"°C\""), "5e-06°C" },
	{ SOURCE_HOME_ASSISTANT, NULL, ENTITY("on", "null"), "on" },
	{ SOURCE_HOME_ASSISTANT, "/state", ENTITY("1", "\"W\""), "1" },
	{ SOURCE_HOME_ASSISTANT, NULL, "<html>", "!check Url in [homeassistant]" },
};

START_TEST(a_reply_gives_a_text_or_a_reason)
{
	const char *expected = replies[_i].text;
	char text[256];

	ck_assert(read_reply((struct fetch_job){ .source = replies[_i].source,
						 .text[JOB_PICK] = replies[_i].pick },
			     HTTP_SUCCESS, NULL,
			     replies[_i].body) == !strstr(expected, "no such member"));
	snprintf(text, sizeof(text), "%s%s", report.text, report.unit);
	if (*expected == '!')
		assert_failure(expected + 1);
	else
		ck_assert_str_eq(text, expected);
}
END_TEST

START_TEST(a_reply_is_read_in_its_charset_and_cut_between_characters)
{
	char body[201] = "";

	memset(body, '\xe4', sizeof(body) - 1);
	read_reply((struct fetch_job){ .source = SOURCE_URL }, HTTP_SUCCESS,
		   "text/plain; Charset=\"ISO-8859-1\"", body);
	ck_assert_uint_eq(strlen(report.text), REPORT_TEXT_SIZE - 2);
	ck_assert_str_eq(report.text + REPORT_TEXT_SIZE - 4, "ä");
}
END_TEST

START_TEST(json_has_limits_of_depth_and_memory)
{
	struct fetch_job job = { .source = SOURCE_URL, .text[JOB_PICK] = "/0" };
	char *body = alloc_zeroed(MIB), *at = stpcpy(body, "[1");

	for (int i = 0; i < 100000; i++)
		at = stpcpy(at, ",{}");
	*at = ']';
	read_reply(job, HTTP_SUCCESS, NULL, body);
	assert_failure("over 8 MiB");
	memset(body, '[', 33);
	body[33] = '\0';
	read_reply(job, HTTP_SUCCESS, NULL, body);
	assert_failure("more than 32 deep");
	free(body);
}
END_TEST

START_TEST(only_prometheus_is_quoted_and_not_if_it_repeats_a_secret)
{
	struct fetch_job job = { .source = SOURCE_PROMETHEUS, .text[JOB_TOKEN] = "sesame" };
	const char *refusal = "{\"errorType\":\"bad_data\",\"error\":\"1:5: parse error\"}";

	read_reply(job, 400, NULL, refusal);
	assert_failure("refused the query: 1:5: parse error");
	read_reply(job, 400, NULL, "{\"errorType\":\"bad_data\",\"error\":\"got sesame\"}");
	assert_failure("refused the query: try it");
	job.source = SOURCE_URL;
	read_reply(job, 400, NULL, refusal);
	ck_assert_str_eq(report.failure, "the server answered with status 400");
}
END_TEST

void add_reply_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_reply_gives_a_text_or_a_reason, 0, COUNT(replies));
	tcase_add_test(tests, a_reply_is_read_in_its_charset_and_cut_between_characters);
	tcase_add_test(tests, json_has_limits_of_depth_and_memory);
	tcase_add_test(tests, only_prometheus_is_quoted_and_not_if_it_repeats_a_secret);
}
