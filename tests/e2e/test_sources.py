"""Values from URLs, Prometheus, Home Assistant and MQTT, and the ways in which those fail."""
import os
import signal
import socket
import threading
from pathlib import Path

from harness import free_port, main, needs, until
from servers import NameServer, SourcesCase, home_assistant, needs_libraries

MIB = 1 << 20


def children(client):
    return Path(f"/proc/{client.process.pid}/task/{client.process.pid}/children").read_text().split()


def redirect(url):
    return lambda request: request.answer(b"", 302, Location=url)


def cut_short(request):
    request.answer(b"12", **{"Content-Length": 9})
    request.close_connection = True


def stream(start, piece, pause=0):
    def send(request):
        request.close_connection = True
        request.wfile.write(start)
        while not request.server.closing.wait(pause):
            request.wfile.write(piece)
    return send


@needs_libraries
class Urls(SourcesCase):
    def test_values_share_a_request_and_send_their_headers(self):
        web = self.web({"/s?a=1": {"list": [{"power": 412}], "mode": "eco"}, "/plain": b"\n21.5 C\r\nmore"})
        self.assertEqual(self.once(f"[page a]\nSolar = {web.url}/s?a=1\nSolar.pick = /list/0/power\nSolar.unit = W\n"
                                   f"Mode = {web.url}/s?a=1\nMode.pick = /mode\n"
                                   f"Plain = {web.url}/plain\nPlain.header = X-A: 1\nPlain.header = X-B: 2\n"),
                         (0, {"Solar": "412W", "Mode": "eco", "Plain": "21.5 C"}, {}))
        self.assertEqual(sorted((path, headers["X-A"], headers["X-B"]) for path, headers in web.requests),
                         [("/plain", "1", "2"), ("/s?a=1", None, None)])

    def test_a_server_that_comes_late_and_goes_is_logged_once_and_not_waited_for(self):
        port, daemon = free_port(), self.start()
        client = self.show(f"[page a]\nSlow = http://127.0.0.1:{port}/\nSlow.every = 1h\n"
                           f"Quick = http://127.0.0.1:{port}/\nQuick.every = 0.1s\n")
        client.await_log("Slow")
        client.await_log("Quick")
        for text in ("1", "2"):
            web = self.web({"/": text.encode()}, address=("127.0.0.1", port))
            self.await_values(daemon, {"Slow": "1", "Quick": text})
            web.stop()
            self.await_values(daemon, {"Quick": "?"})
        self.assert_reasons(self.reasons(client.output()), {"Slow": "refused", "Quick": "refused"})

    def test_values_come_back_after_a_restart_of_the_daemon_or_of_the_fetcher(self):
        web, daemon = self.web({"/": b"1"}), self.start()
        client = self.show(f"[page a]\nA = {web.url}\nA.every = 1h\nA.warn = 0\n")
        self.await_values(daemon, {"A": "1"})
        self.assertEqual(daemon.stop(), 0)
        daemon = self.start()
        self.await_values(daemon, {"A": "warning"}, "severity")
        self.assertEqual(len(web.requests), 1)

        web.routes["/"] = b"2"
        os.kill(int(children(client)[0]), signal.SIGKILL)
        self.await_values(daemon, {"A": "2"})
        (fetcher,) = children(client)
        client.stop(signal.SIGKILL)
        self.assertTrue(until(lambda: not os.path.exists(f"/proc/{fetcher}/exe")))

    def test_nonsense_is_a_failure_with_a_reason_and_never_a_command(self):
        replies = {
            "Empty": (b"", "is empty"),
            "Html": (b"<!DOCTYPE html>\n<p>Log in", "HTML"),
            "Binary": (b"\x89PNG\r\n\x1a\n\0\0\xff\xfe\1", "not text"),
            "Error": (lambda request: request.answer(b"12", 500), "status 500"),
            "Short": (cut_short, "partial"),
            "Ssh": (stream(b"SSH-2.0-OpenSSH\r\n", b"x", 60), "not HTTP"),
            "Flood": (stream(b"HTTP/1.1 200 OK\r\n\r\n", b"1" * 65536), "larger than 1 MiB"),
            "Headers": (stream(b"HTTP/1.1 200 OK\r\n", b"X-A: b\r\n" * 100), "larger than 32 KiB"),
            "Loop": (redirect("/Loop"), "more than 5 times"),
            "File": (redirect(f"file://{self.pages}"), "not HTTP"),
        }
        web = self.web({f"/{label}": reply for label, (reply, _) in replies.items()}
                       | {"/Line": {"a": "x\nunset -page a"}, "/Word": b"timeout", "/Most": b"7".ljust(MIB)})
        daemon = self.start()
        client = self.show("[page a]\n" + "".join(f"{path[1:]} = {web.url}{path}\n" for path in web.routes)
                           + "Line.pick = /a\nWord.warn = 80\n")
        until(lambda: len(client.output().splitlines()) >= len(replies), client.output)
        self.await_values(daemon, dict.fromkeys(replies, "?") | {"Line": "x", "Word": "timeout", "Most": "7"})
        self.assert_reasons(self.reasons(client.output()), {label: reason for label, (_, reason) in replies.items()})


