"""OLEDs on the fake board's SPI device, and the model under luma.oled's SPI interface."""
from board import SPI, BoardCase, scatter
from harness import config, main, needs_python_modules, until
from luma_lines import LINES

LUMA = LINES + """
import sys
from luma.core.interface.serial import spi
from luma.core.render import canvas
from luma.oled import device
family, *dots = sys.argv[1:]
oled = getattr(device, family)(spi(gpio=Lines(), reset_hold_time=0.01, reset_release_time=0.1))
oled.cleanup = lambda: None
with canvas(oled) as draw:
    draw.point(list(map(int, dots)), fill="white")
"""


class Spi(BoardCase):
    @needs_python_modules("luma.oled", "spidev")
    def test_the_model_shows_what_luma_oled_draws(self):
        for family in ("ssd1306", "ssd1309", "sh1106"):
            panel, dots = self.board.on_spi(family), scatter(128, 64)
            self.board.set(spi_mode=0)  # luma leaves the mode as it is
            result = self.run_program("/usr/bin/python3", "-c", LUMA, family, *(n for dot in dots for n in dot))
            self.assertEqual(panel.lit(), dots, f"{family} {result.stderr}")

    def test_each_chip_shows_heals_and_sleeps(self):
        for family, size in (("ssd1306", "128x64"), ("ssd1309", "128x64"), ("sh1106", "128x64"), ("ssd1305", "128x32")):
            panel, daemon = self.board.on_spi(family, size), self.start(display=f"Controller={family}\nRefreshDisplay=1\n{SPI}")
            dots = panel.draw_random_dots(daemon.connect().show())
            until(lambda: panel.lit() == dots)
            panel.call("power_cycle")
            until(lambda: panel.lit() == dots)
            daemon.tell("light off")
            until(lambda: not panel.lit())
            self.assertEqual((daemon.stop(), panel.call("violations"), panel["spi_hertz"]), (0, 0, 8_000_000))

    def test_two_far_cells_take_few_bytes(self):
        panel = self.board.on_spi(wiring=dict(RS=24))
        daemon = self.start(display="Controller=ssd1306\nRefreshDisplay=0\nSpiKHz=500\n" + SPI.replace("pin_RESET=25", ""))
        peer = daemon.connect().show("0 and far from it   0")
        panel.await_text("0 and far")
        sent = panel["spi_bytes"]
        peer.do("widget_set s r1 1 1 {1 and far from it   1}")
        panel.await_text("1 and far from it   1")
        self.assertEqual((panel["spi_bytes"] - sent, panel["spi_hertz"]), (16, 500_000))

    def test_a_device_that_is_absent_is_logged_once_and_waited_for(self):
        daemon = self.start(display="Controller=sh1106\n" + SPI)
        daemon.tell("show -row 1 late")
        daemon.await_log("dtparam=spi=on")
        panel = self.board.on_spi("sh1106")
        panel.await_text("late")
        self.board.set(unplugged=1)
        daemon.tell("show -row 1 again")
        daemon.await_bus_errors(2)
        self.board.set(unplugged=0)
        panel.await_text("again")
        self.assertEqual([daemon.output().count(words) for words in ("cannot open", "no answer")], [1, 1])

    def test_mistakes_are_refused(self):
        oled = "Controller=ssd1306\n"
        for display, words in ((oled + "ConnectionType=spi\npin_DC=24", "Device is missing"),
                               (oled + "ConnectionType=spi\nDevice=x", "pin_DC is missing"),
                               (oled + "pin_RESET=24\n" + SPI, "both line 24"), (oled + "SpiKHz=20000\n" + SPI, "1 to 10000"),
                               (SPI, "unsupported connection")):
            self.assert_refused(config(self.port, display=display), words)
        self.assert_refused(config(self.port, "Driver=two", oled + SPI, "[two]\npin_DC=5\n" + oled + SPI), "has this device")


main()
