/* How a value's text is read, shown and judged, and which options are refused. */
#include "proto/iso_time.h"
#include "proto/value_text.h"
#include "tests/unit/unit.h"

#include <time.h>

/* What follows `set`, and then the text that shows and the level. */
static const char *const texts[][2] = {
	/* As tools print them. */
	{ "a=48.3'C", "48.3'C 48.3|" },
	{ "a=+61.0°C", "61.0°C 61|" },
	{ "a=088.0 Volts", "88.0 Volts 88|" },
	{ "a=001581.123*kWh", "1581.123kWh 1581.123|" },
	{ "a=00123.456*m3", "123.456m3 123.456|" },
	{ "a=119,5G", "119,5G 128312147968|" },
	{ "a=512M", "512M 536870912|" },
	{ "a=1.5 GiB", "1.5 GiB 1610612736|" },
	{ "a=2KB", "2KB 2048|" },
	{ "a=2 Mbit/s", "2 Mbit/s 2|" },
	{ "a=5e-06", "5e-06 5e-06|" },
	{ "a=1E3", "1000 1000|" },
	{ "a=-67 dBm", "-67 dBm -67|" },
	{ "a=−5", "-5 -5|" },
	{ "a=-0.0", "0.0 0|" },
	{ "a=000", "0 0|" },
	{ "a=.5", ".5 0.5|" },
	{ "a=1,234,567", "1,234,567 1234567|" },
	{ "a=5/s", "5/s 5|" },
	{ "a=\033[31m91 %\033[0m\r", "91 % 91|" },
	{ "a=21\xb0 ", "21° 21|" },
	{ "a=76,688", "76,688 -|" },
	{ "a=0T00:10:11", "0T00:10:11 -|" },
	{ "a=0x50005", "0x50005 -|" },
	{ "a=44.85MiB / 30.59GiB", "44.85MiB / 30.59GiB -|" },
	{ "a=1.2.3", "1.2.3 -|" },
	{ "a=192.168.1.20", "192.168.1.20 -|" },
	{ "a=192.168.100.200", "192.168.100.200 -|" },
	{ "a=2026-12-21", "2026-12-21 -|" },
	{ "a=3 days ago", "3 days ago -|" },
	{ "a=3.", "3. -|" },
	{ "a=5*", "5* -|" },
	{ "a=5!", "5! -|" },
	{ "a \t= b\t=c ", "b =c -|" },
	{ "a=1e30", "1e+30 1e+30|" },
	{ "a=1.1e30", "1.1e30 -|" },
	{ "a=1abcdefghijklmnopqrstuvw", "1abcdefghijklmnopqrstuvw 1|" },
	{ "a=1abcdefghijklmnopqrstuvwx", "1abcdefghijklmnopqrstuvwx -|" },
	{ "a=0000000000000000000000000000000000000007", "7 7|" },
	{ "a=00000000000000000000000000000000000000007",
	  "00000000000000000000000000000000000000007 -|" },
	/* Rounding. */
	{ "a=21.500", "21.500 21.5|" },
	{ "a=21.5000", "21.5 21.5|" },
	{ "a=21.4375", "21.4 21.4375|" },
	{ "a=0.12345", "0.123 0.12345|" },
	{ "a=99.9499", "99.9 99.9499|" },
	{ "a=99.9501", "100 99.9501|" },
	{ "a=-1234.5678", "-1235 -1234.5678|" },
	{ "a=0.0001", "0.0001 0.0001|" },
	{ "a=0.000099", "9.9e-05 9.9e-05|" },
	{ "a=9e14", "900000000000000 900000000000000|" },
	{ "a=1e15", "1e+15 1e+15|" },
	{ "-decimals 0 a=-0.4", "0 -0.4|" },
	{ "-decimals 9 a=1", "1.000000000 1|" },
	{ "-decimals 1 a=-0.26V", "-0.3V -0.26|" },
	{ "-scale 0.001 a=21437", "21.437 21.437|" },
	{ "-scale 0.001 -decimals 1 -unit °C a=21437", "21.4°C 21.437|" },
	{ "-scale -1 a=5", "-5 -5|" },
	/* Units. */
	{ "-unit \" V\" a=230", "230 V 230|" },
	{ "-unit ' V' a=230", "230 V 230|" },
	{ "-unit 'C a=48", "48'C 48|" },
	{ "-unit \"\\\"\" a=2", "2\" 2|" },
	{ "--unit=°C a=21°C", "21°C 21|" },
	{ "-unit V a=on", "on -|" },
	{ "-unit G a=24", "24G 24|" },
	{ "-unit B/s a=5M", "5MB/s 5242880|" },
	{ "-unit B/s a=5MB", "5MB 5242880|" },
	{ "-unit MB a=5M", "5M 5242880|" },
	{ "-unit abcdefghijklmnopqrstuvw a=1", "1abcdefghijklmnopqrstuvw 1|" },
	/* Forms. */
	{ "-as text a=007", "007 -|" },
	{ "-as text a=None", "None -|" },
	{ "-as text a=1970-01-01T00:00Z", "1970-01-01T00:00Z -|" },
	{ "-as bytes a=1610612736", "1.5G 1610612736|" },
	{ "-as bytes a=999", "999B 999|" },
	{ "-as bytes a=1000", "1.0K 1000|" },
	{ "-as bytes a=10188", "9.9K 10188|" },
	{ "-as bytes a=10189", "10K 10189|" },
	{ "-as bytes a=2048P", "2048P 2.30584300921369e+18|" },
	{ "-as bytes a=1500 kB", "1.5M 1536000|" },
	{ "-as bytes a=5%", "5% 5|" },
	{ "-as bytes -decimals 2 -scale 1024 a=1536", "1.50M 1572864|" },
	{ "-as bytes -unit B/s a=5000", "4.9KB/s 5000|" },
	{ "-as bytes -unit B/s a=5", "5B/s 5|" },
	{ "-as duration a=3618", "1h 3618|" },
	{ "-as duration a=90 min", "1h 5400|" },
	{ "-as duration a=-1", "-1s -1|" },
	{ "-as duration a=-0.5", "0s -0.5|" },
	{ "-as duration a=5V", "5V 5|" },
	{ "-as AGE a=17", "0s ago -|" },
	{ "-level 3 a=three", "three 3|" },
	{ "-level 3 a=4", "4 4|" },
	/* Names. */
	{ "-names false=open,true=shut a=True", "shut -|" },
	{ "-names false=open,true=shut a=maybe", "maybe -|" },
	{ "-names \"0 = off, 1 = on\" a=1.0", "on 1|" },
	{ "-names 5V=high a=5V", "high 5|" },
	{ "-names 0=off a=5", "5 5|" },
	{ "-names OB=Battery,LB=low a=OB LB,X", "Battery low,X -|" },
	{ "-names \"not home=away,home=in\" a=not home", "away -|" },
	{ "-names unavailable=off a=unavailable", "off -|" },
	{ "-names error=unknown a=error", "? -|" },
};

