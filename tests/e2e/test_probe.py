"""--probe, on a bus that may have other devices on it."""
import re

from board import AMLOGIC, BoardCase
from harness import LCDMUXD, main


class Probe(BoardCase):
    def probe(self):
        """Returns the output, and what --check makes of it."""
        self.file.write_text(text := self.run_program(LCDMUXD, "--probe", "1").stdout)
        result = self.run_program(LCDMUXD, "--check", "-c", self.file)
        self.assertEqual((result.returncode, result.stderr), (0, ""), text)
        return text, result.stdout

    def test_only_a_lone_backpack_is_chosen(self):
        panel = self.board.on_i2c()
        for address, other, chosen, words in ((0x27, 0, "16x2.*0x27", "backpack"), (0x3f, 0, "16x2.*0x3f", "relay board"),
                                              (0x27, 0x3f, "simulated", "#Port=0x3f"), (0x27, 0x23, "simulated", "#Port=0x27"),
                                              (0x23, 0, "simulated", "light sensor"), (0x3e, 0, "simulated", "Grove"),
                                              (0x20, 0, "simulated", "#Backpack=adafruit")):
            self.board.set(address=address, other_address=other)
            text, summary = self.probe()
            self.assertRegex(summary, "(?s)" + chosen)
            self.assertIn(words, text)
        self.assertEqual((panel["writes"], panel["other_writes"]), (0, 0))

    def test_an_oled_wins_and_its_status_is_a_hint(self):
        self.board.oled()
        for status, chip, hint in ((0x43, "ssd1306", "SSD1306"), (0x07, "ssd1306", "SSD1306"), (0x48, "sh1106", "SH1106"),
                                   (0x02, "ssd1306", None), (0xff, "ssd1306", None)):
            self.board.set(oled_status=status, other_address=0x3f)
            text, summary = self.probe()
            self.assertRegex(summary, f"(?s): {chip}, 21x8.*at 0x3c")
            self.assertEqual(re.findall(r"hints at an (\w+)", text), [hint] if hint else [])

    def test_a_commented_section_works_in_place_of_the_simulated_one(self):
        self.board.on_i2c()
        self.board.set(address=0x26)
        self.file.write_text(self.probe()[0].split("instead:")[1].replace("#", ""))
        self.assertIn("PCF8574 at 0x26", self.run_program(LCDMUXD, "--check", "-c", self.file).stdout)

    def test_probe_guesses_no_pins_on_another_board(self):
        self.board.set(gpio_chip=AMLOGIC)
        self.file.write_text(text := self.run_program(LCDMUXD, "--probe").stdout)
        self.assertNotRegex(text, r"pin_\w+=\d")
        self.assertIn("not detected", text)
        self.assertIn("pin_D4 is missing", self.run_program(LCDMUXD, "--check", "-c", self.file).stderr)

    def test_probe_of_an_empty_bus_gives_a_config_that_drives_no_line(self):
        self.board.on_i2c()
        self.board.set(unplugged=1)
        self.file.write_text(text := self.run_program(LCDMUXD, "--probe", self.folder / "i2c-1").stdout)
        self.assertRegex(text, "(?s)no panel answers.*ConnectionType=sim")
        self.assertEqual(self.run_program(LCDMUXD, "--check", "-c", self.file).returncode, 0)

    def test_probe_writes_nothing_and_prints_a_valid_section(self):
        panel = self.board.on_i2c()
        self.board.set(address=0x3f)
        changes = panel["changes"]
        for arguments, words in (([self.folder / "i2c-1"], "Port=0x3f"), ([], 'gpiochip="pinctrl-bcm2711"')):
            self.file.write_text(self.run_program(LCDMUXD, "--probe", *arguments).stdout)
            self.assertIn(words, self.file.read_text())
            self.assertEqual(self.run_program(LCDMUXD, "--check", "-c", self.file).returncode, 0)
        self.assertEqual((panel["changes"], panel["writes"], panel["gpio_calls"]), (changes, 0, 0))


main()