@needs_libraries
class Secrets(SourcesCase):
    def test_they_follow_a_redirect_only_on_the_same_server(self):
        web, other_port = self.web({"/end": b"same"}), self.web({"/end": b"port"})
        other_host = self.web({"/end": {"state": "host"}}, address=("127.0.0.2", web.server_port))
        web.routes.update({"/Same": redirect("/end"), "/Port": redirect(other_port.url + "/end"),
                           "/Host": redirect(other_host.url + "/end"), "/api/states/a.b": redirect(other_host.url + "/end")})
        url = web.url.replace("//", "//me:sesame@")
        status, _, reasons = self.once("[page a]\nHa = ha:a.b\n"
                                       + "".join(f"{label} = {url}/{label}\n{label}.header = X-Key: sesame\n"
                                                 for label in ("Same", "Port", "Host"))
                                       + f"[homeassistant]\nUrl = {web.url}\nToken = sesame\n")
        self.assertEqual((status, reasons), (0, {}))
        self.assertEqual([(headers["X-Key"], headers["Authorization"]) for path, headers in web.requests if path == "/end"],
                         [("sesame", "Basic bWU6c2VzYW1l")])
        elsewhere = other_port.requests + other_host.requests
        self.assertEqual([(headers["X-Key"], headers["Authorization"]) for _, headers in elsewhere], [(None, None)] * 3)

    @needs("openssl")
    def test_tls_is_verified(self):
        ours, misnamed = self.certificate("ours"), self.certificate("misnamed", "127.0.0.9")
        plain = self.web({"/": b"2"})
        web = self.web({"/": b"1", "/down": redirect(plain.url)}, certificate=ours)
        other = self.web({"/": b"3"}, certificate=misnamed)
        self.assert_reasons(self.once(f"[page a]\nA = {web.url}\n")[2], {"A": "certificate"})
        (both := self.folder / "both.pem").write_text(ours.read_text() + misnamed.read_text())
        _, values, reasons = self.once(f"[page a]\nA = {web.url}\nB = {other.url}\nC = {web.url}/down\n[http]\nCaFile = {both}\n")
        self.assertEqual((values, plain.requests, other.requests), ({"A": "1"}, [], []))
        self.assert_reasons(reasons, {"B": "certificate", "C": "HTTPS to plain HTTP"})

    def test_they_are_in_no_log_status_command_line_or_environment(self):
        def echo(request):
            request.answer({"errorType": "bad_data", "error": f"{request.path} {request.headers}".replace("\n", " ")}, 400)
        web, daemon = self.web({"/?key=sesame": echo, "/api/states/a.b": echo, "/api/v1/query?query=up": echo}), self.start()
        client = self.show(f"[page a]\nUrl = {web.url}/?key=sesame\nUrl.header = X-Key: sesame\nHa = ha:a.b\nProm = promql:up\n"
                           f"Env = exec:env | grep -c 'ses[a]me' || true\n[homeassistant]\nUrl = {web.url}\nToken = sesame\n"
                           f"[prometheus]\nUrl = {web.url}\nToken = sesame\n")
        self.await_values(daemon, {"Env": "0"})
        until(lambda: len(client.output().splitlines()) == 3, client.output)
        (fetcher,) = until(lambda: len(pids := children(client)) == 1 and pids)  # the command comes and goes
        seen = [Path(f"/proc/{pid}/{name}").read_text() for pid in (client.process.pid, fetcher)
                for name in ("cmdline", "environ")]
        self.assertNotIn("sesame", " ".join([*seen, client.output(), daemon.output(), daemon.ask("status")]))
        self.assertEqual([("sesame" in str(headers)) for _, headers in web.requests], [True] * 3)


