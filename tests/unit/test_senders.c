/* What monitors mean by what they send. The bodies have ' for ", to be readable. */
#include "monitors/markup.h"
#include "proto/json_scan.h"
#include "tests/unit/unit.h"
#include "util/json.h"

/* Each row has the fields that follow a critical problem's first report, and what it is then. */
static const char *const updates[][2] = {
	{ "'severity':'emergency'", "alert emergency 90000.000 new|" },
	{ "'severity':' FATAL '", "alert emergency 90000.000 new|" },
	{ "'status':'crit'", "alert critical 90000.000 new|" },
	{ "'state':'offline'", "alert critical 90000.000 new|" },
	{ "'status':'UNREACHABLE'", "alert critical 90000.000 new|" },
	{ "'type':'major'", "alert error 90000.000 new|" },
	{ "'status':'PROBLEM','severity':'Average'", "alert warning 90000.000 new|" },
	{ "'status':'degraded','ttl':'5m'", "alert warning 300.000 new|" },
	{ "'status':'UNKNOWN'", "alert warning 90000.000 new|" },
	{ "'status':'down','severity':'Not classified'", "info info 90000.000 new|" },
	{ "'status':'down','severity':'info','priority':'foreground'",
	  "foreground info 90000.000 new|" },
	{ "'type':'info','severity':'high'", "alert error 90000.000 new|" },
	{ "'status':'info'", "info info 600.000 new|" },
	{ "'type':'vzdump','severity':'notice'", "info info 600.000 new|" },
	{ "'status':'paused'", "alert critical 89990.000 new|" },
	{ "'status':'paused','severity':'info'", "alert critical 89990.000 new|" },
	{ "'state':'paused','severity':'info'", "alert critical 89990.000 new|" },
	{ "'other':1", "alert critical 89990.000 new|" },
	{ "'status':'Resolved','severity':'critical'", "" },
	{ "'status':'info','title':''", "" },
	{ "'status':'down','title':' '", "alert critical 90000.000 nas|" },
	{ "'status':'down','title':'🎉'", "alert critical 90000.000 notify-nas|" },
};

START_TEST(a_status_means_what_its_sender_meant)
{
	begin("", "");
	POST(NULL, json_body("{'id':'nas','status':'down','title':'old'}"));
	world_run(world, 10 * SECOND);
	POST(NULL, json_body("{'id':'nas','title':'new',%s}", updates[_i][0]));
	ck_assert_str_eq(list_messages("priority severity ttl text"), updates[_i][1]);
}
END_TEST

