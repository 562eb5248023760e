/* The pages file: its lines, its mistakes, and when its values are read and sent. */
#include "client/fetch/broker_address.h"
#include "client/sysinfo/pages_file.h"
#include "client/sysinfo/remote_fields.h"
#include "client/sysinfo/value_sender.h"
#include "tests/unit/unit.h"

#include <unistd.h>

#define BROKER "[mqtt]\nBroker = broker.lan\n"
#define HOUR_MS (3600 * 1000LL)

static struct pages_file file;
static struct machine machine;
static struct value_sender sender;
static char warnings[1024];

static void warn(const char *text)
{
	string_append(warnings, sizeof(warnings), "%s\n", text);
}

static bool parse_bytes(const char *bytes, size_t size)
{
	pages_file_clear(&file);
	file.libraries = (struct libraries){ true, true };
	machine = (struct machine){ "", .warn = warn, .interval_ms = 2000, .thread_wait_ms = -1 };
	return pages_file_parse(&file, bytes, size, &machine);
}

static struct field *parse(const char *text)
{
	ck_assert_msg(parse_bytes(text, strlen(text)), "%d: %s", file.error_line, file.error);
	return file.pages->field;
}

/* Returns page/label=word for each field. */
static const char *outline(void)
{
	static char text[512];

	*text = '\0';
	FOR_EACH_FIELD(field, file.pages)
		string_append(text, sizeof(text), "%s/%s=%s|", field->page, field->name,
			      field->word);
	return text;
}

static const char *const files[][2] = {
	{ "[page a]\nA = exec:awk '{print \"\\t\"}' # x; y \\\n",
	  "a/A=exec:awk '{print \"\\t\"}' # x; y \\|" },
	{ "[page a]\ncpu\n[page b]\nmem\n[PAGE A] ; again\nload\n",
	  "a/CPU=cpu|a/Load=load|b/Mem=mem|" },
	{ "[page empty]\n[page \"Küche [1]\"]\n\t# comment\n  A  b\t=\tcpu  ",
	  "Küche [1]/A  b=cpu|" },
	{ "[page a]\nA.warn = 5\nA = cpu\n", "a/A=cpu|" },
	{ "[page a]\nRoom.min = file:/min\nv1.2 = cpu\n", "a/Room.min=file:/min|a/v1.2=cpu|" },
	{ "[page a]\nA = cpu\nA.unit = date\n", "a/A=cpu|" },
	{ "[page a]\nDisk: = disk:/srv\ntext:=1\n-5 = cpu\n",
	  "a/Disk:=disk:/srv|a/text=text:=1|a/-5=cpu|" },
	{ "[page a]\nhttp://h/?a.b=1\nA = HTTPS://h/?x=1#y\n",
	  "a/http=http://h/?a.b=1|a/A=HTTPS://h/?x=1#y|" },
	{ "\xef\xbb\xbf[Page a]\r\nA = CPU\r\na.WARN = 5\rB = text:°C\r\n\x1a",
	  "a/A=CPU|a/B=text:°C|" },
	{ "[page a]\nK\xfc = text:\xb0\n", "a/Kü=text:°|" },
};

START_TEST(lines_are_literal_and_may_be_saved_in_any_way)
{
	parse(files[_i][0]);
	ck_assert_str_eq(outline(), files[_i][1]);
	pages_file_clear(&file);
}
END_TEST

START_TEST(utf16_is_read)
{
	static const char latin1[] = "[page a]\r\nK\xfc = cpu\r\n";
	char bytes[2 * sizeof(latin1)] = { _i ? '\xfe' : '\xff', _i ? '\xff' : '\xfe' };

	for (size_t i = 0; latin1[i]; i++)
		bytes[2 + 2 * i + (size_t)_i] = latin1[i];
	ck_assert(parse_bytes(bytes, sizeof(bytes)));
	ck_assert_str_eq(outline(), "a/Kü=cpu|");
	pages_file_clear(&file);
}
END_TEST