@needs_libraries
class Apis(SourcesCase):
    @needs("prometheus")
    def test_prometheus(self):
        queries = {"Sum": "vector(40) + 2", "Scalar": "1 / 8", "Nan": "vector(0) / 0", "Small": "vector(5e-06)",
                   "Odd": 'label_replace(vector(1), "a", "ü &#%+", "", "")', "None": "count(up == 0)", "Bad": "sum(",
                   "Two": 'vector(1) or label_replace(vector(2), "a", "b", "", "")', "Range": "vector(1)[1m:30s]"}
        lines = "".join(f"{label} = promql:{query}\n" for label, query in queries.items())
        status, values, reasons = self.once(f"[page a]\n{lines}[prometheus]\nUrl = {self.prometheus()}/\n")
        self.assertEqual((status, values), (1, {"Sum": "42", "Scalar": "0.125", "Nan": "?", "Small": "5e-06", "Odd": "1"}))
        self.assert_reasons(reasons, {"None": "or vector(0)", "Range": "no single number", "Two": "2 results",
                                      "Bad": "refused the query"})

    def test_home_assistant(self):
        states = {"sensor.washer": ("45", {"unit_of_measurement": "%"}),
                  "sensor.away": ("unavailable", {"unit_of_measurement": "W"}),
                  "sensor.boot": ("2020-01-01T00:00:00+00:00", {}), "lock.door": ("locked", {"battery": 80})}
        web, daemon = self.web(home_assistant("sesame", states)), self.start()
        text = ("[page a]\nWasher = ha:sensor.washer\nWasher.every = 0.1s\nWasher.warn = 90\nAway = ha:sensor.away\n"
                f"Gone = ha:a.b\nBoot = ha:sensor.boot\nDoor = ha:lock.door\n"
                f"[homeassistant]\nUrl = {web.url}\nToken = sesame\n")
        client = self.show(text)
        self.await_values(daemon, {"Washer": "45%", "Away": "?", "Door": "locked", "Gone": "?"})
        until(lambda: daemon.status()["pages"][0]["values"][3]["text"].endswith(" ago"))
        for state, shown in ((("unknown", {}), "?"), (("91", {"unit_of_measurement": "kWh"}), "91kWh")):
            states["sensor.washer"] = state
            self.await_values(daemon, {"Washer": shown})
        self.await_values(daemon, {"Washer": "warning"}, "severity")
        self.assert_reasons(self.reasons(client.output()), {"Gone": "check the entity's id"})
        self.assertIn("check Token in [homeassistant]", self.once(text.replace("sesame", "wrong"))[2]["Door"])


@needs_libraries
@needs("mosquitto", "mosquitto_pub", "openssl")
class Mqtt(SourcesCase):
    def setUp(self):
        super().setUp()
        self.broker_port = free_port()

    def file_for(self, lines, rest="", scheme=""):
        return f"[page a]\n{lines}\n[mqtt]\nBroker = {scheme}127.0.0.1:{self.broker_port}\n{rest}\n"

    def test_messages_and_a_broker_that_comes_and_goes(self):
        daemon = self.start()
        client = self.show(self.file_for("Temp = mqtt:z/Living room\nTemp.pick = /temperature\nDamp = mqtt:z/Living room\n"
                                         "Damp.pick = /humidity\nAny = mqtt:node/+/state"))
        client.await_log("Any")
        for level in ("21.5", "22"):
            self.await_values(daemon, {"Temp": "?", "Damp": "?", "Any": "?"})
            broker = self.mosquitto(self.broker_port)
            self.publish(self.broker_port, "node/a/state", "ON", "-r")
            self.await_values(daemon, {"Any": "ON"})
            for message, expected in ((f'{{"temperature":{level},"humidity":null}}', {"Temp": level, "Damp": "?"}),
                                      ('{"humidity":40}', {"Temp": level, "Damp": "40"}),
                                      ("offline", {"Temp": "?", "Damp": "?"}),
                                      ('{"temperature":1,"humidity":2}', {"Temp": "1", "Damp": "2"})):
                self.publish(self.broker_port, "z/Living room", message)
                self.await_values(daemon, expected)
            broker.kill()
        self.assert_reasons(self.reasons(client.output()), dict.fromkeys(("Temp", "Damp", "Any"), "refused"))

    def test_a_huge_message_harms_no_other_value(self):
        self.mosquitto(self.broker_port)
        self.publish(self.broker_port, "small", "1", "-r")
        self.publish(self.broker_port, "large", "1", "-r")
        daemon, client = self.start(), self.show(self.file_for("Small = mqtt:small\nLarge = mqtt:large"))
        self.await_values(daemon, {"Small": "1", "Large": "1"})
        for size in (MIB + 1, 40 * MIB):
            self.publish(self.broker_port, "large", "x" * size)
        self.publish(self.broker_port, "small", "2")
        self.await_values(daemon, {"Small": "2", "Large": "?"})
        self.assert_reasons(self.reasons(client.output()), {"Large": "larger than 1 MiB"})

    def test_a_password(self):
        self.mosquitto(self.broker_port, login=("lcd", '"a #b"'))
        self.publish(self.broker_port, "t", "1", "-r", "-u", "lcd", "-P", '"a #b"')
        self.assertEqual(self.once(self.file_for("A = mqtt:t", 'User = lcd\nPassword = "a #b"')), (0, {"A": "1"}, {}))
        for login in ("", "User = lcd\nPassword = wrong"):
            self.assert_reasons(self.once(self.file_for("A = mqtt:t", login))[2], {"A": "check User and Password"})

    def test_tls_is_verified(self):
        ours, other = self.certificate("ours"), self.certificate("other", "127.0.0.9")
        self.mosquitto(self.broker_port, certificate=ours)
        self.publish(self.broker_port, "t", "1", "-r", "--cafile", ours)
        self.assertEqual(self.once(self.file_for("A = mqtt:t", f"CaFile = {ours}")), (0, {"A": "1"}, {}))
        for rest, scheme, reason in ((f"CaFile = {other}", "", "TLS with"), ("", "mqtts://", "TLS with"),
                                     ("", "", "write mqtts://")):
            self.assert_reasons(self.once(self.file_for("A = mqtt:t", rest, scheme))[2], {"A": reason})
        self.broker_port = free_port()
        self.mosquitto(self.broker_port, certificate=other)
        self.assert_reasons(self.once(self.file_for("A = mqtt:t", f"CaFile = {other}"))[2], {"A": "for the name in Broker"})

    def test_a_broker_that_has_only_mqtt_3(self):
        def serve():
            for reply in (b"\x20\x02\0\x01", b"\x20\x02\0\0\x30\x05\0\x01t42"):
                connection = self.enterContext(server.accept()[0])
                versions.append(connection.recv(100)[8])
                connection.sendall(reply)
        server, versions = self.enterContext(socket.create_server(("127.0.0.1", self.broker_port))), []
        threading.Thread(target=serve, daemon=True).start()
        self.assertEqual((self.once(self.file_for("A = mqtt:t")), versions), ((0, {"A": "42"}, {}), [5, 4]))


