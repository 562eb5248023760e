"""OLEDs on the fake board's I2C adapter, and the model itself under a driver that is not ours."""
import errno
import re

from board import PLAIN_I2C, SMBUS_BLOCK, SMBUS_BYTE, SMBUS_BYTE_DATA, BoardCase, scatter, set_bitmap
from harness import LCDMUXD, config, main, needs_python_modules, until

SIZES = ("128x64", "128x32", "96x16", "64x48", "64x32", "72x40")
OTHER_CHIPS = [("ssd1309", "128x64"), ("sh1106", "128x64"), ("sh1106", "128x32"), ("ssd1305", "128x32")]
LUMA = """
import sys
from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled import device
family, width, height, *dots = sys.argv[1:]
oled = getattr(device, family)(i2c(port=1), width=int(width), height=int(height))
oled.cleanup = lambda: None
with canvas(oled) as draw:
    draw.point(list(map(int, dots)), fill="white")
"""


def section(family="ssd1306", size="128x64", more=""):
    return f"Controller={family}\nSize={size}\nConnectionType=i2c\nDevice=i2c-1\n{more}"


class Oleds(BoardCase):
    def draw(self, daemon, panel):
        self.peer = daemon.connect().show()
        return panel.draw_random_dots(self.peer)

    def flip_three_dots(self, panel, dots):
        """For 128x64, whose cells start at the second column."""
        until(lambda: panel.lit() == dots)
        dots = dots ^ {(1, 0), (60, 20), (120, 63)}
        self.peer.do(set_bitmap({(x - 1, y) for x, y in dots}, 126, 64))
        until(lambda: panel.lit() == dots)

    @needs_python_modules("luma.oled")
    def test_the_model_shows_what_luma_oled_draws(self):
        # It has no 72x40, and some of its versions centre the 96x16 in the RAM, where other drivers start at 0.
        sizes = [size for size in SIZES if size not in ("72x40", "96x16")]
        for family, size in [("ssd1306", size) for size in sizes] + [("ssd1309", "128x64"), ("sh1106", "128x64")]:
            panel = self.board.oled(family, size)
            dots = scatter(panel.dots_across, panel.dots_down)
            result = self.run_program("/usr/bin/python3", "-c", LUMA, family, *size.split("x"), *(n for dot in dots for n in dot))
            self.assertEqual(panel.lit(), dots, f"{family} {size} {result.stderr}")

    def test_every_size_both_ways_up(self):
        self.board.set(khz=1000)
        for family, size in [("ssd1306", size) for size in SIZES] + OTHER_CHIPS:
            for angle in (0, 180):
                panel = self.board.oled(family, size)
                daemon = self.start(display=section(family, size, f"Rotate={angle}"))
                dots = self.draw(daemon, panel)
                if angle:
                    dots = {(panel.dots_across - 1 - x, panel.dots_down - 1 - y) for x, y in dots}
                until(lambda: panel.lit() == dots, lambda: f"{family} {size} {angle}")
                self.assertEqual(daemon.stop(), 0)
        self.assertLessEqual(panel["largest_transfer"], 160)

    def test_adapters_that_take_only_short_writes(self):
        for fields in (dict(max_write=20), dict(functions=SMBUS_BYTE | SMBUS_BYTE_DATA | SMBUS_BLOCK),
                       dict(functions=SMBUS_BYTE | SMBUS_BYTE_DATA), dict(max_write=4),
                       dict(max_write=26, length_error=errno.EIO)):
            self.board.set(**{"functions": PLAIN_I2C, "max_write": 0, "khz": 1000, **fields})
            panel, daemon = self.board.oled(size="64x32"), self.start(display=section(size="64x32"))
            dots = self.draw(daemon, panel)
            until(lambda: panel.lit() == dots)
            daemon.stop()

    def test_a_small_change_is_one_transfer_and_none_holds_the_bus_for_longer_than_a_page(self):
        self.board.set(khz=1000)
        panel, daemon = self.board.oled(), self.start(display=section(more="RefreshDisplay=0"))
        dots = self.draw(daemon, panel)
        until(lambda: panel.lit() == dots)
        writes, joined = panel["transfers"], panel["repeated_starts"]
        self.flip_three_dots(panel, dots)
        self.assertEqual((panel["transfers"] - writes, panel["repeated_starts"] - joined), (6, 5))
        self.assertEqual(panel["largest_transfer"], 4 + 1 + 129)

    def test_adapters_that_take_only_one_or_two_writes_in_a_transfer(self):
        for most, error in ((1, errno.EOPNOTSUPP), (1, errno.EIO), (2, errno.EOPNOTSUPP)):
            self.board.set(max_messages=most, length_error=error, khz=1000)
            panel, daemon = self.board.oled(), self.start(display=section())
            self.flip_three_dots(panel, self.draw(daemon, panel))
            self.assertEqual((daemon.status()["displays"][0]["errors"], daemon.stop(), daemon.output()), (0, 0, ""))

    def test_a_usb_adapter_that_splits_long_writes_gets_short_ones(self):
        self.board.set(max_write=60, length_error=0, khz=1000)
        (self.folder / "usb1").mkdir()
        (self.folder / "adapter").symlink_to("usb1")
        panel, daemon = self.board.oled(), self.start(display=section())
        dots = self.draw(daemon, panel)
        until(lambda: panel.lit() == dots)

    def test_it_stays_lit_after_the_exit_only_if_asked_to(self):
        for server, is_lit in (("", False), ("GoodByeLight=on", True), ("GoodBye=Bye", True),
                               ("GoodBye=Bye\nGoodByeLight=off", False)):
            panel, daemon = self.board.oled(), self.start(server, section())
            self.draw(daemon, panel)
            until(panel.lit)
            daemon.stop()
            self.assertEqual(bool(panel.lit()), is_lit, server)

    def test_it_comes_back_after_an_unplug(self):
        panel = self.board.oled("sh1106")
        daemon = self.start(display=section("sh1106", more="RefreshDisplay=1\npin_RESET=24"))
        dots = self.draw(daemon, panel)
        until(lambda: panel.lit() == dots)
        self.assertEqual(panel["gpio_levels"], 1 << 24)
        self.board.set(unplugged=1)
        daemon.await_log("OLEDs are at 0x3C")
        panel.call("power_cycle")
        self.board.set(unplugged=0)
        until(lambda: panel.lit() == dots)

    def test_it_sleeps_for_its_owner(self):
        panel = self.board.oled()
        daemon = self.start(display=section())
        dots = self.draw(daemon, panel)
        for line, lit in (("backlight off", dots), ("light off", set()), ("light auto", dots)):
            self.peer.do(line)
            until(lambda: panel.lit() == lit)

    def test_the_probes_config_draws_a_border_that_shows_a_wrong_chip(self):
        border = {(x, y) for x in range(128) for y in range(64) if x in (0, 127) or y in (0, 63)}
        self.board.oled()
        text = self.run_program(LCDMUXD, "--probe", self.folder / "i2c-1").stdout
        self.assertRegex(text, "(?s)0x3c answers, probably an OLED.*sh1106 ssd1309")
        self.file.write_text(text + "[server]\nUser=root\n")
        for family, missing in (("ssd1306", set()), ("sh1106", {0, 126, 127})):
            panel = self.board.oled(family)
            daemon = self.launch(LCDMUXD, "--test-pattern", "-c", self.file)
            until(lambda: (64, 63) in panel.lit())
            self.assertEqual({x for x, y in border - panel.lit()}, missing)
            daemon.stop()

    def test_what_a_chip_lacks_is_refused_with_what_it_has(self):
        for display, words in ((section(size="21x8"), "128x64, 128x32, 96x16, 64x48, 64x32, 72x40"),
                               (section("sh1106", "72x40"), "64x32, 128x32\n"), (section("ssd1305"), "has 128x32\n"),
                               (section(more="ComPins=0x10"), "0x02, 0x12"), ("ConnectionType=sim\nRowOffset=3", "for OLEDs"),
                               (section(more="Rotate=90"), "0, 180"),
                               (section(more="ColumnOffset=2"), "0 to 0"), (section(more="Brightness=full"), "0 to 1000"),
                               (section(more="Port=0x78"), "give 0x3C"), ("Controller=sh1106\nConnectionType=gpiod", "has i2c"),
                               ("ConnectionType=sim\nRotate=180", "for OLEDs"), ("Backlight=internal", "pt6314_vfd"),
                               ("Model=winstar_oled\nFontBank=4", "0 to 3")):
            self.assert_refused(config(self.port, display=display), words)

    def test_the_simulator_and_the_response_time(self):
        for panel, expected in (("ssd1306", "ssd1306, 21x8, response time 96 ms"), ("SH1106:128x32", "sh1106, 21x4, .* 48 ms")):
            self.assertRegex(self.run_program(LCDMUXD, "--check", "--sim", panel).stdout, expected)
        with open(self.folder / "out", "w") as out:
            daemon = self.launch(LCDMUXD, "--sim", "sh1106:128x64", "-p", self.port, stdout=out).await_port()
        daemon.tell("show -row 2 Hello, OLED")
        until(lambda: re.search(r"\|Hello, OLED {10}\|", (self.folder / "out").read_text()))


main()
