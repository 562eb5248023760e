"""lcdctl sysinfo, on this machine's real /proc and in a network namespace of its own."""
import json
import re
import socket
import subprocess
import time
from pathlib import Path

from harness import LCDCTL, Case, enter_network_namespace, main, needs, until

HOST = socket.gethostname().split(".")[0][:16]


def ip(*commands):
    subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)


class StatusPage(Case):
    def sysinfo(self, *arguments, **options):
        return self.spawn(LCDCTL, "sysinfo", "-a", self.port, *arguments, **options)

    def test_the_figures_are_those_of_df_and_the_kernel(self):
        daemon = self.start("ServerScreen=yes", "ConnectionType=sim\nSize=40x4")
        client = self.sysinfo()

        def agrees():
            memory = {key: int(value) for key, value in re.findall(r"(\w+): +(\d+)", Path("/proc/meminfo").read_text())}
            disk = subprocess.check_output(["df", "--output=pcent", "/"], text=True).split()[1]
            found = re.search(rf"(?s)CPU +\d+%.*Mem +(\d+)%.*Disk +{disk}", "\n".join(daemon.rows()))
            return found and abs(int(found[1]) - 100 + 100 * memory["MemAvailable"] / memory["MemTotal"]) < 2
        until(agrees, daemon.rows)
        daemon.await_text(HOST)
        self.assertEqual("".join(path.read_text() for path in Path(f"/proc/{client.pid}/task").glob("*/children")), "")

    def test_it_waits_reconnects_gives_way_and_leaves_nothing(self):
        client = self.sysinfo("host", stderr=subprocess.PIPE, text=True)
        self.assertIn("no daemon at", client.stderr.readline())
        for _ in range(2):
            daemon = self.start("StateFile=state")
            daemon.await_text(HOST)
            daemon.tell("show -id note -priority background #1")
            daemon.await_text("#1")
            daemon.tell("hide -id note")
            daemon.await_text(HOST)
            daemon.tell("show -priority hidden kept")
            self.assertEqual(daemon.stop(), 0)
            self.assertIn("hung up", client.stderr.readline())
            self.assertEqual(re.findall(r'"text":"(.*?)"', (self.folder / "state").read_text()), ["kept"])
        daemon = self.start()
        daemon.await_text(HOST)
        client.terminate()
        until(lambda: not "".join(daemon.rows()).strip())

    def test_what_does_not_fit_takes_turns(self):
        daemon = self.start(display="ConnectionType=sim\nSize=16x1")
        self.sysinfo("--interval", "3600", "uptime", "clock")
        daemon.await_text("up ")
        until(lambda: daemon.rows()[0].strip() == time.strftime("%H:%M"), daemon.rows)

    def test_two_pages_each_have_a_whole_turn_from_their_start(self):
        daemon = self.start("WaitTime=2", "ConnectionType=sim\nSize=16x1")
        watcher = daemon.connect()
        watcher.send("watch")
        self.sysinfo("--interval", "3600", "uptime", "mem")
        daemon.await_text("up ")
        self.sysinfo("load")
        words = [""]
        while len(words) < 6:
            word = (json.loads(watcher.reply())["rows"][0].split() or [""])[0]
            words += [word] * (word != words[-1])
        self.assertEqual(words[1:], ["up", "Mem", "Load", "up", "Mem"])
        self.assertIn(f"sysinfo ({socket.gethostname()}) of sysinfo", self.run_program(LCDCTL, "-a", self.port, "status").stdout)

    def test_wrong_usage_is_refused_before_it_waits_for_a_daemon(self):
        for arguments, words in ((["ram"], "there are: host ip"), (["disk:/no/such"], "mounted at:"),
                                 (["--interval", "0"], "0.1 to 3600"), (["--priority", "low"], "background")):
            result = self.run_program(LCDCTL, "sysinfo", "-a", self.port, *arguments)
            self.assertEqual(result.returncode, 2)
            self.assertIn(words, result.stderr)

    def test_the_address_is_the_default_routes_and_follows_it(self):
        enter_network_namespace()
        daemon = self.start(display="ConnectionType=sim\nSize=40x2")
        self.sysinfo("--interval", "3600", "ip")
        for commands, expected in (
                (["link add docker0 type veth peer name veth0", "link add eth0 type veth peer name switch",
                  "link add wlan0 type veth peer name air", "address add 172.17.0.1/16 dev docker0",
                  *(f"link set {name} up" for name in ("docker0", "veth0", "eth0", "switch", "wlan0", "air"))], "no network"),
                (["address add fd00::5/64 dev eth0 nodad", "address add 2001:db8::5/64 dev eth0 nodad",
                  "address add 2001:db8::6/64 dev eth0 nodad preferred_lft 0", "route add default via fe80::1 dev eth0"],
                 "2001:db8::5"),
                (["address add 10.0.0.7/24 dev wlan0", "route add default via 10.0.0.1 metric 600"], "10.0.0.7"),
                (["address add 192.168.9.9/24 dev eth0", "address add 192.168.1.20/24 dev eth0",
                  "route add default via 192.168.1.1 metric 100"], "192.168.1.20"),
                (["link set switch down"], "10.0.0.7"),
                (["route flush exact 0.0.0.0/0", "route add default dev veth0"], "no network"),
                (["route add default metric 5 nexthop via 10.0.0.1 nexthop via 10.0.0.2"], "10.0.0.7"),
                (["address add 10.0.0.8/24 dev wlan0", "route add default via 10.0.0.1 src 10.0.0.8 metric 2"], "10.0.0.8")):
            ip(*commands)
            until(lambda: daemon.rows()[0].strip() == expected, lambda: (commands, daemon.rows()))

    @needs("systemd-analyze")
    def test_the_unit_is_sandboxed(self):
        self.assert_sandboxed("lcdmux-sysinfo.service")


main()
