"""For scripts/screenshots: prints the manual's picture of the live view, as a PNG file."""
import sys

from browser import Browser
from harness import Case, free_port

case, port = Case(), free_port()
try:
    case.setUp()
    daemon = case.start(f"HttpPort={port}\nWaitTime=15")
    daemon.connect().hello().do("client_set -name lcdproc", "screen_add cpu", "screen_set cpu -priority background",
                                "show -ttl 2h Backup done", "show -id ups -severity warning UPS on battery", "ack -id ups",
                                "show -id disk -severity warning Disk 91% full",
                                "show -id flood -severity emergency Water in the cellar")
    browser = Browser(case)
    browser.devtools("Emulation.setScrollbarsHidden", hidden=True)
    browser.open(f"http://127.0.0.1:{port}/", 1100, 826)
    browser.await_text(".rows", "Water")
    browser.await_text("#history", "Water")
    sys.stdout.buffer.write(browser.screenshot())
finally:
    case.doCleanups()
