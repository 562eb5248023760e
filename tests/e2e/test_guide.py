"""The commands and files of docs/guide.md, in its order. test_setup.py and scripts/test-kernel have the installer."""
import re

from board import BoardCase
from harness import BUILD, LCDCTL, LCDMUXD, SOURCE, main, until

GUIDE = (SOURCE / "docs/guide.md").read_text()


def blocks(heading):
    return re.findall(r"(?s)```\w+\n(.*?)```", GUIDE.split(f"## {heading}\n")[1].split("\n## ")[0])


class Guide(BoardCase):
    def shell(self, script):
        """sudo does nothing here, and systemctl only checks that the package has the unit."""
        stand_ins = f'sudo() {{ "$@"; }}; systemctl() {{ test -e "{BUILD}/systemd/${{!#}}.service"; }}\n'
        result = self.run_program("bash", "-ec", stand_ins + script.replace("/etc/", f"{self.folder}/"), env=self.clients)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def test_from_a_value_to_a_button(self):
        self.clients = {name: value for name, value in self.environment.items() if name != "LD_PRELOAD"}
        self.clients.update(PATH=f"{BUILD}/client:{self.environment['PATH']}", LCDMUX_ADDRESS=str(self.port))
        panel = self.board.on_i2c()
        keys, commands = blocks("Add a button")
        packaged = (SOURCE / "examples/lcdmux.conf").read_text().replace("Driver=simulated", "Driver=backpack")
        self.file.write_text(f"[server]\nPort={self.port}\nUser=root\n" + packaged.split("[gpio_keys]")[0] + keys)
        daemon = self.launch(LCDMUXD, "-f", "-c", self.file).await_port()
        self.shell(commands)

        def alerts():
            return [(alert["severity"], alert["acknowledged"]) for alert in daemon.status()["messages"]]

        self.shell(blocks("Show a value")[0])
        panel.await_text("91%")
        self.assertEqual((daemon.status()["pages"][0]["values"][0]["severity"], alerts()), ("warning", []))

        pages, commands = blocks("Add a page from a file")
        (self.folder / "degraded").write_text("0\n")
        file = self.folder / "lcdmux-pages.conf"
        file.write_text(pages.replace("/srv/media", "/").replace("/sys/block/md0/md", str(self.folder)))
        self.assertRegex(self.shell(commands), r"(?s)Media=\d+%.*RAID=OK.*Load=\d")
        self.spawn(LCDCTL, "sysinfo", "--pages", file, env=self.clients)
        until(lambda: "nas" in [page["name"] for page in daemon.status()["pages"]])

        alert, ack = blocks("Raise an alert")
        self.shell(alert)
        until(lambda: [alert["visible"] for alert in daemon.status()["messages"]] == [True])
        self.assertEqual(alerts(), [("critical", False)])
        self.shell(ack)
        self.assertEqual(alerts(), [("critical", True)])

        self.shell("lcdctl set Disk=40%\n" + alert)
        until(lambda: [alert["visible"] for alert in daemon.status()["messages"]] == [True])
        self.assertEqual(alerts(), [("critical", False)])
        daemon.tell("press Down")
        self.assertEqual(alerts(), [("critical", True)])
        watcher = daemon.connect().do("watch_keys")
        self.board.set_button(17, True)
        self.assertEqual(watcher.reply(), "pressed button F2")


main()