static const struct {
	struct webhook webhook;
	const char *notice, *query;
} notices[] = {
	{ { "{'title':'a','type':'warning'}" }, "alert warning a|" },
	{ { "{'title':'a','severity':'disaster'}" }, "alert emergency a|" },
	{ { "{'title':'a','type':'success','severity':'critical'}" }, "info info a|" },
	{ { "{'title':'a','priority':5}" }, "info info a|" },
	{ { "{'title':'a','priority':8}" }, "alert critical a|" },
	{ { "{'title':'a','priority':'alert'}" }, "alert critical a|" },
	{ { "{'title':'a','priority':'background'}" }, "background info a|" },
	{ { "{'title':'a','priority':4,'topic':'t'}" }, "alert error a|" },
	{ { "{'title':'🎉','id':'x'}" }, "info info notify-x|" },
	{ { "b", .title = "T", .priority = "5" }, "alert critical T\nb|" },
	{ { "b", .priority = "4" }, "alert error b|" },
	{ { "b", .priority = "3" }, "info info b|" },
	{ { "b", .priority = "high" }, "alert error b|" },
	{ { "b", .priority = "Urgent" }, "alert critical b|" },
	{ { "b", .priority = "max" }, "alert critical b|" },
	{ { "b", .priority = "u=1, i" }, "info info b|" },
	{ { "{'title':'a','priority':1}", .title = "T", .priority = "5" }, "info info a|" },
	{ { "b" }, "alert critical b|", "{\"priority\":\"urgent\"}" },
	{ { "b" }, "info info b|", "{\"priority\":\"default\"}" },
	{ { "{'content':'c','embeds':[{'title':'T','description':'**d**','color':1,'fields':[{'"
	    "name':'n','value':7}]},{'title':'U'}]}" },
	  "info info c\nT\nd\nn\n7\nU|" },
	{ { "{'blocks':[{'type':'header','text':{'text':'H'}},{'text':{'text':'*s*'},'fields':[{'"
	    "text':'f'}]},"
	    "{'type':'actions','elements':[{'text':{'text':'Button'}}]},{'type':'context','"
	    "elements':[{'text':'c'}]}]}" },
	  "info info H\ns\nf\nc|" },
	{ { "{'text':'plain','blocks':[{'text':{'text':'rich'}}]}" }, "info info plain|" },
	{ { "{'attachments':[{'blocks':[{'text':{'text':'rich'}}]}]}" }, "info info rich|" },
	{ { "payload_json={'content':'c'}", .content_type = "application/x-www-form-urlencoded" },
	  "info info c|" },
	{ { "\xc4\xe8\xf1\xea", .content_type = "text/plain; charset=windows-1251" },
	  "info info Диск|" },
	{ { "{'title':'\xe4\xc9\xd3\xcb'}", .content_type = "application/json;CHARSET=\"koi8-r\"" },
	  "info info Диск|" },
	{ { "\x93\xe4\x94", .content_type = "text/plain; charset=ISO-8859-1" }, "info info “ä”|" },
	{ { "\x80\x80\x80", .content_type = "text/plain; charset=cp1252" }, "info info €€€|" },
	{ { "\xf9\xec", .content_type = "text/plain; charset=windows-1255" }, "info info של|" },
	{ { "ä", .content_type = "text/plain; charset=us-ascii" }, "info info ä|" },
	{ { "ä", .content_type = "text/plain; xcharset=koi8-r; charset=" }, "info info ä|" },
	{ { "title=%C4%E8", .content_type = "application/x-www-form-urlencoded; charset=cp1251" },
	  "info info Ди|" },
	{ { "title=\xc4\xe8", .content_type = "application/x-www-form-urlencoded; charset=cp1251" },
	  "info info Ди|" },
	{ { "--b\r\nContent-Disposition: form-data; name='title'\r\nContent-Type: text/plain; "
	    "charset=cp1251\r\n\r\n\xc4\r\n--b--",
	    .content_type = "multipart/form-data; boundary=b" },
	  "info info Д|" },
	{ { "{'alerts':[{'status':'firing','labels':{'alertname':'TestAlert','instance':'Grafana'}}"
	    "]}" },
	  "info info TestAlert\nGrafana|" },
};

START_TEST(a_notice_keeps_its_severity_and_its_text)
{
	struct webhook webhook = notices[_i].webhook;

	begin("", "");
	webhook.body = (char *)json_body("%s", webhook.body);
	ck_assert_str_eq(world_post_webhook(world, notices[_i].query, webhook), "");
	ck_assert_str_eq(list_messages("priority severity text"), notices[_i].notice);
	ck_assert_str_eq(list_messages("ttl"), "600.000|");
}
END_TEST

/* Each row has a Content-Type, a query, a body, and part of the error. */
static const char *const refusals[][4] = {
	{ "text/plain; charset=klingon", NULL, "x", "unknown charset \"klingon\"" },
	{ "text/plain; charset=cp1251//IGNORE", NULL, "x", "unknown charset" },
	{ "text/plain; charset=\"*\"", NULL, "x", "unknown charset" },
	{ "text/plain; charset=cp1251", NULL, "\x98", "not text in cp1251" },
	{ NULL, "{\"priority\":\"loud\"}", "x", "priority must be" },
	{ NULL, "{\"display\":\"rear\"}", "x", "rear" },
	{ NULL, NULL, "{'id':1,'status':'paused'}", "has no text" },
	{ NULL, NULL, "{'alerts':[{'status':'firing','labels':{}},{'status':'low','labels':{}}]}",
	  "alerts[1].status" },
	{ NULL, NULL, "{'groupKey':'g','alerts':[{'status':'firing'}]}", "alerts[0].labels" },
	{ NULL, "{\"image\":\"8x1:ff\"}", "{'groupKey':'g','alerts':[]}", "image cannot" },
	{ NULL, "{\"row\":\"9\"}", "{'groupKey':'g','alerts':[]}", "rows 1 to 4" },
};

