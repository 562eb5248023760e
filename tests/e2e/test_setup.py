"""lcdmux-setup on the fake board. The programs that would change this machine are stand-ins that record their calls."""
import os
import shutil
import signal
import subprocess
import unittest

from board import AMLOGIC, BoardCase, Framebuffer
from harness import BUILD, LCDMUXD, SOURCE, TIMEOUT, main, until

SETUP = BUILD / "setup/lcdmux-setup"
SYSTEMCTL = """case $1 in
is-active) [ "$2" = lcdmuxd-http.socket ] && echo inactive || echo active ;;
is-enabled) echo enabled ;;
start|stop|-q) echo "$*" >>"$FAKE_BOARD/calls" ;;
esac"""


class Setup(BoardCase):
    def setUp(self):
        super().setUp()
        (self.folder / "bin").mkdir()
        self.stand_in(systemctl=SYSTEMCTL, modprobe="", udevadm="", pidof="exit 1", raspi_config='touch "$FAKE_BOARD/i2c-1"')
        self.environment["PATH"] = f"{self.folder}/bin:{LCDMUXD.parent}:{os.environ['PATH']}"
        self.old = (SOURCE / "examples/lcdmux.conf").read_text().replace("#HttpPort", "HttpPort")
        self.file.write_text(self.old)
        (self.folder / "calls").touch()

    def stand_in(self, **programs):
        for name, body in programs.items():
            (path := self.folder / "bin" / name.replace("_", "-")).write_text(f"#!/bin/sh\n{body}\n")
            path.chmod(0o755)

    def run_setup(self, *options, answers=""):
        return self.run_program(SETUP, "-c", self.file, *options, input=answers)

    def converse(self):
        with open(self.folder / "out", "w") as out:
            self.process = self.spawn(SETUP, "-c", self.file, stdin=subprocess.PIPE, stdout=out, stderr=out)
        self.read_to = 0

    def expect(self, question):
        output = (self.folder / "out").read_text
        until(lambda: question in output()[self.read_to:], output)
        self.read_to = len(output())

    def answer(self, text):
        os.write(self.process.stdin.fileno(), text.encode() + b"\n")

    def summary(self):
        return self.run_program(LCDMUXD, "--check", "-c", self.file).stdout

    def calls(self):
        return (self.folder / "calls").read_text().splitlines()

    def assert_changes_nothing(self, result, words):
        self.assertEqual((result.returncode, self.file.read_text(), self.calls()), (1, self.old, []), result.stderr)
        self.assertIn(words, result.stderr)

    def test_it_writes_only_to_the_chosen_device_and_offers_the_next_size(self):
        panel = self.board.on_i2c("20x4")
        self.board.set(other_address=0x3f)
        self.converse()
        self.expect("written to. [0x27]")
        self.answer("0x55\n")
        self.expect("? [16x2]")
        self.assertEqual((panel["writes"], self.calls()), (0, []))
        self.answer("")
        self.expect("look right?")
        until(lambda: panel.rows()[1][15] == "+")
        self.answer("n")
        self.expect("Try common 20x4 next?")
        self.answer("")
        self.expect("look right?")
        until(lambda: panel.rows()[3][19] == "+")
        self.answer("y")
        self.assertEqual(self.process.wait(TIMEOUT), 0)
        self.assertRegex(self.summary(), r"(?s)http:.*\[panel\]: hd44780, 20x4.*/dev/i2c-1, PCF8574 at 0x27")
        self.assertEqual(((self.folder / "test.conf.old-1").read_text(), panel["other_writes"]), (self.old, 0))
        self.assertEqual(self.calls()[-1], "-q enable --now lcdmuxd.service lcdmux-sysinfo.service")

    def test_an_oled_gets_the_hinted_chip_and_then_the_other(self):
        self.board.oled()
        self.board.set(oled_status=0x48, other_address=0x27)
        result = self.run_setup(answers="\n\nno\n\n\n")
        self.assertRegex(result.stdout, "(?s)As sh1106 128x64.*Try ssd1306 128x64")
        self.assertRegex(self.summary(), "(?s)ssd1306, 21x8.*0x3c")

    def test_a_second_run_keeps_the_owners_keys_and_the_first_backup(self):
        self.board.oled()
        self.assertEqual(self.run_setup("--yes").returncode, 0)
        self.file.write_text(edited := self.file.read_text() + "Rotate=180\n")
        self.assertIn("has this panel already", self.run_setup("--yes").stdout)
        self.assertEqual(self.run_setup("-y", "--size=128x32", "--controller", "sh1106").returncode, 0)
        self.assertEqual(self.file.read_text(), edited.replace("ssd1306\nSize=128x64", "sh1106\nSize=128x32"))
        self.board.set(address=0x27)
        self.board.on_i2c()
        self.assertIn("do not fit this panel", self.run_setup("--yes").stdout)
        self.assertIn("hd44780, 16x2", self.summary())
        self.assertEqual([path.read_text() for path in sorted(self.folder.glob("test.conf.*"))][:2], [self.old, edited])

    def test_an_interrupted_run_ends_the_pattern_and_starts_the_service_again(self):
        panel = self.board.on_i2c("16x2")
        for number in (signal.SIGTERM, signal.SIGHUP):
            (self.folder / "calls").write_text("")
            self.converse()
            self.answer("\n")
            self.expect("look right?")
            panel.await_text("+1")
            self.process.send_signal(number)
            self.assertEqual((self.process.wait(TIMEOUT), self.file.read_text()), (1, self.old))
            self.assertEqual(self.calls(), [verb + " lcdmuxd.socket lcdmuxd.service" for verb in ("stop", "start")])
            self.assertNotIn("+1", panel.rows()[0])

    def test_with_nobody_to_ask_it_does_not_guess(self):
        panel = self.board.on_i2c()
        self.board.set(other_address=0x3f)
        for options, words in (([], "give --address"), (["--yes"], "give --address"), (["--address", "0x27"], "give --size"),
                               (["--address", "0x26"], "one of 0x27, 0x3f"), (["--bus"], "a value must follow"),
                               (["--adress", "0x27"], "unknown option"), (["-y", "--address=0x27", "--size=99x9"], "too large"),
                               (["-y", "--address=0x27", "--backpack=none"], "unknown board")):
            self.assert_changes_nothing(self.run_setup(*options), words)
        self.board.set(address=0x23, other_address=0)
        self.assert_changes_nothing(self.run_setup(answers="\n\n\n"), "give --address")
        self.assertEqual((panel["writes"], panel["other_writes"]), (0, 0))

    def test_with_no_panel_or_with_lcdd_it_says_what_to_do(self):
        self.board.set(unplugged=1)
        self.assert_changes_nothing(self.run_setup("--yes"), "wiring.md")
        self.stand_in(pidof="echo 1")
        self.assert_changes_nothing(self.run_setup("--yes"), "moving-from-lcdd.md")

    def test_on_a_pi_it_offers_to_turn_i2c_on(self):
        self.board.on_i2c()
        (self.folder / "i2c-1").unlink()
        self.assert_changes_nothing(self.run_setup("--enable-i2c", "no"), "I2C stays off")
        self.assertIn("Turn it on? [yes]", self.run_setup("--yes").stdout)
        self.assertIn("PCF8574 at 0x27", self.summary())

    @unittest.skipIf(shutil.which("raspi-config"), "this machine's own raspi-config would be run")
    def test_without_raspi_config_it_adds_one_line_to_config_txt(self):
        """In a mount namespace, a folder of the test's takes the place of /boot."""
        if self.run_program("unshare", "-rm", "true").returncode:
            self.skipTest("cannot make a mount namespace")
        (boot := self.folder / "boot").mkdir()
        (boot / "firmware").mkdir()
        for name in ("i2c-1", "bin/raspi-config"):
            (self.folder / name).unlink()

        def run_setup():
            return self.run_program("unshare", "-rm", "sh", "-ec", 'mount --bind "$0" /boot; exec "$@"', boot,
                                    SETUP, "-c", self.file, "--yes")

        self.assert_changes_nothing(run_setup(), "found no config.txt")
        old = "#dtparam=i2c_arm=on\n[cm4]\notg_mode=1"
        for name in ("config.txt", "firmware/config.txt"):
            (boot / "config.txt").write_text("see firmware/config.txt\n")
            (boot / name).write_text(old)
            for _ in range(2):
                self.assert_changes_nothing(run_setup(), "after a reboot")
                self.assertEqual((boot / name).read_text(), old + "\n[all]\ndtparam=i2c_arm=on\n")
        self.assertEqual((boot / "config.txt").read_text(), "see firmware/config.txt\n")

    def test_a_framebuffer_is_used_only_if_it_is_named(self):
        screen = Framebuffer(self.board, 160, 80)
        self.board.set(address=0x50)
        self.assert_changes_nothing(self.run_setup("--yes"), "no panel answers")
        self.assertEqual(set(screen.path.read_bytes()), {screen.NOISE})
        self.assertEqual(self.run_setup("--yes", "--framebuffer", "fb_tft").returncode, 0)
        self.assertIn("the framebuffer fb_tft", self.summary())

    def test_on_another_board_it_uses_the_bus_that_is_named(self):
        self.board.on_i2c()
        self.board.set(gpio_chip=AMLOGIC)
        self.assertEqual(self.run_setup().returncode, 1)
        self.assertEqual(self.run_setup("--bus", "1", "--yes").returncode, 0)
        self.assertIn("/dev/i2c-1", self.summary())


main()