/* The last line is the wrong one. */
static const char *const mistakes[][2] = {
	{ "cpu", "in no section; put [page NAME]" },
	{ "[page a", "in brackets" },
#ifdef __GLIBC__ /* musl has characters for all 256 bytes */
	{ "[page a]\n\x8f\x89\x97\xf6 = cpu", "save the file as UTF-8" },
#endif
	{ "[page]", "needs a name" },
	{ "[nas]", "unknown section [nas]; write [page NAME]" },
	{ "[home assistant]", "did you mean [homeassistant]" },
	{ "[page a]\nA = exce:curl -u me:SECRET", "did you mean exec?" },
	{ "[page a]\nA = \"exec:echo SECRET\"", "remove the quotes" },
	{ "[page a]\nA =", "the field is missing" },
	{ "[page a]\nA = cpu # all cores", "as cpu, with no comment" },
	{ "[page a]\nA = cpu\nA.wran = 5", "did you mean warn?" },
	{ "[page a]\nMedia = cpu\nMeida.warn = 5", "did you mean Media?" },
	{ "[page a]\nA = cpu\n[page b]\nA.warn = 5", "this page has no field A" },
	{ "[page a]\nA = cpu\nA.warn = 85 # full", "comment on a line of its own" },
	{ "[page a]\nA = cpu\nA.decimals = many", "A.decimals must" },
	{ "[page a]\nA = cpu\nA.missing = loud", "A.missing must" },
	{ "[page a]\nA = cpu\nA.priority = top", "A.priority must" },
	{ "[page a]\nA = cpu\nA.duration = 2d", "A.duration must" },
	{ "[page a]\nA = cpu\nA.every = 0", "from 0.1s to 7d" },
	{ "[page a]\nA = cpu\nA.pick = /a", "only for a command" },
	{ "[page a]\nA = exec:x\nA.pick = a", "must be a JSON pointer" },
	{ "[page a]\nA = exec:x\nA.header = K: SECRET", "only for a URL" },
	{ "[page a]\nA = http://h\nA.header = SECRET", "a name, a colon and a value" },
	{ "[page a]\nA = http://h\nA.haeder = K: SECRET", "did you mean header?" },
	{ "[page a]\nA = http://h/?k=SECRET b", "write that as %20" },
	{ "[page a]\nA = http:h/SECRET", "must start with http://" },
	{ "[page a]\nA = promql:up", "needs a section [prometheus]" },
	{ "[homeassistant]\nUrl = http://h\n[page a]\nA = ha:a.b", "Token =" },
	{ "[page a]\nA = ha:../config", "must be an entity's id" },
	{ BROKER "[page a]\nA = mqtt:a/#/b", "only as a whole level" },
	{ BROKER "[page a]\nA = mqtt://me:SECRET@h/a", "its broker belongs in [mqtt]" },
	{ BROKER "[page a]\nA = mqtt:a\nA.every = 5", "not for mqtt:" },
	{ BROKER "Password = SECRET\n[page a]\nA = mqtt:a", "a Password and no User" },
	{ BROKER "Broker = other", "has its Broker already" },
	{ BROKER "Pasword = SECRET", "did you mean Password?" },
	{ BROKER "SECRET", "write Key = value" },
	{ BROKER "SECRET12==", "[mqtt] takes: Broker User Password CaFile" },
	{ BROKER "CaFile = /nowhere", "CaFile cannot be read" },
	{ "[mqtt]\nBroker = me:SECRET@h", "have lines of their own" },
	{ "[prometheus]\nUrl = localhost:9090", "must start with http://" },
	{ "[homeassistant]\nToken = Bearer SECRET", "give only the token" },
};

START_TEST(a_mistake_has_its_line_and_its_cure_and_no_secret)
{
	char text[256];
	int line = 3;

	snprintf(text, sizeof(text), "# first\r\n\r\n%s\n# last\n", mistakes[_i][0]);
	for (const char *at = mistakes[_i][0]; *at; at++)
		line += *at == '\n';
	ck_assert(!parse_bytes(text, strlen(text)));
	ck_assert_msg(strstr(file.error, mistakes[_i][1]) && !strstr(file.error, "SECRET"), "%s",
		      file.error);
	ck_assert_int_eq(file.error_line, line);
	pages_file_clear(&file);
}
END_TEST

