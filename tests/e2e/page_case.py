"""What the tests of the live view share."""
import os
from pathlib import Path

from browser import IS_IN_VIEW, Browser
from harness import SIM, Case, free_port

SIZES = {320: 568, 390: 844, 1280: 800}
WARNINGS = [f"show -id w{n} -severity warning Disk {n} of the backup server is 91% full" for n in range(8)]
EMERGENCY = "show -id flood -severity emergency Water in the cellar, and the pump has stopped"

# This is one step, because between two the page may move, or the error expire.
MEASURE_ERROR = f"""((error, control) => error.textContent.includes(arguments[1]) &&
    [error.getBoundingClientRect().toJSON(), control.getBoundingClientRect().toJSON(), ({IS_IN_VIEW})(error)]
)(document.querySelector('#problem'), document.querySelector(arguments[0]))"""


class PageCase(Case):
    """With PAGE_SCREENSHOTS set to a folder, the tests leave pictures of the page there."""

    @classmethod
    def setUpClass(cls):
        """A browser takes seconds to start, so the tests share one. Each has its own port, and so its own storage."""
        owner = Case()
        cls.addClassCleanup(owner.doCleanups)
        owner.setUp()
        cls.browser = Browser(owner)

    def setUp(self):
        super().setUp()
        self.http = free_port()
        self.addCleanup(self.browser.call, "POST", "/url", url="about:blank")

    def serve(self, server="", display=SIM, rest=""):
        return self.start(f"HttpPort={self.http}\n{server}", display, rest)

    def open(self, width=390, port=None, state="Live"):
        self.browser.open(f"http://127.0.0.1:{port or self.http}/", width, SIZES[width])
        self.browser.await_text("#state", state)
        return self.browser

    def each_width(self):
        for width, height in SIZES.items():
            self.browser.resize(width, height)
            yield width
            self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), width)

    def save_picture(self, name):
        if folder := os.environ.get("PAGE_SCREENSHOTS"):
            Path(folder, f"{name}-{self.browser.evaluate('innerWidth')}.png").write_bytes(self.browser.screenshot())

    def assert_error_at(self, control, text):
        """Checks that the error is in view, beside its control and not over it."""
        error, box, is_in_view = self.browser.await_true(lambda: self.browser.evaluate(MEASURE_ERROR, control, text))
        self.assertTrue(is_in_view, error)
        self.assertTrue(0 <= max(error["top"] - box["bottom"], box["top"] - error["bottom"]) < 100, (error, box))

    def await_no_error(self):
        self.browser.await_true(lambda: self.browser.texts("#problem") == [""])
