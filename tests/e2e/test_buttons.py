"""Buttons, from the line to the command: lcdctl keys and on, the shutdown service, and the manual's configs."""
import os
import re
import shlex
import struct
import subprocess
import time

from board import PLATE, BoardCase
from harness import BUILD, LCDCTL, LCDMUXD, SOURCE, main, needs, until

BUTTON = dict(server="Driver=gpio_keys", rest="[gpio_keys]\nkey=17,Down,F2\nkey=4,F1")
PAUSE = 0.35  # after which a press counts as an answer
DEBOUNCE = 0.03
EV_REL = 2


class ButtonCase(BoardCase):
    def setUp(self):
        super().setUp()
        self.mark, self.errors = self.folder / "mark", self.folder / "errors"

    def lcdctl(self, *arguments, **options):
        """Its children must not get the fake board."""
        environment = {name: value for name, value in self.environment.items() if name != "LD_PRELOAD"}
        with open(self.errors, "a") as errors:
            return self.spawn(LCDCTL, "-a", self.port, *arguments, stderr=errors, env=environment, cwd=self.folder, **options)

    def await_trigger(self, daemon, key):
        until(lambda: key in daemon.status()["displays"][0]["command_keys"], self.errors.read_text)

    def on(self, daemon, *arguments):
        process = self.lcdctl("on", *arguments)
        self.await_trigger(daemon, next(word for word in arguments if re.fullmatch(r"F\d", str(word))))
        return process

    def watch(self, daemon):
        self.watcher = daemon.connect().do("watch_keys")
        self.bystander = daemon.connect()
        return daemon

    def set_button(self, line, down):
        """Returns when the daemon has read the level. A second reply shows that the loop has finished the first's round."""
        self.board.set_button(line, down)
        for seconds in (0, DEBOUNCE):
            time.sleep(seconds)
            for _ in range(2):
                self.bystander.ask("help press")

    def push(self, line, key, active_high=False):
        """Holds the button until the daemon has reported the key, however slow the machine is."""
        for down in (True, False):
            self.set_button(line, down != active_high)
            while down and self.watcher.reply() != f"pressed button {key}":
                pass
        time.sleep(PAUSE)


