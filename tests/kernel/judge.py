"""Reads what guest.sh printed, and plays the kernel's traces to our models."""
import ctypes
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


def main():
    lines = Path(sys.argv[1]).read_text(errors="replace").splitlines()
    addresses, rows = replay_backpack(lines)
    lines.append(f"{'ok' if addresses == {'27'} else 'FAIL'} the installer and the service wrote to {addresses}")
    lines.append(f"{'ok' if rows[0].strip() == 'cellar' else 'FAIL'} those writes decode to the status page {rows}")
    count, rows = replay(lines, "set ")
    lines.append(f"{'ok' if rows == EXPECTED else 'FAIL'} {count} line changes decode to {rows}")
    count, rows = replay(lines, "later ")
    lines.append(f"{'ok' if rows[0].strip() == 'attic' else 'FAIL'} {count} line changes decode to the status page {rows}")
    lines.append(f"{'ok' if 'end' in lines else 'FAIL'} the guest ran to its end")
    print("\n".join("  " + line for line in lines if not line.startswith(("set ", "later ", "i2c ", "base ", "end"))))
    passed, failed = (sum(line.startswith(word) for line in lines) for word in ("ok ", "FAIL "))
    print(f"{passed} passed, {failed} failed")
    sys.exit(failed > 0)


main()