START_TEST(a_bad_webhook_is_refused_by_name)
{
	struct webhook webhook = { (char *)json_body("%s", refusals[_i][2]),
				   .content_type = refusals[_i][0] };

	begin("", "");
	ASSERT_CONTAINS(world_post_webhook(world, refusals[_i][1], webhook), refusals[_i][3]);
	ck_assert_str_eq(list_history("event"), "");
}
END_TEST

START_TEST(two_senders_of_one_kind_can_be_named)
{
	static const char kuma[] = "{'monitor':{'id':3,'name':'%s'},'heartbeat':{'status':%d}}";

	begin("", "");
	POST(NULL, json_body(kuma, "home", 0));
	POST("{\"sender\":\"office\"}", json_body(kuma, "web", 0));
	ck_assert_str_eq(list_messages("id"), "kuma-3|kuma-office-3|");
	POST("{\"sender\":\"office\"}", json_body(kuma, "web", 1));
	ck_assert_str_eq(list_messages("text"), "home\nDown|");
}
END_TEST

/* Each row has the start of a long body, what is repeated, its end, and the start of the text. */
static const char *const long_bodies[][4] = {
	{ "", "**é** &amp; ", "", "é & é & " },
	{ "", " \n", "late", "late|" },
	{ "Copying\n", " 1%\r", "100%\r\ndone", "Copying\n100%\ndone|" },
	{ "first ", "<b></b>", "unread", "first|" },
	{ "{\"blocks\":[\"first\"", ",\"<b></b><b></b><b></b><b></b><b></b>\"", ",\"unread\"]}",
	  "first|" },
	{ "{\"text\":\"", "\\u0414\\\"\\\\", "\",\"title\":\"T\"}", "T\nД\"\\Д" },
	{ "{\"text\":\"Copying\\n", " 1%\\r", "100%\\ndone\"}", "Copying\n100%\ndone|" },
};

START_TEST(only_the_start_of_a_long_body_is_read)
{
	char *body = alloc_zeroed(300000), *end = stpcpy(body, long_bodies[_i][0]);

	begin("", "");
	while (end < body + 200000)
		end = stpcpy(end, long_bodies[_i][1]);
	stpcpy(end, long_bodies[_i][2]);
	POST(NULL, body);
	free(body);
	ck_assert_mem_eq(list_messages("text"), long_bodies[_i][3], strlen(long_bodies[_i][3]));
}
END_TEST

/* Wherever the cuts fall among the escapes, the result is valid, as long, and has both ends. */
START_TEST(a_long_json_string_loses_its_middle)
{
	static const char original[] =
		"{\"a\":\"first \\u0414\\\\\\\"\\u0414\\n\\\\u\\u0414 the part that is taken out, "
		"\\u0414\\\"\\\\\\u0414\\\\u\\\"\\u0414\\\\\",\"b\":\"stays whole\"}";
	char *text = alloc_string(original);
	struct failure failure;

	json_shorten_strings(text, (size_t)_i);
	struct json_object *object = json_parse_object(text, &failure);
	const char *shortened = json_string(object, "a");

	ck_assert_uint_eq(strlen(text), strlen(original));
	ck_assert_str_eq(json_string(object, "b"), "stays whole");
	ck_assert_ptr_eq(strstr(shortened, "first "), shortened);
	ck_assert_ptr_null(strstr(shortened, "taken"));
	ck_assert_int_eq(shortened[strlen(shortened) - 1], '\\');
	json_object_put(object);
	free(text);
}
END_TEST

