"""Pacing as the controller sees it. A slow machine can only lengthen the gaps, so it cannot make these tests fail."""
import itertools
import random
import time

from board import BACKPACK, BoardCase
from harness import main, until

SLOW_TO_START = "I2cKHz=1000\nDelayMult=4\n" + BACKPACK


class Pacing(BoardCase):
    def setUp(self):
        super().setUp()
        self.panel = self.board.on_i2c()
        self.letters = itertools.cycle(range(ord("A"), ord("Z")))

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

    def change_a_row_until(self, peer, condition):
        until(lambda: peer.do(f"widget_set s r1 1 1 {chr(next(self.letters)) * 20}") and condition())

    def assert_next_changes_are_paced(self, peer):
        changes = self.panel["changes"]
        self.change_a_row_until(peer, lambda: self.panel["changes"] > changes + 80)
        self.assert_paced()

    def test_the_change_after_a_panel_comes_back_online_is_paced(self):
        self.board.set(unplugged=1)
        daemon = self.start(display=SLOW_TO_START)
        peer = daemon.connect().show("")
        daemon.await_bus_errors(2)
        self.board.set(unplugged=0)
        self.assert_next_changes_are_paced(peer)

    def test_the_change_after_a_device_is_first_opened_late_is_paced(self):
        (self.folder / "i2c-1").unlink()
        peer = self.start("Driver=rear", rest="[rear]\nController=hd44780\n" + SLOW_TO_START).connect().show("first")
        (self.folder / "i2c-1").touch()
        self.assert_next_changes_are_paced(peer)

    def test_the_change_after_a_bus_was_stuck_is_paced(self):
        daemon = self.start(display=BACKPACK)
        peer = daemon.connect().show("first")
        self.panel.await_text("first")
        self.board.set(stuck=1)
        peer.do("widget_set s r1 1 1 stuck")
        daemon.await_text("stuck")
        # The snapshot changes again once pacing has given up waiting for the bus.
        self.change_a_row_until(peer, lambda: "stuck" not in daemon.rows()[0])
        self.board.set(stuck=0)
        self.assert_next_changes_are_paced(peer)

    def test_the_goodbye_rows_are_paced(self):
        daemon = self.start("GoodBye=closed", BACKPACK)
        daemon.tell("show just now")
        self.panel.await_text("just now")
        self.assertEqual(daemon.stop(), 0)
        self.assertEqual(self.panel.rows()[0].rstrip(), "closed")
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
