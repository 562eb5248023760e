"""Pacing as the controller sees it. A slow machine can only lengthen the gaps, so it cannot make these tests fail."""
import random
import time

from board import BACKPACK, BoardCase
from harness import main, until


class Pacing(BoardCase):
    def setUp(self):
        super().setUp()
        self.panel = self.board.on_i2c()

    def assert_paced(self):
        self.assertGreaterEqual(self.panel["min_cell_gap"] / 1e6, 150)
        self.assertLess(self.panel["min_cell_gap"] / 1e9, 60, "no cell changed twice")

    def test_rapidly_changing_rows_are_paced_on_a_slow_bus(self):
        peer, rng = self.start(display=BACKPACK).connect().show(*"abcd"), random.Random(1)
        for n in range(200):
            y = rng.randint(1, 4)
            peer.do(f"widget_set s r{y} 1 {y} {chr(65 + n % 26) * rng.choice((1, 20, 20))}")
            time.sleep(rng.random() / 50)
        peer.do("widget_set s r1 1 1 last")
        self.panel.await_text("last")
        self.assert_paced()

    def test_the_change_after_the_first_picture_is_paced(self):
        self.start("Hello=hello", BACKPACK).tell("show first")
        self.panel.await_text("first")
        self.assert_paced()

    def test_the_change_after_a_panel_comes_back_online_is_paced(self):
        self.board.set(unplugged=1)
        daemon, values = self.start(display="I2cKHz=1000\nDelayMult=4\n" + BACKPACK), iter(range(10 ** 6))
        peer = daemon.connect().show("")
        until(lambda: daemon.status()["displays"][0]["errors"] >= 2)
        self.board.set(unplugged=0)
        until(lambda: peer.do(f"widget_set s r1 1 1 {chr(65 + next(values) % 26) * 20}") and self.panel["changes"] > 80)
        self.assert_paced()

    def test_screen_switches_and_widgets_that_share_cells_are_paced(self):
        daemon, rng = self.start(display=BACKPACK), random.Random(2)
        for n in range(100):
            text = chr(65 + n % 26) * 20
            daemon.tell(rng.choice((f"show {text} {text}", f"show -row 2 {text}", f"show -row 1 {text}",
                                    f"show -id over -priority alert {text}", "hide -id over", "hide -id over")))
            time.sleep(rng.random() / 20)
        daemon.tell("show -priority input last")
        self.panel.await_text("last")
        self.assert_paced()


main()
