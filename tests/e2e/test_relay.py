"""Driver=lcdd: through Debian's LCDd on three of its drivers, and to a server that records what it is sent."""
import re
import socket
import struct
import subprocess
import time

from board import BACKPACK, BoardCase
from harness import LCDMUXD, SOURCE, TIMEOUT, Case, config, free_port, main, until
from lcdd import run_lcdd, start_lcdd
from serial_displays import Crystalfontz, MatrixOrbital


def relay(port, more="Size=20x4", host="127.0.0.1"):
    return f"Controller=lcdd\nAddress=\"{host}:{port}\"\n{more}"


class RealLcdd(BoardCase):
    def test_on_hd44780_it_waits_for_lcdd_and_reconnects(self):
        port, panel = free_port(), self.board.on_i2c(khz=350)
        daemon = self.start(display=relay(port, "Latin1=yes"))
        daemon.await_log("cannot reach LCDd")
        daemon.tell('show -row 1 "{hi}" Grüße Żary')
        daemon.tell("show -row 2 -bar 53 CPU")
        for _ in range(2):
            lcdd = start_lcdd(self, config(port, display=BACKPACK), port=port)
            panel.await_text('"{hi}" Grüße Zary')
            until(lambda: re.match("CPU █{8}[▍▌] ", panel.rows()[1]), panel.rows)
            for word, level in (("off", 0), ("auto", 1)):
                daemon.tell("light " + word)
                until(lambda: panel.call("backlight") == level)
            lcdd.stop()
            until(lambda: not daemon.status()["displays"][0]["online"])
            panel.call("power_cycle")
        self.assertNotIn("refused a command", daemon.output())

    def test_serial_displays_get_text_bars_the_light_and_keys(self):
        for kind in (MatrixOrbital, Crystalfontz):
            glass, port = kind(self), free_port()
            run_lcdd(self, port, f"[server]\nDriver={kind.driver}\nPort={port}\nUser=root\n"
                                 f"[{kind.driver}]\nDevice={glass.device}\n{kind.keys}")
            daemon = self.start(display=relay(port))
            peer = daemon.connect().show("Grüße").do("widget_add s b hbar", "widget_set s b 3 2 23", "client_add_key Up")
            until(lambda: [row.rstrip() for row in glass.rows()] == ["Gruse", "  *****", "", ""] and glass.is_lit, glass.rows)
            peer.do("light off")
            until(lambda: not glass.is_lit)
            glass.press_up()
            peer.await_event("key Up")
            self.assertEqual((daemon.stop(), daemon.output()), (0, ""))

    def test_a_bar_keeps_its_glyphs_beside_a_graph_and_an_arrow(self):
        port, panel = free_port(), self.board.on_i2c(khz=350)
        lcdd = start_lcdd(self, config(port, "ReportLevel=2\nReportToSyslog=no", BACKPACK), port=port)
        daemon = self.start(display=relay(port))
        daemon.tell("show -row 2 -bar 53 CPU")
        daemon.tell("show -row 3 ↑12k")
        until(lambda: re.match(r"CPU █{8}[▍▌] +\^12k", "".join(panel.rows()[1:3])), panel.rows)
        for level in (1, 5, 3, 8):
            daemon.tell(f"show -row 1 -graph {level} Load")
        until(lambda: re.match(r"Load +[▁-█]{3,4} *CPU █{8}\| +\^12k", "".join(panel.rows())), panel.rows)
        self.assertNotIn("cannot combine", lcdd.output())

    def test_the_moving_guides_steps_for_running_both(self):
        glass, guide = MatrixOrbital(self), (SOURCE / "docs/moving-from-lcdd.md").read_text().split("## Keeping LCDd")[1]
        old, port = self.folder / "old.conf", free_port()
        old.write_text(f"[server]\nDriver=MtxOrb\nBind=127.0.0.1\nPort=13666\nUser=root\n[menu]\nMenuKey=Escape\nEnterKey=Enter\n"
                       f"UpKey=Up\n[MtxOrb]\nDevice={glass.device}\n{glass.keys}KeyMap_C=Escape\n")
        self.assertIn("Driver=lcdd", self.run_program(LCDMUXD, "--check", "-c", old).stderr)
        steps = re.search("```sh\n(.*?)```", guide, re.S)[1]
        for path, ours in (("/etc/LCDd.conf", old), ("/etc/lcdmux.conf", self.file), ("13667", port)):
            steps = steps.replace(path, str(ours))
        subprocess.run(["sh", "-ec", 'sudo() { "$@"; }; systemctl() { :; }\n' + steps], check=True, stdout=subprocess.DEVNULL)
        run_lcdd(self, port, old.read_text())
        daemon = self.launch(LCDMUXD, "-f", "-c", self.file, "-p", self.port, "-u", "root").await_port()
        daemon.tell("show Both run")
        until(lambda: "Both run" in glass.rows()[0], glass.rows)
        glass.press("C")
        daemon.await_text("LCDproc Menu")