class Commands(ButtonCase):
    def test_keys_prints_every_key_across_a_restart_and_ends_with_its_reader(self):
        daemon = self.start(**BUTTON)
        keys = self.lcdctl("keys", stdout=subprocess.PIPE, bufsize=0)
        os.set_blocking(keys.stdout.fileno(), False)
        until(lambda: daemon.tell("press a\x9bb") or b"a b\n" in (keys.stdout.read() or b""))
        daemon.stop()
        daemon = self.start(**BUTTON)
        until(lambda: daemon.tell("press x") or b"x\n" in (keys.stdout.read() or b""))
        self.board.set_button(17, True)
        until(lambda: b"F2\n" in (keys.stdout.read() or b""))
        keys.stdout.close()
        self.assertEqual(keys.wait(), 0)

    def test_only_a_button_runs_the_command_and_never_twice_at_once(self):
        daemon = self.watch(self.start(**BUTTON))
        os.mkfifo(gate := self.folder / "gate")
        self.on(daemon, "F1", "sh", "-c", "echo x >>mark; echo Started; cat gate; exit 3")
        daemon.tell("press F1")
        self.push(4, "F1")
        daemon.await_text("Started")
        self.push(4, "F1")
        daemon.await_text("Still running")
        gate.write_text("second line\n")
        daemon.await_text("Failed: status 3")
        self.assertEqual(self.mark.read_text(), "x\n")
        self.assertIn("F1: Failed: status 3", self.errors.read_text())

    def test_the_panel_shows_the_first_line_or_the_failure(self):
        daemon = self.start()
        for number, (command, shown) in enumerate((
                (["printf", r"\n\033[1m-ttl 1\033[0m"], "-ttl 1"),
                (["sh", "-c", "yes | head -c 300000; echo No disk >&2; false"], "Failed: No disk"),
                (["sh", "-c", "kill $$"], "Failed: signal 15"),
                (["--", "./missing", "-x"], "Failed: ./missing:"))):
            self.on(daemon, "--remote", f"F{number}", *command)
            daemon.tell(f"press F{number}")
            daemon.await_text(shown)

    def test_runs_leave_no_descriptors_and_let_their_children_live(self):
        daemon = self.start()
        os.mkfifo(gate := self.folder / "gate")
        process = self.on(daemon, "--remote", "F1", "sh", "-c", "(cat gate; echo x >mark) & printf 'Run %s' $(ls /proc/$$/fd)")
        counts = []
        for _ in range(3):
            daemon.tell("press F1")
            daemon.await_text("Run 0Run 1Run 2")
            counts.append(len(os.listdir(f"/proc/{process.pid}/fd")))
            gate.write_text("late output\n")
            until(self.mark.exists)
            self.mark.unlink()
            daemon.tell("press Down")
            until(lambda: "Run" not in daemon.rows()[0])
        self.assertEqual(counts, counts[:1] * 3)

    def test_on_waits_for_the_daemon_and_a_restart_cancels_the_question(self):
        self.lcdctl("on", "--confirm", 'Say "yes"\\\nnow', "F1", "sh", "-c", "echo x >>mark; echo Done")
        until(lambda: "no daemon" in self.errors.read_text())
        for is_last in (False, True):
            daemon = self.watch(self.start(**BUTTON))
            self.await_trigger(daemon, "F1")
            self.push(4, "F1")
            daemon.await_text('Say "yes"\\'.ljust(20) + "\nnow")
            if not is_last:
                self.assertEqual(daemon.stop(), 0)
        self.assertFalse(self.mark.exists())
        self.push(4, "F1")
        daemon.await_text("Done")

    def test_mistakes_are_explained(self):
        self.on(self.start(), "F1", "true")
        for arguments, code, words in ((["on", "F1", "true"], 1, "another command"), (["on", "Escape", "true"], 1, "MenuKey"),
                                       (["on", "--display", "x", "F2", "true"], 1, "unknown"), (["on", "F2"], 2, "usage"),
                                       (["on", "F2", "--confirm", "Sure?", "true"], 2, "options before"),
                                       (["on", "--confirm", "", "F2", "true"], 2, "1 to 255"),
                                       (["on", "F 2", "true"], 2, "one short word"), (["keys", "-a", "/none"], 3, "no daemon")):
            result = self.run_program(LCDCTL, "-a", self.port, *arguments)
            self.assertEqual(result.returncode, code, arguments)
            self.assertIn(words, result.stderr)

    def test_a_button_toggles_the_light(self):
        daemon = self.watch(self.start(**BUTTON))
        self.on(daemon, "F1", LCDCTL, "-a", self.port, "light", "toggle")
        self.push(4, "F1")
        until(lambda: '"backlight":false' in daemon.ask("snapshot"))
        self.push(4, "F1")
        until(lambda: daemon.status()["displays"][0]["light"] == "auto")


class Shutdown(ButtonCase):
    def test_the_services_arguments_ask_twice_over_the_unix_socket(self):
        """The service's own command is replaced. scripts/test-kernel runs the real one, in a virtual machine."""
        unit = (BUILD / "systemd/lcdmux-shutdown.service").read_text()
        words = shlex.split(re.search("^ExecStart=(.*)", unit, re.M)[1].replace(r"\n", "\n"))
        self.assertEqual((words[2:4], words[-2:]), (["--address", "/run/lcdmux.sock"], ["systemctl", "poweroff"]))
        path = self.folder / "socket"
        daemon = self.watch(self.start(f"Socket={path}\n" + BUTTON["server"], "ConnectionType=sim\nSize=16x2", BUTTON["rest"]))
        self.on(daemon, "--address", path, *words[4:-2], "sh", "-c", "echo x >>mark; echo Done")
        daemon.connect().do("press F2", "press F2")
        self.push(17, "F2")
        daemon.await_text("Shut down?      \nAgain to confirm")
        self.assertFalse(self.mark.exists())
        self.push(17, "F2")
        daemon.await_text("Done")

    @needs("systemd-analyze")
    def test_the_service_is_sandboxed(self):
        self.assert_sandboxed("lcdmux-shutdown.service")


