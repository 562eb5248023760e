"""The manual's recipes as they are written, with the real tools, on a 16x2."""
import os
import re
import signal
import socket

from harness import BUILD, LCDCTL, SOURCE, Case, enter_network_namespace, free_port, main, needs, until

MANUAL = (SOURCE / "docs/recipes.md").read_text() + (SOURCE / "docs/monitors.md").read_text()


class Recipes(Case):
    @classmethod
    def setUpClass(cls):
        """So that no tool can call home."""
        enter_network_namespace()

    def setUp(self):
        super().setUp()
        self.http = free_port()
        self.environment.update(PATH=f"{BUILD}/client:{self.environment['PATH']}", LCDMUX_ADDRESS=str(self.port), no_proxy="*")
        self.daemon = self.start(f"HttpPort={self.http}", "ConnectionType=sim\nSize=16x2")

    def recipe(self, heading, index=0):
        section = MANUAL.split(f"## {heading}\n")[1].split("\n## ")[0]
        text = re.findall(r"(?s)```\w*\n(.*?)```", section)[index]
        return text.replace("13666", str(self.port)).replace("13680", str(self.http)).replace("192.168.1.20", "127.0.0.1")

    def shell(self, script, *arguments):
        result = self.run_program("bash", "-ec", script, "recipe", *arguments)
        self.assertEqual(result.returncode, 0, result.stderr)

    def save(self, name, text):
        (path := self.folder / name).parent.mkdir(exist_ok=True)
        path.write_text(text)
        path.chmod(0o700)
        return path

    def problems(self):
        return [(message["severity"], message["text"]) for message in self.daemon.status()["messages"]]

    def await_problem(self, severity, pattern):
        until(lambda: [found for found, text in self.problems() if re.search(pattern, text)] == [severity], self.problems)

    @needs("nc", "curl")
    def test_one_liners(self):
        unit = re.search("ExecStart=/usr/bin/(.*)", self.recipe("A unit that fails"))[1].replace("%i", "backup.service")
        for script, text in ((self.recipe("netcat"), "Backup done"), (self.recipe("bash alone"), "Disk ███"),
                             (self.recipe("cron").split(" ", 5)[5], "Load"), (unit, "backup.service  \nfailed         !"),
                             (self.recipe("curl"), "web1 up         \ndb1 DOWN       !")):
            self.shell(script)
            self.daemon.await_text(text)
            self.daemon.tell("hide -all")
            self.daemon.tell("unset")

    def test_a_nagios_plugin(self):
        for plugin, expected in (("echo '-DISK CRITICAL|free=1'; exit 2", [("critical", "-DISK CRITICAL")]),
                                 ("echo low; exit 1", [("warning", "low")]), ("exit 3", [("warning", "disk")]), ("echo OK", [])):
            self.shell(self.recipe("A Nagios-style check"), "disk", "sh", "-c", plugin)
            self.assertEqual(self.problems(), expected)

    @needs("mosquitto", "mosquitto_sub")
    def test_mqtt(self):
        port = free_port()
        settings = self.save("mosquitto.conf", f"listener {port} 127.0.0.1\nallow_anonymous true\nuser root\n")
        self.spawn("mosquitto", "-c", settings)
        until(lambda: self.enterContext(socket.socket()).connect_ex(("127.0.0.1", port)) == 0)
        shell = self.spawn("sh", "-c", self.recipe("MQTT").replace("broker.lan", f"127.0.0.1 -p {port}"), start_new_session=True)
        self.addCleanup(os.killpg, shell.pid, signal.SIGTERM)
        self.shell(f"""mosquitto_pub -h 127.0.0.1 -p {port} -r -t home/cellar -m '{{"temperature": 21.5}}'""")
        self.daemon.await_text("21.5°C")
        for payload, expected in (("offline", [("critical", "plug is offline")]), ("online", [])):
            self.shell(f"mosquitto_pub -h 127.0.0.1 -p {port} -r -t plug/availability -m {payload}")
            until(lambda: self.problems() == expected, self.problems)

    @needs("nc", "curl")
    def test_the_examples_of_values(self):
        manual = (SOURCE / "docs/values.md").read_text() + (SOURCE / "docs/http.md").read_text()
        examples = re.findall(r"(?s)```sh\n(.*?)```", manual)
        self.shell("".join(examples).replace("13666", str(self.port)).replace("13680", str(self.http)))
        values = {value["label"]: (value["text"], value["severity"])
                  for page in self.daemon.status()["pages"] for value in page["values"]}
        self.assertRegex(values.pop("Backup")[0], r"^\ds ago$")
        self.assertEqual(values, {"Disk": ("91%", "warning"), "RAID": ("FAULT", "critical"), "UPS": ("OL CHRG", None),
                                  "Used": ("1.5G", None), "Cellar": ("21.4°C", None), "Door": ("shut", None),
                                  "Solar": ("640 W", None), "Garage": ("12.5C", None), "Attic": ("31C", None)})

    @needs("/usr/share/smartmontools/smartd_warning.sh")
    def test_smartd(self):
        """smartd itself needs a disk. It sets these variables and runs this script, which sets a PATH of its own."""
        hook = self.save("20lcd", self.recipe("smartd").replace("lcdctl", str(LCDCTL)))
        self.environment.update(SMARTD_MAILER=str(hook), SMARTD_DEVICE="/dev/sda", SMARTD_FAILTYPE="Health",
                                SMARTD_MESSAGE="Device: /dev/sda [SAT], FAILED SMART self-check")
        self.shell("/usr/share/smartmontools/smartd_warning.sh")
        self.daemon.await_text("SMART /dev/sda  \nHealth         !")

    @needs("monit", "curl")
    def test_monit(self):
        done, script = self.save("done", ""), self.save("lcd-monit", self.recipe("monit"))
        check = self.recipe("monit", 1).replace("/var/backups/done", str(done)).replace("/usr/local/bin/lcd-monit", str(script))
        files = "".join(f"set {kind}file {self.folder}/{kind}\n" for kind in ("pid", "id", "state"))
        self.spawn("monit", "-I", "-c", self.save("monitrc", f"set daemon 1\n{files}{check.replace('25 hours', '2 seconds')}"))
        self.await_problem("error", "^backup\n.* time for")
        until(lambda: done.touch() or not self.problems(), self.problems)

    @needs("netdata", "curl")
    def test_netdata(self):
        self.save("config/health_alarm_notify.conf", "SEND_EMAIL=NO\n" + self.recipe("Netdata"))
        self.save("alarms/test.conf", "alarm: water\non: tank.level\nevery: 1s\nunits: cm\nto: sysadmin\n"
                                      "calc: $level\nwarn: $this > 10\ncrit: $this > 20\n")
        level = self.save("level", "5")
        self.save("plugins/tank.plugin", "#!/bin/sh\necho CHART tank.level level Level cm; echo DIMENSION level\n"
                                         "while sleep 1; do echo BEGIN tank.level\n"
                                         f"echo SET level = $(cat {level}); echo END; done\n")
        folders = {name: name for name in ("config", "log", "cache", "lib", "home", "lock", "plugins")}
        folders.update({"health config": "alarms", "stock health config": "none"})
        for folder in folders.values():
            (self.folder / folder).mkdir(exist_ok=True)
        settings = self.save("netdata.conf", "[global]\nrun as user = root\nhostname = nas\n"
                             "process scheduling policy = keep\n[db]\nmode = ram\n"
                             "[health]\nrun at least every seconds = 1\n"
                             "script to execute on alarm = /usr/lib/netdata/plugins.d/alarm-notify.sh\n"
                             "[web]\nmode = none\n[ml]\nenabled = no\n[statsd]\nenabled = no\n"
                             "[plugins]\nenable running new plugins = no\ntank = yes\n"
                             "proc = no\ntc = no\ncgroups = no\n[directories]\n"
                             + "".join(f"{name} = {self.folder / folder}\n" for name, folder in folders.items()))
        self.environment["DISABLE_TELEMETRY"] = "1"
        self.spawn("netdata", "-D", "-c", settings)
        for value, expected in ((15, [("warning", "water\nnas 15 cm")]), (25, [("critical", "water\nnas 25 cm")]), (5, [])):
            level.write_text(str(value))
            until(lambda: self.problems() == expected, self.problems)


main()
