"""Driver=framebuffer, on the fake board."""
import json
import re
import time

from board import BACKPACK, FRAMEBUFFER, BoardCase, Framebuffer, scatter, set_bitmap
from harness import LCDCTL, LCDMUXD, config, main, until

RED, AMBER = 0xd00000, 0xffb000


def display_status(daemon):
    return daemon.status()["displays"][0]


class Pixels(BoardCase):
    def assert_draws(self, screen, keys, cells, scale, turn=lambda x, y: (x, y)):
        """Random dots must come out as squares, in cells that are centred on the glass."""
        daemon, width, height = self.start(display=FRAMEBUFFER + keys), 6 * cells[0], 8 * cells[1]
        self.assertIn("wid %d hgt %d" % cells, daemon.ask("hello"))
        daemon.connect().show().do("widget_add s b bitmap", set_bitmap(dots := scatter(width, height), width, height))
        across, down = (screen.height, screen.width) if re.search("=90|=270", keys) else (screen.width, screen.height)
        left, top = (across - width * scale) // 2, (down - height * scale) // 2
        wanted = {turn(left + x * scale + i, top + y * scale + j) for x, y in dots for i in range(scale) for j in range(scale)}
        until(lambda: screen.lit() == wanted and not screen.is_blank(), lambda: f"{keys} at {screen.depth} bits")
        self.assertEqual(set(screen.colours()), {0, 0xffffff})
        return daemon

    def test_each_depth_and_size_gets_its_scale_and_leaves_the_padding_alone(self):
        for width, height, depth, cells, scale in ((240, 240, 16, (20, 15), 2), (320, 240, 32, (26, 15), 2),
                                                   (160, 80, 24, (26, 10), 1), (131, 64, 1, (21, 8), 1),
                                                   (480, 320, 16, (26, 13), 3), (128, 160, 16, (10, 10), 2)):
            screen = Framebuffer(self.board, width, height, depth, first_row=3)
            self.assertEqual(self.assert_draws(screen, "", cells, scale).stop(), 0)
            data = screen.path.read_bytes()
            self.assertEqual(set(data[:3 * screen.stride] + data[screen.stride - 8::screen.stride]), {screen.NOISE})

    def test_it_turns_clockwise(self):
        for depth in (16, 1):
            for angle, cells, turn in ((90, (6, 8), lambda x, y: (135 - y, x)), (180, (11, 5), lambda x, y: (135 - x, 80 - y)),
                                       (270, (6, 8), lambda x, y: (y, 80 - x))):
                self.assert_draws(Framebuffer(self.board, 136, 81, depth), f"Rotate={angle}\nScale=2", cells, 2, turn).stop()

    def test_a_small_scale_gives_the_most_cells_there_can_be(self):
        self.assert_draws(Framebuffer(self.board, 320, 240), "Scale=1", (40, 16), 1)

    def test_a_scale_is_judged_by_the_devices_own_size(self):
        Framebuffer(self.board, 1920, 1080)
        daemon = self.start(display=FRAMEBUFFER + "Scale=31")
        self.assertIn("wid 10 hgt 4 ", daemon.ask("hello"))
        daemon.stop()
        Framebuffer(self.board, 160, 80)
        self.start(display=FRAMEBUFFER + "Scale=31").await_log("give 1 to 10")

    def test_odd_glass_and_the_line_of_its_light(self):
        """The margin leaves 120x40 pixels. The ink is red at 40%, which is then swapped to blue, and inverted."""
        screen = Framebuffer(self.board, 160, 80, 32)
        daemon = self.start(display=FRAMEBUFFER + "Margin=30,10,10,30\nInvert=yes\nBgr=yes\nBrightness=400\nForeground=ff0000\n"
                            "pin_BL=13")
        daemon.connect().show().do("widget_add s b bitmap", set_bitmap(dots := scatter(120, 40), 120, 40))
        until(lambda: dots == {(x - 30, y - 30) for y, row in enumerate(screen.rows()) for x, colour in enumerate(row)
                               if colour != 0xffffff}, screen.colours)
        self.assertAlmostEqual(min(screen.colours()), 0xffff99, delta=1)
        for word, level in (("off", 0), ("on", 1)):
            daemon.tell(f"light {word}")
            until(lambda: self.board.call("field", 0, b"gpio_levels")[0] >> 13 & 1 == level)

    def test_letters_are_smooth_except_on_monochrome_glass(self):
        for keys, depth, is_smooth in (("", 32, True), ("Color=no", 32, False), ("", 1, False)):
            for options in ("-size 1", "-size 3"):
                screen = Framebuffer(self.board, 240, 240, depth)
                daemon = self.start(display=FRAMEBUFFER + keys)
                daemon.tell(f"show {options} Oval")
                until(lambda: 50 < len(screen.lit()) < 9000)
                until(lambda: (len(screen.colours()) > 2) == is_smooth, lambda: f"{keys} {options} {screen.colours()}")
                daemon.stop()

    def test_an_alert_colours_the_glass_and_the_snapshot_in_either_channel_order(self):
        for red_first in (False, True):
            screen = Framebuffer(self.board, 160, 80, 24, red_first)
            daemon = self.start(display=FRAMEBUFFER + "Foreground=#80ff00\nBackground=102030")
            for options, paper, ink in (("", 0x102030, 0x80ff00), ("-severity warning", AMBER, 0),
                                        ("-severity error", RED, 0xffffff), ("-severity info", 0x102030, 0x80ff00),
                                        ("-severity critical", RED, 0xffffff)):
                daemon.tell(f"show {options} down")
                until(lambda: [colour for colour, _ in screen.colours().most_common(2)] == [paper, ink], screen.colours)
                look = json.loads(daemon.ask("snapshot"))["look"]
                self.assertEqual((look["lit"], look["ink"]), (paper, ink))
            daemon.tell("ack")
            until(lambda: RED not in screen.colours())
            daemon.stop()

    def test_without_colour_an_alert_keeps_the_two_colours(self):
        screen, daemon = Framebuffer(self.board, 160, 80, 32), self.start(display=FRAMEBUFFER + "Color=no\nForeground=0000ff")
        daemon.tell("show -severity critical down")
        until(lambda: set(screen.colours()) == {0, 0xff})
        daemon.stop()
        self.assertEqual((screen.is_blank(), screen.lit()), (True, set()))

    def test_monochrome_glass_that_claims_colours_is_known_by_its_driver(self):
        for name, depth, keys, paper, ink in (("fb_sh1106", 16, "", 0, 0xffffff), ("ssd130xdrmfb", 32, "", 0, 0xffffff),
                                              ("fb_ssd1306", 16, "Background=101010\nForeground=000080", 0, 0xffffff),
                                              ("ssd130xdrmfb", 32, "Color=yes", RED, 0xffffff),
                                              ("fb_ssd1351", 32, "", RED, 0xffffff), ("Solomon", 1, "Color=yes", 0, 0xffffff)):
            screen = Framebuffer(self.board, 128, 64, depth, name=name)
            daemon = self.start(display=f"Controller=framebuffer\nDevice=/dev/fb1\n{keys}")
            daemon.tell("show -severity critical Disk full")
            until(lambda: "Disk" in "".join(daemon.rows()))
            until(lambda: {colour for colour, _ in screen.colours().most_common(2)} == {paper, ink}, screen.colours)
            self.assertEqual(json.loads(daemon.ask("snapshot"))["look"]["lit"], paper)
            daemon.stop()

    def test_it_is_never_switched_while_a_frame_may_be_on_its_way(self):
        screen = Framebuffer(self.board, 160, 80)
        for _ in range(2):
            daemon = self.start(display=FRAMEBUFFER + "RefreshDisplay=1")
            while display_status(daemon)["heals"] < 2:
                daemon.tell(f"show {time.monotonic()}")
                time.sleep(0.05)
            for word in ("off", "on"):
                daemon.tell(f"light {word}")
                until(lambda: screen.is_blank() == (word == "off"))
            daemon.stop()
        self.assertEqual(screen.read("early_blanks"), 0)

    def test_a_heal_that_finds_nothing_wrong_does_nothing(self):
        screen, daemon = Framebuffer(self.board, 160, 80), self.start(display=FRAMEBUFFER + "RefreshDisplay=1")
        until(lambda: display_status(daemon)["heals"])
        before = screen.read("blank_calls"), screen.path.stat().st_mtime_ns
        until(lambda: display_status(daemon)["heals"] > 2)
        self.assertEqual((screen.read("blank_calls"), screen.path.stat().st_mtime_ns), before)

    def test_a_start_at_night_switches_the_light_off(self):
        hours = "-".join(time.strftime("%H:%M", time.gmtime(time.time() + offset)) for offset in (-3600, 3600))
        self.environment["TZ"] = "UTC"
        screen = Framebuffer(self.board, 160, 80)
        self.start(display=FRAMEBUFFER + f"LightOff={hours}")
        until(lambda: screen.read("light_is_off"))

    def test_a_driver_that_cannot_blank_goes_black_and_the_log_gives_the_cure_once(self):
        screen = Framebuffer(self.board, 160, 80)
        self.board.set(fb_cannot_blank=1)
        daemon = self.start(display=FRAMEBUFFER)
        daemon.tell("show text")
        for round in range(2):
            daemon.tell("light on")
            until(lambda: 0 < len(screen.lit()) < 9000)
            self.assertEqual(daemon.output().count("bl_power"), round)
            daemon.tell("light off")
            until(lambda: not screen.lit())
        self.assertEqual((daemon.stop(), len(daemon.output().splitlines())), (0, 1))

    def test_a_client_dims_it_and_its_owner_blanks_it(self):
        screen, daemon = Framebuffer(self.board, 160, 80, 32), self.start(display=FRAMEBUFFER + "Background=000064")
        peer = daemon.connect().show("text")
        for line, colours, is_blank in (("backlight off", {0x27, 0x656565}, False), ("light off", {0}, True),
                                        ("light on", {0x64, 0xffffff}, False)):
            peer.do(line)
            until(lambda: (set(screen.colours()), screen.is_blank()) == (colours, is_blank), screen.colours)

    def test_only_what_differs_is_written_and_healed(self):
        screen, daemon = Framebuffer(self.board, 240, 300), self.start(display=FRAMEBUFFER + "RefreshDisplay=1\nScale=2")
        peer = daemon.connect().show().do("widget_add s b bitmap", set_bitmap({(0, 0)}, 120, 8))
        until(lambda: len(screen.lit()) == 4)

        def bytes_written():
            heals = display_status(daemon)["heals"]
            return until(lambda: (status := display_status(daemon))["heals"] > heals and status)["writes"]

        before = bytes_written()
        peer.do(set_bitmap({(0, 0), (50, 3), (119, 3)}, 120, 8))
        until(lambda: len(screen.lit()) == 12)
        self.assertEqual(bytes_written() - before, (8 + 2) * 2)  # a write at the end of a row takes in the next pixel
        self.board.set(fb_blank=1)
        with open(screen.path, "r+b") as memory:
            memory.seek(299 * screen.stride + 7)
            memory.write(b"\1")
        until(lambda: len(screen.lit()) == 12 and not screen.is_blank())
        self.assertEqual(bytes_written() - before, (9 + 2) * 2)

    def test_the_test_pattern_has_a_border_on_the_outermost_pixels(self):
        screen = Framebuffer(self.board, 100, 50)
        self.file.write_text(config(self.port, display=FRAMEBUFFER))
        self.launch(LCDMUXD, "--test-pattern", "-c", self.file)
        border = {(x, y) for x in range(100) for y in range(50) if x in (0, 99) or y in (0, 49)}
        until(lambda: border < screen.lit() and len(screen.lit()) < 4000)

    def test_the_simulator_shows_the_same_text(self):
        with open(self.folder / "out", "w") as out:
            daemon = self.launch(LCDMUXD, "--sim", "framebuffer:320x240", "-p", self.port, stdout=out).await_port()
        daemon.tell("show -row 2 Hello, TFT")
        until(lambda: re.search(r"\|Hello, TFT {16}\|", (self.folder / "out").read_text()))


