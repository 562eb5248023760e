"""Reads what guest.sh printed, and plays the kernel's traces to our models."""
import base64
import ctypes
import gzip
import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

from board import Board

EXPECTED = ["Grüße from the      ", "kernel: é           ", " " * 20, " " * 20]


def replay(lines, word):
    """The emulator's timing says nothing about real hardware, so the changes are replayed 10 ms apart, which is ample."""
    base = next(int(line.split()[1]) for line in lines if line.startswith("base "))
    changes = [line.split()[1:] for line in lines if line.startswith(word)]
    with tempfile.TemporaryDirectory() as folder:
        panel, levels = Board(Path(folder)).on_gpio(), 0
        start = time.monotonic_ns() + 10 ** 9
        for step, (number, level) in enumerate(changes):
            bit = 1 << (int(number) - base)
            if level == "1":
                levels |= bit
            else:
                levels &= ~bit
            panel.call("drive", *map(ctypes.c_int64, (levels, -1, start + step * 10_000_000)))
        return len(changes), panel.rows()


def replay_backpack(lines):
    writes = [line.split()[1:] for line in lines if line.startswith("i2c ")]
    with tempfile.TemporaryDirectory() as folder:
        panel, start = Board(Path(folder)).on_i2c(), time.monotonic_ns() + 10 ** 9
        for step, port in enumerate(b"".join(bytes.fromhex(data) for address, data in writes if address == "27")):
            panel.call("drive", *map(ctypes.c_int64, (port, -1, start + step * 10_000_000)))
        return {address for address, _ in writes}, panel.rows()


def unpack(lines, name):
    return gzip.decompress(base64.b64decode(next(line[len(name):] for line in lines if line.startswith(name))))


def replay_spi(panel, trace):
    control = b"\0"
    for data in trace.decode().split():
        if data.startswith("dc="):
            control = b"\x40" if data == "dc=1" else b"\0"
        else:
            panel.call("write", control + bytes.fromhex(data), 1 + len(data) // 2)
    return panel


def replay_oled(lines):
    with tempfile.TemporaryDirectory() as folder:
        return replay_spi(Board(Path(folder)).on_spi("sh1106"), unpack(lines, "spi oled ")).lit()


def replay_tft(lines):
    """Returns the colours, row by row. The guest checks the light's line."""
    with tempfile.TemporaryDirectory() as folder:
        panel = Board(Path(folder)).tft(wiring=dict(RS=9), inverts=True)
        return [colour for row in replay_spi(panel, unpack(lines, "spi tft ")).rows() for colour in row]


def share_of_same_pixels(colours, words):
    """The words are vfb's, with red in the low bits. The ground and what is drawn on it count separately.
    The first eight columns are left out, since the console has its cursor there."""
    ground, results = statistics.mode(words), {False: [], True: []}
    for at, (colour, word) in enumerate(zip(colours, words)):
        if at % 240 >= 8:
            results[word == ground].append(colour >> 19 | (colour >> 10 & 63) << 5 | (colour >> 3 & 31) << 11 == word)
    return min(map(statistics.mean, results.values()))


def share_of_right_dots(snapshot, width, height, pixel):
    """pixel(x, y) is a (red, green, blue) from 0 to 1. The middle of a lit dot must be white, and that of any other red."""
    across, down = snapshot["width"] * 6, snapshot["height"] * 8
    scale, results = min(width // across, height // down), {0: [], 1: []}
    left, top = (width - across * scale) // 2 + scale // 2, (height - down * scale) // 2 + scale // 2
    for y, row in enumerate(snapshot["dots"]):
        for x in range(across):
            is_lit = int(row[x // 4], 16) >> 3 - x % 4 & 1
            red, green, blue = pixel(left + x * scale, top + y * scale)
            results[is_lit].append(red > 0.7 and (green > 0.5) == (blue > 0.5) == is_lit)
    return min(sum(each) / len(each) for each in results.values())


def read_screendump(name):
    _, size, _, data = Path(f"{sys.argv[1]}-{name}.ppm").read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    return width, height, lambda x, y: [level / 255 for level in data[3 * (y * width + x):3 * (y * width + x + 1)]]


def judge_pictures(lines):
    oled, vfb, drm = (json.loads(line.split(" ", 1)[1]) for line in lines if line.startswith("snapshot "))
    words = memoryview(unpack(lines, "vfb ")).cast("H")
    lit = replay_oled(lines)
    return {"The OLED on spidev": share_of_right_dots(oled, 128, 64, lambda x, y: (1, (x, y) in lit, (x, y) in lit)),
            "vfb": share_of_right_dots(vfb, 240, 240, lambda x, y: [(words[y * 240 + x] >> at & top) / top
                                                                    for at, top in ((0, 31), (5, 63), (11, 31))]),
            "The TFT on spidev, beside vfb,": share_of_same_pixels(replay_tft(lines), words),
            "QEMU's screendump": share_of_right_dots(drm, *read_screendump("first")),
            "Its screendump after `light off` and `light auto`": share_of_right_dots(drm, *read_screendump("again"))}


def judge_shutdown(lines):
    """QEMU ends on a reboot too, so the kernel's last words tell the two apart."""
    is_off = "reboot: Power down" in Path(sys.argv[1] + "-console.log").read_text(errors="replace")
    return f"{'ok' if is_off and 'confirming' in lines else 'FAIL'} the second long press, and nothing before it, powers off"


def main():
    lines = Path(sys.argv[1] + "-results.log").read_text(errors="replace").splitlines()
    addresses, rows = replay_backpack(lines)
    lines.append(f"{'ok' if addresses == {'27'} else 'FAIL'} the installer and the service wrote to {addresses}")
    lines.append(f"{'ok' if rows[0].strip() == 'cellar' else 'FAIL'} those writes decode to the status page {rows}")
    count, rows = replay(lines, "set ")
    lines.append(f"{'ok' if rows == EXPECTED else 'FAIL'} {count} line changes decode to {rows}")
    count, rows = replay(lines, "later ")
    lines.append(f"{'ok' if rows[0].strip() == 'attic' else 'FAIL'} {count} line changes decode to the status page {rows}")
    # Smoothing fills part of some dark dots, the alert's age may have changed, and the console has its cursor on vfb.
    for name, share in judge_pictures(lines).items():
        lines.append(f"{'ok' if share > 0.95 else 'FAIL'} {name} has the alert in {share:.1%} of its dots")
    width, height, pixel = read_screendump("dark")
    lines.append(f"{'ok' if pixel(width // 2, height // 2)[0] == 0 else 'FAIL'} `light off` darkens the DRM device")
    lines.append(f"{'ok' if 'end' in lines else 'FAIL'} the guest ran to its end")
    lines.append(judge_shutdown(lines))
    data = ("confirming", "set ", "later ", "i2c ", "spi ", "snapshot ", "vfb ", "screendump", "base ", "end")
    print("\n".join("  " + line for line in lines if not line.startswith(data)))
    passed, failed = (sum(line.startswith(word) for line in lines) for word in ("ok ", "FAIL "))
    print(f"{passed} passed, {failed} failed")
    sys.exit(failed > 0)


main()
