"""The TFT HATs that Module= knows, on the fake board."""
import re

from harness import SOURCE

# From the makers' drivers: the chip, the upright glass, the MADCTL that makes it upright with the offsets that go with it,
# whether it needs inversion, the chip select, the lines, and the buttons' lines.
WAVESHARE = dict(RS=25, RESET=27, BL=24), {5, 6, 13, 16, 19, 20, 21, 26}
PRODUCTS = {
    "pirate-audio": ("st7789", (240, 240), 0x00, (0, 0), True, 1, dict(RS=9, BL=13), {5, 6, 16, 24}),
    "display-hat-mini": ("st7789", (320, 240), 0xa0, (0, 0), True, 1, dict(RS=9, BL=13), {5, 6, 16, 24}),
    "mini-pitft-1.14": ("st7789", (240, 135), 0x60, (40, 53), True, 0, dict(RS=25, BL=22), {23, 24}),
    "mini-pitft-1.3": ("st7789", (240, 240), 0x00, (0, 0), True, 0, dict(RS=25, BL=22), {23, 24}),
    "waveshare-1.3-lcd": ("st7789", (240, 240), 0x70, (0, 0), True, 0, *WAVESHARE),
    "waveshare-1.44-lcd": ("st7735", (128, 128), 0x68, (1, 2), False, 0, *WAVESHARE),
}


def attach_hat(board, name):
    """Returns the panel, and a function that takes an upright pixel to its place on the glass."""
    family, (width, height), madctl, (left, top), inverts, select, wiring, _ = PRODUCTS[name]
    columns, rows = (132, 162) if family == "st7735" else (240, 320)

    def in_ram(x, y):
        x, y = (y + top, x + left) if madctl & 0x20 else (x + left, y + top)
        return columns - 1 - x if madctl & 0x40 else x, rows - 1 - y if madctl & 0x80 else y

    xs, ys = (sorted(axis) for axis in zip(in_ram(0, 0), in_ram(width - 1, height - 1)))
    for device in board.folder.glob("spidev*"):
        device.unlink()
    panel = board.tft(family, f"{xs[1] - xs[0] + 1}x{ys[1] - ys[0] + 1}", wiring, f"spidev0.{select}",
                      left=xs[0], top=ys[0], inverts=inverts, bgr=bool(madctl & 8))
    return panel, lambda x, y: (in_ram(x, y)[0] - xs[0], in_ram(x, y)[1] - ys[0])


def manuals_config(name):
    """Two HATs share a config, in which one of them is commented out."""
    texts = re.findall(r"```ini\n([^`]*)```", (SOURCE / "docs/hats.md").read_text())
    return re.sub(r"\nModule=.*\n", f"\nModule={name}\n", next(text for text in texts if f"Module={name}\n" in text))
