"""The pages file as lcdctl reads it, and its recipes as they are written."""
import re
import signal
import time
from pathlib import Path

from harness import LCDCTL, LCDMUXD, SOURCE, free_port, main, needs, until
from servers import SourcesCase, home_assistant, needs_libraries


class File(SourcesCase):
    def page_names(self, daemon):
        return [page["name"] for page in daemon.status()["pages"]]

    def test_the_status_page_comes_first_if_a_field_is_given_or_the_file_has_none(self):
        daemon, two = self.start(), "[page nas]\nA = text:1\n[page Home]\nB = text:2\n"
        for text, fields, names in ((two, [], ["nas", "Home"]), (two, ["mem"], ["main", "nas", "Home"]),
                                    ((SOURCE / "examples/lcdmux-pages.conf").read_text(), ["mem"], ["main"])):
            client = self.show(text, *fields)
            until(lambda: self.page_names(daemon) == names, daemon.status)
            self.assertEqual(Path(f"/proc/{client.process.pid}/task/{client.process.pid}/children").read_text(), "")
            client.stop()
            until(lambda: not self.page_names(daemon))
        self.show("# Nothing yet\n")
        daemon.await_text("Mem")

    def test_neither_the_daemon_nor_lcdctl_loads_a_library_for_servers(self):
        for program in (LCDMUXD, LCDCTL):
            self.assertNotRegex(program.read_bytes(), rb"lib(curl|mosquitto|ssl)\S*\.so")

    def test_once_prints_each_value_or_why_it_failed(self):
        (self.folder / "state.json").write_text('{\n "a": [null, 1500]\n}\n')
        status, values, reasons = self.once("[page a]\nRuns = exec:echo >>runs; wc -l <runs\nRuns.every = 0.1s\ncpu\n"
                                            "File = file:state.json\nFile.pick = /a/1\nFile.scale = 0.001\n"
                                            "Json = exec:sleep 0.3; cat state.json\nJson.pick = /a/0\n"
                                            "Gone = file:/nowhere\nBad = exec:echo no UPS >&2; exit 3\n")
        self.assertRegex(values.pop("CPU"), r"^\d+%$")
        self.assertEqual((status, values), (1, {"Runs": "1", "File": "1.5", "Json": "?"}))
        self.assert_reasons(reasons, {"Gone": "No such file", "Bad": "status 3: no UPS"})

    def test_a_mistake_names_the_file_that_the_user_edits(self):
        (path := self.folder / "lcdmux-pages.conf").write_text("[page a]\ncpu\ncpu.wran = 5\n")
        for credentials, name in (("/elsewhere", re.escape(str(path))), (self.folder, ".*/etc/lcdmux-pages.conf")):
            result = self.run_program(LCDCTL, "sysinfo", "-a", self.port, "--pages", path,
                                      env={**self.environment, "CREDENTIALS_DIRECTORY": str(credentials)})
            self.assertEqual(result.returncode, 2)
            self.assertRegex(result.stderr, rf"^lcdctl: {name}:3: unknown option wran; did you mean warn\?\n$")

    def test_the_end_of_a_command_is_noticed_by_its_signal_alone(self):
        """Its pipes close long before it ends, the next sample is an hour away, and lcdctl starts with SIGCHLD ignored."""
        daemon, began = self.start(), time.monotonic()
        self.pages.write_text("[page a]\nA = exec:printf done; exec >&- 2>&-; sleep 0.6; exit 3\nA.every = 1h\n")
        client = self.launch(LCDCTL, "sysinfo", "-a", self.port, "--interval", 3600, "--pages", self.pages,
                             preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.addCleanup(client.stop)
        daemon.await_text("done")
        self.assertIn("status 3", client.output())
        self.assertLess(time.monotonic() - began, 10, "only the command's time limit has woken lcdctl")

    def test_the_most_that_a_file_may_have_fits_the_daemon(self):
        daemon = self.start()
        client = self.show("".join(f"[page p{page}]\n" + "".join(f"v{n} = text:{n}\nv{n}.warn = 99\n" for n in range(64))
                                   for page in range(63)), "mem")
        until(lambda: sum(len(page["values"]) for page in daemon.status()["pages"]) == 63 * 64 + 1, client.output)


@needs_libraries
class Recipes(SourcesCase):
    def setUp(self):
        super().setUp()
        self.environment["PATH"] = f"{self.folder}:{self.environment['PATH']}"
        self.daemon = self.start()

    def tool(self, name, replies):
        """Makes a stand-in that prints the reply to its arguments, and otherwise fails."""
        cases = "".join(f"'{arguments}') echo '{reply}';; " for arguments, reply in replies.items())
        (new := self.folder / "new").write_text(f'#!/bin/sh\ncase "$*" in {cases}*) echo Error >&2; exit 1; esac\n')
        new.chmod(0o755)
        new.rename(self.folder / name)

    def run_recipe(self, text, replacements):
        for old, new in replacements.items():
            self.assertIn(old, text)
            text = text.replace(old, str(new))
        return self.show(text)

    def recipe(self, name):
        return (SOURCE / "examples/pages" / name).read_text()

    def test_a_nas(self):
        for degraded, supply, charge, severities in (("0", "OL CHRG", "100", (None, None, None)),
                                                     ("1", "OB LB", "8", ("critical", "critical", "warning"))):
            (self.folder / "degraded").write_text(degraded + "\n")
            self.tool("upsc", {"ups ups.status": supply, "ups battery.charge": charge, "ups battery.runtime": "3618"})
            client = self.run_recipe(self.recipe("nas.conf"), {"/srv/media": self.folder, "/sys/block/md0/md": self.folder})
            self.await_values(self.daemon, {"RAID": "FAULT" if int(degraded) else "OK", "Battery": charge + "%", "Runtime": "1h"})
            self.await_values(self.daemon, dict(zip(("RAID", "Supply", "Battery"), severities)), "severity")
            until(lambda: self.daemon.status()["pages"][0]["values"][1]["text"].endswith("%"))
            self.assertEqual(client.output(), "")
            client.stop()

    @needs("mosquitto", "mosquitto_pub")
    def test_a_house(self):
        self.mosquitto(port := free_port(), login=("lcd", "secret"))
        states = {"sensor.washer_progress": ("45", {"unit_of_measurement": "%"}),
                  "weather.home": ("cloudy", {"temperature": -2.5})}
        web = self.web(home_assistant("a-long-lived-access-token", states))
        for name, message in (("Living room", '{"temperature":21.46,"humidity":null}'), ("Front door", '{"contact":false}')):
            self.publish(port, f"zigbee2mqtt/{name}", message, "-r", "-u", "lcd", "-P", "secret")
        self.run_recipe(self.recipe("house.conf"),
                        {"broker.lan": f"127.0.0.1:{port}", "http://homeassistant.local:8123": web.url})
        self.await_values(self.daemon, {"Living room": "21.5°C", "Door": "open", "Washer": "45%", "Outside": "-2.5°C"})
        self.await_values(self.daemon, {"Living room": None, "Door": "warning"}, "severity")

    @needs("prometheus", "promtool")
    def test_machines(self):
        series = {'up{instance="web:9100"}': (1, 0), 'up{instance="old:9100"}': (0, 0),
                  'node_filesystem_avail_bytes{fstype="ext4"}': (6, 0), 'node_filesystem_avail_bytes{fstype="squashfs"}': (0, 0),
                  'node_filesystem_size_bytes{fstype="ext4"}': (100, 0), 'node_filesystem_size_bytes{fstype="squashfs"}': (9, 0),
                  'node_cpu_seconds_total{instance="web:9100",mode="idle"}': (1000, 0.75),
                  'node_cpu_seconds_total{instance="db:9100",mode="idle"}': (1000, 0.4)}
        began = int(time.time()) - 400
        url = self.prometheus("".join(f"{name} {first + rate * seconds} {began + seconds}\n"
                                      for name, (first, rate) in series.items() for seconds in range(0, 600, 15)))
        self.run_recipe(self.recipe("machines.conf"), {"http://localhost:9090": url})
        self.await_values(self.daemon, {"Down": "1", "Fullest disk": "94%", "web": "25%", "db": "60%"})
        self.await_values(self.daemon, {"Down": "critical", "Fullest disk": "warning"}, "severity")

    def test_mpd(self):
        """The replies are those of mpc 0.34."""
        def play(title, artist, played):
            self.tool("mpc", {"-f [%title%|%file%] current": title, "-f %artist% current": artist,
                              "status %percenttime%": played})
        play("", "", "  0%")
        self.run_recipe(self.recipe("mpd.conf"), {"every = 2s": "every = 0.1s"})
        self.await_values(self.daemon, {"Title": "-", "Artist": "-", "Played": "0%"})
        play("Purple Rain", "Prince", " 42%")
        for text in ("Purple Rain", "Prince", "42%"):
            self.daemon.await_text(text)
        self.tool("mpc", {})
        self.await_values(self.daemon, dict.fromkeys(("Title", "Artist", "Played"), "?"))

    @needs("mosquitto", "mosquitto_pub", "prometheus")
    def test_the_manuals_example_and_the_installed_one(self):
        self.mosquitto(port := free_port())
        self.publish(port, "zigbee2mqtt/Living room", '{"temperature":21.5}', "-r")
        self.tool("systemctl", {"is-active ssh": "active"})
        web = self.web({"/status.json": {"inverters": [{"power": 412}]},
                        **home_assistant("a-long-lived-access-token", {"sensor.washer_progress": ("45", {})})})
        addresses = {"/srv/media": self.folder, "http://192.168.1.30": web.url, "broker.lan:1883": f"127.0.0.1:{port}"}
        client = self.run_recipe(re.search(r"(?s)```ini\n(.*?)```", (SOURCE / "docs/pages.md").read_text())[1], addresses)
        self.await_values(self.daemon, {"SSH": "active", "Solar": "412W", "Living room": "21.5"})
        client.stop()
        self.run_recipe(re.sub(r"(?m)^#(?! )", "", (SOURCE / "examples/lcdmux-pages.conf").read_text()),
                        {**addresses, "http://homeassistant.local:8123": web.url, "http://localhost:9090": self.prometheus()})
        self.await_values(self.daemon, {"SSH": "active", "Solar": "412W", "Living room": "21.5°C", "Washer": "45", "Down": "0"})


main()
