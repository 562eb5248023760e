"""The Python interface to the fake board in tests/fake. It attaches panels and reads what they show."""
import collections
import ctypes
import errno
import functools
import mmap
import os
import random
import struct
import time

from harness import BUILD, Case, until

LIBRARY = BUILD / "tests/fake.so"
GPIOD_2 = "\nGPIOD_API = 2" in (BUILD / "Makefile").read_text()
SIGNALS = "D0 D1 D2 D3 D4 D5 D6 D7 RS RW EN EN2 BL WR RD CE RESET FS".split()
CHIPS = ("PCF8574", "PCA9554", "MCP23008", "MCP23017", "OLED")
FAMILIES = ("hd44780", "t6963", "ssd1306", "ssd1309", "sh1106", "ssd1305", "st7789", "st7735", "ili9341")
RATED_HERTZ = dict(st7789=62_500_000, st7735=15_000_000, ili9341=10_000_000)
PI_4, PI_5, AMLOGIC = range(3)
RISING_EDGE, FALLING_EDGE = 1, 2
PLAIN_I2C, SMBUS_BYTE, SMBUS_BYTE_DATA, SMBUS_BLOCK = 0x1, 0x60000, 0x180000, 0x8000000

# Signal -> GPIO line, or bit of the expander's port.
FOUR_BIT = dict(RS=7, EN=8, D4=25, D5=24, D6=23, D7=18)
EIGHT_BIT = dict(FOUR_BIT, D0=5, D1=6, D2=12, D3=13)
GRAPHIC = dict(RS=7, WR=8, RD=9, CE=10, RESET=11, D0=5, D1=6, D2=12, D3=13, D4=25, D5=24, D6=23, D7=18)
COMMON = dict(RS=0, RW=1, EN=2, BL=3, D4=4, D5=5, D6=6, D7=7)
PLATE = dict(RS=15, RW=14, EN=13, D4=12, D5=11, D6=10, D7=9, BL=8)
SPI = "ConnectionType=spi\nDevice=/dev/spidev0.0\npin_DC=24\npin_RESET=25\n"
FRAMEBUFFER = "Controller=framebuffer\nDevice=fb_tft\n"
BACKPACK = "ConnectionType=i2c\nDevice=i2c-1\nPort=0x27\nBackpack=common\nI2cKHz=100\n"


def pins(wiring):
    return "ConnectionType=gpiod\n" + "".join(f"pin_{signal}={line}\n" for signal, line in wiring.items())


def scatter(width, height):
    return {(0, 0), (width - 1, height - 1)} | {(random.randrange(width), random.randrange(height)) for _ in range(99)}


def set_bitmap(dots, width, height):
    """Returns the command that gives these dots to the widget `b` of the screen `s`."""
    row_bits = (width + 7) // 8 * 8
    rows = "".join(f"{sum(1 << row_bits - 1 - x for x, row in dots if row == y):0{row_bits // 4}x}" for y in range(height))
    return f"widget_set s b 0 0 {width} {height} {rows}"


class Panel:
    def __init__(self, board, connector, size, wiring, cell_width=5, khz=190, family=None, spare_dots=0):
        self.board, self.connector, self.size = board, connector, size
        self.width, self.height = map(int, size.split("x"))
        family = family or ("t6963" if cell_width > 5 else "hd44780")
        top_rows = 2 if "EN2" in wiring else self.height
        shape = (FAMILIES.index(family), self.width, self.height, top_rows, cell_width, khz, spare_dots)
        self.call("attach", (ctypes.c_int * 7)(*shape), (ctypes.c_int * 18)(*(wiring.get(s, -1) for s in SIGNALS)))

    def call(self, name, *arguments):
        return self.board.call(name, self.connector, *arguments)

    def __getitem__(self, name):
        return self.call("field", name.encode())[0]

    def read_glass(self):
        text, dots = (ctypes.c_uint32 * 640)(), (ctypes.c_uint64 * 640)()
        self.call("read_glass", text, dots)
        return text, dots

    def rows(self):
        text = self.read_glass()[0]
        return ["".join(map(chr, text[y * self.width:(y + 1) * self.width])) for y in range(self.height)]

    def await_text(self, text):
        until(lambda: text in "\n".join(self.rows()), lambda: f"{text!r} not in {self.rows()}")

    def await_idle(self, seconds=0.25):
        until(lambda: time.monotonic_ns() - self["changed_at"] > seconds * 1e9)