class Devices(BoardCase):
    def test_a_device_that_comes_late_gives_the_display_its_size(self):
        self.board.add_to_sysfs("graphics/fb0", name="a monitor")
        daemon = self.start(display=FRAMEBUFFER)
        daemon.await_log('no framebuffer is named "fb_tft" yet')
        client, other = daemon.connect().hello(), daemon.connect()
        daemon.tell("show -size 1 " + "word " * 5)
        self.spawn(LCDCTL, "sysinfo", "-a", self.port, "text:" + "x" * 25)
        until(lambda: len(daemon.status()["screens"]) == 1)
        screen = Framebuffer(self.board, 160, 80)
        until(lambda: daemon.rows()[0].strip() == ("word " * 5).strip() and 100 < len(screen.lit()) < 900, daemon.rows)
        self.assertEqual((client.reply(), other.ask("status")[0]), (None, "{"))
        daemon.tell("hide")
        daemon.await_text("x" * 25)
        daemon.tell("press Escape")
        until(lambda: re.fullmatch(r"\S+ LCDproc Menu \S{10}", daemon.rows()[0]), daemon.rows)
        self.assertEqual(len(daemon.output().splitlines()), 1, daemon.output())
        self.assertIn('"a monitor" (fb0)', daemon.output())

    def test_with_its_size_in_the_file_clients_stay_and_another_size_is_refused(self):
        daemon = self.start(display=FRAMEBUFFER + "Size=128x64")
        peer = daemon.connect().show("text")
        wrong = Framebuffer(self.board, 160, 80)
        daemon.await_log("/dev/fb1 is 160x80: Size=128x64 is wrong")
        self.assertEqual(set(wrong.path.read_bytes()), {wrong.NOISE})
        screen = Framebuffer(self.board, 128, 64, 1)
        until(lambda: 20 < len(screen.lit()) < 100)
        peer.do("widget_set s r1 1 1 still")

    def test_it_follows_a_change_of_mode_and_an_unplug(self):
        Framebuffer(self.board, 160, 80)
        daemon = self.start(display=FRAMEBUFFER + "RefreshDisplay=1")
        daemon.tell("show -size 1 text")
        self.board.set(unplugged=1)
        daemon.await_log("No such device")
        self.assertEqual((len(daemon.output().splitlines()), display_status(daemon)["online"]), (1, False))
        screen = Framebuffer(self.board, 320, 240, 32)
        self.board.set(unplugged=0)
        until(lambda: 100 < len(screen.lit()) < 900)
        self.assertEqual(len(daemon.rows()), 15)

    def test_it_follows_a_change_of_mode_that_keeps_the_size(self):
        screen = Framebuffer(self.board, 160, 80, 32, first_row=80)
        daemon = self.start(display=FRAMEBUFFER + "RefreshDisplay=1\nColor=no\nForeground=0000ff")
        daemon.tell("show -size 1 text")
        for red_first, first_row in ((False, 80), (True, 80), (True, 0)):
            screen.red_first, screen.first_row = red_first, first_row
            self.board.set(fb_red_first=red_first, fb_first_row=first_row)
            until(lambda: set(screen.colours()) == {0, 0xff}, screen.colours)

    def test_a_device_that_is_of_no_use_is_one_line_and_costs_another_display_nothing(self):
        for size, keys, words in (((160, 80, 8), "", "with 8 bits"), ((160, 80), "Scale=11", "give 1 to 10"),
                                  ((4096, 1100, 32), "", "16 MiB"), ((160, 80), "Device=/dev/fb7", "cannot open /dev/fb7")):
            screen, panel = Framebuffer(self.board, *size), self.board.on_i2c()
            device = "" if "Device" in keys else "Device=fb1"
            daemon = self.start("Driver=tft", BACKPACK, f"[tft]\nController=framebuffer\n{keys}\n{device}")
            daemon.await_log(words)
            self.assert_fills_panel(daemon, panel)
            self.assertEqual((len(daemon.output().splitlines()), set(screen.path.read_bytes())), (1, {screen.NOISE}))

    def test_two_devices_of_one_name_and_a_second_daemon_are_refused(self):
        Framebuffer(self.board, 160, 80)
        daemon = self.start(display=FRAMEBUFFER)
        daemon.status()
        self.assertIn("/dev/fb1 is in use by process", self.run_program(LCDMUXD, "--test-pattern", "-c", self.file).stderr)
        self.board.add_to_sysfs("graphics/fb0", name="fb_tft")
        self.assertIn("2 framebuffers are named", self.run_program(LCDMUXD, "--test-pattern", "-c", self.file).stderr)

    def test_the_console_is_warned_of_only_if_it_is_on_the_device(self):
        for console, is_bound, warnings in ((1, 1, 1), (0, 1, 0), (1, 0, 0)):
            Framebuffer(self.board, 160, 80)
            self.board.set(fb_console=console)
            self.board.add_to_sysfs("vtconsole/vtcon1", name="(M) frame buffer device", bind=is_bound)
            daemon = self.start(display=FRAMEBUFFER + "RefreshDisplay=1")
            until(lambda: display_status(daemon)["heals"])
            self.assertEqual((daemon.stop(), daemon.output().count("fbcon=map:9")), (0, warnings))

    def test_mistakes_are_refused(self):
        for display, words in (("Controller=framebuffer", "Device is missing"),
                               (FRAMEBUFFER + "Foreground=red", "six hex digits"),
                               (FRAMEBUFFER + "Rotate=45", "0, 90, 180, 270"), (FRAMEBUFFER + "Size=20x4", "in pixels"),
                               (FRAMEBUFFER + "Scale=0", "1 to 64"), (FRAMEBUFFER + "TwoColor=yes", "for OLEDs")):
            self.assert_refused(config(self.port, display=display), words)
        self.start(display="ConnectionType=sim\nScale=2").await_log("ignored; this key is for TFTs and framebuffers")


main()
