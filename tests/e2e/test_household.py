"""Every feature at once, on a 20x4, an OLED and a TFT, through a seeded run of events. SEED chooses another."""
import http.server
import json
import os
import random
import socket
import threading
import time
from signal import SIGHUP

from board import SPI, BoardCase
from harness import BUILD, LCDCTL, SIM, config, free_port, http_request, main, until

DISPLAYS = ("hd44780", "oled", "tft")
RED, AMBER, BLACK = 0xc00000, 0xe0a000, 0  # the top three bits of each channel
BUTTON = 17
PANELS = f"""[oled]
Controller=ssd1306
ConnectionType=i2c
Device=i2c-1
[tft]
Controller=st7789
{SPI}pin_BL=13
@NIGHT@
[gpio_keys]
key={BUTTON},Down,F2
"""
PAGES = """[page 家]
Cellar = file:{folder}/cellar
Cellar.unit = °C
Cellar.every = 0.1s
Solar = {solar}
Solar.every = 0.2s
"""


class Source(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        if self.server.solar.exists():
            self.send_response(200)
            self.end_headers()
            self.wfile.write(self.server.solar.read_bytes())

    def log_message(self, *arguments):
        pass


class Household(BoardCase):
    def setUp(self):
        super().setUp()
        self.oled, self.tft = self.board.oled(), self.board.tft()
        self.http, self.is_over = ("127.0.0.1", free_port()), threading.Event()
        self.problems, self.unseen = {}, set()  # the first has each one's colour
        self.sources = {"cellar": "12.5", "solar": "640"}
        for name, text in self.sources.items():
            (self.folder / name).write_text(text)
        self.daemon = self.start(**self.settings())
        self.start_senders()

    def settings(self, night=""):
        server = (f"Driver=oled\nDriver=tft\nDriver=gpio_keys\nHttpPort={self.http[1]}\nAckKey=Down\n"
                  "WaitTime=2\nFallbackAfter=1\nReportLevel=3\n"
                  f"StateFile={self.folder}/state.json\nValuesFile={self.folder}/values.json")
        return dict(server=server, display=SIM, rest=PANELS.replace("@NIGHT@", night))

    def in_background(self, work, *arguments):
        thread = threading.Thread(target=work, args=arguments)
        thread.start()
        self.addCleanup(thread.join)

    def start_senders(self):
        server = http.server.HTTPServer(("127.0.0.1", 0), Source)
        server.solar = self.folder / "solar"
        self.addCleanup(server.server_close)
        self.in_background(server.serve_forever, 0.05)
        self.addCleanup(server.shutdown)
        has_curl = "define HAVE_CURL" in (BUILD / "autoconf.h").read_text()
        solar = f"http://127.0.0.1:{server.server_port}/" if has_curl else f"file:{server.solar}"
        (self.folder / "pages.conf").write_text(PAGES.format(folder=self.folder, solar=solar))
        environment = {name: value for name, value in self.environment.items() if name != "LD_PRELOAD"}
        for arguments in (("sysinfo", "--pages", self.folder / "pages.conf", "--interval", 0.1, "text:Status", "cpu", "mem"),
                          ("on", "--confirm", "Really?", "F2", "echo", "Done")):
            self.spawn(LCDCTL, "-a", self.port, *arguments, env=environment)
        self.snapshots_seen = 0
        self.in_background(self.keep_connected, ("127.0.0.1", self.port), self.chatter)
        self.in_background(self.keep_connected, self.http, self.watch)
        self.addCleanup(self.is_over.set)

    def keep_connected(self, address, talk):
        while not self.is_over.wait(0.05):
            try:
                with socket.create_connection(address, 1) as connection:
                    talk(connection)
            except OSError:
                pass

    def chatter(self, connection):
        connection.sendall(b"show -id busy Copying %d\n" % (time.monotonic() * 20 % 100))
        connection.recv(100)

    def watch(self, connection):
        connection.sendall(b"GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        while not self.is_over.is_set() and (data := connection.recv(1 << 16)):
            self.snapshots_seen += data.count(b"event: snapshot")

    def await_everywhere(self, text):
        for name in DISPLAYS:
            self.daemon.await_text(text, f"-display {name}")

    def await_ground(self, colour):
        until(lambda: self.tft.rows()[0][0] & 0xe0e0e0 == colour, lambda: f"{self.tft.rows()[0][0]:06x}")

    def push(self, until_true):
        self.board.set_button(BUTTON, True)
        until_true()
        self.board.set_button(BUTTON, False)
        time.sleep(0.35)

    def tap(self):
        self.push(lambda: time.sleep(0.1))

    def toggle_problem(self, name, colour, body):
        is_firing = name not in self.problems
        self.assertEqual(http_request(self.http, "POST", "/api/notify", json.dumps(body(is_firing)))[0], 200)
        if is_firing:
            self.problems[name] = colour
            self.unseen.add(name)
        else:
            del self.problems[name]
            self.unseen.discard(name)

    def alertmanager(self):
        self.toggle_problem("DiskFull", RED, lambda is_firing: {"version": "4", "groupKey": "g", "alerts": [{
            "status": "firing" if is_firing else "resolved", "fingerprint": "1",
            "labels": {"alertname": "DiskFull", "severity": "critical"}}]})

    def script(self):
        self.toggle_problem("Fan", AMBER,
                            lambda is_firing: {"id": "fan", "title": "Fan", "status": "warning" if is_firing else "ok"})

    def a_source_dies_and_returns(self):
        name = self.chance.choice(list(self.sources))

        def await_value(text):
            until(lambda: any(value["label"].lower() == name and value["text"].startswith(text)
                              for page in self.daemon.status()["pages"] for value in page["values"]))
        (self.folder / name).unlink()
        await_value("?")
        (self.folder / name).write_text(self.sources[name])
        await_value(self.sources[name])

    def acknowledge(self):
        while self.unseen:
            self.await_everywhere(min(self.unseen))
            self.tap()
            waiting = "".join(each["text"] for each in self.daemon.status()["messages"] if not each["acknowledged"])
            self.unseen = {name for name in self.unseen if name in waiting}

    def browse(self):
        """The busy message keeps the pages out, but a button reaches them."""
        self.acknowledge()
        for text in ("Status", "12.5"):
            until(lambda: text in "".join(self.daemon.rows()) or self.tap())
            self.await_everywhere(text)
        self.assertFalse(self.daemon.status()["displays"][0]["hold"])

    def a_client_comes_and_goes(self):
        self.acknowledge()
        peer = self.daemon.connect().show("Player").do("screen_set s -priority foreground")
        self.await_everywhere("Player")
        peer.close()

    def a_question_covers_all_and_another_key_cancels_it(self):
        until(lambda: self.daemon.status()["displays"][0]["command_keys"])
        self.push(lambda: self.await_everywhere("Really?"))
        self.tap()
        until(lambda: "Really?" not in "".join(self.daemon.rows()))

    def night(self):
        self.acknowledge()
        hours = "-".join(time.strftime("%H:%M", time.localtime(time.time() + offset)) for offset in (-3600, 3600))
        self.reload(f"LightOff={hours}")
        self.daemon.tell("light off -display oled")
        until(lambda: not self.oled.lit())
        self.daemon.tell("show -id intruder -severity critical Door")
        self.await_ground(RED)
        until(self.oled.lit)
        self.daemon.tell("hide -id intruder")
        self.daemon.tell("light auto")
        self.reload()

    def reload(self, night=""):
        count = self.daemon.output().count("reloaded")
        self.file.write_text(config(self.port, **self.settings(night)))
        self.daemon.process.send_signal(SIGHUP)
        until(lambda: self.daemon.output().count("reloaded") > count, self.daemon.output)

    def restart(self):
        self.assertEqual(self.daemon.stop(), 0)
        self.assertNotIn("error", self.daemon.output())
        self.daemon = self.start(**self.settings())

    def check(self):
        seen = self.snapshots_seen
        for name in self.unseen:
            self.await_everywhere(name)
            self.await_ground(self.problems[name])
        if not self.unseen:
            self.await_everywhere("Copying")
            self.await_ground(BLACK)
            until(lambda: self.snapshots_seen > seen)
        self.assertEqual(self.daemon.status()["alerts"]["acknowledged"], len(self.problems) - len(self.unseen))

    def test_no_feature_gets_in_the_way_of_another(self):
        self.chance = random.Random(int(os.environ.get("SEED", 27)))
        events = [self.alertmanager, self.script] * 3 + [
            self.a_source_dies_and_returns, self.acknowledge, self.browse, self.a_client_comes_and_goes,
            self.a_question_covers_all_and_another_key_cancels_it, self.night, self.reload, self.restart, self.restart]
        self.chance.shuffle(events)
        for event in events:
            event()
            self.check()
        self.assertEqual((self.daemon.stop(), self.oled.call("violations"), self.tft.call("violations")), (0, 0, 0))


main()
