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

import png_file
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
        return replay_spi(Board(Path(folder)).tft(wiring=dict(RS=9), inverts=True), unpack(lines, "spi tft ")).rows()


def read_vfb(lines):
    """It has red in the low bits."""
    words = memoryview(unpack(lines, "vfb ")).cast("H")
    return [[(word & 31) << 19 | (word >> 5 & 63) << 10 | word >> 11 << 3 for word in words[y * 240:][:240]] for y in range(240)]


def read_screendump(name):
    _, size, _, data = Path(f"{sys.argv[1]}-{name}.ppm").read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    return [[int.from_bytes(data[3 * at:3 * at + 3], "big") for at in range(y * width, (y + 1) * width)] for y in range(height)]


def share_of_same_pixels(screenshot, rows):
    """The ground and what is drawn on it count separately. Colours may differ by one step of RGB565."""
    wanted = [colour for row in png_file.decode(bytes.fromhex(screenshot["png"])) for colour in row]
    ground, results = statistics.mode(wanted), {False: [], True: []}
    for a, b in zip(wanted, (colour for row in rows for colour in row), strict=True):
        results[a == ground].append(a == b or all(abs((a >> at & 255) - (b >> at & 255)) <= 8 for at in (0, 8, 16)))
    return min(map(statistics.fmean, results.values()))


def share_of_right_dots(snapshot, lit):
    """The OLED's 126 columns of cells start at its second."""
    results = {0: [], 1: []}
    for y, row in enumerate(snapshot["dots"]):
        for x in range(126):
            is_lit = int(row[x // 4], 16) >> 3 - x % 4 & 1
            results[is_lit].append(((x + 1, y) in lit) == is_lit)
    return min(map(statistics.fmean, results.values()))


def judge_pictures(lines):
    oled, tft, vfb, drm = (json.loads(line.split(" ", 1)[1]) for line in lines if line.startswith("snapshot "))
    return {"The OLED on spidev": share_of_right_dots(oled, replay_oled(lines)),
            "The TFT on spidev": share_of_same_pixels(tft, replay_tft(lines)),
            "vfb": share_of_same_pixels(vfb, read_vfb(lines)),
            "QEMU's screendump": share_of_same_pixels(drm, read_screendump("first")),
            "Its screendump after `light off` and `light auto`": share_of_same_pixels(drm, read_screendump("again"))}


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
    # The alert's age may have changed, and the console has its cursor on vfb.
    for name, share in judge_pictures(lines).items():
        lines.append(f"{'ok' if share > 0.95 else 'FAIL'} {name} has the alert in {share:.1%} of its dots")
    ground = statistics.mode(colour for row in read_screendump("dark") for colour in row)
    lines.append(f"{'ok' if ground == 0 else 'FAIL'} `light off` darkens the DRM device")
    lines.append(f"{'ok' if 'end' in lines else 'FAIL'} the guest ran to its end")
    lines.append(judge_shutdown(lines))
    data = ("confirming", "set ", "later ", "i2c ", "spi ", "snapshot ", "vfb ", "screendump", "base ", "end")
    print("\n".join("  " + line for line in lines if not line.startswith(data)))
    passed, failed = (sum(line.startswith(word) for line in lines) for word in ("ok ", "FAIL "))
    print(f"{passed} passed, {failed} failed")
    sys.exit(failed > 0)


main()
