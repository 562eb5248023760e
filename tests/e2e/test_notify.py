"""The forms in which tools send to /api/notify: labels, files, headers and pointers."""
import email.header
import gzip
import json
import re
import subprocess

from harness import LCDCTL, SOURCE, Case, free_port, http_request, main, needs

TOKEN = "s3cret"
PAGE = (SOURCE / "docs/monitors.md").read_text()
JSON = {"Content-Type": "application/json"}
MULTIPART = {"Content-Type": "multipart/form-data; boundary=b"}
JPEG = b"\xff\xd8\xff\xe0\0\x10JFIF\0" + bytes(range(256)) * 40
ALARM = {"n": 7, "alarm": {"name": "Leak", "state": "triggered", "wet": True, "a/b": "x", "rooms": ["hall", 2], "none": None}}


def form(*parts):
    """Each part is the rest of its headers, from its name on, and its content."""
    return b"".join(b"--b\r\nContent-Disposition: form-data; name=%s\r\n\r\n%s\r\n" % part for part in parts) + b"--b--\r\n"


class Notify(Case):
    def setUp(self):
        super().setUp()
        self.http = ("127.0.0.1", free_port())
        (self.folder / "token").write_text(TOKEN)
        self.environment["no_proxy"] = "*"
        self.daemon = self.start(f"HttpPort={self.http[1]}\nTokenFile=token", "ConnectionType=sim")
        self.daemon.status()

    def send(self, body, query="", headers={}, status=200, method="POST", path="/api/notify"):
        """Returns the error, if there is one."""
        body = json.dumps(body) if isinstance(body, (dict, list)) else body
        body = body.encode() if isinstance(body, str) else body
        code, answer = http_request(self.http, method, path + query, body, **headers)
        self.assertEqual(code, status, answer)
        return json.loads(answer).get("error")

    def messages(self):
        return [(message["severity"], message["text"]) for message in self.daemon.status()["messages"]]

    def assert_each_shows(self, *cases):
        """A case has the text or the severity and the text, and then the arguments of send()."""
        for expected, *request in cases:
            with self.subTest(expected=expected):
                self.daemon.tell("hide -all")
                self.send(*request)
                self.assertEqual(self.messages(), [expected if isinstance(expected, tuple) else ("info", expected)])

    def assert_each_is_refused(self, *cases):
        """A case has a pattern for the error, and then the arguments of send()."""
        self.daemon.tell("hide -all")
        for pattern, *request in cases:
            with self.subTest(pattern=pattern):
                self.assertRegex(self.send(*request, status=400), pattern)
                self.assertEqual(self.messages(), [])

    def test_text_that_is_labelled_as_json(self):
        texts = "Found new image", "[db] is down", "[1] done", '"db" is down', '["db"] is down', "{web} is down", "42"
        self.assert_each_shows(*((text, text, "", JSON) for text in texts), ("Tür\nzu", json.dumps("Tür\nzu"), "", JSON))
        self.assert_each_is_refused(*(("not valid JSON.*escaped", body, "", JSON)
                                      for body in ('{"message": "cut', "{message: 1}", '[{"message": "cut')))

    def test_files_are_skipped(self):
        picture, text = (b'"snapshot"; filename="a.jpg"\r\nContent-Type: image/jpeg', JPEG), (b'"message"', b"Failed")
        self.assert_each_shows(
            ("Failed", form(picture, text), "", MULTIPART),
            ("Failed", form(text, (b'"title"; filename="a"', JPEG), (b'"subject"\r\ncontent-type: image/svg+xml', b"<svg/>")),
             "", MULTIPART),
            ("log", form((b'"message"; filename="a.txt"', b"log")), "", MULTIPART),
            ("Д", form(picture, (b'"title"', b"\xc4")), "", {"Content-Type": "multipart/form-data; charset=cp1251; boundary=b"}),
            ("Leak", form((b'"payload"', json.dumps(ALARM).encode()), picture), "?title={/alarm/name}", MULTIPART),
            ("Person", JPEG, "", {"X-Filename": "a.jpg", "X-Message": "Person"}),
            ("Person", "a log", "", {"Filename": "a.txt", "Message": "Person"}),
            ("Person", JPEG, "?filename=a.jpg&message=Person"),
            ("Person", JPEG, "", {"Title": "Person"}),
            ("Person", "<svg/>", "?title=Person", {"Content-Type": "image/svg+xml"}),
            ("Person", "--b--", "?title=Person", MULTIPART),
            ("a.jpg", JPEG, "", {"Filename": "a.jpg"}),
            ("a log", "a log", "", {"Filename": "a.txt"}))
        self.assert_each_is_refused(
            ("not text.*X-Message", JPEG),
            ("no text.*X-Message", JPEG, "", {"Content-Type": "image/jpeg"}),
            ("no text.*X-Message", form(picture), "", MULTIPART),
            ("boundary", form(text), "", {"Content-Type": "multipart/form-data"}),
            ("CRLF", form(text).replace(b"\r", b""), "", MULTIPART),
            ("not text in cp1251", b"\x98", "?title=T", {"Content-Type": "text/plain; charset=cp1251"}),
            ("compressed with gzip", gzip.compress(b"x"), "?title=T", {"Content-Encoding": "gzip"}))

    def test_ntfys_headers(self):
        long = "Температура в подвале выше нормы уже два часа"
        self.assert_each_shows(
            ("Person\nDrive", "", "", {"X-Message": r"Person\nDrive"}),
            ("body", "body", "", {"X-Message": "header"}),
            ("Köln\nb", "b", "", {"Title": "=?UTF-8?B?S8O2bG4=?="}),
            ("In Köln am Rhein?", "", "", {"Message": "In =?iso-8859-1*de?q?K=F6ln_?= =?utf-8?Q?am?= Rhein?"}),
            *((long, "", "", {"Title": email.header.Header(long, charset).encode().replace("\n", "")})
              for charset in ("utf-8", "koi8-r")),
            *((word, "", "", {"Title": word})
              for word in ("=?klingon?B?eA==?=", "=?utf-8?B?e!A?=", "=?utf-8?X?a?=", "=?utf-8?B?eA")),
            (("critical", "T\nM"), "", "", {"t": "T", "m": "M", "p": "5"}),
            (("error", "T\nM"), "", "?t=T&m=M&prio=4"),
            (("critical", "b"), "b", "?priority=5"),
            (("error", "b"), "b", "?priority=4"),
            ("b", "b", "?priority=3"),
            ("b", {"message": "b", "priority": 5}),
            ("b", "b", "?priority=7", {}, 200, "POST", "/message"))

    def test_the_routes_of_ntfy_and_shelly(self):
        self.assert_each_shows(
            ("put", "put", "", {}, 200, "PUT"),
            (("critical", "wet"), {"topic": "notify", "message": "wet", "priority": 5}, "", {}, 200, "POST", "/api"),
            ("slash", "slash", "", {}, 200, "POST", "/api/notify/"),
            ("Window", None, f"?title=Window&token={TOKEN}", {}, 200, "GET"))
        self.daemon.tell("hide -all")
        for query in "", "&token=wrong":
            self.assertGreaterEqual(http_request(self.http, path="/api/notify?title=Window" + query)[0], 400)
        self.assertEqual(self.messages(), [])

    def test_json_as_people_and_other_writers_spell_it(self):
        self.assert_each_shows(
            (("critical", "web\nDown"), {"monitor": {"id": 3.0, "name": "web"}, "heartbeat": {"status": 0.0}}),
            (("critical", "x"), {"status": "Down!", "title": "x"}))
        self.daemon.tell("hide -all")
        for failure, recovery in (({"id": 7.0, "status": "down"}, {"id": 7, "status": "OK."}),
                                  ({"eventType": " health", "type": "A"}, {"eventType": "HEALTHRESTORED", "type": "A"})):
            self.send(failure)
            self.send(recovery)
            self.assertEqual(self.messages(), [])
        self.assert_each_is_refused(*(("before its JSON", body, "", JSON)
                                      for body in ('// a\n{"title": 1}', '```json\n{"title": 1}\n```')))

    def test_a_level_is_a_severity(self):
        self.assert_each_shows((("critical", "Warm"), {"level": "crit", "message": "Warm"}),
                               (("warning", "Warm"), {"level": "WARN", "status": "down", "message": "Warm"}),
                               (("error", "Warm"), {"level": "warn", "severity": "error", "message": "Warm"}),
                               ("Tank", {"level": 40, "message": "Tank"}))

    def test_blanks_round_an_id_or_an_option_do_not_count(self):
        for name in "backup ", "\tbackup\r\n", "backup\u00a0":
            self.send({"id": name, "status": "down", "ttl": " 5m\n", "display": "hd44780 "}, "?sender=nas+")
            self.assertEqual([message["id"] for message in self.daemon.status()["messages"]], ["notify-nas-backup"])
            self.send({"id": "backup", "status": "up"}, "?sender=nas")
            self.assertEqual(self.messages(), [])
        self.send({"id": " ", "status": "down", "title": "x"})
        self.assertLessEqual(self.daemon.status()["messages"][0]["ttl"], 600)

    def test_the_query_names_the_members(self):
        kuma = {"monitor": {"id": 3, "name": "web", "type": "dns"}, "heartbeat": {"status": 0, "msg": "timeout"}}
        alerts = {"groupKey": "g", "status": "firing", "alerts": [{"labels": {"site": "Oslo"}}]}
        self.assert_each_shows(
            ("Leak", ALARM, "?title=%7B/alarm/name%7D"),
            ("7: Leak {x} {/", ALARM, "?title={/n}:+{/alarm/name}+{x}+{/"),
            ("true x 2\nhall\n2", ALARM, "?title={/alarm/wet}+{/alarm/a~1b}+{/alarm/rooms/1}&text={/alarm/rooms}"),
            ("Leak", ALARM, "?title={/alarm/name}{/alarm/none}&message=in+{/room}"),
            ("Leak", [ALARM], "?title={/0/alarm/name}"),
            ("Leak", ALARM, "?title={/alarm/name}&priority={/alarm/name}"),
            ("{/b}", {"a": "{/b}", "b": "no"}, "?title={/a}"),
            ("b\na", {"title": "a", "message": "b"}, "?title={/message}&message={/title}"),
            ("kept", {"title": "kept"}, "?title={/name}"),
            ("x", "event=x", "?title={/event}", {"Content-Type": "application/x-www-form-urlencoded"}),
            ("end", {"a": " " * 16381 + "ends"}, "?message=" + "{/a}" * 1000),
            (("critical", "dns\nDown: timeout"), kuma, "?title={/monitor/type}"),
            (("critical", "Oslo"), alerts, "?title={/alerts/0/labels/site}&status={/status}"),
            ("Leak", ALARM, "?title={/alarm/name}" + "".join(f"&x{n}={{/n}}" for n in range(15))))
        self.daemon.await_log("no text at {/room}")

    def test_a_body_without_text_is_told_its_members(self):
        report = {"Data": {**{f"Count{n}": n for n in range(99)}, "Test": {"Result": "x"}, "ParsedResult": "Fatal"}}
        self.assert_each_is_refused(
            (r"no text; .*\?title=\{/alarm/name\}\. The members are \{/alarm/name\}, .*a~1b.*rooms/0.*\{/n\}.*none", ALARM),
            (r"no text at \{/alarm/nmae\}.*\{/alarm/name\}", ALARM, "?title=Alarm+{/alarm/nmae}"),
            (r"no text at \{/alarm\}", ALARM, "?title={/alarm}"),
            (r"are \{/Data/ParsedResult\}, \{/Data/Test/Result\}, \{/Data/Count0\}.*and more.*text/plain$", report),
            (r"\{/0/title\}", [{"title": "x"}], "", JSON),
            ("no text; send", "null", "", JSON),
            ("limit 16", ALARM, "?title={/alarm/name}" + "".join(f"&x{n}={{/n}}" for n in range(16))))

    @needs("curl")
    def test_the_manuals_pointers(self):
        command = re.search(r"(?s)```sh\n(curl -g .*?)```", PAGE)[1].replace("192.168.1.20:13680", "%s:%d" % self.http)
        for state, expected in (("triggered", [("critical", "Leak")]), ("cleared", [])):
            self.run_program("sh", "-c", command.replace("triggered", state))
            self.assertEqual(self.messages(), expected)
        query = re.search(r"## Duplicati\n[^?]*(\?.*)", PAGE)[1]
        for result, expected in (("Error", [("error", "My photos\nBackup: Error")]), ("Success", [])):
            self.send({"Data": {"ParsedResult": result}, "Extra": {"backup-name": "My photos"}}, query)
            self.assertEqual(self.messages(), expected)

    def test_a_recovery_on_another_connection_replaces_its_failure(self):
        self.send({"status": "PROBLEM", "message": "disk is CRITICAL"})
        self.send({"status": "RECOVERY", "message": "disk is OK"})
        self.assertEqual(self.messages(), [("info", "disk is OK")])

    def test_four_of_five_senders_do_not_end_an_alert(self):
        for status, senders, left in (("firing", range(5), 1), ("resolved", range(1, 5), 1), ("resolved", [0], 0)):
            for n in senders:
                self.send({"externalURL": f"http://am{n}",
                           "alerts": [{"status": status, "fingerprint": "ab", "labels": {}, "startsAt": str(n)}]})
            self.assertEqual(len(self.messages()), left)

    def test_sonarr(self):
        health = {"eventType": "Health", "level": "error", "type": "ClientCheck", "message": "No client"}
        for instance in {}, {"instanceName": "Radarr"}:
            self.send({**health, **instance})
        self.assertEqual(self.messages(), [("error", "No client"), ("error", "Radarr\nNo client")])
        self.send({**health, "eventType": "HealthRestored"})
        self.assertEqual(self.messages(), [("error", "Radarr\nNo client")])
        self.assert_each_shows(("Test: X", {"eventType": "Test", "series": {"title": "X"}}),
                               ("Radarr\nGrab: X", {"eventType": "Grab", "instanceName": "Radarr", "movie": {"title": "X"}}),
                               ("Test", {"eventType": "Test"}),
                               ("X", {"eventType": "Test", "series": {"title": "X"}}, "?message={/series/title}"),
                               (("warning", "Hot"), {"eventType": "sensor", "type": "warning", "title": "Hot"}))

    def test_influxdb_has_a_problem_for_each_series(self):
        for level, place, value in ("crit", "shed", 1), ("warn", "cellar", 2), ("ok", "shed", 3):
            self.send({"_check_id": "05a5", "_check_name": "Freezer", "_level": level, "_message": f"{place} is {level}",
                       "_time": str(value), "place": place, "value": value})
        self.assertEqual(self.messages(), [("warning", "Freezer\ncellar is warn")])

    def test_a_title_shows_once_and_a_link_not_at_all(self):
        link = "https://beszel.example/system/nas"
        self.assert_each_shows(
            ("nas is down 🔴", {"title": "nas is down 🔴", "message": f"nas is down \n\n{link}"}),
            ("⚠️ Disk full\n91%", {"title": "⚠️ Disk full", "message": f"**disk full.**\n{link}\n91%"}),
            ("nas is up ✅", f"nas is up ✅\n\nnas is up \n\n{link}", "", JSON),
            ("5\n-5", {"title": "5", "message": "-5"}),
            ("nas\nnas is down", {"title": "nas", "message": "nas is down"}),
            (f"Site down\n{link}", {"title": "Site down", "message": link}),
            *((text, text) for text in (f"Down:\n{link}\n{link}2", f"Down\n{link} gives 500", "a\n  b")),
            (("error", "A\nFull"),
             {"alerts": [{"status": "firing", "labels": {"alertname": "A"}, "annotations": {"summary": f"Full\n{link}"}}]}))

    def test_follow_passes_over_a_label(self):
        def follow(line, limit="122"):
            result = subprocess.run([LCDCTL, "-a", str(self.port), "follow", "--bar", "-", "--max", limit, ""],
                                    input=line, env=self.environment, capture_output=True, text=True)
            return result.stderr

        for line in "Core 1:  +61.0°C  (high = +80.0°C)", "1: 61", "61% eta: 5":
            self.daemon.tell("hide -all")
            self.assertEqual(follow(line), "")
            self.daemon.await_text("█" * 10 + " " * 10)
        self.assertEqual(follow("Disk 2: 512 GB used", "2T"), "")
        self.daemon.await_text("█" * 5 + " " * 15)
        for line in "Core 1: N/A", "1: off":
            self.assertIn("no number", follow(line))


main()
