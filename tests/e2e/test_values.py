"""Values and pages through every way in, and the values file."""
import json
import os
import random
import re
import signal
import subprocess
import time
from urllib.parse import quote

from harness import LCDCTL, SOURCE, TIMEOUT, Case, free_port, http_request, main, needs, until

HOSTILE = ['a"b\\c', "<script>f()</script>", "$(touch ran)`touch ran`", "%s%n{text}", "x\"} 1 #", "-warn 'é/ü'"]


class ValuesCase(Case):
    def setUp(self):
        super().setUp()
        self.http, self.path = ("127.0.0.1", free_port()), self.folder / "values.json"
        self.environment.update(LCDMUX_ADDRESS=f"localhost:{self.port}", STATE_DIRECTORY=str(self.folder))
        self.start_daemon()

    def start_daemon(self, server=""):
        self.daemon = self.start(f"HttpPort={self.http[1]}\n{server}")
        self.daemon.status()

    def values(self, member="text"):
        return {value["label"]: value[member] for page in self.daemon.status()["pages"] for value in page["values"]}

    def await_values(self, expected, member="text"):
        until(lambda: self.values(member) == expected, lambda: self.values(member))

    def request(self, method, path, body=None, code=200, **headers):
        status, reply = http_request(self.http, method, "/api/pages/" + path, body, **headers)
        self.assertEqual(status, code, reply)
        return json.loads(reply)

    def lcdctl(self, *arguments, code=0, **options):
        result = self.run_program(LCDCTL, *arguments, **options)
        self.assertEqual(result.returncode, code, result.stderr)
        return result.stdout + result.stderr

    def metrics(self):
        return http_request(self.http, path="/metrics")[1]


