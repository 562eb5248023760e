"""lcdctl sysinfo, on this machine's real /proc and in a network namespace of its own."""
import json
import os
import re
import shlex
import signal
import socket
import subprocess
import time
from operator import itemgetter
from pathlib import Path

from board import BACKPACK, BoardCase
from harness import LCDCTL, SIM, SOURCE, Case, config, enter_network_namespace, main, needs, until
from lcdd import start_lcdd

HOST = socket.gethostname().split(".")[0][:16]


def ip(*commands):
    subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)


def veth(name, peer):
    """Both ends are up, and have no address until they are given one."""
    return [f"link add {name} type veth peer name {peer}",
            *(f"link set {end} {change}" for end in (name, peer) for change in ("addrgenmode none", "up"))]


def words_of(rows):
    """Returns the rows with one blank between words, and without their bars and plots."""
    return [" ".join(re.sub("[▁-▏]", "", row).split()) for row in rows]


class SysinfoCase(Case):
    def sysinfo(self, *arguments, **options):
        return self.spawn(LCDCTL, "sysinfo", "-a", self.port, *arguments, **options)


class StatusPage(SysinfoCase):
    def test_the_figures_are_those_of_df_and_the_kernel(self):
        daemon = self.start("ServerScreen=yes", "ConnectionType=sim\nSize=40x4")
        client = self.sysinfo()

        def agrees():
            memory = {key: int(value) for key, value in re.findall(r"(\w+): +(\d+)", Path("/proc/meminfo").read_text())}
            disk = subprocess.check_output(["df", "--output=pcent", "/"], text=True).split()[1]
            found = re.search(rf"(?s)CPU +\d+%.*Mem +(\d+)%.*Disk[ !]+{disk}", "\n".join(daemon.rows()))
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
        self.assertIn(f"main ({socket.gethostname()}) of sysinfo", self.run_program(LCDCTL, "-a", self.port, "status").stdout)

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
            until(lambda: words_of(daemon.rows()) == expected, lambda: (commands, daemon.rows()))

    def test_no_text_lies_across_the_gap_of_two_colour_glass(self):
        """The gap follows the 16th row of dots. On plain glass, the same page has a large text there."""
        for two_colour, is_across in (("no", True), ("yes", False)):
            daemon = self.start(display=f"ConnectionType=sim\nController=ssd1306\nTwoColor={two_colour}")
            self.sysinfo("text:HH", "text:EE")
            until(lambda: " ".join(daemon.rows()).split() == ["HH", "EE"], daemon.rows)
            lit = [y for y, row in enumerate(json.loads(daemon.ask("snapshot"))["dots"]) if int(row, 16)]
            self.assertEqual(15 in lit and 16 in lit, is_across, lit)
            self.assertGreaterEqual(len(lit), 2 * 14)
            self.doCleanups()
            self.setUp()

    def test_a_20x4_that_mirrors_a_tft_has_the_whole_page_in_its_own_layout(self):
        daemon = self.start("Driver=lcd", "ConnectionType=sim\nController=framebuffer\nSize=240x240",
                            f"[lcd]\nController=hd44780\n{SIM}")
        self.sysinfo("host", "text:192.168.1.20", "cpu", "mem", "disk")
        page = rf"{re.escape(HOST)}\n192\.168\.1\.20\nCPU \d+% Mem \d+%\nDisk[ !]+\d+%"
        until(lambda: re.fullmatch(page, "\n".join(words_of(daemon.rows("-display lcd")))), lambda: daemon.rows("-display lcd"))
        until(lambda: re.search(r"CPU \d+% +Mem \d+% +Disk[ !]+\d+%", " ".join(words_of(daemon.rows()))), daemon.rows)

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
        fields, cron = re.findall(r"(?s)```\n(.*?)```", (SOURCE / "docs/sysinfo.md").read_text().split("## Values of your own")[1]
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
        until(lambda: re.search(r"RAID\s+FAULT", " ".join(daemon.rows())) and daemon.status()["alerts"]["firing"], daemon.rows)
        daemon.tell("ack")
        page = "UPS 87% █+.? RAID ?! ?FAULT Containers 2 Updates 1"
        until(lambda: re.fullmatch(page, " ".join(" ".join(daemon.rows()).split())), daemon.rows)
        client.terminate()
        self.assertEqual(daemon.stop(), 0)
        daemon = self.start(display="ConnectionType=sim\nSize=24x4")

        for name in ("upsc", "docker", "apt-get"):
            (self.folder / name).write_text("#!/bin/sh\necho denied >&2; exit 1\n")
        (self.folder / "degraded").unlink()
        self.run_program("sh", "-c", cron.split(" ", 6)[6])
        client = self.sysinfo(*words, stderr=subprocess.PIPE, text=True)
        failing = {"UPS", "RAID", "Containers", f"file:{self.folder}/updates"}
        self.assertEqual({client.stderr.readline().split(": ")[1] for _ in failing}, failing)
        until(lambda: " ".join(daemon.rows()).split() == "UPS ? RAID ? Containers ? Updates ?".split(), daemon.rows)

    @needs("systemd-analyze")
    def test_the_unit_is_sandboxed(self):
        self.assert_sandboxed("lcdmux-sysinfo.service")


class Values(SysinfoCase):
    def setUp(self):
        super().setUp()
        self.reading = self.folder / "reading"

    def report(self, text):
        """Replaces the file in one step, so that no sample finds it empty."""
        (new := self.folder / "new").write_text(text + "\n")
        new.rename(self.reading)

    def await_pages(self, daemon, expected):
        def pages():
            return sorted((page["machine"], page["name"], list(map(itemgetter("label", "text", "severity"), page["values"])))
                          for page in daemon.status()["pages"])
        until(lambda: pages() == expected, pages)

    def problems(self, daemon):
        return [(message["severity"], message["acknowledged"]) for message in daemon.status()["messages"]]

    def test_options_go_to_the_field_with_that_label_or_name(self):
        daemon, machine = self.start(), socket.gethostname()
        self.report("1500")
        self.sysinfo("--interval", "0.1", f"Load=file:{self.reading}", "Load.scale=0.001", "Load.unit=kW", "Load.warn=2",
                     "Load.crit=3", "text:false", "text.names=false=open,true=shut")
        for report, text, severity, problems in (("1500", "1.5kW", None, []), ("2500", "2.5kW", "warning", []),
                                                 ("3500", "3.5kW", "critical", [("critical", False)]),
                                                 ("500", "0.5kW", None, [])):
            self.report(report)
            self.await_pages(daemon, [(machine, "main", [("Load", text, severity), ("text", "open", None)])])
            self.assertEqual(self.problems(daemon), problems)

    def test_a_wrong_option_is_refused_by_its_name(self):
        for arguments, words in ((["cpu", "cpu.decimals=many"], "CPU.decimals"), (["cpu", "mem.warn=80"], "mem")):
            result = self.run_program(LCDCTL, "sysinfo", "-a", self.port, *arguments)
            self.assertEqual(result.returncode, 2)
            self.assertIn(words, result.stderr)

    def test_two_machines_pages_of_one_name_stay_apart(self):
        if self.run_program("unshare", "-ru", "true").returncode:
            self.skipTest("cannot make a UTS namespace")
        daemon = self.start()
        clients = [self.spawn("unshare", "-ru", "sh", "-ec", 'hostname "$0"; exec "$@"', machine,
                              LCDCTL, "sysinfo", "-a", self.port, f"Fan=text:{text}", "Fan.warn=80")
                   for machine, text in (("attic", "10"), ("cellar", "90"))]
        attic, cellar = ("attic", "main", [("Fan", "10", None)]), ("cellar", "main", [("Fan", "90", "warning")])
        self.await_pages(daemon, [attic, cellar])
        clients[1].terminate()
        self.await_pages(daemon, [attic])

    def test_no_restart_is_news_for_an_acknowledged_problem(self):
        server = "StateFile=state\nValuesFile=values"
        fields = "--interval", "0.1", f"Disk=file:{self.reading}", "Disk.crit=95"

        def await_report(text, severity="critical"):
            self.report(text)
            self.await_pages(daemon, [(socket.gethostname(), "main", [("Disk", text, severity)])])

        self.report("96%")
        daemon, client = self.start(server), self.sysinfo(*fields)
        until(lambda: self.problems(daemon) == [("critical", False)])
        daemon.tell("ack")

        client.terminate()
        self.await_pages(daemon, [])
        self.assertEqual(self.problems(daemon), [("critical", True)])
        self.sysinfo(*fields)
        await_report("97%")
        self.assertEqual(self.problems(daemon), [("critical", True)])

        self.assertEqual(daemon.stop(), 0)
        daemon = self.start(server)
        await_report("98%")
        self.assertEqual(self.problems(daemon), [("critical", True)])
        await_report("50%", None)
        self.assertEqual(self.problems(daemon), [])


class RealLcdd(SysinfoCase, BoardCase):
    def test_it_gets_plain_rows_with_marks_that_take_turns(self):
        panel = self.board.on_i2c(khz=350)
        start_lcdd(self, config(self.port, "WaitTime=1", BACKPACK))
        client = self.sysinfo("host", "Disk=text:97%", "Disk.crit=95", 'Odd=text:"{a}"', "Gone=file:/none", "Fifth=text:1500",
                              "Fifth.scale=0.001", "Fifth.unit=kW")
        for rows in ([HOST, "Disk 97% !", 'Odd "{a}"', "Gone ?"], ["Fifth 1.5kW", "", "", ""]):
            until(lambda: [row.rstrip() for row in panel.rows()] == rows, panel.rows)
        self.assertIsNone(client.poll())


main()
