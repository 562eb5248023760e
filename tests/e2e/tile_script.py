"""For the benchmark: a frugal dashboard on Pillow and luma.lcd, for a 240x240 ST7789.

Each line of its input is LABEL=TEXT. It draws only the tile that changed, and sends only the box in which that differs.
"""
import sys

from luma.core.interface.serial import spi
from luma.lcd.device import st7789
from PIL import Image, ImageChops, ImageDraw, ImageFont

from luma_lines import LINES

FONT = "/usr/share/fonts/opentype/inter/Inter-%s.otf"
TILE = 120, 120

exec(LINES, names := {})
lines = names["Lines"]()
panel = st7789(spi(gpio=lines, reset_hold_time=0.01, reset_release_time=0.15), gpio=lines, gpio_LIGHT=13, active_low=False)
small, large = ImageFont.truetype(FONT % "Regular", 14), ImageFont.truetype(FONT % "Bold", 32)
tiles = {}


def draw_tile(label, text):
    draw = ImageDraw.Draw(tile := Image.new("RGB", TILE))
    draw.text((8, 12), label, "#9aa0a6", small)
    draw.text((8, 36), text, "white", large)
    if text.endswith("%"):
        draw.rounded_rectangle((8, 88, 112, 96), 4, "#0d2a33")
        draw.rounded_rectangle((8, 88, 16 + int(text[:-1]) * 96 // 100, 96), 4, "#40d0ff")
    return tile


for line in sys.stdin:
    label, text = line.strip().split("=")
    old = tiles.setdefault(label, Image.new("RGB", TILE))
    new = tiles[label] = draw_tile(label, text)
    if box := ImageChops.difference(old, new).getbbox():
        row, column = divmod(list(tiles).index(label), 2)
        panel.set_window(*(at + origin for at, origin in zip(box, (column * TILE[0], row * TILE[1]) * 2)))
        panel.data(list(new.crop(box).tobytes()))