START_TEST(a_text_shows_as_people_write_it)
{
	begin("", "");
	RUN("set %s", texts[_i][0]);
	ck_assert_str_eq(list_values("text level"), texts[_i][1]);
}
END_TEST

START_TEST(what_is_not_known_shows_as_a_question_mark)
{
	static const char *const words[] = { "",    "?",    "null",    "NULL",	      "None",
					     "NaN", "-nan", "Inf",     "+Inf",	      "-Inf",
					     "n/a", " ",    "unknown", "unavailable", "N/A" };

	begin("", "");
	for (int i = 0; i < COUNT(words); i++) {
		RUN("set a=1\nset -warn 80 -ok up -unit V a=%s", words[i]);
		ck_assert_str_eq(list_values("text level severity"), "? - -|");
	}
}
END_TEST

/* The options, and then a text in order, a warning and a critical one, or NULL. */
static const char *const limits[][4] = {
	{ "-warn 80 -crit 95", "80%", "80.1%", "95.1%" },
	{ "-warn 80% -crit 95%", "80", "95", "96" },
	{ "-warn 20: -crit 10:", "20", "19.9", "9.9" },
	{ "-warn 18:26 -crit :30", "18", "17.9", "31" },
	{ "-warn \"18 : 26\"", "26", "26.1" },
	{ "-warn -5: -crit -10:", "-5", "-5.1", "-11" },
	{ "-crit 0", "0G", NULL, "1K" },
	{ "-crit 5:5", "5", NULL, "4" },
	{ "-warn 900M -crit 2G", "900M", "1.5G", "2049MiB" },
	{ "-warn 1G: -crit 900M:1T", "1024M", "0.9G", "512B" },
	{ "-warn 1K", "1024", "1025" },
	{ "-warn 1kW", "1000W", "1001W" },
	{ "-warn 1000", "1.5kW", "1001kW" },
	{ "-warn 2s -crit 1m", "2000ms", "2001ms", "61s" },
	{ "-unit MB -warn 1G", "1024", "1025" },
	{ "-scale 0.001 -warn 80", "80000", "80001" },
	{ "-as bytes -warn 1K -crit 2048", "1024", "1025", "2049" },
	{ "-as duration -warn 1h -crit 7200", "3600", "3601", "3h" },
	{ "-warn ajar -crit open,broken", "opened", "AJAR", "ajar, Open" },
	{ "-crit GEÖFFNET", "geöffne", NULL, "geöffnet" },
	{ "-ok OL -crit LB", "OL CHRG", NULL, "OL LB" },
	{ "-ok OL -warn OB -crit LB", "ol", "OB DISCHRG", "OB LB" },
	{ "-ok OL -warn OB", "OL", "OB", "OFF" },
	{ "-ok 200,204", "204", NULL, "500" },
	{ "-ok off -warn 80", "off", "81", "broken" },
	{ "-ok off -warn 80", "80" },
	{ "-warn 80 -crit failed", "80", "81", "failed" },
	{ "-names false=open -warn false -crit open", "true", NULL, "false" },
	{ "-names 0=off,1=on -warn 0", "0", "1" },
	{ "-as text -crit 0x5", "5", NULL, "0x5" },
};