class Recorder(Case):
    """The test itself is the server."""

    def setUp(self):
        super().setUp()
        self.server = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        self.server.settimeout(TIMEOUT)
        self.relay_port = self.server.getsockname()[1]

    def accept(self, greeting="connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 6 cellhgt 8"):
        connection = self.connection = self.enterContext(self.server.accept()[0])
        connection.settimeout(TIMEOUT)
        self.link = self.enterContext(connection.makefile("rwb", buffering=0))
        self.assertEqual(self.link.readline(), b"hello\n")
        self.link.write(greeting.encode() + b"\n")

    def receive_until(self, last):
        lines = []
        while not lines or last not in lines[-1]:
            lines.append(self.link.readline().decode("latin-1").removesuffix("\n"))
            self.assertTrue(lines[-1], lines)
        return lines

    def segments_received(self):
        """tcpi_data_segs_in of Linux's struct tcp_info."""
        return struct.unpack_from("I", self.connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 160), 152)[0]

    def start_relay(self, more=""):
        self.daemon = self.start(display=relay(self.relay_port, "Size=20x4\nRefreshDisplay=0\n" + more))
        self.accept()
        self.setup_lines = self.receive_until("-backlight on")
        self.peer = self.daemon.connect().show("", "", "", "end")
        self.receive_until("end")

    def assert_sends(self, commands, *expected):
        self.peer.send("\n".join(commands))
        self.assertEqual({self.peer.reply() for _ in commands}, {"success"})
        self.assertEqual(self.receive_until(expected[-1]), list(expected))

    def test_only_changes_are_sent_and_bars_and_icons_are_widgets(self):
        self.start_relay()
        self.assertIn("screen_set s -name lcdmux -priority input -heartbeat off", self.setup_lines)
        self.assert_sends([r'widget_set s r2 1 2 " a\"\\{é€中"'], r'widget_set s r2 1 2 " a\"\\{eE?"')
        self.assert_sends(["widget_add s h hbar", "widget_set s h 2 1 10"], "widget_add s w1 hbar", "widget_set s w1 2 1 12")
        self.assert_sends(["widget_set s h 2 1 13"], "widget_set s w1 2 1 16")
        self.assert_sends(["widget_del s h"], "widget_del s w1")
        self.assert_sends(["widget_add s v vbar", "widget_set s v 20 4 19"], "widget_add s w79 vbar", "widget_set s w79 20 4 19")
        self.assert_sends(["widget_add s i icon", "widget_set s i 20 4 ARROW_LEFT"],
                          "widget_add s w59 vbar", "widget_set s w59 20 3 11",
                          "widget_del s w79", "widget_add s w79 icon", "widget_set s w79 20 4 ARROW_LEFT")
        self.assert_sends(["widget_set s r2 1 2 {}"], 'widget_set s r2 1 2 " "')
        self.assert_sends(["backlight off"], "screen_set s -backlight off")
        self.peer.do("widget_add s n num", "widget_set s n 10 8")
        self.assertRegex("".join(self.receive_until("r3")), r'^(widget_set s r\d 1 \d "[ |_]+")+$')

    def test_glyph_slots_are_used_for_one_thing_at_a_time(self):
        self.start_relay()
        self.assert_sends(["widget_set s r1 1 1 ↑"], "widget_add s w0 icon", "widget_set s w0 1 1 ARROW_UP")
        self.assert_sends(["widget_add s h hbar", "widget_set s h 1 2 7"],
                          'widget_set s r1 1 1 "^"', "widget_del s w0", "widget_add s w20 hbar", "widget_set s w20 1 2 8")
        self.assert_sends(["widget_add s v vbar", "widget_set s v 1 3 2"], 'widget_set s r2 1 2 " |"', "widget_del s w20",
                          "widget_add s w20 icon", "widget_set s w20 1 2 BLOCK_FILLED",
                          "widget_add s w40 vbar", "widget_set s w40 1 3 2")
        self.assert_sends(["widget_set s h 1 2 8"], 'widget_set s r2 1 2 " ="')

    def test_a_refusal_gets_a_whole_repaint_and_endless_refusals_ever_fewer(self):
        self.start_relay()
        began = time.monotonic()
        for _ in range(3):
            self.link.write(b"huh? Invalid command\nhuh? Invalid widget id\n")
            lines = self.receive_until("-backlight on")
            self.assertEqual((lines[0], lines.count("screen_add s")), ("screen_del s", 1))
            self.assertIn('widget_set s r4 1 4 "end"', lines)
        self.assertGreater(time.monotonic() - began, 0 + 1 + 2)

    def test_a_large_picture_goes_in_writes_that_no_network_splits(self):
        self.start_relay()
        before = self.segments_received()
        self.peer.send("\n".join(f"widget_add s i{n} icon\nwidget_set s i{n} {n % 20 + 1} {n // 20 + 1} HEART_FILLED"
                                 for n in range(80)))
        size = sum(len(line) + 1 for line in self.receive_until("w79 20 4"))
        self.assertGreater(size, 4000)
        self.assertLessEqual(size / (self.segments_received() - before), 512)

    def test_a_server_that_greets_and_hangs_up_is_called_once_a_second_and_logged_once(self):
        daemon, times = self.start(display=relay(self.relay_port)), []
        for _ in range(6):
            self.accept()
            times.append(time.monotonic())
            self.receive_until("-backlight on")
            self.connection.shutdown(socket.SHUT_RDWR)
        self.assertGreater(times[-1] - times[2], 3)
        self.assertRegex(daemon.output(), r"^.*keeps hanging up.*\n$")
        self.accept()
        self.receive_until("-backlight on")
        self.assertNotIn("is back", daemon.output())
        self.receive_until("noop")  # the first heal, just before the connection has lasted for ten seconds
        daemon.await_log("is back")

    def test_latin1_and_more_keys(self):
        self.start_relay('Latin1=yes\nKeys="Volume Mute"')
        self.assertIn("client_add_key -shared Volume Mute", self.setup_lines)
        self.assert_sends(["widget_set s r1 1 1 é°Ż"], 'widget_set s r1 1 1 "é°Z"')
        self.peer.do("client_add_key Mute")
        self.link.write(b"huh? one\nhuh? two\nlisten s\nkey " + b"x" * 9000 + b"\nkey Mu")
        self.link.write(b"te\n")
        self.peer.await_event("key Mute")
        self.assertEqual(re.findall("refused a command: (.*)", self.daemon.output()), ["huh? one"])

    def test_a_server_that_hangs_delays_nobody_and_is_connected_to_again(self):
        daemon = self.start("ReportLevel=3", relay(self.relay_port, "RefreshDisplay=1"))
        daemon.tell("show while it says nothing")
        daemon.await_text("nothing")
        self.accept()
        for _ in range(2):
            self.receive_until("noop")
            self.link.write(b"noop complete\n")
        daemon.await_log("Connection timed out")
        self.accept()
        self.receive_until("while it says")

    def test_without_size_it_takes_lcdds(self):
        daemon = self.start(display=relay(self.relay_port, ""))
        for _ in range(2):
            self.accept("connect LCDproc 0.5.9 protocol 0.3 lcd wid 42 hgt 2 cellwid 5 cellhgt 8")
        until(lambda: "wid 40 hgt 2" in (daemon.ask("hello") or ""))
        self.assertEqual(daemon.output(), "")

    def test_a_wrong_size_and_a_wrong_server_are_named(self):
        daemon = self.start(display=relay(self.relay_port, "Size=16x2"))
        self.accept()
        daemon.await_log("is 20x4: Size=16x2 is wrong")
        self.accept("SSH-2.0-OpenSSH")
        daemon.await_log('answers hello with "SSH-2.0')
        self.assertFalse(daemon.status()["displays"][0]["online"])

    def test_our_own_port_and_bad_addresses_are_refused(self):
        for server, display, words in (("", relay(self.port), "own port"), ("", relay(self.port, host="[::1]"), "own port"),
                                       ("Bind=0.0.0.0", relay(self.port, host="localhost"), "own port"),
                                       (f"HttpPort={self.relay_port}", relay(self.relay_port), "own port"),
                                       ("", "Controller=lcdd", "host and port"), ("", relay("x"), "host and port"),
                                       ("", relay(1, host=""), "host and port"), ("", relay(1, host="::1"), "host and port"),
                                       ("", relay(1, 'Keys="a\\nbye"'), "key names")):
            self.assert_refused(config(self.port, server, display), words)
        # The config does not know this way to write 127.0.0.1.
        self.start(display=relay(self.port, host="127.1")).await_log("that is lcdmuxd's own port")


main()
