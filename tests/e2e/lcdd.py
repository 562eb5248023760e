"""Starts Debian's LCDd, so that tests can compare lcdmuxd with it."""
import glob
import time

from board import COMMON
from harness import Daemon


def start_lcdd(case, text, *flags, **options):
    """Takes the config that lcdmuxd would get, and adds the backpack's pins, because LCDd has no Backpack key."""
    drivers = glob.glob("/usr/lib/*/lcdproc/hd44780.so")
    if not drivers:
        case.skipTest("lcdproc-extra-drivers not installed")
    case.file.write_text(text + "Backlight=yes\nBacklightInvert=yes\nDelayBus=no\n"
                         + "".join(f"i2c_line_{signal}={1 << bit}\n" for signal, bit in COMMON.items())
                         + f"[server]\nDriverPath={drivers[0].removesuffix('hd44780.so')}\n")
    time.sleep(0.1)  # LCDd does not wait for a panel that has just been powered up
    daemon = Daemon(["stdbuf", "-o0", "LCDd", "-f", "-c", case.file, *flags], case.port, case.folder / "LCDd.log",
                    env=case.environment, **options)
    case.addCleanup(daemon.stop)
    return daemon.await_port()