class Oled(Panel):
    def __init__(self, board, family, size, wiring=None):
        self.dots_across, self.dots_down = map(int, size.split("x"))
        super().__init__(board, 0 if wiring else 1, f"{self.dots_across // 6}x{self.dots_down // 8}", wiring or {}, 6,
                         family=family, spare_dots=self.dots_across % 6)

    def lit(self):
        """The (x, y) of every dot that glows."""
        dots = ctypes.create_string_buffer(self.dots_across * self.dots_down)
        self.call("read_oled", self.dots_across, self.dots_down, dots)
        return {(at % self.dots_across, at // self.dots_across) for at, dot in enumerate(dots.raw) if dot}

    def draw_random_dots(self, peer):
        """Returns them as they should lie on the glass, which centres the cells. The peer has a screen `s`."""
        width, height = 6 * self.width, 8 * self.height
        peer.do("widget_add s b bitmap", set_bitmap(dots := scatter(width, height), width, height))
        return {(x + self.dots_across % 6 // 2, y) for x, y in dots}


class Tft(Panel):
    """The glass is upright while the chip's MADCTL is 0, and starts at (left, top) of its RAM."""

    def __init__(self, board, family, size, wiring, left=0, top=0, inverts=False, bgr=False, mirrored=False):
        super().__init__(board, 0, size, wiring, family=family)
        self.call("set_tft_glass", (ctypes.c_int * 7)(self.width, self.height, left, top, inverts, bgr, mirrored))

    def rows(self):
        """Each pixel as 0xRRGGBB."""
        pixels = (ctypes.c_uint32 * (self.width * self.height))()
        self.call("read_tft", pixels)
        return [pixels[y * self.width:(y + 1) * self.width] for y in range(self.height)]

    def colours(self):
        return collections.Counter(colour for row in self.rows() for colour in row)

    def lit(self):
        """The (x, y) of every pixel that is not black."""
        return {(x, y) for y, row in enumerate(self.rows()) for x, colour in enumerate(row) if colour}


class Framebuffer:
    """/dev/fb1, by default named fb_tft. Like a DRM one, it starts blank. Its memory starts as noise."""
    NOISE = 0x5a

    def __init__(self, board, width, height, depth=16, red_first=False, first_row=0, name="fb_tft"):
        self.board, self.width, self.height, self.depth, self.first_row = board, width, height, depth, first_row
        self.stride, self.path, self.red_first = (width * depth + 7) // 8 + 8, board.folder / "fb1", red_first
        (noise := board.folder / "noise").write_bytes(bytes([self.NOISE]) * self.stride * (height + first_row))
        board.set(fb_width=width, fb_height=height, fb_depth=depth, fb_red_first=red_first, fb_first_row=first_row, fb_blank=1)
        os.utime(noise, (0, 0))
        noise.rename(self.path)
        board.add_to_sysfs("graphics/fb1", name=name)

    def read(self, field):
        return self.board.call("field", 0, f"fb_{field}".encode())[0]

    def is_blank(self):
        return self.read("blank") != 0

    def colour(self, value):
        if self.depth == 1:
            return 0xffffff * value
        outer, green = (5, 6) if self.depth == 16 else (8, 8)
        low, middle, high = (round((value >> at) % 2 ** bits * 255 / (2 ** bits - 1))
                             for at, bits in ((0, outer), (outer, green), (outer + green, outer)))
        return low << 16 | middle << 8 | high if self.red_first else high << 16 | middle << 8 | low

    def rows(self):
        """Each pixel as 0xRRGGBB."""
        data, colour, size = self.path.read_bytes(), functools.cache(self.colour), self.depth // 8
        rows = (data[y * self.stride:(y + 1) * self.stride] for y in range(self.first_row, self.first_row + self.height))
        return [[colour(int.from_bytes(row[x * size:(x + 1) * size], "little") if size else row[x // 8] >> x % 8 & 1)
                 for x in range(self.width)] for row in rows]

    def colours(self):
        return collections.Counter(colour for row in self.rows() for colour in row)

    def lit(self):
        """The (x, y) of every pixel that is not black."""
        return {(x, y) for y, row in enumerate(self.rows()) for x, colour in enumerate(row) if colour}


class Board:
    def __init__(self, folder):
        self.folder, self.library = folder, ctypes.CDLL(str(LIBRARY))
        self.library.board_field.restype = ctypes.POINTER(ctypes.c_int64)
        with open(folder / "board", "w+b") as file:
            file.truncate(self.library.board_size())
            self.memory = ctypes.c_char.from_buffer(mmap.mmap(file.fileno(), 0))
        self.call("create")
        self.set(address=0x27, khz=100, length_error=errno.EOPNOTSUPP,
                 functions=PLAIN_I2C | SMBUS_BYTE | SMBUS_BYTE_DATA | SMBUS_BLOCK)
        (folder / "gpiochip4").symlink_to("/dev/null")
        (folder / "i2c-1").touch()
        (folder / "device-number").write_text("1:3\n")
        for line in range(28):
            os.mkfifo(folder / f"line{line}")
        self.environment = {"FAKE_BOARD": str(folder), "LD_PRELOAD": str(LIBRARY),
                            "ASAN_OPTIONS": "verify_asan_link_order=0"}

    def call(self, name, *arguments):
        return getattr(self.library, "board_" + name)(ctypes.byref(self.memory), *arguments)

    def set(self, **fields):
        for name, value in fields.items():
            self.call("field", 0, name.encode())[0] = value

    def add_to_sysfs(self, folder, **attributes):
        (self.folder / folder).mkdir(parents=True, exist_ok=True)
        for name, value in attributes.items():
            (self.folder / folder / name).write_text(f"{value}\n")

    def on_gpio(self, size="20x4", wiring=FOUR_BIT, **options):
        return Panel(self, 0, size, wiring, **options)

    def oled(self, family="ssd1306", size="128x64"):
        self.set(chip=CHIPS.index("OLED"), address=0x3c)
        return Oled(self, family, size)

    def add_spidev(self, max_hertz, device="spidev0.0"):
        """The device starts in a mode and at a speed that the panel cannot take."""
        self.set(spi_mode=3, spi_hertz=125_000_000, spi_max_hertz=max_hertz, spi_buffer_size=4096)
        (self.folder / device).touch()

    def on_spi(self, family="ssd1306", size="128x64", wiring=dict(RS=24, RESET=25)):
        self.add_spidev(10_000_000)
        return Oled(self, family, size, wiring)

    def tft(self, family="st7789", size="240x240", wiring=dict(RS=24, RESET=25, BL=13), device="spidev0.0", **glass):
        self.add_spidev(RATED_HERTZ[family], device)
        return Tft(self, family, size, wiring, **glass)

    def on_i2c(self, size="20x4", wiring=COMMON, chip="PCF8574", **options):
        self.set(chip=CHIPS.index(chip))
        return Panel(self, 1, size, wiring, **options)

    def set_button(self, line, down):
        """Closes or opens a switch between the line and ground. libgpiod 1 and 2 read events of different sizes."""
        self.set(gpio_grounded=down << line)
        edge = FALLING_EDGE if down else RISING_EDGE
        with open(self.folder / f"line{line}", "wb") as events:
            events.write(struct.pack("QII32x" if GPIOD_2 else "QII", time.monotonic_ns(), edge, line))


class BoardCase(Case):
    def setUp(self):
        super().setUp()
        random.seed(1)
        self.board = Board(self.folder)
        self.environment.update(self.board.environment)

    def assert_fills_panel(self, daemon, panel):
        """Puts a letter in every cell, no two neighbours alike. Then stops the daemon, and checks the bus timing."""
        rows = ["".join(chr(65 + (x + 5 * y) % 26) for x in range(panel.width)) for y in range(panel.height)]
        daemon.connect().show(*rows)
        panel.await_text("\n".join(rows))
        self.assertEqual(daemon.stop(), 0, daemon.output())
        self.assertEqual(panel.call("violations"), 0)
