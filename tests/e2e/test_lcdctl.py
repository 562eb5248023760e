"""lcdctl against the daemon."""
import json
import os
import pty
import select
import socket
import struct
import subprocess
import time

import png_file
from harness import LCDCTL, Case, main, until, without_root_privileges


def write_png(path, width, height, grey, alpha=lambda x, y: 255):
    path.write_bytes(png_file.encode([[(grey(x, y), alpha(x, y)) for x in range(width)] for y in range(height)],
                                     png_file.GREY_ALPHA))


class Lcdctl(Case):
    def setUp(self):
        super().setUp()
        self.environment["LCDMUX_ADDRESS"] = f"localhost:{self.port}"

    def lcdctl(self, *arguments, code=0, **options):
        result = self.run_program(LCDCTL, *arguments, **options)
        self.assertEqual(result.returncode, code, result.stderr)
        return result.stdout + result.stderr

    def test_arguments_are_taken_up_to_their_limits(self):
        self.start()
        room = 8191 - len("show -- ")
        for make, most in ((lambda size: ["press", "k" * size], 200), (lambda size: ["show", "x" * size], room),
                           (lambda size: ["hide", "--id", "i" * size], 200),
                           (lambda size: ["show", "--bar", "1".ljust(size), "x"], 200)):
            self.assertIn(self.run_program(LCDCTL, *make(most)).returncode, (0, 1), make(1))
            self.lcdctl(*make(most + 1), code=2)

    def test_times_are_written_for_people(self):
        self.environment["TZ"] = "UTC-3"
        daemon = self.start()
        self.assertIn("No problems", self.lcdctl("history"))
        self.lcdctl("show", "--id", "ups", "--severity", "crit", "--ttl", "150m", "On battery")
        until(lambda: self.lcdctl("press", "Enter") or daemon.status()["displays"][0]["hold"])
        self.assertRegex(self.lcdctl("status"),
                         r"(?s)light \w+, on Hold\n.*\* ups, info, critical, acknowledged, age \d+s, ttl 2h: On battery\n")
        self.lcdctl("show", "--id", "ups", "--severity", "ok")
        events = json.loads(self.lcdctl("history", "--json"))["events"]
        self.assertAlmostEqual(events[0]["time"], time.time(), delta=60)
        self.assertRegex(self.lcdctl("history"), "".join(
            time.strftime("%F %T", time.gmtime(event["time"] + 3 * 3600))
            + rf", \d+s ago  {name} ups on hd44780, critical: On battery\n"
            for event, name in zip(events, ("began", "acknowledged", "ended"), strict=True)))

    def test_a_locale_that_names_a_charset_is_believed(self):
        daemon = self.start()
        self.environment.update(LC_ALL="", LC_CTYPE="ru_RU.KOI8-R@x", LANG="en_US.UTF-8")
        for command, given in ((["show", os.fsdecode("Раз".encode("koi8-r"))], ""), (["show"], "Два"), (["follow"], "Три\n")):
            self.lcdctl(*command, input=given, encoding="koi8-r")
            self.assertEqual(daemon.status()["messages"][0]["text"], given.strip() or "Раз")
        self.environment["LC_ALL"] = "ru_RU.CP1251"
        self.assertIn("not text in CP1251", self.lcdctl("show", os.fsdecode(b"\x98"), code=2))
        self.environment["LC_ALL"] = "xx_XX.klingon"
        self.lcdctl("show", "Диск")
        daemon.await_text("Диск")

    def test_text_is_never_a_command_or_an_option(self):
        daemon = self.start()
        for arguments, given, rows in ((["Backup", "done"], "", ["Backup done"]), (["-5 C"], "", ["-5 C"]),
                                       (["-id"], "", ["-id"]), (["-id x y"], "", ["-id x y"]),
                                       (["--", "--ttl=1", "x"], "", ["--ttl=1 x"]),
                                       (["a\nhide\r\n\"{\\"], "", ["a", "hide", '"{\\']),
                                       ([], "-row 2\n\nb\0c\n", ["-row 2", "", "b c"]),
                                       (["--row", "1", "x\nhide"], "", ["x hide", "", "b c"])):
            self.lcdctl("show", *arguments, input=given)
            until(lambda: [row.rstrip() for row in daemon.rows()] == (rows + [""] * 4)[:4], daemon.rows)
        self.lcdctl("show", "--id", "a\nhide", "x", code=2)
        self.lcdctl("hide")
        self.assertEqual(daemon.status()["messages"], [])

    def test_what_others_send_stays_text_in_a_terminal(self):
        daemon = self.start()
        daemon.connect().send("hello\nclient_set -name n\u202e\u009b1\nshow -id i\u2067d -severity crit t\u202ex\u200dy")
        until(lambda: "Messages: 1" in self.lcdctl("status"))
        for arguments in (["status"], ["history"], ["status", "--json"], ["history", "--json"], ["raw", "status"]):
            output = self.lcdctl(*arguments)
            self.assertNotRegex(output, "[\u202e\u2067\u009b]")
            self.assertIn("t\\u202ex\u200dy", output)
        self.assertEqual(json.loads(self.lcdctl("status", "--json"))["clients"], json.loads(daemon.ask("status"))["clients"])
        client = self.spawn(LCDCTL, "sysinfo", r"A=exec:printf '\23331m' >&2; false", stderr=subprocess.PIPE)
        self.assertEqual(client.stderr.readline(), b"lcdctl: A: it ended with status 1: \\x9b31m\n")

    def test_each_kind_of_failure_has_its_exit_code(self):
        self.assertIn("no daemon", self.lcdctl("show", "x", code=3))
        with socket.create_server(("127.0.0.1", 0)) as silent_server:
            self.assertIn("in time", self.lcdctl("-a", silent_server.getsockname()[1], "status", "--timeout=0.2", code=3))
        self.start()
        self.assertIn("rows 1 to 4", self.lcdctl("show", "--row=9", "x", code=1))
        for arguments in ([], ["dance"], ["show", "--odd", "x"], ["image"], ["image", self.file], ["show", "x" * 9000]):
            self.lcdctl(*arguments, code=2)

    def test_a_socket_without_permission_names_the_group_to_join(self):
        self.start(f"Socket={(path := self.folder / 'socket')}").status()
        path.chmod(0)
        self.assertIn(f"join the group '{path.group()}'",
                      self.lcdctl("status", "-a", path, code=3, preexec_fn=without_root_privileges))

    def test_status_press_and_raw_work_over_a_unix_socket(self):
        path = self.folder / "socket"
        daemon = self.start(f"Socket={path}")
        peer = daemon.connect().hello().do("client_set -name a\033b", 'client_add_key -exclusively \\"')
        self.environment["LCDMUX_ADDRESS"] = str(path)
        self.lcdctl("show", "--id", "note", "--ttl", "500", "hi")
        self.assertRegex(self.lcdctl("status"),
                         r"(?s)hd44780: 20x4 hd44780, online.*a b: 0 screens.*note, info, age \d+s, ttl \dm: hi")
        self.assertEqual(json.loads(self.lcdctl("status", "--json"))["messages"][0]["text"], "hi")
        self.lcdctl("press", '"')
        peer.await_event('key "')
        self.assertRegex(self.lcdctl("raw", input="hello\nnoop"), "^connect .*\nnoop complete\n$")
        self.assertIn("Invalid command", self.lcdctl("raw", "dance", "now", code=1))

    def test_follow_reconnects_when_the_daemon_restarts(self):
        follow = self.spawn(LCDCTL, "follow", "--row", "2", stdin=subprocess.PIPE, bufsize=0)
        follow.stdin.write(b"stale\nearly\n")
        daemon = self.start()
        daemon.await_text("\nearly")
        follow.stdin.write(b"hide\n")
        daemon.await_text("\nhide")
        daemon.stop()
        daemon = self.start()
        daemon.await_text("\nhide")
        follow.stdin.write(b"last")
        follow.stdin.close()
        self.assertEqual(follow.wait(), 0)
        daemon.await_text("\nlast")

    def test_image_is_scaled_and_dithered_and_screenshot_shows_it(self):
        daemon = self.start(display="ConnectionType=sim\nModule=ASI-B-24012BS")
        picture = self.folder / "picture.png"
        write_png(picture, 480, 256, lambda x, y: (0, 128, 255)[x // 160])
        self.lcdctl("image", picture, "--id", "logo")

        def thirds():
            dots = json.loads(daemon.ask("snapshot"))["dots"]
            return [round(sum(int(row[at:at + 20], 16).bit_count() for row in dots) / 80 / 128, 1) for at in (0, 20, 40)]

        until(lambda: thirds() == [1, 0.5, 0], thirds)
        self.lcdctl("screenshot", picture)
        self.assertEqual(struct.unpack(">II", picture.read_bytes()[16:24]), (240 * 3 + 68, 128 * 3 + 68))
        self.lcdctl("hide", "--id", "logo")
        until(lambda: thirds() == [0, 0, 0])

    def test_light_stays_light_on_every_glass(self):
        """Each picture has three stripes of (grey, alpha), and each result says which have dots."""
        photo = [(255, 255), (0, 255), (0, 255)]
        black_icon, white_icon = ([(grey, 255), (0, 0), (255, 0)] for grey in (0, 255))
        logo, black = [(255, 255), (0, 255), (255, 0)], [(0, 255)] * 3
        cases = ((photo, [], "100", "011"), (photo, ["--invert"], "011", "100"), (black_icon, [], "100", "100"),
                 (white_icon, [], "100", "100"), (logo, [], "100", "010"), (black, [], "000", "111"))
        for display, has_light_ink in (("Controller=ssd1306", True), ("Controller=t6963", False),
                                       ("Controller=framebuffer", True),
                                       ("Controller=framebuffer\nForeground=000000\nBackground=ffffff", False)):
            daemon = self.start(display=f"ConnectionType=sim\n{display}")

            def stripes():
                snapshot = json.loads(daemon.ask("snapshot"))
                row, width = snapshot["dots"][4 * snapshot["height"]], snapshot["width"] * snapshot["cell_width"]
                return "".join(f"{int(row, 16):0{4 * len(row)}b}"[width * sixth // 6] for sixth in (1, 3, 5))

            for picture, options, light_ink, dark_ink in cases:
                write_png(path := self.folder / "picture.png", 60, 20, lambda x, y: picture[x // 20][0],
                          lambda x, y: picture[x // 20][1])
                daemon.tell("hide -all")
                until(lambda: stripes() == "000")
                self.lcdctl("image", *options, path)
                until(lambda: stripes() == (light_ink if has_light_ink else dark_ink), lambda: (display, picture, stripes()))
            self.doCleanups()
            self.setUp()

    def test_view_draws_and_passes_keys(self):
        self.start().tell("show seen")
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, slave)
        view, drawn = self.spawn(LCDCTL, "view", stdin=slave, stdout=slave), bytearray()

        def has_drawn(text):
            if select.select([master], [], [], 0)[0]:
                drawn.extend(os.read(master, 65536))
            return text in drawn

        for text, key in ((b"seen", b"\033"), (b"LCDproc Menu", b"")):
            until(lambda: has_drawn(text))
            os.write(master, key)
        view.terminate()
        self.assertEqual(view.wait(), 0)


main()