START_TEST(a_line_names_the_library_that_it_lacks)
{
	static const char text[] = BROKER "[page a]\nA = http://h\nB = mqtt:b\n";

	file.libraries = (struct libraries){ .has_curl = _i, .has_mosquitto = !_i };
	ck_assert(!pages_file_parse(&file, text, strlen(text), &machine));
	ck_assert_int_eq(file.error_line, 4 + _i);
	ck_assert_ptr_nonnull(strstr(file.error, _i ? "needs libmosquitto" : "needs libcurl"));
	pages_file_clear(&file);
}
END_TEST

START_TEST(one_page_or_value_too_many_is_refused)
{
	char text[2048] = "";
	int most = _i ? MAX_PAGES - 1 : MAX_VALUES;

	for (int count = 1; count <= most + 1; count++) {
		string_append(text, sizeof(text), "[page %d]\ncpu\n", _i ? count : 0);
		ck_assert(parse_bytes(text, strlen(text)) == (count <= most));
	}
	ck_assert_ptr_nonnull(strstr(file.error, _i ? "at most 63 pages" : "at most 64 fields"));
	pages_file_clear(&file);
}
END_TEST

static const struct {
	const char *text, *host; /* host is NULL if the text is wrong */
	int port;
	bool uses_tls;
} brokers[] = {
	{ "h", "h", 1883 },
	{ "h:8883", "h", 8883, true },
	{ "MQTTS://h", "h", 8883, true },
	{ "mqtt://h:8883", "h", 8883 },
	{ "[::1]:99", "::1", 99 },
	{ "h:0" },
	{ "ws://h" },
	{ "1883" },
};

START_TEST(a_brokers_address_says_whether_it_has_tls)
{
	struct broker_address address;

	ck_assert(broker_address_parse(&address, brokers[_i].text, false) == !!brokers[_i].host);
	if (!brokers[_i].host)
		return;
	ck_assert_str_eq(address.host, brokers[_i].host);
	ck_assert(address.port == brokers[_i].port && address.uses_tls == brokers[_i].uses_tls);
	ck_assert(broker_address_parse(&address, brokers[_i].text, true) && address.uses_tls);
}
END_TEST

static const struct {
	const char *lines;
	int period_seconds, ttl;
} periods[] = {
	{ "A = http://h", 30, 90 },	   { "A = http://h\nA.every = 1s", 1, 60 },
	{ "A = exec:x", 10, 60 },	   { "A = exec:x\nA.every = 1h", 3600, 10800 },
	{ "A = file:x\nA.ttl = 5", 2, 5 },
};

START_TEST(the_ttl_is_three_periods_and_a_minute_at_least)
{
	char text[128];

	snprintf(text, sizeof(text), "[page a]\n%s", periods[_i].lines);
	const struct field *field = parse(text);

	ck_assert_int_eq(field_period_ms(field, &machine), periods[_i].period_seconds * 1000LL);
	ck_assert_double_eq(field->options->ttl, periods[_i].ttl);
	pages_file_clear(&file);
}
END_TEST

/* Samples, and runs what the sender writes. Returns the number of lines. */
static int sample_after(long long ms)
{
	char commands[1024] = "";
	FILE *out = fmemopen(commands, sizeof(commands), "w");

	world_run(world, ms * MS);
	machine.now_ms += ms;
	fields_sample(file.pages, &machine);
	int lines = value_sender_write(&sender, file.pages, true, machine.now_ms, out);

	fclose(out);
	RUN("%s", commands);
	return lines;
}

static void connect_daemon(void)
{
	begin("", "Size=20x4");
	sender = (struct value_sender){ 0 };
	RUN("own_pages pi");
	sample_after(0);
}

static void report(struct field *field, struct fetch_report answer)
{
	remote_field_take(field, &answer, &machine);
	sample_after(0);
}

static void assert_value(const char *text, int problems)
{
	char expected[64];

	snprintf(expected, sizeof(expected), "%s|", text);
	ck_assert_str_eq(list_values("text"), expected);
	assert_alert_counts(problems, 0, 0);
}