@needs_libraries
@needs("mosquitto", "mosquitto_pub", "unshare")
class Stalls(SourcesCase):
    def test_what_hangs_or_trickles_delays_nothing_and_recovers(self):
        """They are in one test because each takes the 10 s of the time limit."""
        names, port = NameServer(self.enterContext(socket.socket(type=socket.SOCK_DGRAM))), free_port()
        (self.folder / "resolv.conf").write_text("nameserver 127.0.0.1\noptions timeout:4 attempts:4\n")
        (self.folder / "nsswitch.conf").write_text("hosts: dns\n")
        with_our_names = ("unshare", "-m", "sh", "-ec",
                          'for f in resolv.conf nsswitch.conf; do mount --bind $f /etc/$f; done; exec "$@"', "-")
        web = self.web({"/": b"0", "/Hang": stream(b"", b"", 60), "/Trickle": stream(b"HTTP/1.1 200 OK\r\n\r\n", b"1", 0.2)})
        self.mosquitto(port)
        self.publish(port, "t", "5", "-r")
        daemon = self.start()
        urls = {"Good": web.url, "Hang": f"{web.url}/Hang", "Trickle": f"{web.url}/Trickle",
                "Name": f"http://web.test:{web.server_port}"}
        lines = "".join(f"{label} = {url}\n{label}.every = 0.1s\n" for label, url in urls.items())
        client = self.show(f"[page a]\nTopic = mqtt:t\n{lines}[mqtt]\nBroker = broker.test:{port}\n", wrapper=with_our_names)

        def change_the_good_value():
            web.routes["/"] = b"%d" % (int(web.routes["/"]) + 1)
            self.await_values(daemon, {"Good": web.routes["/"].decode()})
        for _ in range(3):
            change_the_good_value()
        self.assertEqual(client.output(), "")
        until(lambda: len(client.output().splitlines()) >= 4, client.output)
        change_the_good_value()
        self.await_values(daemon, dict.fromkeys(("Hang", "Trickle", "Name", "Topic"), "?"))

        names.is_up = True
        web.routes.update({"/Hang": b"1", "/Trickle": b"2"})
        web.closing.set()
        self.await_values(daemon, {"Hang": "1", "Trickle": "2", "Name": web.routes["/"].decode(), "Topic": "5"})
        self.assert_reasons(self.reasons(client.output()), {"Hang": "no whole reply came within 10 s", "Trickle": "within 10 s",
                                                            "Name": "not resolved within 10 s", "Topic": "within 10 s"})


main()
