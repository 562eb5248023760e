"""lcdctl sysinfo, on this machine's real /proc and in a network namespace of its own."""
import json
import os
import re
import shlex
import signal
import socket
import subprocess
import time
from pathlib import Path

from harness import LCDCTL, SOURCE, Case, enter_network_namespace, main, needs, until

HOST = socket.gethostname().split(".")[0][:16]


def ip(*commands):
    subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)


def veth(name, peer):
    """Both ends are up, and have no address until they are given one."""
    return [f"link add {name} type veth peer name {peer}",
            *(f"link set {end} {change}" for end in (name, peer) for change in ("addrgenmode none", "up"))]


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
        for arguments, words in ((["ram"], "there are: host ip"), (["exec"], "exec:COMMAND"),
                                 (["--interval", "0"], "0.1 to 3600"), (["--priority", "low"], "background")):
            result = self.run_program(LCDCTL, "sysinfo", "-a", self.port, *arguments)
            self.assertEqual(result.returncode, 2)
            self.assertIn(words, result.stderr)

    def test_the_address_is_the_default_routes_and_follows_it(self):
        enter_network_namespace()
        daemon = self.start(display="ConnectionType=sim\nSize=40x2")
        self.sysinfo("--interval", "3600", "ip")
        for commands, expected in (
                ([*veth("docker0", "veth0"), *veth("eth0", "switch"), *veth("wlan0", "air"),
                  "address add 172.17.0.1/16 dev docker0"], "no network"),
                (["address add fd00::5/64 dev eth0 nodad", "address add 2001:db8::5/64 dev eth0 nodad",
                  "address add 2001:db8::6/64 dev eth0 nodad preferred_lft 0", "route add default via fe80::1 dev eth0"],
                 "2001:db8::5"),
                (["address add 10.0.0.7/24 dev wlan0", "route add default via 10.0.0.1 metric 600"], "10.0.0.7"),
                (["address add 192.168.9.9/24 dev eth0", "address add 192.168.1.20/24 dev eth0",
                  "route add default via 192.168.1.1 metric 100"], "192.168.1.20"),
                (["link set switch down"], "10.0.0.7"),
                (["route flush exact 0.0.0.0/0", "route add default dev veth0"], "10.0.0.7"),
                (["route add default metric 5 nexthop via 10.0.0.1 nexthop via 10.0.0.2"], "10.0.0.7"),
                (["address add 10.0.0.8/24 dev wlan0", "route add default via 10.0.0.1 src 10.0.0.8 metric 2"], "10.0.0.8")):
            ip(*commands)
            until(lambda: daemon.rows()[0].strip() == expected, lambda: (commands, daemon.rows()))

    def test_without_a_gateway_the_nearest_address_is_shown(self):
        enter_network_namespace()
        daemon = self.start(display="ConnectionType=sim\nSize=40x2")
        client = self.sysinfo("--interval", "3600", "ip", "ip:wg0", stderr=subprocess.PIPE, text=True)
        self.assertIn("ip:wg0: there is no such interface now; there are: lo", client.stderr.readline())
        for commands, *expected in (
                (["link add lab type bridge", *veth("veth9", "guest"), "link set veth9 master lab", "link set lab up",
                  "address add 172.18.0.1/16 dev lab", *veth("usb0", "laptop"), "address add fe80::7/64 dev usb0 nodad"],
                 "fe80::7", "wg0 ?"),
                (["address add 169.254.3.4/16 dev usb0"], "169.254.3.4", "wg0 ?"),
                ([*veth("wg0", "far"), "address add 10.8.0.2/24 dev wg0", "route add default dev wg0"],
                 "10.8.0.2", "wg0 10.8.0.2"),
                (["address add fd00::7/64 dev usb0 nodad"], "fd00::7", "wg0 10.8.0.2"),
                ([*veth("wlan0", "air"), "address add 192.168.4.1/24 dev wlan0"], "192.168.4.1", "wg0 10.8.0.2"),
                (["link set air down", "link set far down"], "fd00::7", "wg0 ?"),
                ([*veth("eth0", "switch"), "link set eth0 master lab"], "172.18.0.1", "wg0 ?")):
            ip(*commands)
            until(lambda: [row.strip() for row in daemon.rows()] == expected, lambda: (commands, daemon.rows()))

    def test_it_learns_the_kind_of_panel_from_the_daemon(self):
        """The second field is large. It starts in the second row, unless it would lie across the gap there."""
        for two_colour, row in (("no", 1), ("yes", 2)):
            daemon = self.start(display=f"ConnectionType=sim\nController=ssd1306\nTwoColor={two_colour}")
            self.sysinfo("text:too long to be large", "text:HH")
            until(lambda: daemon.rows()[row].strip() == "HH", daemon.rows)
            dots = json.loads(daemon.ask("snapshot"))["dots"]
            self.assertEqual([y for y in range(8, 64) if int(dots[y], 16)], list(range(8 * row, 8 * row + 14)))
            self.doCleanups()
            self.setUp()

    def test_a_disk_comes_and_goes(self):
        if self.run_program("unshare", "-rm", "true").returncode:
            self.skipTest("cannot make a mount namespace")
        daemon = self.start()
        (drive := self.folder / "drive").mkdir()
        script = f'mount -t tmpfs none {drive}; exec "$@"'
        client = self.spawn("unshare", "-rm", "sh", "-ec", script, "sh", LCDCTL, "sysinfo", "-a", self.port, f"disk:{drive}",
                            stderr=subprocess.PIPE, text=True)
        daemon.await_text("/drive   0%")
        subprocess.run(["nsenter", "-U", "-m", "--preserve-credentials", "-t", str(client.pid), "umount", "-l", drive],
                       check=True)
        daemon.await_text("/drive    ?")
        self.assertIn("it is not mounted", client.stderr.readline())

    def test_commands_delay_nothing_and_end_with_the_client(self):
        daemon = self.start()
        os.mkfifo(fifo := self.folder / "fifo")
        client = self.sysinfo("--interval", "3600", f"A=exec:sleep 600 >{fifo} & wait", "B=exec:sleep 0.5; printf late",
                              "C=exec:sleep 0.7; echo early; sleep 600")
        with open(fifo) as held_by_the_child:
            until(lambda: [row.split() for row in daemon.rows()[:3]] == [["A", "?"], ["B", "late"], ["C", "early"]], daemon.rows)
            client.terminate()
            self.assertEqual(held_by_the_child.read(), "")
        self.assertEqual(client.wait(), -signal.SIGTERM)

    def test_the_manuals_examples(self):
        """The tools are stand-ins that print what the real ones do."""
        fields, cron = re.findall(r"(?s)```\n(.*?)```", (SOURCE / "docs/sysinfo.md").read_text().split("## Rows of your own")[1]
                                  .replace("/run/", f"{self.folder}/").replace("/sys/block/md0/md", str(self.folder)))[:2]
        for name, script in (("upsc", '[ "$*" = "ups battery.charge" ] && echo 87'), ("docker", "echo 4c01db0b; echo d7886598"),
                             ("apt-get", "echo 'Inst tzdata [2024a]'; echo 'Conf tzdata'")):
            (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.folder / name).chmod(0o755)
        (self.folder / "degraded").write_text("1\n")
        self.environment["PATH"] = f"{self.folder}:{self.environment['PATH']}"
        self.run_program("sh", "-c", cron.split(" ", 6)[6])
        daemon = self.start(display="ConnectionType=sim\nSize=24x4")
        words = shlex.split(shlex.split(fields)[0].removeprefix("FIELDS="))
        client = self.sysinfo("--fahrenheit", *words)
        until(lambda: re.fullmatch("UPS 87% █+.? RAID FAULT Containers 2 Updates 1", " ".join(" ".join(daemon.rows()).split())),
              daemon.rows)
        client.terminate()

        for name in ("upsc", "docker", "apt-get"):
            (self.folder / name).write_text("#!/bin/sh\necho denied >&2; exit 1\n")
        (self.folder / "degraded").unlink()
        self.run_program("sh", "-c", cron.split(" ", 6)[6])
        client = self.sysinfo(*words, stderr=subprocess.PIPE, text=True)
        self.assertEqual({client.stderr.readline().split(": ")[1] for _ in words},
                         {"UPS", "RAID", "Containers", f"file:{self.folder}/updates"})
        until(lambda: " ".join(daemon.rows()).split() == "UPS ? RAID ? Containers ? Updates ?".split(), daemon.rows)

    @needs("systemd-analyze")
    def test_the_unit_is_sandboxed(self):
        self.assert_sandboxed("lcdmux-sysinfo.service")


main()