class Manual(ButtonCase):
    """Runs each config of buttons.md, and the monochrome ones of hats.md, on the fake board."""

    def start_from(self, heading, *replacements):
        page = (SOURCE / "docs/buttons.md").read_text() + (SOURCE / "docs/hats.md").read_text()
        text = re.search(rf"(?s)# {re.escape(heading)}\n.*?```ini\n(.*?)```", page)[1]
        for old, new in replacements:
            self.assertIn(old, text)
            text = text.replace(old, new)
        if "Backpack=common" in text:
            self.board.on_i2c("16x2")
        self.file.write_text(f"[server]\nPort={self.port}\nUser=root\nWaitTime=1000\n{text}")
        daemon = self.launch(LCDMUXD, "-f", "-c", self.file).await_port()
        for line, shown in (("set a=1111111111", "1111"), ("set b=2222222222", "2222"), ("set c=3333333333", "3333"),
                            ("press Up", "2222")):
            daemon.tell(line)
            daemon.await_text(shown)
        return self.watch(daemon)

    def tap(self, line, key):
        for down in (True, False):
            self.set_button(line, down)
        while self.watcher.reply() != f"pressed button {key}":
            pass

    def test_one_button(self):
        daemon = self.start_from("Buttons")
        self.tap(17, "Down")
        daemon.await_text("3333")
        daemon.tell("show -severity critical Fire")
        self.tap(17, "Down")
        self.assertTrue(daemon.status()["messages"][0]["acknowledged"])
        self.push(17, "F2")

    def test_two_buttons(self):
        daemon = self.start_from("Two buttons")
        self.push(4, "Escape")
        self.tap(4, "Enter")
        self.tap(17, "Down")
        daemon.await_text(">Backlight")
        self.push(17, "F2")

    def test_a_knob(self):
        os.mkfifo(device := self.folder / "event0")
        daemon = self.start_from("A knob", ("/dev/input/by-path/platform-rotary@14-event", str(device)))
        daemon.await_log('event0 is "Fake Knob"')
        peer = daemon.connect().hello().do("client_set -name c", 'menu_add_item "" v slider -value 5', 'menu_set_main ""')
        self.tap(16, "Enter")
        self.tap(16, "Enter")
        with open(device, "wb", buffering=0) as knob:
            knob.write(struct.pack("llHHi", 0, 0, EV_REL, 0, -1))
            peer.await_event("menuevent plus v 6")
            self.tap(16, "Enter")
            knob.write(struct.pack("llHHi", 0, 0, EV_REL, 0, -1))
            daemon.await_text(">Back")
        self.tap(16, "Enter")
        daemon.await_text("1111")

    def assert_hat_works(self, daemon, panel, lines, active_high=False):
        until(panel.lit)
        for line, key in lines.items():
            self.push(line, key, active_high)
        self.assertEqual((daemon.stop(), daemon.output()), (0, ""))

    def test_waveshare(self):
        panel = self.board.on_spi("sh1106")
        self.assert_hat_works(self.start_from("Waveshare 1.3-inch OLED HAT"), panel, {19: "Down", 21: "Escape", 16: "F2"})

    def test_the_bonnet(self):
        panel = self.board.oled()
        self.assert_hat_works(self.start_from("Adafruit OLED Bonnet"), panel, {22: "Down", 5: "Escape", 6: "F2"})

    def test_the_nanohat(self):
        panel = self.board.oled()
        self.board.set(gpio_grounded=0b1101)
        daemon = self.start_from("NanoHat OLED", ("i2c-0", "i2c-1"), ("1c20800.pinctrl", "pinctrl-bcm2711"))
        self.assert_hat_works(daemon, panel, {0: "Escape", 2: "Down", 3: "F2"}, active_high=True)

    def test_the_pi_plate(self):
        self.board.set(address=0x20)
        panel = self.board.on_i2c("16x2", PLATE, "MCP23017")
        self.start_from("Adafruit's Pi plate")
        panel.await_text("1111")
        for pin, key in ((2, "Down"), (4, "F2")):
            self.board.set(buttons=1 << pin)
            self.assertEqual(self.watcher.reply(), f"pressed button {key}")
        panel.await_text("3333")


main()
