"""Panels and buttons on GPIO, through the real libgpiod."""
import os
import signal
import struct

from board import AMLOGIC, EIGHT_BIT, FOUR_BIT, GRAPHIC, PI_5, BoardCase, pins
from harness import LCDCTL, LCDMUXD, SIM, config, free_port, http_request, main, until, without_root_privileges


class Panels(BoardCase):
    def test_every_module_works_on_both_bus_widths(self):
        for key, size in (("Module=ASI-E-82AS", "8x2"), ("Module=ASI-202DS", "20x2"), ("Module=ASI-E-204CS", "20x4"),
                          ("Module=LCM4004A", "40x4"), ("Size=16x1", "16x1"), ("Size=16x4", "16x4")):
            for wiring in (FOUR_BIT, EIGHT_BIT):
                wiring = dict(wiring, EN2=22) if size == "40x4" else wiring
                panel = self.board.on_gpio(size, wiring)
                self.assert_fills_panel(self.start(display=f"{key}\n{pins(wiring)}"), panel)

    def test_the_graphic_module_works_with_and_without_status_checks(self):
        write_only = {signal: line for signal, line in GRAPHIC.items() if signal not in ("RD", "CE", "RESET")}
        for wiring, font in ((GRAPHIC, 6), (GRAPHIC, 8), (write_only, 6)):
            panel = self.board.on_gpio(f"{240 // font}x16", wiring, cell_width=font)
            self.assert_fills_panel(self.start(display=f"Module=ASI-B-24012BS\nFontWidth={font}\n{pins(wiring)}"), panel)

    def test_a_graphic_module_that_stays_busy_is_offline_until_it_is_ready(self):
        wiring = {signal: line for signal, line in GRAPHIC.items() if signal != "RESET"}
        panel = self.board.on_gpio("40x16", wiring, cell_width=6)
        self.board.set(t6963_busy_until=2 ** 62)
        daemon = self.start(display="Module=ASI-B-24012BS\n" + pins(wiring))
        daemon.tell("show -size 1 waiting")
        until(lambda: not daemon.status()["displays"][0]["online"])
        panel.call("power_cycle")
        panel.await_text("waiting")

    def test_raspberrypi_needs_no_pins_and_switches_the_backlight(self):
        panel = self.board.on_gpio(wiring=dict(FOUR_BIT, BL=17))
        peer = self.start(display="ConnectionType=raspberrypi\nBacklight=yes").connect().show("up")
        panel.await_text("up")
        self.assertTrue(panel.call("backlight"))
        peer.do("backlight off")
        until(lambda: not panel.call("backlight"))

    def test_the_light_by_every_way_in_and_at_the_exit(self):
        panel, http = self.board.on_gpio(wiring=dict(FOUR_BIT, BL=17)), ("127.0.0.1", free_port())
        daemon = self.start(f"HttpPort={http[1]}\nGoodByeLight=off", "ConnectionType=raspberrypi\nBacklight=yes")
        daemon.tell("show up")
        panel.await_text("up")
        for switch, lit in ((lambda: self.run_program(LCDCTL, "-a", self.port, "light", "off", "--ttl", "99"), False),
                            (lambda: http_request(http, "PUT", "/api/light", "on\n"), True),
                            (lambda: http_request(http, "PUT", "/api/light", '{"state": "OFF", "ttl": 99}'), False),
                            (lambda: http_request(http, "PUT", "/api/light?light=auto"), True)):
            switch()
            until(lambda: panel.call("backlight") == lit)
        self.assertEqual(http_request(http, "PUT", "/api/light", "dim")[0], 400)
        daemon.stop()
        self.assertFalse(panel.call("backlight"))

    def test_a_light_that_is_not_wired_cannot_be_switched_off(self):
        self.board.on_gpio()
        self.assertIn("pin_BL", self.start(display=pins(FOUR_BIT)).ask("light off"))

    def test_lines_are_found_by_name_and_the_chip_by_label(self):
        names = {signal: f"GPIO{line}" for signal, line in FOUR_BIT.items()}
        panel = self.board.on_gpio()
        self.assert_fills_panel(self.start(display="gpiochip=pinctrl-bcm2711\n" + pins(names)), panel)

    def test_a_chip_may_be_given_by_its_path_its_name_or_its_number(self):
        panel = self.board.on_gpio()
        self.assert_fills_panel(self.start(display=f"gpiochip={self.folder}/gpiochip4\n" + pins(FOUR_BIT)), panel)
        for chip in ("/dev/gpiochip987", "gpiochip987", "987"):
            self.assert_refused(config(self.port, display=f"gpiochip={chip}\n" + pins(FOUR_BIT)),
                                "cannot open /dev/gpiochip987:", "--probe")

    def test_a_pis_default_pins_are_never_driven_on_another_board(self):
        panel = self.board.on_gpio()
        self.board.set(gpio_chip=AMLOGIC)
        self.assert_refused(config(self.port, display="ConnectionType=raspberrypi\ngpiochip=periphs-banks"), "no Pi's header")
        self.assertEqual(panel["gpio_calls"], 0)
        self.assert_fills_panel(self.start(display="gpiochip=periphs-banks\n" + pins(FOUR_BIT)), panel)

    def test_the_timing_holds_when_a_pi_5_batches_writes(self):
        self.board.set(gpio_chip=PI_5)
        panel = self.board.on_gpio()
        self.assert_fills_panel(self.start(display=pins(FOUR_BIT)), panel)
        panel = self.board.on_gpio("40x16", GRAPHIC, cell_width=6)
        self.assert_fills_panel(self.start(display="Module=ASI-B-24012BS\n" + pins(GRAPHIC)), panel)

    def test_the_controller_is_polled_only_if_busy_flag_is_set(self):
        wiring = dict(FOUR_BIT, RW=4)
        for busy_flag, khz in (("no", 190), ("yes", 120)):
            panel = self.board.on_gpio(wiring=wiring, khz=khz)
            self.assert_fills_panel(self.start(display=f"BusyFlag={busy_flag}\n{pins(wiring)}"), panel)
            self.assertEqual(panel["reads"] > 0, busy_flag == "yes")

    def test_noise_and_power_loss_heal_without_a_clear(self):
        panel = self.board.on_gpio()
        peer = self.start(display="RefreshDisplay=1\n" + pins(FOUR_BIT)).connect().show("é first")
        panel.await_text("é first")
        panel.call("stray_strobe")
        peer.do("widget_set s r1 1 1 {é noise}")
        panel.await_text("é noise")
        panel.call("power_cycle")
        panel.await_text("é noise")
        self.assertEqual(panel["clears"], 0)

    def test_hello_rows_show_at_the_start_and_goodbye_rows_at_the_exit(self):
        panel = self.board.on_gpio()
        daemon = self.start('Hello=""\nHello=" hi"\nGoodBye=closed', pins(FOUR_BIT))
        panel.await_text("\n hi")
        peer = daemon.connect().show("mine")
        panel.await_text("mine")
        daemon.process.send_signal(signal.SIGINT)
        self.assertEqual((peer.reply(), peer.events, daemon.stop()), (None, ["listen s", "ignore s"], 0))
        self.assertEqual(panel.rows()[0].rstrip(), "closed")

    def test_wiring_errors_are_reported_before_any_pin_is_driven(self):
        panel = self.board.on_gpio()
        self.assert_refused(config(self.port, display=pins(dict(FOUR_BIT, EN="GPIO7"))), "pin_RS and pin_EN")
        self.assert_refused(config(self.port, display=pins(dict(FOUR_BIT, EN=99))), "pin_EN=99", "0 to 27")
        self.assert_refused(config(self.port, display="gpiochip=x\n" + pins(FOUR_BIT)), "pinctrl-bcm2711")
        self.board.set(gpio_taken=1 << 18)
        self.assert_refused(config(self.port, display=pins(FOUR_BIT)), "pin_D7=18", "w1-gpio")
        self.assertEqual(panel["gpio_calls"], 0)

    def test_the_test_pattern_uses_every_glyph_slot_and_blinks(self):
        wiring = dict(FOUR_BIT, BL=17)
        panel = self.board.on_gpio(wiring=wiring)
        self.file.write_text(config(self.port, display=pins(wiring)))
        self.launch(LCDMUXD, "--test-pattern", "-c", self.file)
        until(lambda: [row[:2] + row[-2:] for row in panel.rows()] == ["+1P+", "|2P|", "|3P|", "+4P+"], panel.rows)
        self.assertEqual(len(set(panel.read_glass()[1][3:11])), 8)
        until(lambda: not panel.call("backlight"))


