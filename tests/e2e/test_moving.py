"""The steps of docs/moving-from-lcdd.md, on an LCDd.conf that forces the heartbeat and the light on."""
import re
import subprocess

from board import BACKPACK, BoardCase
from harness import LCDMUXD, SOURCE, free_port, main, needs, until
from lcdd import run_lcdd
from serial_displays import MatrixOrbital

FORCED = "[server]\nBind=127.0.0.1\nPort=13666\nUser=root\nHeartbeat=on\n  backlight = on\n"


class Moving(BoardCase):
    def follow_steps(self, heading, lcdd_conf, lcdd_port=0):
        """Returns what LCDd.conf has become."""
        (old := self.folder / "LCDd.conf").write_text(lcdd_conf)
        steps = re.search("```sh\n(.*?)```", (SOURCE / "docs/moving-from-lcdd.md").read_text().split(heading)[1], re.S)[1]
        for theirs, ours in (("/etc/LCDd.conf", old), ("/etc/lcdmux.conf", self.file), ("13667", lcdd_port)):
            steps = steps.replace(theirs, str(ours))
        subprocess.run(["sh", "-ec", 'sudo() { "$@"; }; systemctl() { :; }\n' + steps], check=True)
        return old.read_text()

    def start_daemon(self):
        return self.launch(LCDMUXD, "-f", "-c", self.file, "-p", self.port, "-u", "root").await_port()

    def test_in_place_of_lcdd_a_message_has_the_whole_row(self):
        panel = self.board.on_i2c()
        self.follow_steps("## Replacing LCDd", f"{FORCED}Driver=hd44780\n[hd44780]\n{BACKPACK}Backlight=yes\n")
        self.assertEqual(re.findall(r"(?im)^\s*backlight.*", self.file.read_text()), ["Backlight=yes"])
        self.start_daemon().tell("show 12345678901234567890")
        panel.await_text("12345678901234567890")

    @needs("LCDd")
    def test_through_lcdd_a_message_has_the_whole_row_and_the_light_obeys(self):
        glass, port = MatrixOrbital(self), free_port()
        old = f"{FORCED}Driver=MtxOrb\n[MtxOrb]\nDevice={glass.device}\n{glass.keys}"
        run_lcdd(self, port, self.follow_steps("## Keeping LCDd", old, port))
        daemon = self.start_daemon()
        daemon.tell("show 12345678901234567890")
        until(lambda: glass.rows()[0] == "12345678901234567890" and glass.is_lit, glass.rows)
        daemon.tell("light off")
        until(lambda: not glass.is_lit)


main()
