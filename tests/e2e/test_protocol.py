"""Framing, and every command's replies.

A transcript has lines to send, each followed by its expected replies, indented. A line with no
reply under it must get `success`. The transcripts named lcdd-* are also played to Debian's LCDd,
which checks that they describe what LCDd really does.
"""
import json
import re
import socket
import struct
import time

from board import BACKPACK, FRAMEBUFFER, BoardCase, Framebuffer
from harness import SOURCE, Case, config, main, needs, until
from lcdd import start_lcdd

TRANSCRIPTS = SOURCE / "tests/transcripts"


def steps(path):
    for block in re.split(r"\n(?=\S)", path.read_text().rstrip("\n")):
        line, *replies = block.split("\n")
        if not line.startswith("#"):
            yield line, [reply[4:].replace("(an empty line)", "") for reply in replies] or ["success"]


class Transcripts(BoardCase):
    def play(self, daemon, path):
        peer = daemon.connect()
        for line, expected in steps(path):
            peer.send(line + "\ntest_func end")
            replies = list(iter(peer.reply, "test_func_func:  1 -> end"))[:-1]
            self.assertEqual(replies, expected, f"{path.name}: {line}")
        self.assertIsNone(peer.ask("bye"))

    def test_lcdmuxd_replies_as_in_the_transcripts(self):
        daemon = self.start()
        for path in sorted(TRANSCRIPTS.iterdir()):
            self.play(daemon, path)

    @needs("LCDd")
    def test_lcdd_replies_as_in_the_transcripts(self):
        self.board.on_i2c()
        daemon = start_lcdd(self, config(self.port, display=BACKPACK))
        for path in sorted(TRANSCRIPTS.glob("lcdd-*")):
            self.play(daemon, path)


class Status(BoardCase):
    def test_it_has_the_wall_clock(self):
        daemon, before = self.start(), time.time()
        self.assertTrue(before - 0.001 <= daemon.status()["time"] <= time.time() + 0.001)

    def test_a_graphic_display_has_the_size_of_its_glass(self):
        Framebuffer(self.board, 320, 170)
        sim = "ConnectionType=sim\n"
        for display, size in ((sim, (None, None)), (sim + "Controller=ssd1306\nRotate=180", (128, 64)),
                              (sim + "Controller=t6963\nSize=40x16", (240, 128)),
                              (sim + "Controller=t6963\nSize=128x64", (128, 64)),
                              (FRAMEBUFFER, (320, 170)), (FRAMEBUFFER + "Rotate=90", (170, 320))):
            daemon = self.start(display=display)
            until(lambda: tuple(map(daemon.status()["displays"][0].get, ("dots_width", "dots_height"))) == size, daemon.status)
            self.assertEqual(daemon.stop(), 0)


class Framing(Case):
    def test_lines_are_accepted_in_pieces_and_with_any_ending(self):
        peer = self.start().connect().hello()
        peer.socket.sendall(b"noop\r\nnoop\0\n\nnoop\rno")
        self.assertEqual([peer.reply() for _ in range(3)], ["noop complete"] * 3)
        self.assertEqual(peer.ask("op"), "noop complete")

    def test_lines_before_a_close_or_a_reset_are_run(self):
        daemon = self.start()
        for n, linger in enumerate((struct.pack("ii", 0, 0), struct.pack("ii", 1, 0))):
            with socket.create_connection(("127.0.0.1", self.port)) as sender:
                sender.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, linger)
                sender.sendall(b"show filler\n" * 1000 + b"show no newline %d" % n)
            daemon.await_text(f"no newline {n}")

    def test_a_half_closed_peer_gets_its_replies_and_frames(self):
        daemon = self.start()
        peer = daemon.connect()
        peer.send("watch")
        peer.socket.shutdown(socket.SHUT_WR)
        self.assertIn('"width":20', peer.reply())
        daemon.tell("show later")
        until(lambda: "later" in json.loads(peer.reply())["rows"][0])

    def test_lines_after_bye_are_dropped(self):
        daemon = self.start()
        peer = daemon.connect().show("x")
        peer.await_event("listen s")
        self.assertIsNone(peer.ask("bye\nshow too late"))
        self.assertEqual((peer.events[-1], daemon.status()["messages"]), ("ignore s", []))

    def test_ipv6_loopback_and_the_unix_socket_are_served(self):
        path = self.folder / "socket"
        with socket.socket(socket.AF_UNIX) as stale:
            stale.bind(str(path))
        daemon = self.start(f"Socket={path}")
        daemon.status()
        daemon.connect(path).hello()
        self.assertEqual(path.stat().st_mode & 0o777, 0o660)
        try:
            socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        except OSError:
            self.skipTest("no IPv6 here")
        daemon.connect(("::1", self.port)).hello()


main()