/* Each row has an alert's labels, its summary, and its text. */
static const char *const wordings[][3] = {
	{ "'instance':'192.0.2.31:9100'", "Instance 192.0.2.31:9100 is down",
	  "A\n192.0.2.31:9100\nis down" },
	{ "'instance':'db1:9100'", "Out of memory (instance db1:9100)",
	  "A\ndb1:9100\nOut of memory" },
	{ "'instance':'db1:9100'", "Disk full on db1.", "A\ndb1:9100\nDisk full." },
	{ "'host':'db1'", "Backup of host db1 failed", "A\ndb1\nBackup failed" },
	{ "'hostname':'db1'", "db1: disk full", "A\ndb1\ndisk full" },
	{ "'node':'db1'", "On db1 - disk full", "A\ndb1\ndisk full" },
	{ "'instance':'db1'", "db2 cannot reach db1", "A\ndb2 cannot reach db1" },
	{ "'instance':'db1'", "A bacon db1", "A\nA bacon db1" },
	{ "'instance':'db1'", "on db10, db1.lan, old-db1 and /srv/db1",
	  "A\ndb1\non db10, db1.lan, old-db1 and /srv/db1" },
	{ "'instance':'db1','host':'other'", "a", "A\ndb1" },
	{ "'alertname':'db1 disk','instance':'db1'", "Full on db1", "db1 disk\nFull" },
	{ "'alertname':'DatasourceNoData','rulename':'Disk usage'", "",
	  "Disk usage\nDatasourceNoData" },
	{ "'rulename':'r','alertname':''", "s", "Alert\ns" },
};

START_TEST(the_first_page_says_what_and_where_once_each)
{
	begin("", "");
	POST(NULL,
	     json_body("{'alerts':[{'status':'Firing','labels':{'alertname':'A',%s},'annotations':"
		       "{'summary':'%s'}}]}",
		       wordings[_i][0], wordings[_i][1]));
	ck_assert_str_eq(list_messages("text"), json_body("%s|", wordings[_i][2]));
}
END_TEST

static const char *const markups[][2] = {
	{ "**Disk** is *very* __full__, ~~not~~ _ok_. ***So*** `rm *.a *.b`",
	  "Disk is very full, not ok. So rm *.a *.b" },
	{ "## Title\n> quote\n---\n| a |\n|:-|\n```sh\n# _x_\n```",
	  "Title\nquote\n\n| a |\n\n\n# _x_\n" },
	{ "[logs](http://x/a_b) ![graph](a.png) <https://x|here> <http://y> <!channel>",
	  "logs graph here http://y " },
	{ "<@U0123> <@U0123|ann> in <#C0123|ops> <mailto:a@b.c|mail> <#1> <@>",
	  " @ann in #ops mail <#1> <@>" },
	{ "<b>a</b><br/>&lt;b&gt; &amp;amp; &#233;&#x20AC;&auml;&deg; <a href=\"x\">c</a>",
	  "a\n<b> &amp; é€ä° c" },
	{ ":warning: :tada: up :x: \\*a\\_", "! up ✗ *a_" },
	{ "snake_case_name _a_b *.log and *.txt 2 * 3 * 4 /var/*/x* ~5 to ~7 it`s" },
	{ "a < b > c <none> a<b and c>d R&D; &#0; #42 [disk](91%) [1] C:\\temp\\\\x 12:30:00 "
	  "fe80::a:b" },
	{ "> 90% used" },
	{ "md0 [_U] md1 [U_] md2 [_UU_] (_U) (U_) __init__.py 2**3 and 4**5 a[0](x.y) it`s Bob`s "
	  "`a`b" },
	{ "(_so_) \"*it*\", [**is**](http://x) <b>**b**</b> _a (b) c_ **_both_**!",
	  "(so) \"it\", is b a (b) c both!" },
	{ "(`a_b *c*`), `&lt;` [`x`](a.b) ``two``", "(a_b *c*), < x two" },
	{ "`**a** <b> [c](http://d) :x: \\*` **e**", "**a** <b> [c](http://d) :x: \\* e" },
	{ "`one\n# two` and `three`.", "one\n# two and three." },
	{ "`never closed **a**", "`never closed a" },
	{ "``never closed, a`b` `c`d" },
	{ "```json\n{}\n```\n**a**", "\n{}\n\na" },
	{ "```ls -l``` and x```y```z", "ls -l and xyz" },
	{ "`word\nnext` ``word\nnext``", "word\nnext word\nnext" },
	{ "```\na\n```end\n# b", "\na\nend\nb" },
	{ "```\n> _never_ closed", "\n> _never_ closed" },
	{ "\\` \\[ \\] \\( \\) \\# \\> \\* \\_ \\~", "` [ ] ( ) # > * _ ~" },
	{ "\\*a\\* \\[b\\](c.d) \\`e\\`\n\\# f\n\\> g", "*a* [b](c.d) `e`\n# f\n> g" },
	{ "\\a \\< \\& \\\\ \\\n\\" },
	{ "&#X41;&#x10FFFF;&nbsp;&yuml;&cross;", "A\xf4\x8f\xbf\xbf\xc2\xa0ÿ✗" },
	{ "&#x110000; &#xd800; &#1x; &#; &; &amp &AMP; &#4294967361;" },
	{ "&#0000000000000000000000000000065; &#00000000000000000000000000000065;",
	  "A &#00000000000000000000000000000065;" },
	{ "a&#27;[1mb&#10;c&#x9b;", "a [1mb\nc " },
};

