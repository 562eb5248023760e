"""Panels behind each expander and each kind of adapter, and several displays at once."""
import errno
import sys

from board import BACKPACK, COMMON, FOUR_BIT, PLATE, SMBUS_BLOCK, SMBUS_BYTE, SMBUS_BYTE_DATA, BoardCase, pins
from harness import LCDMUXD, config, free_port, main, without_root_privileges, until

LCDPROC = dict(RS=4, RW=5, EN=6, BL=7, D4=0, D5=1, D6=2, D7=3)
ADAFRUIT = dict(RS=1, EN=2, D4=3, D5=4, D6=5, D7=6, BL=7)


class Boards(BoardCase):
    def test_every_expander_board_drives_its_panel_and_backlight(self):
        for keys, wiring, chip, address, lit in (
                ("ConnectionType=i2c\nBackpack=common", COMMON, "PCF8574", 0x27, 1),
                ("ConnectionType=i2c\nBackpack=LCM1602", COMMON, "PCF8574", 0x27, 0),
                ("ConnectionType=i2c\nBackpack=mjkdz\nPort=0x20", dict(LCDPROC, RS=6, EN=4), "PCF8574", 0x20, 0),
                ("ConnectionType=i2c\nPort=0x20", LCDPROC, "PCF8574", 0x20, 1),
                ("ConnectionType=i2c\nPort=0xa0\nBacklight=yes", LCDPROC, "PCA9554", 0x20, 0),
                ("ConnectionType=mcp23008", ADAFRUIT, "MCP23008", 0x20, 1),
                ("ConnectionType=piplate", PLATE, "MCP23017", 0x20, 0)):
            self.board.set(address=address, khz=400)
            panel = self.board.on_i2c("16x2", wiring, chip)
            self.assert_fills_panel(self.start(display=f"Size=16x2\nDevice=i2c-1\n{keys}"), panel)
            self.assertEqual(panel.call("backlight"), lit, keys)

    def test_two_controllers_work_with_the_second_enable_on_rw(self):
        panel = self.board.on_i2c("40x4", dict(COMMON, RW=-1, EN2=1))
        self.assert_fills_panel(self.start(display=BACKPACK + "Size=40x4\ni2c_line_EN2=0x02"), panel)

    def test_a_row_takes_few_transfers_and_is_padded_only_on_a_fast_bus(self):
        for khz, bytes_each in ((100, 4), (400, 6), (1000, 10)):
            self.board.set(khz=khz)
            panel = self.board.on_i2c()
            daemon = self.start(display=f"I2cKHz={khz}\nRefreshDisplay=0\n{BACKPACK}")
            peer = daemon.connect().show("x")
            panel.await_text("x")
            transfers, bus_time = panel["transfers"], panel["bus_time"]
            peer.do("widget_set s r1 1 1 " + "y" * 20)
            panel.await_text("y" * 20)
            self.assertEqual(panel["transfers"] - transfers, 21 * bytes_each // 160 + 1)
            self.assertAlmostEqual((panel["bus_time"] - bus_time) * khz / 9e6 / 21, bytes_each, delta=0.25)
            self.assertEqual((daemon.stop(), panel.call("violations")), (0, 0))

    def test_adapters_with_short_writes_or_only_smbus_work(self):
        for limits in (dict(max_write=20), dict(functions=SMBUS_BYTE | SMBUS_BYTE_DATA | SMBUS_BLOCK),
                       dict(functions=SMBUS_BYTE | SMBUS_BYTE_DATA), dict(functions=SMBUS_BYTE)):
            self.board.set(**{"max_write": 0, **limits})
            panel = self.board.on_i2c()
            self.assert_fills_panel(self.start(display=BACKPACK), panel)

    def test_an_adapter_that_fails_long_writes_without_saying_why_works(self):
        for limit in (26, 10):
            self.board.set(max_write=limit, length_error=errno.EIO)
            panel, daemon = self.board.on_i2c(), self.start(display=BACKPACK)
            self.assert_fills_panel(daemon, panel)
            self.assertEqual(daemon.output(), "")

    def test_an_outage_during_the_first_long_write_does_not_shorten_the_writes(self):
        panel, daemon = self.board.on_i2c(), self.start(display=BACKPACK)
        daemon.tell("show x")
        panel.await_text("x")
        self.board.set(unplugged=1)
        daemon.tell("show -row 1 " + "y" * 20)
        daemon.await_log("no answer")
        self.board.set(unplugged=0)
        self.assert_fills_panel(daemon, panel)
        self.assertEqual(panel["largest_transfer"], 160)

    def hold_first_button(self, daemon, panel):
        """Returns a peer to which it repeats. A button that is down at the first poll is ignored, so this waits for some."""
        peer = daemon.connect().show("ready").do("client_add_key -exclusively F1")
        panel.await_text("ready")
        transfers = panel["transfers"]
        until(lambda: panel["transfers"] > transfers + 6)
        self.board.set(buttons=1)
        peer.await_event("key F1", 2)
        return peer

    def test_a_plate_that_was_driven_as_a_backpack_has_its_buttons_the_right_way_round(self):
        self.board.set(address=0x20)
        panel = self.board.on_i2c("16x2", PLATE, "MCP23017")
        self.run_program(sys.executable, "-c", "import fcntl, os; fd = os.open('i2c-1', os.O_RDWR); "
                                               "fcntl.ioctl(fd, 0x703, 0x20); os.write(fd, b'\\2\\17')")  # IPOLA
        self.assertEqual(panel["transfers"], 1)
        daemon = self.start(display="ConnectionType=piplate\nDevice=i2c-1\nSize=16x2\nKeypad=yes\nKeyDirect_1=F1")
        self.hold_first_button(daemon, panel)
        self.assertNotIn("warning", daemon.output())  # an inverted button would be down from the start

    def test_plate_buttons_send_their_keys(self):
        self.board.set(address=0x20)
        self.board.on_i2c("16x2", PLATE, "MCP23017")
        daemon = self.start(display="ConnectionType=piplate\nDevice=i2c-1\nSize=16x2\nKeypad=yes\n"
                            + "".join(f"KeyDirect_{n}=K{n}\n" for n in range(1, 6)))
        peer = daemon.connect().hello().do("client_add_key -exclusively K1 K2 K3 K4 K5")
        for pin, key in enumerate(("K1", "K5", "K3", "K2", "K4")):
            self.board.set(buttons=1 << pin)
            peer.await_event(f"key {key}")
            self.assertEqual(peer.events[-1], f"key {key}")

    def test_a_plate_that_is_unplugged_with_a_button_down_stops_repeating_it(self):
        self.board.set(address=0x20)
        panel = self.board.on_i2c("16x2", PLATE, "MCP23017")
        daemon = self.start(display="ConnectionType=piplate\nDevice=i2c-1\nSize=16x2\nKeypad=yes\nKeyDirect_1=F1")
        peer = self.hold_first_button(daemon, panel)
        self.board.set(unplugged=1)

        def presses_after_failures(count):
            daemon.await_bus_errors(daemon.bus_errors() + count)
            peer.ask("noop")
            return len(peer.events)

        presses = presses_after_failures(2)
        self.assertEqual(presses_after_failures(1), presses)
        self.board.set(unplugged=0)
        peer.await_event("key F1", presses + 1)

    def test_each_outage_is_logged_once_and_the_panel_recovers(self):
        panel = self.board.on_i2c()
        self.board.set(unplugged=1)
        daemon = self.start(display=BACKPACK)
        peer = daemon.connect().show("")
        for outages, text in enumerate(("first", "second"), 1):
            errors = daemon.bus_errors()
            peer.do(f"widget_set s r1 1 1 {text}")
            daemon.await_bus_errors(errors + 2)
            self.assertFalse(daemon.status()["displays"][0]["online"])
            self.assertEqual(daemon.output().count("address 0x27: Remote I/O error"), outages)
            panel.call("power_cycle")
            self.board.set(unplugged=0)
            panel.await_text(text)
            self.board.set(unplugged=1)
        self.assertIn("0x27 or 0x3F", daemon.output())

    def test_no_write_holds_the_bus_for_long(self):
        for wiring, chip, keys in ((COMMON, "PCF8574", ""), (ADAFRUIT, "MCP23008", "Backpack=adafruit\n")):
            self.board.set(khz=1000, largest_transfer=0)
            panel = self.board.on_i2c("20x4", wiring, chip)
            self.assert_fills_panel(self.start(display=f"{keys}I2cKHz=1000\n{BACKPACK}"), panel)
            self.assertEqual(panel["largest_transfer"], 160)

    def test_an_adapter_that_is_plugged_in_again_is_reopened_and_each_new_error_logged(self):
        panel, device = self.board.on_i2c(), self.folder / "i2c-1"
        daemon = self.start(display=BACKPACK, preexec_fn=without_root_privileges)
        daemon.tell("show before")
        panel.await_text("before")
        self.board.set(adapter=1)
        daemon.tell("show at once")
        daemon.await_log("is back")
        panel.await_text("at once")

        device.unlink()
        self.board.set(adapter=2)
        daemon.tell("show after")
        daemon.await_log("No such file")
        device.touch(0)
        daemon.await_log("Permission denied")
        device.chmod(0o600)
        panel.await_text("after")
        self.assertEqual([daemon.output().count(error) for error in ("Input/output", "No such", "Permission")], [2, 1, 1])

    def test_a_device_that_could_not_be_opened_again_is_kept_open(self):
        panel = self.board.on_i2c()
        daemon = self.start(display=BACKPACK, preexec_fn=without_root_privileges)
        daemon.tell("show before")
        panel.await_text("before")
        (self.folder / "i2c-1").chmod(0)
        self.board.set(unplugged=1)
        daemon.tell("show after")
        daemon.await_bus_errors(2)
        self.board.set(unplugged=0)
        panel.await_text("after")
        self.assertEqual(daemon.output().count("Permission denied"), 1)

    def test_a_second_writer_is_refused_and_told_who_has_the_backpack(self):
        panel = self.board.on_i2c()
        daemon = self.start(display=BACKPACK)
        daemon.tell("show mine")
        panel.await_text("mine")
        result = self.run_program(LCDMUXD, "--test-pattern", "-c", self.file)
        self.assertEqual(result.returncode, 1)
        self.assertIn(f"in use by process {daemon.process.pid},", result.stderr)
        self.port = free_port()
        self.start(display="Port=0x26\n" + BACKPACK).await_log("no answer from i2c-1 address 0x26")

    def test_common_mistakes_get_a_hint(self):
        self.board.on_i2c()
        self.start(display="ConnectionType=i2c\nDevice=i2c-1\nPort=0x27").await_log("Backpack=common")
        self.assert_refused(config(free_port(), display="ConnectionType=i2c\nDevice=/nonexistent"), "dtparam=i2c_arm=on")


class SeveralDisplays(BoardCase):
    def start_both(self, rear=""):
        self.front, self.rear = self.board.on_gpio(), self.board.on_i2c("16x2")
        return self.start("Driver=rear", pins(FOUR_BIT), f"[rear]\nController=hd44780\nSize=16x2\n{rear}\n{BACKPACK}")

    def test_a_display_with_its_own_port_has_its_own_scene(self):
        port = free_port()
        daemon = self.start_both(f"ListenPort={port}")
        daemon.tell("show front")
        self.assertIn("wid 16 hgt 2", daemon.connect(("127.0.0.1", port)).show("rear").ask("hello"))
        self.front.await_text("front")
        self.rear.await_text("rear")
        daemon.tell("show -display rear -priority alert by name")
        self.rear.await_text("by name")

    def test_a_stuck_mirror_blocks_neither_the_other_display_nor_the_exit(self):
        daemon = self.start_both()
        daemon.tell("show both")
        self.rear.await_text("both")
        self.board.set(stuck=1)
        for text in ("one", "two"):
            daemon.tell("show " + text)
            self.front.await_text(text)
        self.assertEqual(daemon.stop(), 0)
        self.assertIn("both", self.rear.rows()[0])

    def test_a_display_that_cannot_open_is_skipped_and_picked_up_later(self):
        self.board.set(gpio_taken=1 << 8)
        daemon = self.start_both()
        daemon.tell("show here")
        self.rear.await_text("here")
        self.assertEqual([display["online"] for display in daemon.status()["displays"]], [False, True])
        self.board.set(gpio_taken=0)
        self.front.await_text("here")


main()
