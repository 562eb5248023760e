"""TFTs on the fake board's SPI device, and the model under luma.lcd."""
import os
import re
import socket

from board import SPI, BoardCase, scatter, set_bitmap
from harness import LCDMUXD, config, main, needs_python_modules, until
from hats import PRODUCTS, attach_hat, manuals_config
from luma_lines import LINES

TFT = SPI + "pin_BL=13\n"
RED, GREEN, BLUE = 0xff0000, 0x00ff00, 0x0000ff

# A red, a green and a blue pixel from the top left corner. With "short", they follow in RGB565 as the datasheets give it.
LUMA = LINES + """
import os, sys
from luma.core.interface.serial import spi
from luma.lcd import device
from PIL import Image
lines = Lines()
lcd = getattr(device, sys.argv[1])(spi(gpio=lines, reset_hold_time=0.01, reset_release_time=0.15), gpio=lines, gpio_LIGHT=13,
                                   active_low=False)
picture = Image.new("RGB", lcd.size)
if sys.argv[2] == "long":
    for x, colour in enumerate(("red", "lime", "blue")):
        picture.paste(colour, (x, 0, x + 1, 1))
lcd.display(picture)
if sys.argv[2] == "short":
    for command in ((0x3a, 0x55), (0x2a, 0, 0, 0, 2), (0x2b, 0, 0, 0, 0), (0x2c, 0xf8, 0x00, 0x07, 0xe0, 0x00, 0x1f)):
        lcd.command(*command)
os._exit(0)  # or luma would switch the light off
"""


