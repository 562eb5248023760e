"""The HTTP API, with Python, curl, promtool and a real Alertmanager."""
import http.client
import json
import time

from harness import TIMEOUT, SOURCE, Case, free_port, main, needs, until


class Http(Case):
    def setUp(self):
        super().setUp()
        self.http = free_port()
        self.url = f"http://127.0.0.1:{self.http}"
        self.daemon = self.start(f"HttpPort={self.http}\nHttpHost=panel.example\nWaitTime=2")
        self.daemon.status()

    def open(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.http, timeout=TIMEOUT)
        self.addCleanup(connection.close)
        if isinstance(body, (dict, list)):
            body, headers = json.dumps(body), {"Content-Type": "application/json", **headers}
        connection.request(method, path, body, headers)
        return self.enterContext(connection.getresponse())

    def call(self, *arguments, **headers):
        response = self.open(*arguments, **headers)
        return response.status, json.loads(response.read())

    def test_messages_are_accepted_as_plain_text_json_text_and_json_rows(self):
        for path, body, text in (("a", "two\r\nlines é\n".encode(), "two                 \nlines é"),
                                 ("a?row=4&bar=100", b"x", "x " + "█" * 18),
                                 ("a", {"rows": ["r1", "r\0\n2"], "ttl": 99}, "r  2                \n" + " " * 20),
                                 ("b%2Fc", {"text": "-id x\nhide", "priority": "alert"}, "-id x")):
            self.assertEqual(self.call("PUT", "/api/messages/" + path, body), (200, {"ok": True}))
            self.daemon.await_text(text)
        self.assertEqual([message["id"] for message in self.call("GET", "/api/status")[1]["messages"]], ["a", "b/c"])
        self.call("DELETE", "/api/messages/b%2Fc")
        until(lambda: self.call("GET", "/api/snapshot")[1]["rows"][0].rstrip() == "r1")

    def listed(self, member):
        return [message[member] for message in self.daemon.status()["messages"]]

    def test_the_id_may_be_in_the_query(self):
        for name, body in ((".", b"x"), ("..", {"text": "x", "id": "other"}), ("a%26b", b"x")):
            self.assertEqual(self.call("PUT", "/api/messages?id=" + name, body)[0], 200)
        self.assertEqual(self.listed("id"), [".", "..", "a&b"])
        self.assertEqual(self.call("PUT", "/api/messages", b"x")[1]["field"], "id")
        for path, status in (("?id=..", 200), ("?id=", 200), ("/", 404)):
            self.assertEqual(self.call("DELETE", "/api/messages" + path)[0], status)
        self.assertEqual(self.listed("id"), [".", "a&b"])
        self.call("DELETE", "/api/messages")
        self.assertEqual(self.listed("id"), [])

    def test_a_notification_is_taken_wherever_ntfys_clients_send_it(self):
        for method in ("PUT", "POST"):
            for path in ("/api", "/api/", "/api/notify", "/api/notify/", "/api/notify/" + "t" * 64):
                body = {"topic": "t", "message": method + path, "padding": "x" * 1500000}
                self.assertEqual(self.call(method, path, body), (200, {"ok": True}))
                self.assertIn(method + path, self.listed("text"))

    def test_a_path_may_end_in_a_slash(self):
        for request in (("GET", "/api/status/"), ("GET", "/metrics/"), ("PUT", "/api/light/?light=auto"), ("POST", "/api/ack/"),
                        ("POST", "/message/", b"x"), ("POST", "/api/alertmanager/", {"alerts": []})):
            self.assertEqual(self.open(*request).status, 200, request)
        for path in ("/api/status//", "/api/statusx", "/api/notifyx", "/api/keys/"):
            self.assertEqual(self.open("POST", path).status, 404, path)

    def test_a_get_notifies_only_with_the_token(self):
        status, error = self.call("GET", "/api/notify?title=Window&token=")
        self.assertEqual((status, "set TokenFile=" in error["error"], self.listed("text")), (403, True, []))
        self.daemon.stop()
        (self.folder / "token").write_text("s3cret+word")
        self.daemon = self.start(f"HttpPort={self.http}\nTokenFile={self.folder}/token\nReportLevel=5")
        self.daemon.status()
        for method, query, status in (("GET", "", 401), ("GET", "&token=s3cret", 401), ("GET", "?token=s3cret+word", 401),
                                      ("HEAD", "&token=s3cret+word", 405)):
            self.assertEqual(self.open(method, "/api/notify?title=Window" + query).status, status, query)
        self.assertEqual(self.listed("text"), [])
        self.assertEqual(self.call("GET", "/api/notify?title=Window&token=s3cret+word")[0], 200)
        self.assertEqual(self.listed("text"), ["Window"])
        # A trusted peer's mistyped URL is taken, but for the token in it.
        for path in ("/api/notify?title=Door?token=s3cret+word", "/api/messages/a&token=s3cret+word"):
            self.assertEqual(self.call("POST", path, b"x")[0], 200)
        self.assertNotIn("s3cret", self.daemon.output() + self.daemon.ask("status") + self.daemon.ask("history"))

    def test_errors_name_the_field_and_change_nothing(self):
        put = ("PUT", "/api/messages/a")
        for request, status, field in (
                ((*put, {"rows": 5}), 400, "rows"), ((*put, {"rows": ["a", True]}), 400, "rows"),
                ((*put, {"rows": ["a"] * 5}), 400, "rows"), ((*put, {"text": [5]}), 400, "text"), ((*put, {}), 400, "text"),
                ((*put, {"text": "x", "ttl": -1}), 400, "ttl"), ((*put, {"text": "x", "ttl": [1]}), 400, "ttl"),
                ((*put, {"text": "x", "priority": "loud"}), 400, "priority"), ((*put, {"txet": "x"}), 400, "txet"),
                ((*put, ["x"]), 400, "body"), ((*put, "x" * 9000), 400, "text"), ((*put, "x" * 300000), 413, "body"),
                (("PUT", "/api/messages/a%20b", "x"), 400, "id"), (("GET", "/api/snapshot?display=x"), 404, "display"),
                (("GET", "/nothing"), 404, "path"), (("POST", "/api/status"), 405, "method"),
                (("POST", "/api/alertmanager", {"alerts": [{"status": "odd"}]}), 400, "status")):
            code, error = self.call(*request)
            self.assertEqual((code, error["field"]), (status, field), error)
            self.assertIn(field, error["error"])
        self.assertEqual(self.daemon.status()["messages"], [])

    def test_other_origins_and_hosts_get_403(self):
        for headers, status in (({"Origin": self.url}, 200), ({"Host": "localhost"}, 200), ({"Host": "[::1]:80"}, 200),
                                ({"Host": "Panel.example:8080"}, 200), ({"Origin": "http://elsewhere.example"}, 403),
                                ({"Origin": "null"}, 403), ({"Origin": "http://127.0.0.1:1"}, 403),
                                ({"Sec-Fetch-Site": "cross-site"}, 403),
                                ({"Host": "elsewhere.example", "Origin": "http://elsewhere.example"}, 403)):
            self.assertEqual(self.call("GET", "/api/status", **headers)[0], status, headers)

    def test_the_event_stream_reports_each_new_frame(self):
        stream = self.open("GET", "/api/events")
        self.assertEqual(stream.readline(), b"event: status\n")
        for text in ("one", "two"):
            self.daemon.tell("show " + text)
            until(lambda: f'"rows":["{text}'.encode() in stream.readline())
        self.assertEqual(self.daemon.stop(), 0, self.daemon.output())

    def test_the_event_stream_reports_a_change_that_draws_nothing(self):
        peer, stream = self.daemon.connect().show("x"), self.open("GET", "/api/events")
        peer.await_event("listen s")
        for name in ("first", "second", "third"):
            peer.do("client_set -name " + name)
            until(lambda: name.encode() in stream.readline())

    def test_a_quiet_stream_gets_pings_with_the_time(self):
        stream, times = self.open("GET", "/api/events"), [time.time()]
        for _ in range(2):
            until(lambda: stream.readline() == b"event: ping\n")
            times.append(json.loads(stream.readline().removeprefix(b"data: "))["time"])
        self.assertEqual(sorted(times), times)
        self.assertLessEqual(times[-1], time.time() + 0.001)

    def test_the_65th_stream_is_told_why_it_is_refused(self):
        self.assertEqual({self.open("GET", "/api/events").status for _ in range(64)}, {200})
        self.assertEqual(self.call("GET", "/api/events"),
                         (503, {"error": "too many live views (limit 64); close one", "field": "path"}))

    def test_closed_streams_do_not_count_against_the_limit(self):
        for _ in range(100):
            connection = http.client.HTTPConnection("127.0.0.1", self.http, timeout=TIMEOUT)
            connection.request("GET", "/api/events")
            with connection.getresponse() as stream:
                self.assertEqual(stream.status, 200)
            connection.close()

    def test_a_posted_key_opens_the_menu(self):
        self.call("POST", "/api/keys/Escape")
        self.daemon.await_text("LCDproc Menu")

    def test_several_alerts_rotate_until_they_are_resolved(self):
        body = json.loads((SOURCE / "tests/fuzz/seeds/json/alerts").read_text())
        self.daemon.tell("show all quiet")
        self.call("POST", "/api/alertmanager", body)
        for text in ("DiskFull", "HostDown", "DiskFull"):
            self.daemon.await_text(text)
        for alert in body["alerts"]:
            alert["status"] = "resolved"
        self.call("POST", "/api/alertmanager", body)
        self.daemon.await_text("all quiet")

    @needs("promtool")
    def test_metrics_pass_promtool(self):
        self.daemon.tell("show x")
        metrics = self.open("GET", "/metrics").read().decode()
        self.assertIn('\nlcdmux_display_online{display="hd44780"} 1\n', metrics)
        self.assertIn("\nlcdmux_messages 1\n", metrics)
        result = self.run_program("promtool", "check", "metrics", input=metrics)
        self.assertEqual(result.returncode, 0, result.stderr)


main()
