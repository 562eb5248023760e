"""The glass's own pixels in screenshots, in lcdctl view and in the simulator."""
import collections
import fcntl
import json
import os
import pty
import re
import select
import socket
import struct
import termios
from pathlib import Path

import png_file
from board import FRAMEBUFFER, BoardCase, Framebuffer
from harness import LCDCTL, LCDMUXD, SIM, TIMEOUT, free_port, http_bytes, main, until

RED = 0xd00000


class Terminal:
    def __init__(self, case, columns, rows):
        self.master, self.slave = pty.openpty()
        self.output = b""
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
        case.addCleanup(os.close, self.master)
        case.addCleanup(os.close, self.slave)

    def picture(self):
        """The half blocks of the last complete drawing, without the bezel above and below."""
        while select.select([self.master], [], [], 0)[0]:
            self.output += os.read(self.master, 1 << 20)
        rows, colours = [], {}
        for line in (b"\033[J" + self.output).split(b"\033[J")[-2].decode().split("\n"):
            halves = []
            for layer, *rgb in re.findall(r"\033\[([34])8;2;(\d+);(\d+);(\d+)m|▀", line):
                if layer:
                    colours[layer] = int.from_bytes(bytes(map(int, rgb)), "big")
                else:
                    halves.append((colours["3"], colours["4"]))
            rows += map(list, zip(*halves))
        return rows[1:-1]


