"""Starts Debian's LCDd, so that tests can compare lcdmuxd with it."""
import glob
import time

from board import COMMON
from harness import Daemon


def run_lcdd(case, port, text, *flags, **options):
    """Runs LCDd with this config, which must have it listen on the port."""
    drivers = glob.glob("/usr/lib/*/lcdproc/hd44780.so")
    if not drivers:
        case.skipTest("lcdproc-extra-drivers not installed")
    (file := case.folder / "LCDd.conf").write_text(f"{text}\n[server]\nDriverPath={drivers[0].removesuffix('hd44780.so')}\n")
    time.sleep(0.1)  # LCDd does not wait for a panel that has just been powered up
    daemon = Daemon(["stdbuf", "-o0", "LCDd", "-f", "-c", file, *flags], port, case.folder / "LCDd.log",
                    env=case.environment, **options)
    case.addCleanup(daemon.stop)
    return daemon.await_port()


def start_lcdd(case, text, *flags, port=None, **options):
    """Takes the config that lcdmuxd would get, and adds the backpack's pins, because LCDd has no Backpack key."""
    pins = "".join(f"i2c_line_{signal}={1 << bit}\n" for signal, bit in COMMON.items())
    return run_lcdd(case, port or case.port, f"{text}Backlight=yes\nBacklightInvert=yes\nDelayBus=no\n{pins}", *flags, **options)