START_TEST(silence_on_a_topic_is_a_problem_only_with_a_ttl)
{
	struct field *field = parse(_i ? BROKER "[page a]\nA = mqtt:a\nA.warn = 9\nA.ttl = 2h"
				       : BROKER "[page a]\nA = mqtt:a\nA.warn = 9");

	connect_daemon();
	assert_value("?", 0);
	report(field, (struct fetch_report){ .text = "5" });
	sample_after(HOUR_MS);
	report(field, (struct fetch_report){ .text = "5" });
	ck_assert_int_eq(sample_after(2 * HOUR_MS - 1000), 0);
	assert_value("5", 0);
	sample_after(2000);
	assert_value("?", _i);
	sample_after(48 * HOUR_MS);
	assert_value("?", _i);
	connect_daemon();
	assert_value("?", 0);
	pages_file_clear(&file);
}
END_TEST

START_TEST(a_failure_shows_at_once_and_is_logged_by_its_label_once_an_hour)
{
	struct field *field = parse("[page a]\nA = http://h/?k=SECRET\nA.crit = 9");

	connect_daemon();
	for (int minute = 0; minute < 70; minute++) {
		report(field, (struct fetch_report){ .text = "5" });
		assert_value("5", 0);
		report(field, (struct fetch_report){ .failure = "refused" });
		sample_after(60000);
		assert_value("?", 0);
	}
	ck_assert_str_eq(warnings, "a: A: refused\na: A: refused\n");
	sample_after(31000);
	assert_value("?", 1);
	pages_file_clear(&file);
}
END_TEST

static const char *const units[][2] = {
	{ "", "90min" },
	{ "A.unit = \" m\"", "90 m" },
	{ "A.as = duration", "1h" },
};

START_TEST(an_entity_brings_its_unit)
{
	char text[128];

	snprintf(text, sizeof(text),
		 "[homeassistant]\nUrl=http://h\nToken=t\n[page a]\nA=ha:a.b\n%s", units[_i][0]);
	struct field *field = parse(text);

	connect_daemon();
	report(field, (struct fetch_report){ 0, "90", "min" });
	assert_value(units[_i][1], 0);
	pages_file_clear(&file);
}
END_TEST

START_TEST(a_file_is_read_as_often_as_every_says_and_sooner_while_it_fails)
{
	char path[] = "/tmp/lcdmux-XXXXXX", text[128];
	int fd = mkstemp(path);

	snprintf(text, sizeof(text), "[page a]\nA = file:%s\nA.every = 1h", path);
	parse(text);
	connect_daemon();
	assert_value("?", 0);
	ck_assert_int_eq(write(fd, "1", 1), 1);
	sample_after(2000);
	assert_value("1", 0);
	ck_assert_int_eq(write(fd, "2", 1), 1);
	ck_assert_int_eq(fields_deadline_ms(file.pages), machine.now_ms + HOUR_MS);
	ck_assert_int_eq(sample_after(HOUR_MS - 1), 0);
	sample_after(1);
	assert_value("12", 0);
	ck_assert_int_eq(sample_after(HOUR_MS), 1);
	pages_file_clear(&file);
	close(fd);
	unlink(path);
}
END_TEST

void add_pages_file_tests(TCase *tests)
{
	tcase_add_loop_test(tests, lines_are_literal_and_may_be_saved_in_any_way, 0, COUNT(files));
	tcase_add_loop_test(tests, utf16_is_read, 0, 2);
	tcase_add_loop_test(tests, a_mistake_has_its_line_and_its_cure_and_no_secret, 0,
			    COUNT(mistakes));
	tcase_add_loop_test(tests, a_line_names_the_library_that_it_lacks, 0, 2);
	tcase_add_loop_test(tests, one_page_or_value_too_many_is_refused, 0, 2);
	tcase_add_loop_test(tests, a_brokers_address_says_whether_it_has_tls, 0, COUNT(brokers));
	tcase_add_loop_test(tests, the_ttl_is_three_periods_and_a_minute_at_least, 0,
			    COUNT(periods));
	tcase_add_loop_test(tests, silence_on_a_topic_is_a_problem_only_with_a_ttl, 0, 2);
	tcase_add_test(tests, a_failure_shows_at_once_and_is_logged_by_its_label_once_an_hour);
	tcase_add_loop_test(tests, an_entity_brings_its_unit, 0, COUNT(units));
	tcase_add_test(tests, a_file_is_read_as_often_as_every_says_and_sooner_while_it_fails);
}