def draw_random_dots(peer, across, down):
    """Returns their pixels on upright glass of this size."""
    columns, rows = map(int, re.search(r"wid (\d+) hgt (\d+)", peer.ask("hello")).groups())
    width, height = 6 * columns, 8 * rows
    scale = min(across // width, down // height)
    peer.show().do("widget_add s b bitmap", set_bitmap(dots := scatter(width, height), width, height))
    left, top = (across - width * scale) // 2, (down - height * scale) // 2
    return {(left + x * scale + i, top + y * scale + j) for x, y in dots for i in range(scale) for j in range(scale)}


def is_red(colour):
    return colour >> 16 > 150 and colour & 0xffff == colour & 0x7f7f


class Model(BoardCase):
    @needs_python_modules("luma.lcd", "spidev")
    def test_it_shows_what_luma_lcd_draws_and_notices_its_missing_waits(self):
        """luma turns each picture by a quarter, clockwise. It waits for an ILI9341, and not for an ST7735."""
        for family, size, glass, is_hurried in (("st7789", "240x240", dict(inverts=True), None),
                                                ("st7735", "128x160", dict(left=4), True),
                                                ("ili9341", "240x320", dict(bgr=True, mirrored=True), False)):
            for form in ("long", "short"):
                panel = self.board.tft(family, size, **glass)
                self.board.set(spi_mode=0)  # luma leaves the mode as it is
                before = panel.call("violations")
                result = self.run_program("/usr/bin/python3", "-c", LUMA, family, form)
                rows = panel.rows()
                self.assertEqual({(x, y): rows[y][x] for x, y in panel.lit()},
                                 {(panel.width - 1, y): colour for y, colour in enumerate((RED, GREEN, BLUE))},
                                 family + result.stderr)
                self.assertIn(is_hurried, (None, panel.call("violations") > before), family)


class Driver(BoardCase):
    def test_each_chip_shows_heals_and_sleeps_with_its_defaults(self):
        for family, size, glass, hertz in (("st7789", "240x240", {}, 32_000_000), ("st7735", "128x160", {}, 15_000_000),
                                           ("ili9341", "240x320", dict(bgr=True, mirrored=True), 10_000_000)):
            panel = self.board.tft(family, size, **glass)
            daemon = self.start(display=f"Controller={family}\nRefreshDisplay=1\nForeground=ff0000\n{TFT}")
            pixels = draw_random_dots(daemon.connect(), panel.width, panel.height)
            until(lambda: panel.lit() == pixels)
            panel.call("power_cycle")
            until(lambda: panel.lit() == pixels)
            self.assertEqual(set(panel.colours()), {0, RED})
            daemon.tell("light off")
            until(lambda: not panel["gpio_levels"] >> 13 & 1)
            daemon.tell("light on")
            until(lambda: panel["gpio_levels"] >> 13 & 1 and panel.lit() == pixels)
            self.assertEqual((daemon.stop(), panel.call("violations"), panel["spi_hertz"]), (0, 0, hertz))

    def test_odd_glass(self):
        """The margin leaves 120x40 pixels. The ink is red at 40%, which is 12 of 31."""
        panel = self.board.tft(size="160x80", inverts=True, bgr=True)
        daemon = self.start(display="Controller=st7789\nSize=160x80\nMargin=30,10,10,30\nInvert=yes\nBgr=yes\nBrightness=400\n"
                            "Foreground=ff0000\n" + TFT)
        pixels = {(x + 30, y + 30) for x, y in draw_random_dots(daemon.connect(), 120, 40)}
        until(lambda: panel.lit() == pixels)
        self.assertEqual(set(panel.colours()), {0, 0x630000})

    def test_a_board_with_no_chip_select_a_low_light_and_a_small_buffer(self):
        panel = self.board.tft(wiring=dict(RS=24))
        self.board.set(spi_panel_mode=3, spi_mode=0, spi_buffer_size=500, spi_max_hertz=80_000_000)
        daemon = self.start(display="Controller=st7789\nSpiMode=3\nSpiKHz=80000\nBacklightInvert=yes\n" + TFT)
        pixels = draw_random_dots(daemon.connect(), 240, 240)
        until(lambda: panel.lit() == pixels and not panel["gpio_levels"] >> 13 & 1)
        daemon.tell("light off")
        until(lambda: panel["gpio_levels"] >> 13 & 1)

    def test_a_frame_that_takes_longer_than_the_watchdog_allows_is_not_a_stuck_bus(self):
        panel, systemd = self.board.tft("st7735", "128x128"), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.addCleanup(systemd.close)
        systemd.bind(path := str(self.folder / "notify"))
        self.board.set(spi_takes_time=1)
        self.environment.update(NOTIFY_SOCKET=path, WATCHDOG_USEC="3000000")
        daemon = self.start(display="Controller=st7735\nSize=128x128\nSpiKHz=100\n" + TFT)
        until(lambda: panel["gpio_levels"] >> 13 & 1)
        self.assertEqual(daemon.output(), "")

    def test_it_comes_back_after_its_device_has_gone(self):
        panel, daemon = self.board.tft(), self.start(display="Controller=st7789\nRefreshDisplay=0\n" + TFT)
        until(lambda: panel["gpio_levels"] >> 13 & 1)
        self.board.set(unplugged=1)
        pixels = draw_random_dots(daemon.connect(), 240, 240)
        daemon.await_bus_errors(1)
        panel.call("power_cycle")
        self.board.set(unplugged=0)
        until(lambda: panel.lit() == pixels)

    def test_the_simulator_draws_each_chip_and_product_in_a_terminal(self):
        for name in ("st7789:135x240", "ili9341", "waveshare-1.44-lcd"):
            terminal, out = os.openpty()
            self.addCleanup(os.close, terminal)
            daemon, seen = self.launch(LCDMUXD, "--sim", name, "-p", self.port, stdout=out).await_port(), b""
            os.close(out)
            daemon.tell("show -severity critical Down")
            while not any(is_red(int(r) << 16 | int(g) << 8 | int(b))
                          for r, g, b in re.findall(rb";2;(\d+);(\d+);(\d+)[;m]", seen)):
                seen = seen[-30:] + os.read(terminal, 65536)
            self.assertNotIn("timing", daemon.output())
            daemon.process.kill()
            daemon.process.wait()

    def test_mistakes_are_refused(self):
        for keys, words in (("Size=320x240", "give 240x320, and turn the picture with Rotate=90"), ("Size=250x250", "at most"),
                            ("Size=5x5", "at least 8x8"), ("ColumnOffset=1", "give 0 to 0"), ("RowOffset=81", "give 0 to 80"),
                            ("SpiKHz=0", "1 to 125000"), ("SpiMode=4", "0 to 3"), ("Scale=31", "give 1 to 30"),
                            ("Margin=1,2", "TOP,RIGHT,BOTTOM,LEFT"), ("Margin=120", "not one character"),
                            ("Brightness=1001", "0 to 1000"), ("ComPins=2", "for OLEDs"), ("ConnectionType=i2c", "has spi, sim"),
                            ("Module=waveshare-1.44-lcd", "another controller"), ("pin_BL=24", "both line 24")):
            self.assert_refused(config(self.port, display=f"Controller=st7789\n{keys}\n{TFT}"), words)


class Products(BoardCase):
    def test_the_manuals_config_for_each_is_upright_and_has_its_buttons(self):
        for name, (_, size, *_, buttons) in PRODUCTS.items():
            text = manuals_config(name)
            self.file.write_text(text + f"[tft]\nForeground=ff0000\n[server]\nPort={self.port}\nUser=root\nHeartbeat=off\n")
            (panel, place), keys = attach_hat(self.board, name), re.findall(r"^key=(\d+),(?:\w+,)?(\w+)$", text, re.M)
            daemon = self.launch(LCDMUXD, "-f", "-c", self.file).await_port()
            peer = daemon.connect()
            pixels = {place(*pixel) for pixel in draw_random_dots(peer, *size)}
            until(lambda: panel.lit() == pixels, lambda: name)
            self.assertEqual((set(panel.colours()), {int(line) for line, _ in keys}), ({0, RED}, buttons), name)
            self.assertIn(",F2\n", text)
            # Each button is held, so one that has a long press sends that.
            for line, key in sorted(keys, key=lambda binding: binding[1] == "Escape"):
                if key == "Escape":
                    self.board.set_button(int(line), 1)
                    daemon.await_text("Menu")
                else:
                    peer.do(f"client_add_key {key}")
                    self.board.set_button(int(line), 1)
                    peer.await_event(f"key {key}")
            self.board.set(gpio_grounded=0)
            self.assertEqual((daemon.stop(), daemon.output(), panel.call("violations")), (0, "", 0))

    def test_check_prints_each_products_device_and_lines(self):
        for name, (*_, select, wiring, _) in PRODUCTS.items():
            self.file.write_text(config(self.port, display=f"Module={name}"))
            summary = self.run_program(LCDMUXD, "--check", "-c", self.file).stdout
            self.assertIn(f"  SPI on /dev/spidev0.{select} at ", summary)
            lines = re.findall(r"(\w+)=(\d+)", summary.replace("DC=", "RS="))
            self.assertEqual({signal: int(line) for signal, line in lines}, wiring)

    def test_rotate_turns_a_products_upright_picture(self):
        panel, place = attach_hat(self.board, "mini-pitft-1.14")
        daemon = self.start(display="Module=mini-pitft-1.14\nRotate=180")
        pixels = {place(239 - x, 134 - y) for x, y in draw_random_dots(daemon.connect(), 240, 135)}
        until(lambda: panel.lit() == pixels)

    def test_nothing_is_sent_if_its_lines_are_taken_or_the_board_is_no_pi(self):
        panel, _ = attach_hat(self.board, "pirate-audio")
        for board, keys, words in ((dict(gpio_taken=1 << 9), "", "dtoverlay=spi0-2cs,no_miso"),
                                   (dict(gpio_taken=0, gpio_chip=2), f"gpiochip={self.folder}/gpiochip4", "is no Pi's header")):
            self.board.set(**board)
            self.file.write_text(config(self.port, display=f"Module=pirate-audio\n{keys}"))
            self.assertIn(words, self.run_program(LCDMUXD, "--test-pattern", "-c", self.file).stderr)
        self.assertEqual(panel["spi_bytes"], 0)


main()