class Ways(ValuesCase):
    @needs("nc")
    def test_one_line_through_netcat(self):
        result = self.run_program("nc", "-N", "localhost", self.port, input="set -warn 80 -crit 95 Disk=91%\r\nset Fan=on")
        self.assertEqual(result.stdout, "success\nsuccess\n")
        until(lambda: re.search(r"Disk.*91%", self.daemon.rows()[0]) and "!" in self.daemon.rows()[0], self.daemon.rows)
        page, = self.daemon.status()["pages"]
        self.assertEqual((page["display"], page["name"]), ("hd44780", "main"))
        self.assertLess(page["values"][0].pop("age"), TIMEOUT)
        self.assertEqual(page["values"][0], {"label": "Disk", "text": "91%", "level": 91, "severity": "warning"})

    def test_put_and_delete(self):
        self.request("PUT", "a%2Fb/Living%20room?unit=%C2%B0C&warn=18:26", "27\n")
        self.request("POST", "a%2Fb//srv/x+y", "1+1=2&%41")
        self.request("PUT", "a%2Fb/Empty", "")
        self.assertEqual(self.daemon.status()["pages"][0]["name"], "a/b")
        self.assertEqual(self.values(), {"Living room": "27°C", "/srv/x+y": "1+1=2&%41", "Empty": "?"})
        self.assertEqual(self.values("severity")["Living room"], "warning")
        self.request("DELETE", "a%2Fb/Living%20room")
        self.request("DELETE", "a%2Fb/Living%20room")
        self.request("DELETE", "a%2Fb/", code=400)
        self.assertEqual(list(self.values()), ["/srv/x+y", "Empty"])
        self.request("DELETE", "a%2Fb")
        self.assertEqual(self.values(), {})

    def test_post_takes_an_object_or_a_form(self):
        parts = "".join(f'--x\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n{text}\r\n'
                        for name, text in (("T", "21.50"), ("a b", "false"), ("H", "")))
        for body, kind in (('{"T":21.50,"a b":false,"H":null}', "application/x-www-form-urlencoded"),
                           ('\ufeff {"T":"21.50","a b":"false","H":""}', "application/json"),
                           ("%54=21%2E50&a+b=false&H=\n", "application/x-www-form-urlencoded"),
                           ("\r\nT = 21.50\r\n \r\na b=false\r\nH=\r\n", "text/plain"),
                           (parts + "--x--\r\n", "multipart/form-data; boundary=x")):
            self.request("POST", "room", body.encode(), **{"Content-Type": kind})
            self.assertEqual(list(self.values().items()), [("T", "21.50"), ("a b", "false"), ("H", "?")], body)
            self.request("DELETE", "room")

    def test_a_refused_request_names_the_field_and_changes_nothing(self):
        def members(count):
            return json.dumps({f"v{i}": i for i in range(count)})

        self.request("PUT", "p/a", "1")
        for path, body, field in (("p/a?warn=%3E80", "2", "warn"), ("p/a?wran=1", "2", "wran"), ("p/a?warn=80", "slow", "warn"),
                                  ("p/a", "x" * 1024, "text"), ("p/" + "x" * 129, "2", "label"), ("x" * 129 + "/a", "2", "page"),
                                  ("p", '{"a":2,"b":{"c":1}}', "b"), ("p", '{"a":2,"":1}', "label"), ("p", '{"a":2', "body"),
                                  ("p?warn=80", '{"a":2,"b":"slow","c":3}', "warn"), ("p", "[1]", "body"), ("p", "{}", "body"),
                                  ("p", "21.5", "body"), ("p", "a=Tom&Jerry", "body"), ("q", members(65), "body"),
                                  ("p", members(64), "label")):
            status, reply = http_request(self.http, "POST", "/api/pages/" + path, body)
            self.assertEqual((status // 100, json.loads(reply).get("field")), (4, field), reply)
            self.assertEqual(self.values(), {"a": "1"})
        self.request("GET", "p/a", code=405)
        self.request("POST", "q", members(64))
        self.assertEqual(len(self.values()), 65)

    @needs("promtool")
    def test_metrics(self):
        self.assertNotIn("lcdmux_value_level", self.metrics())
        self.daemon.connect().do("set -warn 1G -crit 2G Used=1.5G", "set -crit open Door=open")
        for _ in range(2):
            self.daemon.connect().do("own_pages pi", "set CPU=7%")
        for name in HOSTILE:
            self.request("PUT", f"{quote(name, '')}/{quote(name)}", "1")
        text = self.metrics()
        result = self.run_program("promtool", "check", "metrics", input=text)
        self.assertEqual((result.returncode, result.stdout + result.stderr), (0, ""))
        for line in ('value_level{display="hd44780",page="main",label="Used"} 1610612736', "pages 9", "values 10",
                     'value_mark{display="hd44780",page="main",label="Used"} 1',
                     'value_mark{display="hd44780",page="main",label="Door"} 2',
                     'value_level{display="hd44780",machine="pi",page="main",label="CPU"} 7',
                     'value_level{display="hd44780",machine="pi",page="main",label="CPU",namesake="1"} 7',
                     r'value_level{display="hd44780",page="a\"b\\c",label="a\"b\\c"} 1'):
            self.assertIn(f"\nlcdmux_{line}\n", text)
        self.assertNotRegex(text, "value_level.*Door")
        self.assertLess(float(re.search(r'value_age_seconds.*"Door"} (.*)', text)[1]), TIMEOUT)

    def test_a_response_larger_than_the_budget_for_all_is_sent_whole(self):
        for page in range(64):
            self.request("POST", quote(f"{page:<128}".replace(" ", '"')),
                         json.dumps({f"{n:<128}".replace(" ", '"'): "1" if n % 2 else '"' * 800 for n in range(64)}))
        for path, count in (("/metrics", 2 * 4096 + 2048), ("/api/status", 4096)):
            status, body = http_request(self.http, path=path)
            self.assertEqual((status, len(re.findall(r'\blabel"?[=:]', body))), (200, count))
            self.assertGreater(len(body), 4 << 20)

    def test_labels_and_texts_stay_text(self):
        for name in HOSTILE:
            self.lcdctl("set", "--page", name, "--caption", name, "--", f"{name}={name}")
        self.lcdctl("set", "--crit", "hide", "a\nunset=b\x1b]0;title\x07\nhide -all")
        self.request("POST", "main", json.dumps({"c\x1b[2J\x9b": "d\x00\x08\u2028e"}))
        for _ in range(2):
            self.assertEqual([page["name"] for page in self.daemon.status()["pages"]], HOSTILE + ["main"])
            self.assertEqual(list(self.values().items())[:-1], [*zip(HOSTILE, HOSTILE), ("a unset", "b hide -all")])
            printed = self.lcdctl("status") + self.lcdctl("history") + self.metrics() + self.daemon.output()
            self.assertNotRegex(printed, "[\x00-\x09\x0b-\x1f\x7f-\x9f]")
            self.assertEqual(self.daemon.stop(), 0)
            self.start_daemon()


class Lcdctl(ValuesCase):
    def pipe(self, *arguments):
        process = self.spawn(LCDCTL, "set", *arguments, stdin=subprocess.PIPE, text=True, bufsize=1)
        return process, lambda line: print(line, file=process.stdin)

    def test_set_status_and_unset(self):
        self.lcdctl("set", "--page", "nas", "--warn", "-5:80", "--unit", " %", "Disk=91", "Cold=-3")
        self.lcdctl("set", "Living", "room=very", "warm")
        self.assertRegex(self.lcdctl("status"), r"Pages: 2\n  . nas, background\n      Disk: 91 %, warning, age \d+s\n"
                         r"      Cold: -3 %, age \d+s\n  . main, background\n      Living room: very warm, age")
        self.lcdctl("unset", "Living", "room")
        self.lcdctl("unset", "--page", "nas", "Cold")
        self.assertIn("label is empty", self.lcdctl("unset", "--page", "nas", " ", code=2))
        self.assertEqual(list(self.values()), ["Disk"])
        self.lcdctl("unset", "--page", "nas")
        self.assertEqual(self.values(), {})

    def test_exit_codes(self):
        self.assertIn("cannot judge", self.lcdctl("set", "--warn", "80", "a=slow", code=1))
        self.assertIn("LABEL=TEXT", self.lcdctl("set", "a", code=2))
        self.assertIn("JSON pointer", self.lcdctl("set", "--pick", "a", "a=-", code=2))
        self.assertEqual(self.values(), {})
        self.daemon.stop()
        self.lcdctl("set", "a=1", code=3)
        self.lcdctl("set", input="a=1\n", code=3)
        self.lcdctl("unset", code=3)

    def test_a_bad_line_does_not_stop_the_others(self):
        self.lcdctl("set", input="\ufeffa = 1\r\n\r\nb=x=y")
        self.assertIn("not LABEL=TEXT", self.lcdctl("set", input="title\nc=3\n", code=2))
        self.assertIn("more than 8191", self.lcdctl("set", input="x" * 9000 + "\nd=4\n", code=2))
        self.assertIn("cannot judge", self.lcdctl("set", "--warn", "9", input="e=slow\nf=6\n", code=1))
        self.assertEqual(self.values(), {"a": "1", "b": "x=y", "c": "3", "d": "4", "f": "6"})
        lines = [f"v{i}=1\n" for i in range(66)]
        self.assertIn("limit 64", self.lcdctl("set", "--page", "p", input="".join(lines) + "v0=2\n", code=1))
        self.assertEqual((len(self.values()), self.values()["v0"]), (5 + 64, "2"))

    def test_pick(self):
        def pick(text, code=0):
            return self.lcdctl("set", "--pick", "/E/0", "P=-", input=text, code=code), self.values().get("P")

        self.assertEqual(pick('{"E":[9.50]}\n\n'), ("", "9.50"))
        self.assertEqual(pick('{"E":[null]}'), ("", "?"))
        self.assertEqual(pick('{"E":["on"]}\n{"other":1}\n')[1], "on")
        for text, complaint in (('{"other":1}', "no such member"), ('{"E":[]}', "no such member"), ('{"E":[{}]}', "an object"),
                                ('{"E":[1', "not a whole")):
            self.assertIn(complaint, pick(text, 2)[0])
        self.assertEqual(self.values(), {"P": "on"})

    def test_a_pipe_outlasts_restarts_and_leaks_no_descriptor(self):
        process, send = self.pipe("--warn", "80", "--unit", "%", "Disk=-")
        descriptors = set()
        for text, shown, severity in (("1", "1%", None), ("81", "81%", "warning"), ("slow", "slow", "warning")):
            self.daemon.stop()
            self.path.unlink(missing_ok=True)
            send(text)
            self.start_daemon()
            self.await_values({"Disk": shown})
            self.assertEqual(self.values("severity"), {"Disk": severity})
            descriptors.add(len(os.listdir(f"/proc/{process.pid}/fd")))
        self.assertEqual(len(descriptors), 1)
        process.stdin.close()
        self.assertEqual(process.wait(TIMEOUT), 0)

    def test_a_pipe_does_not_repeat_an_old_text(self):
        _, send = self.pipe()
        send("a=1")
        self.await_values({"a": "1"})
        self.daemon.stop()
        self.path.unlink()
        self.start_daemon()
        send("b=2")
        self.await_values({"b": "2"})

    def test_completion(self):
        def complete(*words):
            script = '. "$0"; COMP_WORDS=(lcdctl "$@"); COMP_CWORD=$#; _lcdctl; printf "%s\\n" "${COMPREPLY[@]}"'
            environment = {**self.environment, "PATH": f"{LCDCTL.parent}:{os.environ['PATH']}"}
            result = self.run_program("bash", "-c", script, SOURCE / "client/lcdctl.bash", *words, env=environment)
            return result.stdout.splitlines()

        self.daemon.connect().do("set Disk=1", 'set -page "my nas" Door=a: b',
                                 "set $(touch ran)=1", "own_pages pi", "set -page pi Down=1")
        self.assertEqual(complete("set", "--w"), ["--warn", "--width"])
        self.assertEqual(complete("set", "--as", "b"), ["bytes"])
        self.assertEqual(complete("set", "--page", ""), ["main", "my\\ nas"])
        self.assertEqual(complete("set", "D"), ["Disk=", "Door="])
        self.assertEqual(complete("unset", ""), ["Disk", r"\$\(touch\ ran\)", "Door"])
        self.assertEqual(complete("set", "--warn", ""), [""])
        self.assertFalse((self.folder / "ran").exists())


class File(ValuesCase):
    def saved(self):
        return {value["label"]: value for value in json.loads(self.path.read_text())["values"]} if self.path.exists() else {}

    def test_options_and_marks_are_saved_at_once_and_texts_and_plots_at_exit(self):
        self.daemon.tell("set -priority hidden -graph 1h -warn 80 a=1")
        until(self.saved)
        self.daemon.tell("set a=81")
        until(lambda: self.saved()["a"].get("mark") == "warning")
        self.daemon.tell("set a=82")
        time.sleep(1)
        self.assertEqual((self.saved()["a"]["text"], "plot" in self.saved()["a"]), ("81", False))
        self.assertEqual(self.daemon.stop(), 0)
        self.assertEqual((self.saved()["a"]["text"], len(self.saved()["a"]["plot"])), ("82", 240))
        self.start_daemon()
        self.assertEqual(self.values("severity"), {"a": "warning"})
        self.daemon.tell("unset")
        until(lambda: not self.saved())

    def test_it_is_whole_after_a_kill_at_any_moment(self):
        chance = random.Random(1)
        for page in range(16):
            self.request("POST", f"p{page}", json.dumps({f"{page}.{i}": "x" * 300 for i in range(64)}))
        until(lambda: len(self.saved()) == 1024)
        for turn in range(16):
            self.daemon.stop(signal.SIGKILL)
            self.start_daemon()
            self.assertEqual(len(self.values()), 1024)
            # The first change after a start is saved at once, so these kills fall round the write.
            self.daemon.tell(f"set -page p0 -width {turn + 1} 0.0=1")
            time.sleep(chance.uniform(0, 0.03))
        self.assertEqual(list(self.folder.glob("*.damaged*")) + list(self.folder.glob("*.kept*")), [])

    def test_a_damaged_one_is_kept_aside(self):
        whole = (SOURCE / "tests/states/values-1.json").read_text()
        for number, text in enumerate((whole[:700], "\0" * 100, whole.replace('"format":1', '"format":2')), 1):
            self.daemon.stop()
            self.path.write_text(text)
            self.start_daemon()
            self.daemon.await_log(f"kept as {self.path}.damaged-{number}")
            self.assertEqual((self.folder / f"values.json.damaged-{number}").read_text(), text)
            self.assertEqual(self.values(), {})
            self.daemon.tell("set a=1")
            until(lambda: "a" in self.saved())

    def test_one_that_cannot_be_written_is_reported(self):
        self.daemon.stop()
        self.path = self.folder / "later/values"
        self.start_daemon(f"ValuesFile={self.path}")
        until(lambda: str(self.path) in self.lcdctl("status"), lambda: self.lcdctl("status"))
        self.assertIn(f"cannot save {self.path}", self.daemon.status()["state_error"])
        self.path.parent.mkdir()
        self.daemon.tell("set a=1")
        until(lambda: "a" in self.saved() and str(self.path) not in self.lcdctl("status"))


main()
