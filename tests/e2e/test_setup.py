"""lcdmux-setup on the fake board. The programs that would change this machine are stand-ins that record their calls."""
import codecs
import grp
import os
import shutil
import signal
import subprocess
import time
import unittest

from board import AMLOGIC, BACKPACK, FOUR_BIT, FRAMEBUFFER, LIBRARY, BoardCase, Framebuffer, pins
from harness import BUILD, LCDMUXD, SOURCE, TIMEOUT, main, until
from hats import PRODUCTS, attach_hat, manuals_config

SETUP = BUILD / "setup/lcdmux-setup"
SYSTEMCTL = """case $1 in
is-active) [ "$2" = lcdmuxd-http.socket ] && echo inactive || echo active ;;
is-enabled) echo enabled ;;
start|stop|-q) echo "$*" >>"$FAKE_BOARD/calls" ;;
show) cat "$FAKE_BOARD/unit-$3" 2>/dev/null || true ;;
esac"""
IS_ROOT = not os.geteuid() and "FAKEROOTKEY" not in os.environ
ON_THE_BUS = "Controller=hd44780\nConnectionType=i2c\nDevice=/dev/i2c-1\nPort=0x27\n"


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

    def converse(self, *options):
        with open(self.folder / "out", "w") as out:
            self.process = self.spawn(SETUP, "-c", self.file, *options, stdin=subprocess.PIPE, stdout=out, stderr=out)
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

    def test_the_access_rules_outlast_any_old_config(self):
        self.board.on_i2c()
        (token := self.folder / "token").write_text("secret")
        server = f"[server]\nAllow=192.0.2.0/24\nTokenFile={token}\n"
        oled, lcdds = server + "Driver=panel\n[panel]\nController=ssd1306\n", server + "Driver=hd44780\n[hd44780]\n" + BACKPACK
        for number, old in enumerate(((oled + "Rotate=180").encode(), oled.encode("utf-16"), server.encode(),
                                      codecs.BOM_UTF8 + lcdds.encode(), lcdds.replace("\n", "\r").encode()), 1):
            self.file.write_bytes(old)
            self.file.chmod(0o640)
            result = self.run_setup("--yes")
            self.assertEqual(("Rotate=180: dropped" in result.stdout, result.returncode), (number == 1, 0), result.stderr)
            self.assertTrue(self.file.read_text().startswith(server + "Driver=panel\n"), self.file.read_text())
            self.assertIn("[panel]: hd44780, 16x2", self.summary())
            self.assertEqual([(path.stat().st_mode & 0o777, path.read_bytes() == old)
                              for path in (self.file, self.folder / f"test.conf.old-{number}")], [(0o640, False), (0o640, True)])

    def test_an_old_config_that_cannot_be_understood_stays(self):
        panel = self.board.on_i2c()
        for self.old, words in (("[server]\nHello=two words\nAllow=192.0.2.1\n", "test.conf:2: Hello"),
                                ("[server]\nAllow=192.0.2\n", "test.conf:2: Allow"),
                                ("[server]\nTokenFile=/nonexistent\n", "move the file away")):
            self.file.write_text(self.old)
            self.assert_changes_nothing(self.run_setup("--yes"), words)
        self.assertEqual(panel["writes"], 0)

    def test_what_is_written_is_what_was_confirmed(self):
        panel = self.board.on_i2c()
        lines = "".join(f"i2c_line_{name}={1 << bit}\n" for bit, name in enumerate("D4 D5 D6 D7 RS RW EN BL".split()))
        for keys, line_end in ((lines, "\n"), ("ExtendedMode=yes\n", "\n"), ("Size=16x2\n", "\r")):
            old = f"[server]\nDriver=panel\nHeartbeat=off\n[panel]\n{ON_THE_BUS}{keys}"
            self.file.write_bytes(old.replace("\n", line_end).encode())
            self.assertEqual(self.run_setup("--yes", "--size=20x4").returncode, 0)
            daemon = self.launch(LCDMUXD, "-f", "-c", self.file, "-p", self.port, "-u", "root").await_port()
            self.assert_fills_panel(daemon, panel)

    def test_a_wrong_pattern_is_tried_again_with_the_old_wiring(self):
        wiring = dict(RS=2, RW=1, EN=0, BL=3, D4=4, D5=5, D6=6, D7=7)
        panel = self.board.on_i2c("16x2", wiring)
        self.file.write_text(f"[server]\nDriver=old\n[old]\n{ON_THE_BUS}Backpack=common\ni2c_line_RS=4\ni2c_line_EN=1\n")
        self.converse()
        self.answer("\n\nn")
        self.expect("Try it with the old config's i2c_line_RS=4 i2c_line_EN=1?")
        self.answer("")
        panel.await_text("+1")
        self.answer("")
        self.assertEqual(self.process.wait(TIMEOUT), 0)
        self.assertRegex(self.summary(), r"(?s)\[panel\].*RS=0x04 RW=0x02 EN=0x01")

    def test_the_pattern_shows_the_settings_that_stay_even_at_night(self):
        screen = Framebuffer(self.board, 160, 80)
        hours = "-".join(time.strftime("%H:%M", time.localtime(time.time() + seconds)) for seconds in (-7200, 7200))
        self.file.write_text(f"[server]\nDriver=tft\n[tft]\n{FRAMEBUFFER}Foreground=00ff00\nLightOff={hours}\n")
        self.converse("--framebuffer", "fb_tft")
        until(lambda: screen.colours()[0x00ff00])
        self.answer("y")
        self.assertEqual(self.process.wait(TIMEOUT), 0)
        self.assertIn(f"LightOff={hours}", self.file.read_text().split("[panel]")[1])

    def test_an_edit_during_the_pattern_is_not_overwritten(self):
        self.board.on_i2c()
        self.converse()
        self.answer("\n")
        self.expect("look right?")
        self.file.write_text(edited := self.old.replace("#Allow", "Allow"))
        self.answer("y")
        self.assertEqual((self.process.wait(TIMEOUT), self.file.read_text()), (1, edited))

    def test_it_makes_a_missing_config_and_writes_through_a_link(self):
        self.board.on_i2c()
        self.file.unlink()
        self.file.symlink_to(target := self.folder / "target")
        self.assertEqual(self.run_setup("--yes").returncode, 0)
        self.assertEqual((self.file.is_symlink(), target.stat().st_mode & 0o777), (True, 0o644))
        self.assertIn("[panel]: hd44780, 16x2", self.summary())

    @unittest.skipUnless(IS_ROOT, "needs root")
    def test_the_device_is_tried_as_the_services_user(self):
        """That user may not be able to reach the build folder, so it gets copies of the programs."""
        self.board.on_i2c()
        shutil.copy(LCDMUXD, self.folder / "bin")
        self.environment["LD_PRELOAD"] = shutil.copy(LIBRARY, self.folder)
        self.folder.chmod(0o755)
        (self.folder / "board").chmod(0o666)
        (self.folder / "unit-User").write_text("nobody\n")
        (self.folder / "unit-SupplementaryGroups").write_text("video\n")
        self.stand_in(usermod='echo "usermod $*" >>"$FAKE_BOARD/calls"')

        def run_setup(group, mode=0o660, answers="\n\n"):
            (self.folder / "calls").write_text("")
            self.file.write_text(self.old)
            os.chown(device := self.folder / "i2c-1", 0, grp.getgrnam(group).gr_gid)
            device.chmod(mode)
            result = self.run_setup("--bus", device, "--address=0x27", "--size=20x4", answers=answers)
            self.assertEqual(self.file.read_text() == self.old, result.returncode == 1, result.stderr)
            return result.returncode, [call for call in self.calls() if "usermod" in call], result.stderr

        self.assertEqual(run_setup("video"), (0, [], ""))
        self.assertEqual(run_setup("dialout"), (0, ["usermod -a -G dialout nobody"], ""))
        for case in (("root",), ("dialout", 0o640), ("dialout", 0o660, "n\n")):
            status, calls, error = run_setup(*case)
            self.assertEqual((status, calls), (1, []))
            self.assertRegex(error, f"(?s)runs as nobody, and may not open .*root:{case[0]}.*udevadm")
        self.old = self.old.replace("#TokenFile=/etc", f"TokenFile={self.folder}")
        (token := self.folder / "lcdmux.token").write_text("secret")
        token.chmod(0o600)
        self.assertRegex(run_setup("video")[2], r"(?s)test.conf:\d+: TokenFile.*Permission denied.*as nobody")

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

    def test_a_hat_is_used_only_if_it_is_named(self):
        panel, _ = attach_hat(self.board, "pirate-audio")
        self.board.set(address=0x50)
        self.assert_changes_nothing(self.run_setup("--yes"), "--module NAME, with one of: " + " ".join(sorted(PRODUCTS)))
        for options, words in ((["--module", "pirate"], "takes one of: display-hat-mini"),
                               (["--module=pirate-audio", "--size=20x4"], "give no other"),
                               (["--module=pirate-audio", "--enable-spi=on"], "yes or no"),
                               (["--module=mini-pitft-1.3", "--enable-spi=no"], "SPI stays off")):
            self.assert_changes_nothing(self.run_setup("--yes", *options), words)
        self.board.set(gpio_chip=AMLOGIC)
        self.assert_changes_nothing(self.run_setup("--yes", "--module=pirate-audio"), "only on a Raspberry Pi")
        self.assertEqual(panel["spi_bytes"], 0)

    def test_each_hat_shows_the_pattern_and_gets_the_manuals_buttons(self):
        backpack = self.board.on_i2c()
        for name in PRODUCTS:
            panel, place = attach_hat(self.board, name)
            self.file.write_text(self.old)
            self.converse("--module", name.upper())
            self.answer("")
            width, height = PRODUCTS[name][1]
            until(lambda: {place(0, 0), place(width - 1, height - 1)} <= panel.lit(), lambda: name)
            self.assertEqual(self.process.wait(TIMEOUT), 0)
            written = self.summary().splitlines()
            self.file.write_text(manuals_config(name).replace("tft]", "panel]").replace("Driver=tft", "Driver=panel"))
            for line in self.summary().replace("gpio_keys", "hat_keys").splitlines()[1:]:
                self.assertIn(line, written)
        self.assertEqual(backpack["writes"], 0)

    def test_a_hat_turns_spi_on_and_a_second_run_keeps_the_owners_keys(self):
        attach_hat(self.board, "pirate-audio")
        (self.folder / "spidev0.1").unlink()
        self.stand_in(raspi_config="")
        self.assert_changes_nothing(self.run_setup("--yes", "--module=pirate-audio"), "Then run: sudo lcdmux-setup --module")
        self.stand_in(raspi_config='[ "$*" = "nonint do_spi 0" ] && touch "$FAKE_BOARD/spidev0.1"')
        self.assertIn("SPI is off. Turn it on? [yes]", self.run_setup("--yes", "--module=pirate-audio").stdout)
        edited = self.file.read_text().replace("key=24,", "key=20,").replace("=pirate-audio\n", "=pirate-audio\nBgr=yes\n")
        self.file.write_text(edited)
        result = self.run_setup("--module=pirate-audio", answers="n\ny\ny\n")
        self.assertRegex(result.stdout, "(?s)old config's Bgr=yes.*has this panel already")
        self.assertEqual(self.file.read_text(), edited)

    def test_a_hats_buttons_give_way_to_another_display_and_to_the_owners_buttons(self):
        attach_hat(self.board, "pirate-audio")
        lcd = "[lcd]\nController=hd44780\n" + pins(FOUR_BIT)
        self.file.write_text(f"[server]\nDriver=panel\nDriver=lcd\n[panel]\n{ON_THE_BUS}{lcd}")
        self.assertIn("buttons do not fit", self.run_setup("--yes", "--module=pirate-audio").stdout)
        self.assertRegex(self.summary(), r"(?s)\[panel\]: st7789.*\[lcd\]: hd44780")
        self.file.write_text(self.old.replace("#Driver=gpio_keys", "Driver=gpio_keys"))
        self.assertIn("has buttons already", self.run_setup("--yes", "--module=pirate-audio").stdout)
        self.assertNotIn("hat_keys", self.file.read_text())

    def test_on_another_board_it_uses_the_bus_that_is_named(self):
        self.board.on_i2c()
        self.board.set(gpio_chip=AMLOGIC)
        self.assertEqual(self.run_setup().returncode, 1)
        self.assertEqual(self.run_setup("--bus", "1", "--yes").returncode, 0)
        self.assertIn("/dev/i2c-1", self.summary())


main()