START_TEST(a_limit_is_passed_only_beyond_it)
{
	static const char *const severities[] = { "-|", "warning|", "critical|" };

	begin("", "");
	for (int grade = 0; grade < COUNT(severities); grade++) {
		if (!limits[_i][1 + grade])
			continue;
		RUN("unset\nset %s a=%s", limits[_i][0], limits[_i][1 + grade]);
		ck_assert_str_eq(list_values("severity"), severities[grade]);
	}
}
END_TEST

static const char *const refusals[][2] = {
	{ "a", "LABEL=TEXT" },
	{ " =1", "label must be" },
	{ "-page \"\" a=1", "page must be" },
	{ "-display rear a=1", "rear" },
	{ "-wran 80 a=1", "-wran is unknown" },
	{ "-warn", "needs a value" },
	{ "-unit \"a b=1", "not closed" },
	{ "-unit \"a\"b a=1", "not closed" },
	{ "-unit abcdefghijklmnopqrstuvwx a=1", "at most 23 bytes" },
	{ "-decimals 10 a=1", "0 to 9" },
	{ "-decimals -1 a=1", "0 to 9" },
	{ "-width 0 a=1", "1 to 99" },
	{ "-width 100 a=1", "1 to 99" },
	{ "-scale 0 a=1", "scale must be" },
	{ "-scale 2x a=1", "scale must be" },
	{ "-as number a=1", "text, bytes, duration or age" },
	{ "-names a a=1", "pairs" },
	{ "-names a=b,c= a=1", "pairs" },
	{ "-names \" =b\" a=1", "pairs" },
	{ "-min low a=1", "min must be a number" },
	{ "-max 0 a=1", "more than min" },
	{ "-min 1G -max 1024M a=1", "more than min" },
	{ "-graph 0 a=1", "graph must be" },
	{ "-ttl 1000000001 a=1", "ttl must be" },
	{ "-for soon a=1", "for must be" },
	{ "-warn >80 a=1", "80 (above it)" },
	{ "-warn 18-26 a=1", "80 (above it)" },
	{ "-warn -5-5 a=1", "80 (above it)" },
	{ "-warn : a=1", "80 (above it)" },
	{ "-warn a:5 a=1", "80 (above it)" },
	{ "-warn 5:a a=1", "80 (above it)" },
	{ "-warn , a=1", "80 (above it)" },
	{ "-warn 26:18 a=1", "lower first" },
	{ "-warn 2h:90m a=1", "lower first" },
	{ "-crit 1,000 a=1", "no comma" },
	{ "-ok , a=1", "ok must be words" },
	{ "-alert always a=1", "warn, crit or never" },
	{ "-missing critical a=1", "needs a ttl" },
	{ "-ttl 1m -missing loud a=1", "missing must be" },
	{ "-as text -crit 5 a=1", "must be words" },
	{ "-priority top a=1", "priority" },
	{ "-duration 86401 a=1", "up to a day" },
	{ "-warn 80 a=timeout", "warn 80 cannot judge \"timeout\" of a: send a number" },
	{ "-crit 80: a=24G", "crit 80: cannot judge \"24G\" of a: give the limit and the text" },
	{ "-warn 1G a=91%", "cannot judge" },
	{ "-as duration -warn 5V a=1", "cannot judge" },
};