class Screenshots(BoardCase):
    def serve(self, display, server="", rest=""):
        self.http = ("127.0.0.1", free_port())
        return self.start(f"HttpPort={self.http[1]}\n{server}", display, rest)

    def fetch(self, query=""):
        status, body = http_bytes(self.http, "GET", "/api/screenshot.png" + query)
        self.assertEqual(status, 200, body)
        return png_file.decode(body)

    def save(self, *options):
        result = self.run_program(LCDCTL, "screenshot", "-a", self.port, *options, path := self.folder / "a.png")
        self.assertEqual(result.returncode, 0, result.stderr)
        return png_file.decode(path.read_bytes())

    def test_both_ways_give_the_pixels_of_the_glass_upright(self):
        screen, daemon = Framebuffer(self.board, 80, 161, 32), self.serve(FRAMEBUFFER + "Rotate=90")
        for line, text in (("set Disk=91%", "91"), ("show -severity critical Down", "Down"), ("light off", "")):
            daemon.tell(line)
            daemon.await_text(text)
            until(lambda: self.fetch() == list(map(list, zip(*screen.rows())))[::-1] == self.save(), lambda: line)
        self.assertEqual(json.loads(daemon.ask("snapshot"))["pixels"], {"width": 161, "height": 80})

    def test_glass_with_16_bits_has_its_colours_rounded(self):
        screen = Framebuffer(self.board, 96, 64, 16)
        daemon = self.serve(FRAMEBUFFER + "Foreground=d21357\nBackground=0b2a31")
        daemon.tell("show text")
        daemon.await_text("text")
        until(lambda: self.fetch() == screen.rows())

    def test_a_simulated_tft_has_the_pixels_of_its_screenshot_and_gives_a_pipe_text(self):
        terminal = Terminal(self, 140, 80)
        daemon = self.launch(LCDMUXD, "--sim", "st7735:128x128", "-p", self.port, stdout=terminal.slave).await_port()
        daemon.tell("show -severity critical Down")
        until(lambda: (terminal.picture(), "Down" in "".join(daemon.rows()))[1])
        until(lambda: terminal.picture() == self.save())
        daemon.process.terminate()
        until(lambda: (terminal.picture(), daemon.process.poll() == 0)[1])
        with open(frames := self.folder / "frames", "w") as out:
            self.launch(LCDMUXD, "--sim", "st7735", "-p", self.port, stdout=out).await_port().tell("show Fine")
        until(lambda: "Fine" in frames.read_text())

    def test_a_snapshot_has_dots_where_the_typeset_glass_has_ink(self):
        for keys in ("", "Brightness=200", "Foreground=000000\nBackground=ffffff"):
            daemon = self.serve(f"Controller=framebuffer\nConnectionType=sim\nSize=240x128\nScale=2\n{keys}")
            daemon.tell("show LT")
            daemon.await_text("LT")
            glass, snapshot = self.fetch(), json.loads(daemon.ask("snapshot"))
            dots = {(x, y) for y, row in enumerate(snapshot["dots"]) for x in range(120) if int(row, 16) >> 119 - x & 1}
            inked = collections.Counter((x // 2, y // 2) for y in range(128) for x in range(240) if glass[y][x] != glass[0][0])
            self.assertLessEqual(dots, set(inked))
            self.assertGreater(len(dots), 0.7 * len(inked))
            daemon.stop()

    def test_a_panel_of_dots_is_drawn_as_its_module_and_loads_libpng_only_then(self):
        daemon = self.serve(SIM, "Driver=tft", "[tft]\nController=framebuffer\nConnectionType=sim\nSize=64x48\nFont=builtin")
        daemon.tell("show text")
        daemon.await_text("text")
        saved = self.save()
        self.assertNotIn("pixels", json.loads(daemon.ask("snapshot")))
        self.assertNotIn("libpng", Path(f"/proc/{daemon.process.pid}/maps").read_text())
        self.assertEqual(self.fetch(), saved)
        self.assertEqual((len(self.fetch("?display=tft")), len(self.save("--display", "tft"))), (48, 48))
        self.assertEqual(http_bytes(self.http, "GET", "/api/screenshot.png?display=rear")[0], 404)
        self.assertEqual(http_bytes(self.http, "HEAD", "/api/screenshot.png"), (200, b""))

    def test_readers_of_a_large_one_share_it_and_may_leave(self):
        daemon = self.serve("Controller=framebuffer\nConnectionType=sim\nSize=1920x1080")
        daemon.tell("show text")
        daemon.await_text("text")
        readers = [daemon.connect() for _ in range(30)]
        for reader in readers:
            reader.send("screenshot\nhelp hide")
        for reader in readers[:5]:
            reader.close()
        with socket.create_connection(self.http, TIMEOUT) as leaver:
            leaver.sendall(b"GET /api/screenshot.png HTTP/1.0\r\n\r\n")
        (line,) = {reader.reply() for reader in readers[5:]}
        self.assertIn("Usage", readers[5].reply())
        self.assertEqual(bytes.fromhex(json.loads(line)["png"]), http_bytes(self.http, "GET", "/api/screenshot.png")[1])

    def test_commands_run_and_the_display_changes_while_a_large_one_is_made(self):
        daemon = self.serve("Controller=framebuffer\nConnectionType=sim\nSize=1920x1080\nResponseTime=0")
        sender, reader = daemon.connect(), daemon.connect()
        sender.send("history\n" * 50 + "show meanwhile")
        reader.send("watch\nscreenshot")
        lines = [reader.reply()]
        while not lines[-1].startswith('{"png"'):
            lines.append(reader.reply())
        self.assertIn("meanwhile", lines[-2])

    def test_a_screenshot_is_never_older_than_its_request(self):
        daemon = self.serve("Controller=framebuffer\nConnectionType=sim\nSize=1920x1080\nResponseTime=0")
        early, late = daemon.connect(), daemon.connect()
        early.send("screenshot")
        daemon.tell("show -severity critical Down")
        daemon.await_text("Down")
        self.assertEqual(late.ask("screenshot"), daemon.ask("screenshot"))
        self.assertIn("png", early.reply())

    def test_the_simulator_and_view_draw_the_pixels_in_a_terminal(self):
        simulated, viewed, small = Terminal(self, 100, 40), Terminal(self, 100, 40), Terminal(self, 50, 40)
        daemon = self.launch(LCDMUXD, "--sim", "framebuffer:96x64", "-p", self.port, stdout=simulated.slave).await_port()
        for terminal in (viewed, small):
            self.spawn(LCDCTL, "view", "-a", self.port, stdout=terminal.slave, stdin=terminal.slave)
        for line, text in (("show Fine", "Fine"), ("show -severity critical Down", "Down")):
            daemon.tell(line)
            until(lambda: (simulated.picture(), text in "".join(daemon.rows()))[1])
            until(lambda: simulated.picture() == viewed.picture() == self.save())
        until(lambda: RED in sum(small.picture(), []))
        self.assertEqual((len(small.picture()[0]), len(small.picture())), (48, 32))
        self.assertIn(b"Down", small.output)
        daemon.process.terminate()
        until(lambda: (simulated.picture(), daemon.process.poll() == 0)[1])


main()