START_TEST(markup_goes_and_what_resembles_it_stays)
{
	char *text = alloc_string(markups[_i][0]);

	markup_strip(text);
	ck_assert_str_eq(text, markups[_i][1] ? markups[_i][1] : markups[_i][0]);
	free(text);
}
END_TEST

/* Ids are saved, so they must stay the same. These are the ones that 1.1.0 gives. */
static const char *const alert_ids[][2] = {
	{ "'labels':{'a':'1','b':'2'}", "alert-e4ab31ce9d51136c|" },
	{ "'labels':{'b':'2','a':'1'}", "alert-e4ab31ce9d51136c|" },
	{ "'labels':{'a':'2','b':'1'}", "alert-e5a245ce9cc0514a|" },
	{ "'labels':{'a':'1'},'fingerprint':'A B'", "alert-fa95d9195a5f3fcb|" },
	{ "'labels':{'c':'3'},'fingerprint':'A B'", "alert-fa95d9195a5f3fcb|" },
	{ "'labels':{},'fingerprint':'0123456789abcdef0123456789abcdef'",
	  "alert-0123456789abcdef0123456789abcdef|" },
	{ "'labels':{},'fingerprint':'0123456789abcdef0123456789abcdef0'",
	  "alert-302919e9eca8e176|" },
};

START_TEST(an_alerts_id_comes_from_its_fingerprint_or_else_its_labels)
{
	begin("", "");
	POST(NULL,
	     json_body("{'receiver':'lcd','alerts':[{'status':'firing',%s}]}", alert_ids[_i][0]));
	ck_assert_str_eq(list_messages("id"), alert_ids[_i][1]);
}
END_TEST

void add_sender_tests(TCase *tests)
{
	tcase_add_loop_test(tests, an_alerts_id_comes_from_its_fingerprint_or_else_its_labels, 0,
			    COUNT(alert_ids));
	tcase_add_loop_test(tests, a_status_means_what_its_sender_meant, 0, COUNT(updates));
	tcase_add_loop_test(tests, a_notice_keeps_its_severity_and_its_text, 0, COUNT(notices));
	tcase_add_loop_test(tests, a_bad_webhook_is_refused_by_name, 0, COUNT(refusals));
	tcase_add_test(tests, two_senders_of_one_kind_can_be_named);
	tcase_add_loop_test(tests, only_the_start_of_a_long_body_is_read, 0, COUNT(long_bodies));
	tcase_add_loop_test(tests, a_long_json_string_loses_its_middle, 8, 31);
	tcase_add_loop_test(tests, the_first_page_says_what_and_where_once_each, 0,
			    COUNT(wordings));
	tcase_add_loop_test(tests, markup_goes_and_what_resembles_it_stays, 0, COUNT(markups));
}