START_TEST(a_refusal_names_the_cause_and_changes_nothing)
{
	begin("", "");
	ASSERT_REFUSED(refusals[_i][1], "set %s", refusals[_i][0]);
	ck_assert_str_eq(list_pages("name"), "");
	RUN("set -decimals 1 a=7");
	ASSERT_REFUSED(refusals[_i][1], "set %s", refusals[_i][0]);
	ck_assert_str_eq(list_values("label text severity"), "a 7.0 -|");
	RUN("set a=1000");
	ck_assert_str_eq(list_values("text severity"), "1000.0 -|");
}
END_TEST

START_TEST(the_ends_of_each_range_are_accepted)
{
	begin("", "");
	RUN("set -width 1 -ttl 1000000000 -duration 86400 -for 0 -min 1G -max 1025M a=1");
	RUN("set -width 99 -warn 90m:2h -crit 900:1K -alert warning -- -b=1");
	ck_assert_str_eq(list_values("label"), "a|-b|");
	RUN("unset\nset -graph 1e-60 Short=1");
	world_run(world, SECOND);
	ASSERT_CONTAINS(world_rows(world), "Short");
}
END_TEST

START_TEST(iso_times_agree_with_the_c_library)
{
	static const struct {
		const char *format;
		int offset;
	} forms[] = { { "%FT%TZ" },
		      { "%Ft%T.123456z" },
		      { "%F %T UTC" },
		      { "%Y%m%dT%H%M%SZ" },
		      { "%FT%T,5+05:30", 19800 },
		      { "%F %T -0800", -28800 },
		      { "%FT%T+23:59", 86340 },
		      { "%FT%T+01", 3600 } };
	uint64_t seed = 1;
	long long seconds;
	char text[64];

	for (int i = 0; i < 20000; i++) {
		time_t time = random_below(&seed, INT32_MAX);
		struct tm parts;

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
		strftime(text, sizeof(text), forms[i % COUNT(forms)].format,
			 gmtime_r(&time, &parts));
#pragma GCC diagnostic pop
		ck_assert_msg(iso_time_parse(text, &seconds), "%s", text);
		ck_assert_int_eq(seconds,
				 (long long)timegm(&parts) - forms[i % COUNT(forms)].offset);
	}
	ck_assert(iso_time_parse("2100-03-01T00:00Z", &seconds));
	ck_assert_int_eq(seconds, 4107542400);
	ck_assert(iso_time_parse("2016-12-31T23:59:60Z", &seconds));
	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	ck_assert(iso_time_parse("2026-07-01 02:00", &seconds));
	ck_assert_int_eq(seconds, 1782864000);
	unsetenv("TZ");
}
END_TEST

START_TEST(what_is_no_time_is_not_read_as_one)
{
	static const char *const others[] = {
		"2026-12-21",	       "2026-13-01T00:00Z",    "2026-00-01T00:00Z",
		"2026-01-00T00:00Z",   "2026-02-29T00:00Z",    "2026-04-31T00:00Z",
		"0000-01-01T00:00Z",   "2026-01-01T24:00Z",    "2026-01-01T00:60Z",
		"2026-01-01T00:00:61", "2026-01-01T00:00+24",  "2026-01-01T00:00+01:60",
		"2026-01-01T00:00Zx",  "2026-01-01 00:00 CET", "20260101 1200",
	};

	for (int i = 0; i < COUNT(others); i++)
		ck_assert_msg(!iso_time_parse(others[i], &(long long){ 0 }), "%s", others[i]);
}
END_TEST

START_TEST(an_age_says_when_it_changes)
{
	char shown[QUANTITY_TEXT_SIZE], later[QUANTITY_TEXT_SIZE];

	for (long long age = -300000; age < 300000;) {
		long long next = value_text_of_age(age, shown);

		ck_assert_int_gt(next, age);
		value_text_of_age(next - 1, later);
		ck_assert_str_eq(later, shown);
		value_text_of_age(next, later);
		ck_assert_str_ne(later, shown);
		age = next;
	}
}
END_TEST

void add_value_text_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_text_shows_as_people_write_it, 0, COUNT(texts));
	tcase_add_test(tests, what_is_not_known_shows_as_a_question_mark);
	tcase_add_loop_test(tests, a_limit_is_passed_only_beyond_it, 0, COUNT(limits));
	tcase_add_loop_test(tests, a_refusal_names_the_cause_and_changes_nothing, 0,
			    COUNT(refusals));
	tcase_add_test(tests, the_ends_of_each_range_are_accepted);
	tcase_add_test(tests, iso_times_agree_with_the_c_library);
	tcase_add_test(tests, what_is_no_time_is_not_read_as_one);
	tcase_add_test(tests, an_age_says_when_it_changes);
}
