"""Monitoring tools: the real Alertmanager and Apprise, and the bodies of the others."""
import base64
import json
import re
import shlex
import urllib.parse

from harness import LCDCTL, SOURCE, Case, free_port, http_request, main, needs, until

TOKEN = "s3cret+word"
PAGE = (SOURCE / "docs/monitors.md").read_text()
FORM = "application/x-www-form-urlencoded"


def recipe(tool):
    """The first code block under the tool's heading."""
    return re.search(rf"(?s)## {tool}\n.*?```\w*\n(.*?)```", PAGE)[1]


def fill(template, **values):
    """Replaces the placeholders of Gatus, Healthchecks or Proxmox."""
    template = re.sub(r"\{\{#if fields.job-id\}\}(.*?)\{\{/if\}\}", r"\1" if values.get("job") else "", template)
    return re.sub(r"\[([A-Z_]+)\]|\$([A-Z_]+)|\{\{ (?:escape |fields\.)?(\w+)(?:-id)? \}\}",
                  lambda match: values[match[match.lastindex]], template)


def kuma(status, msg):
    return {"heartbeat": {"monitorID": 3, "status": status, "msg": msg}, "monitor": {"id": 3, "name": "web_1"},
            "msg": f"[web_1] [🔴 Down] {msg}"}


def alert(number, **annotations):
    return {"status": "firing", "fingerprint": f"{number:016x}", "labels": {"alertname": f"A{number}"},
            "annotations": annotations}