class Keys(BoardCase):
    def test_a_held_button_sends_its_key_and_repeats(self):
        daemon = self.start("Driver=gpio_keys", rest="[gpio_keys]\nkey=17,F1")
        peer = daemon.connect().hello().do("client_add_key -exclusively F1")
        self.board.set_button(17, 1)
        peer.await_event("key F1", 3)
        self.assertEqual(daemon.output(), "")

    def test_a_button_works_on_a_kernel_that_has_no_pull_ups(self):
        self.board.set(gpio_has_no_bias=1)
        daemon = self.start("Driver=gpio_keys", rest="[gpio_keys]\nkey=17,F1")
        peer = daemon.connect().hello().do("client_add_key -exclusively F1")
        self.board.set_button(17, 1)
        peer.await_event("key F1")
        self.assertIn("cannot pull line 17 (F1) up", daemon.output())

    def test_a_button_that_is_down_at_the_start_is_reported(self):
        self.board.set(gpio_grounded=1 << 17)
        self.start("Driver=gpio_keys", rest="[gpio_keys]\nkey=17,F1").await_log("F1 reads as held down")

    def test_an_absolute_encoder_on_any_axis_loses_no_step(self):
        os.mkfifo(device := self.folder / "event0")
        self.board.set(knob_position=5)
        daemon = self.start("Driver=linux_input", SIM, f"[linux_input]\nDevice={device}\nGrab=yes")
        peer = daemon.connect().show().do("client_add_key Up Down")
        peer.await_event("listen s")
        with open(device, "wb") as events:
            for position in (4, 7, 6):
                events.write(struct.pack("llHHi", 0, 0, 3, 1, position))
        peer.await_event("key Down", 2)
        self.assertEqual(peer.events[1:], ["key Down", "key Up", "key Up", "key Up", "key Down"])
        self.assertIn("relative_axis=1", daemon.output())
        self.assertEqual(self.board.on_gpio()["knob_grabbed"], 1)

    def test_a_device_that_comes_back_without_permission_is_reported_and_tried_again(self):
        device = self.folder / "event0"
        daemon = self.start("Driver=linux_input", SIM, f"[linux_input]\nDevice={device}", preexec_fn=without_root_privileges)
        daemon.await_log("is not there")
        os.mkfifo(device, 0)
        daemon.await_log("Permission denied")
        device.chmod(0o666)
        daemon.await_log("is there now")

    def test_an_evdev_device_is_found_by_name(self):
        os.mkfifo(self.folder / "event3")
        other = self.start("Driver=linux_input", SIM, '[linux_input]\nDevice="Another"')
        other.await_log("Another is not there")
        other.stop()
        daemon = self.start("Driver=linux_input", SIM, '[linux_input]\nDevice="Fake Knob"')
        peer = daemon.connect().show().do("client_add_key Up Down")
        peer.await_event("listen s")
        with open(self.folder / "event3", "wb") as events:
            for position in (22, 23, 0, 23):  # an absolute encoder, rolling over and back
                events.write(struct.pack("llHHi", 0, 0, 3, 0, position))
        peer.await_event("key Down")
        self.assertEqual(peer.events[1:], ["key Up", "key Up", "key Down"])

    def test_evdev_keys_and_encoder_work_after_each_replug(self):
        device = self.folder / "event0"
        daemon = self.start("Driver=linux_input", SIM, f"[linux_input]\nDevice={device}\nkey=0x3b,F1")
        peer = daemon.connect().show().do("client_add_key F1 Enter Up Down")
        peer.await_event("listen s")
        for plugging in (1, 2):
            os.mkfifo(device)
            with open(device, "wb") as events:
                device.unlink()
                for event in ((1, 59, 1), (1, 59, 0), (1, 28, 2), (1, 30, 1), (2, 7, 2), (2, 7, -1)):
                    events.write(struct.pack("llHHi", 0, 0, *event))
            peer.await_event("key Down", plugging)
        self.assertEqual(peer.events[1:], ["key F1", "key Enter", "key Up", "key Up", "key Down"] * 2)


main()