class Monitors(Case):
    def setUp(self):
        super().setUp()
        self.http = ("127.0.0.1", free_port())
        self.address = "%s:%d" % self.http
        (self.folder / "token").write_text(TOKEN)
        self.environment["no_proxy"] = "*"
        self.start_daemon()

    def start_daemon(self, display="ConnectionType=sim"):
        self.daemon = self.start(f"HttpPort={self.http[1]}\nTokenFile=token\nStateFile=state", display)
        self.daemon.status()

    def post(self, body, path="/api/notify", kind="application/json", status=200, **headers):
        body = body if isinstance(body, (str, bytes)) else json.dumps(body)
        body = body.encode() if isinstance(body, str) else body
        code, answer = http_request(self.http, "POST", path, body, **{"Content-Type": kind, **headers})
        self.assertEqual(code, status, answer)
        return json.loads(answer)

    def messages(self):
        return [(message["priority"], message["text"]) for message in self.daemon.status()["messages"]]

    def counts(self):
        return tuple(self.daemon.status()["alerts"].values())

    def test_each_kind_of_notice(self):
        slack = {"text": "*nas*: pool &lt;tank&gt; is <https://nas/x|degraded>"}
        for body, path, kind, expected in (
                ("50% & `more`\n", "/api/notify", FORM, ("info", "50% & more")),
                ("a=b", "/api/notify?title=T&priority=Alert", "text/plain", ("alert", "T\na=b")),
                ("Tür".encode("utf-16"), "/api/notify", "text/plain", ("info", "Tür")),
                ('{"message": 21.5}', "/api/notify", FORM, ("info", "21.5")),
                ("message=Door+%C3%B6pen&title=Hall&target=x", "/api/notify", FORM, ("info", "Hall\nDoor öpen")),
                ({"monitor": None, "heartbeat": None, "msg": "Testing"}, "/api/notify", "", ("info", "Testing")),
                (slack, "/api/notify", "", ("info", "nas: pool <tank> is degraded")),
                (urllib.parse.urlencode({"payload": json.dumps(slack)}), "/api/notify", FORM,
                 ("info", "nas: pool <tank> is degraded")),
                ({"title": "T", "message": "# T\n\n\n**b**", "priority": 7, "extras": {"a": [1]}, "alerts": [1]},
                 "/message?token=x", "", ("info", "T\nb")),
                ("title=T&message=b&priority=8", "/message", FORM, ("alert", "T\nb")),
                ({"title": "T", "priority": "P1", "ttl": 9}, "/message", "", ("info", "T")),
                ({"message": "é" * 9000}, "/message", "", ("info", "é" * 255))):
            self.assertIsInstance(self.post(body, path, kind), dict)
            self.assertEqual([(priority, text[:255]) for priority, text in self.messages()], [expected])
            self.assertLessEqual(self.daemon.status()["messages"][0]["ttl"], 600)
            self.daemon.tell("hide -all")

    @needs("curl")
    def test_a_multipart_form(self):
        self.run_program("curl", f"{self.address}/message", "-F", "title=my title", "-F", "message=a\nb", "-F", "priority=9")
        self.assertEqual(self.messages(), [("alert", "my title\na\nb")])

    def test_a_repeat_replaces_a_problem_and_a_recovery_clears_it(self):
        gatus = recipe("Gatus").split("body: |")[1]
        for bodies, text in (
                ([kuma(0, "refused"), kuma(0, "timeout"), kuma(1, "200 - OK")], "web_1\nDown: timeout"),
                ([kuma(2, "slow"), kuma(0, ""), kuma(3, "")], "web_1\nDown: [web_1] [🔴 Down]"),
                ([fill(gatus, ENDPOINT_GROUP="core", ENDPOINT_NAME="my site", ALERT_DESCRIPTION="check failed",
                       ALERT_TRIGGERED_OR_RESOLVED=status) for status in ("TRIGGERED", "TRIGGERED", "RESOLVED")],
                 "my site\nis down check failed"),
                ([fill(recipe("Healthchecks"), CODE="31365bce", NAME_JSON='"db"', STATUS=status)
                  for status in ("down", "down", "up")], "db\nis down"),
                ([{"id": 7, "status": "down", "title": "a"}] * 2 + [{"id": "7", "status": "OK"}], "a")):
            self.post(bodies[0])
            self.post(bodies[1])
            self.assertEqual(self.messages(), [("alert", text)])
            self.assertAlmostEqual(self.daemon.status()["messages"][0]["ttl"], 25 * 3600, delta=60)
            self.post(bodies[2])
            self.assertEqual(self.messages(), [])

    def test_only_its_own_success_ends_a_proxmox_jobs_failure(self):
        for job, severity, title in (("a", "error", "A failed"), ("b", "error", "B failed"), ("b", "info", "B done"),
                                     ("", "unknown", "SMART error"), ("", "unknown", "Cron mail")):
            self.post(fill(recipe("Proxmox"), job=job, hostname="pve", severity=severity, title=title))
        self.assertEqual(self.messages(),
                         [("alert", "A failed"), ("info", "B done"), ("alert", "SMART error"), ("alert", "Cron mail")])

    def test_grafana_on_either_route(self):
        grafana = {"receiver": "lcd", "orgId": 1, "groupKey": "{}:{}", "truncatedAlerts": 0, "state": "alerting",
                   "title": "[FIRING:1]", "message": "**Firing**"}
        for number, path in enumerate(("/api/notify", "/api/alertmanager?token=x")):
            self.post({**grafana, "alerts": [{**alert(number, message="**91%** &gt; 90"), "values": {"B": 91}}]}, path)
            self.assertEqual(self.messages(), [("alert", f"A{number}\n91% > 90")])

    def test_a_bad_body_is_refused_and_changes_nothing(self):
        for body, kind in (({"note": "x"}, ""), ({"id": 1, "message": " "}, ""), ("note=x", FORM), ("", "")):
            self.assertIn("title, subject, message", self.post(body, kind=kind, status=400)["error"])
        self.assertIn("not valid JSON", self.post('{"message": "a"b"}', status=400)["error"])
        self.assertEqual(self.post({"message": "x", "ttl": "soon"}, status=400)["field"], "ttl")
        for ending in (",]}", "]", '],"x"}', " {}]}", ",7]}"):
            self.post('{"alerts":[' + json.dumps(alert(1)) + ending, "/api/alertmanager", status=400)
        self.assertIn("4096 KiB", self.post("x" * 4200000, status=413)["error"])
        self.assertEqual(self.messages(), [])

    def test_ntfys_headers_and_a_named_charset(self):
        for prefix in ("", "X-"):
            self.post("Диск".encode("cp1251"), kind="text/plain; charset=windows-1251",
                      **{prefix + "Title": "RAID", prefix + "Priority": "4"})
            self.assertEqual(self.messages(), [("alert", "RAID\nДиск")])
            self.daemon.tell("hide -all")
        self.post("Диск".encode("koi8-r"), "/api/messages/a", "text/plain; charset=KOI8-R")
        self.assertIn("klingon", self.post("x", "/api/messages/a", "text/plain; charset=klingon", 400)["error"])
        self.assertEqual(self.messages(), [("info", "Диск")])

    def test_a_problem_over_http_and_its_lines_in_the_log(self):
        self.post({"rows": ["", ""], "severity": "warn", "ttl": "1d"}, "/api/messages/a")
        self.assertEqual(self.messages(), [("alert", "a\n")])
        self.post({"severity": "ok"}, "/api/messages/a")
        self.post({"text": "x\ny"}, "/api/messages/b?severity=crit")
        self.post({"rows": ["up"], "severity": "ok"}, "/api/messages/b")
        self.post({"message": "only a notice"})
        self.assertEqual([event["event"] for event in json.loads(http_request(self.http, path="/api/history")[1])["events"]],
                         ["began", "ended", "began", "ended", "began"])
        self.daemon.await_log("[hd44780] problem b ended, critical: x y\n")
        self.post({"groupKey": "g", "alerts": [alert(n) for n in range(50)]})
        self.assertIn("problem a began, warning: a", self.daemon.output())
        self.assertNotIn("notice", self.daemon.output())
        self.assertLess(self.daemon.output().count(" problem "), 15)

    def test_gotifys_clients_get_a_token_of_their_kind_and_a_version(self):
        command = re.search(r"(echo .*) \| sudo tee", PAGE)[1]
        self.assertRegex(self.run_program("sh", "-c", command).stdout, r"\AA[A-Za-z0-9]{14}\n\Z")
        status, body = http_request(self.http, path="/version", Via="a proxy")
        self.assertEqual((status, sorted(json.loads(body))), (200, ["buildDate", "commit", "version"]))
        self.assertEqual(http_request(self.http, path="/api/history", Via="a proxy")[0], 401)

    def test_the_token_may_come_in_four_ways_and_is_never_logged(self):
        def post(query="", status=200, **headers):
            self.post("x", "/message" + query, "text/plain", status, Via="a proxy", **headers)

        for word, status in ((TOKEN, 200), ("wrong", 401), ("", 401)):
            post(status=status, Authorization="Bearer " + word)
            post(status=status, Authorization="Basic " + base64.b64encode(f"any:{word}".encode()).decode())
            post(status=status, **{"X-Gotify-Key": word})
            post("?token=" + word, status)
        post("?token=" + TOKEN, 403, Origin="http://elsewhere.example")
        post(f"?ttl=60?token={TOKEN}", 400, **{"X-Gotify-Key": TOKEN})
        self.daemon.await_log("ttl must be")
        self.assertNotIn("s3cret", self.daemon.output())

    @needs("apprise")
    def test_apprise(self):
        commands = recipe("Apprise").replace("192.168.1.20:13680", self.address).splitlines()
        documented, failure, success = map(shlex.split, commands)
        for command, expected in ((failure, [("alert", "Backup\nDisk full")]), (success, [])):
            self.assertEqual(self.run_program(*command).returncode, 0)
            self.assertEqual(self.messages(), expected)
        for command, expected in (
                (documented, ("info", "Backup\nDone in 4 min")),
                ([*documented, "-n", "failure", "-i", "markdown", "-b", "**sda** full"], ("alert", "Backup\nsda full")),
                ([*documented[:-1], f"gotify://{self.address}/word?priority=high"], ("alert", "Backup\nDone in 4 min")),
                ([*documented[:-1], f"form://{self.address}/api/notify"], ("info", "Backup\nDone in 4 min"))):
            self.assertEqual(self.run_program(*command).returncode, 0)
            self.assertEqual(self.messages(), [expected])
            self.daemon.tell("hide -all")

    def start_alertmanager(self, ttl=200):
        """With the documented receiver, and shorter intervals. Returns a function that posts to its API."""
        address = ("127.0.0.1", free_port())
        (folder := self.folder / str(address[1])).mkdir()
        (settings := folder / "alertmanager.yml").write_text(
            recipe("Alertmanager").replace("192.168.1.20:13680", self.address).replace("10s", "500ms").replace("1m", "1s")
            .replace("ttl=200", f"ttl={ttl}"))
        self.spawn("prometheus-alertmanager", f"--config.file={settings}", f"--storage.path={folder}",
                   "--web.listen-address=%s:%d" % address, "--cluster.listen-address=")

        def post(path, body):
            try:
                return http_request(address, "POST", "/api/v2/" + path, json.dumps(body),
                                    **{"Content-Type": "application/json"})[0] == 200
            except ConnectionError:
                return False

        return lambda path, body: until(lambda: post(path, body))

    @staticmethod
    def raised(name, instance, severity="warning", **more):
        return {"labels": {"alertname": name, "instance": instance, "severity": severity},
                "annotations": {"message": "97% used", "runbook": "x" * 800}, "startsAt": "2020-01-01T00:00:00Z", **more}

    @staticmethod
    def silence(label, value):
        return {"matchers": [{"name": label, "value": value, "isRegex": False}], "createdBy": "a test", "comment": "x",
                "startsAt": "2020-01-01T00:00:00Z", "endsAt": "2100-01-01T00:00:00Z"}

    def events(self):
        return [(event["event"], event["text"].split()[1]) for event in json.loads(self.daemon.ask("history"))["events"]]

    @needs("prometheus-alertmanager")
    def test_two_alertmanagers_leave_each_other_alone(self):
        home, office = self.start_alertmanager(), self.start_alertmanager()
        # A first webhook may have only the first alert. With the shared one first, a count of 3 means that both have sent it.
        home("alerts", [self.raised("Full", "both"), self.raised("Full", "home")])
        office("alerts", [self.raised("Full", "both", startsAt="2020-01-01T01:00:00Z"), self.raised("Full", "office")])
        until(lambda: self.counts()[0] == 3, self.messages)
        home("alerts", [self.raised("Full", name, endsAt="2020-01-02T00:00:00Z") for name in ("both", "home")])
        until(lambda: self.counts()[0] == 2, self.messages)
        self.assertEqual(self.events()[3:], [("ended", "home")])

    @needs("prometheus-alertmanager")
    def test_the_panel_is_right_after_a_reboot_and_a_silence_of_a_whole_group(self):
        post = self.start_alertmanager(ttl=4)
        post("alerts", [self.raised("Full", "a")])
        until(self.messages)
        self.daemon.stop()
        (self.folder / "state").unlink()
        self.start_daemon()
        until(self.messages)
        post("silences", self.silence("alertname", "Full"))
        until(lambda: not self.messages())
        self.assertEqual(self.events()[-1], ("expired", "a"))

    @needs("prometheus-alertmanager")
    def test_a_storm_from_alertmanager_leaves_nothing_stale(self):
        post = self.start_alertmanager()
        post("alerts", [self.raised("DiskFull", f"n{n}") for n in range(999)])
        until(lambda: self.counts() == (999, 0, 743), self.counts)
        post("alerts", [self.raised("Fire", "db1", "critical")])
        self.daemon.await_text("Fire                \ndb1                 \n97% used            \n            ! 1/1000")
        post("alerts", [self.raised("DiskFull", f"n{n}") for n in range(999, 1200)])
        until(lambda: self.counts()[0] == 1201, self.counts)
        post("alerts", [self.raised("DiskFull", f"n{n}", endsAt="2020-01-02T00:00:00Z") for n in range(1200)])
        until(lambda: self.counts() == (1, 0, 0), self.counts)

    @needs("prometheus-alertmanager")
    def test_a_silenced_alert_leaves_and_an_acknowledged_one_stays_low_over_a_restart(self):
        post = self.start_alertmanager()
        post("alerts", [self.raised("Full", "a", "critical"), self.raised("Full", "b")])
        self.daemon.await_text("1/2")
        self.assertEqual(self.run_program(LCDCTL, "-a", self.port, "ack", "--all").returncode, 0)
        self.daemon.stop()
        self.start_daemon()
        post("silences", self.silence("instance", "b"))
        until(lambda: self.messages() == [("info", "Full\na\n97% used")], self.messages)
        self.assertIn("1 firing, 1 acknowledged, 0 left out", self.run_program(LCDCTL, "-a", self.port, "status").stdout)
        self.assertIn("\nlcdmux_alerts_acknowledged 1\n", http_request(self.http, path="/metrics")[1])

    def use_state_file(self, name):
        """Dates the file far in the future, so that no time has passed for its ttl. Returns what is expected of it."""
        self.daemon.stop()
        (self.folder / "state").write_text(re.sub(r'"time":[\d.]+', '"time":9e9', (SOURCE / f"tests/states/{name}.json")
                                                  .read_text().replace('"boot_id":"', '"boot_id":"other')))
        return json.loads((SOURCE / f"tests/states/{name}-expected.json").read_text())

    def test_a_state_file_of_format_2_opens_whole(self):
        """The file and the expected status were both written by the daemon of commit 84857cd."""
        expected = self.use_state_file(2)
        for _ in range(2):  # the second time, it has been saved in the present format
            self.start_daemon("ConnectionType=sim\nBacklight=yes")
            status = self.daemon.status()
            messages = [[*(message[name] for name in ("id", "priority", "text", "acknowledged")), round(message["ttl"] or 0, -3)]
                        for message in status["messages"]]
            self.assertEqual({"messages": messages, "alerts": status["alerts"], "light": status["displays"][0]["light"]},
                             expected)
            self.daemon.stop()
            self.assertEqual(json.loads((self.folder / "state").read_text())["format"], 3)

    def test_a_state_file_of_format_1_opens_whole(self):
        """The file and the expected status and rows were all written by the daemon of commit 6e5575b."""
        expected = self.use_state_file(1)
        for _ in range(2):  # the second time, it has been saved in the present format
            self.start_daemon()
            messages = self.daemon.status()["messages"]
            self.assertEqual([[message[name] for name in ("id", "priority", "text")] for message in messages],
                             expected["messages"])
            self.assertEqual([round(message["ttl"] or 0, -3) for message in messages], [0, 5000, 0, 0, 90000])
            self.daemon.stop()
        self.start_daemon()
        self.daemon.tell("hide -id alert-0123456789abcdef")
        until(lambda: self.daemon.rows() == expected["rows"], self.daemon.rows)


main()
