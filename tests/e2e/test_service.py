"""Reloading, the state file, and what systemd sees."""
import json
import os
import resource
import signal
import socket
import subprocess
import time
import unittest
import urllib.request
from pathlib import Path

from board import BACKPACK, BoardCase
from harness import LCDMUXD, SANITIZED, TIMEOUT, Case, config, free_port, has_systemd, http_request, main, needs, until


class Reload(Case):
    def reload(self, daemon, text, log):
        self.file.write_text(text)
        daemon.process.send_signal(signal.SIGHUP)
        daemon.await_log(log)

    def test_a_reload_applies_live_keys_and_logs_those_that_need_a_restart(self):
        daemon = self.start()
        peer = daemon.connect().show("kept")
        self.reload(daemon, config(self.port, "Backlight=off", "ConnectionType=sim\nSize=16x2"),
                    "[hd44780] Size has changed, which needs a restart")
        until(lambda: not json.loads(peer.ask("snapshot"))["backlight"])
        self.reload(daemon, "[server]\nPort=x\n", "test.conf:2: Port=x")
        self.reload(daemon, "", "has no settings")
        peer.do("widget_set s r1 1 1 after")
        daemon.await_text("after" + " " * 15)
        self.assertEqual(daemon.output().count("restart"), 1)


class State(BoardCase):
    def setUp(self):
        super().setUp()
        self.environment["RUNTIME_DIRECTORY"] = str(self.folder)
        self.state = self.folder / "messages.json"

    def await_saved(self, text):
        until(lambda: self.state.exists() and text in self.state.read_text())

    def test_messages_survive_a_kill_and_a_restart(self):
        daemon = self.start()
        daemon.tell('show -row 1 -ttl 1000 "quoted"')
        self.await_saved("quoted")
        daemon.stop(signal.SIGKILL)
        time.sleep(0.2)  # the ttl keeps running
        daemon = self.start()
        self.assertTrue(900 < daemon.status()["messages"][0]["ttl"] < 999.9)
        daemon.tell("show -row 2 last moment")
        self.assertEqual(daemon.stop(), 0)
        self.start().await_text('"quoted"            \nlast moment')

    def test_problems_and_the_history_survive_a_kill(self):
        daemon = self.start()
        daemon.connect().do("show -id a -severity error 1", "show -id a -severity ok 1", "show -id b -severity warn 2", "ack")
        self.await_saved('"acknowledged":true')
        history, age = daemon.ask("history"), daemon.status()["messages"][0]["age"]
        daemon.stop(signal.SIGKILL)
        daemon = self.start()
        daemon.tell("show -id b -severity warn 3")
        message = daemon.status()["messages"][0]
        self.assertEqual((daemon.ask("history"), message["acknowledged"], message["age"] > age), (history, True, True))

    def test_a_file_with_a_message_that_finds_no_place_is_kept(self):
        daemon = self.start("Driver=rear", rest=f"[rear]\nController=hd44780\nConnectionType=sim\nListenPort={free_port()}")
        daemon.connect().do("show front", "show -display rear back")
        daemon.stop()
        for _ in range(2):
            daemon = self.start()
            self.assertEqual([message["text"] for message in daemon.status()["messages"]], ["front"])
            daemon.stop()
        self.assertEqual([path.name for path in self.folder.glob("*.kept-*") if "back" in path.read_text()],
                         ["messages.json.kept-1"])
        self.assertIn("messages.json.kept-1", (self.folder / "2.log").read_text())

    @unittest.skipIf(SANITIZED, "sanitizers take memory of their own")
    def test_a_file_full_of_graphs_takes_little_more_memory_than_its_messages(self):
        parts = [{"row": row, "text": "x", "gauge": "graph", "samples": [n / 7 for n in range(240)]} for row in range(17)]
        self.state.write_text(json.dumps({"format": 2, "time": 1, "messages": [
            {"display": "hd44780", "id": str(n), "cleared_rows": 0, "parts": parts} for n in range(256)]}))
        daemon = self.start()
        self.assertEqual(len(daemon.status()["messages"]), 256)
        self.assertLess(daemon.memory_kb("VmHWM"), 20000)

    def test_the_date_is_saved_afresh_at_the_exit(self):
        daemon = self.start()
        daemon.tell("show -ttl 1000 fresh")
        self.await_saved("fresh")
        # Edit the file as if the clock had been a year behind at the save, and the board had rebooted after the exit.
        saved = json.loads(self.state.read_text())
        self.state.write_text(json.dumps({**saved, "time": saved["time"] - 3e7}))
        self.assertEqual(daemon.stop(), 0)
        self.state.write_text(json.dumps({**json.loads(self.state.read_text()), "boot_id": "another"}))
        self.start().await_text("fresh")

    def test_the_date_is_saved_afresh_each_time_the_clock_is_set(self):
        os.mkfifo(clock_set := self.folder / "clock-set")
        daemon = self.start()
        for options in ("-ttl 1000", "-severity warning"):
            daemon.connect().do("hide -all", f"show {options} shown with {options}")
            self.await_saved(f"shown with {options}")
            before = json.loads(self.state.read_text())["time"]
            time.sleep(0.002)  # the file gives its time in milliseconds
            clock_set.write_bytes(bytes(8))
            until(lambda: json.loads(self.state.read_text())["time"] > before)

    def test_the_kernel_is_asked_to_report_when_the_clock_is_set(self):
        """A test may not set the clock. The kernel lists a timer on CLOCK_REALTIME, with ABSTIME and CANCEL_ON_SET."""
        daemon = self.start()
        daemon.status()
        process = Path(f"/proc/{daemon.process.pid}")
        timers = [(process / "fdinfo" / link.name).read_text() for link in (process / "fd").iterdir()
                  if "timerfd" in os.path.realpath(link)]
        self.assertRegex("".join(timers), r"clockid: 0\nticks: 0\nsettime flags: 03\nit_value: \(\d{8},")

    def test_nothing_is_saved_when_nothing_has_changed(self):
        daemon = self.start()
        daemon.tell("show -row 1 -bar 5 same")
        self.await_saved("same")
        before = self.state.stat()
        for _ in range(2):
            daemon.connect().do("show -row 1 -bar 5 same", "hide -id absent")
            self.assertEqual(daemon.stop(), 0)
            daemon = self.start()
        self.assertEqual(self.state.stat().st_mtime_ns, before.st_mtime_ns)

    def test_damaged_files_are_each_set_aside(self):
        for n, text in enumerate(('{"format":1,"mess', '{"format":99}'), 1):
            self.state.write_text(text)
            daemon = self.start()
            daemon.tell("show fresh")
            self.assertEqual(daemon.stop(), 0)
            self.assertIn(f"damaged-{n}", daemon.output())
            self.assertEqual((self.folder / f"messages.json.damaged-{n}").read_text(), text)

    def test_a_full_disk_loses_nothing(self):
        daemon = self.start()
        daemon.tell("show -row 1 small")
        self.await_saved("small")
        limits = resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (2000, limits[1]))
        daemon.tell("show -row 2 " + "large" * 1000)
        daemon.await_log("cannot save messages")
        daemon.await_text("small               \nlarge")
        self.assertRegex(until(lambda: daemon.status()["state_error"]), "messages.json: File too large")
        self.assertEqual(len(json.loads(self.state.read_text())["messages"][0]["parts"]), 1)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, limits)
        self.await_saved("large")
        until(lambda: daemon.status()["state_error"] is None)

    def test_a_missing_folder_is_reported_from_the_start_until_it_is_there(self):
        http, self.state = ("127.0.0.1", free_port()), self.folder / "later/state"
        daemon = self.start(f"HttpPort={http[1]}\nStateFile={self.state}")
        self.assertEqual(until(lambda: daemon.status()["state_error"]), f"cannot save {self.state}: No such file or directory")
        self.assertIn("\nlcdmux_state_save_failing 1\n", http_request(http, path="/metrics")[1])
        self.state.parent.mkdir()
        until(lambda: daemon.status()["state_error"] is None)
        self.assertIn("\nlcdmux_state_save_failing 0\n", http_request(http, path="/metrics")[1])

    def test_a_state_file_that_is_given_up_is_reported(self):
        self.state.mkdir()
        self.assertIn("no messages will be saved", self.start().status()["state_error"])


@unittest.skipUnless(has_systemd(), "built without libsystemd")
class Systemd(BoardCase):
    def listen_for_notices(self):
        notices = self.enterContext(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        notices.bind(str(self.folder / "notify"))
        notices.settimeout(TIMEOUT)
        self.environment["NOTIFY_SOCKET"] = str(self.folder / "notify")

        def next_notice_if_it_has(word):
            notice = notices.recv(999).decode()
            return notice if word in notice else None

        def await_notice(word):
            return until(lambda: next_notice_if_it_has(word))

        return await_notice, notices

    def test_systemd_is_notified_of_readiness_status_and_stopping(self):
        await_notice, _ = self.listen_for_notices()
        daemon = self.start()
        self.assertIn("STATUS=Displays online: 1 of 1", await_notice("READY=1"))
        daemon.tell("show x")
        await_notice("Messages: 1")
        daemon.stop()
        await_notice("STOPPING=1")

    def test_watchdog_notifications_stop_while_a_bus_is_stuck(self):
        await_notice, notices = self.listen_for_notices()
        self.environment["WATCHDOG_USEC"] = "600000"
        panel = self.board.on_i2c()
        daemon = self.start(display=BACKPACK)
        daemon.tell("show x")
        panel.await_text("x")
        await_notice("WATCHDOG=1")
        self.board.set(stuck=1)
        stuck = daemon.output().count("stuck")
        daemon.tell("show y")
        until(lambda: daemon.output().count("stuck") > stuck)
        notices.setblocking(False)
        with self.assertRaises(BlockingIOError):
            await_notice("nothing: this empties the queue")
        time.sleep(0.5)
        with self.assertRaises(BlockingIOError):
            await_notice("WATCHDOG=1")
        notices.settimeout(TIMEOUT)
        self.board.set(stuck=0)
        await_notice("WATCHDOG=1")

    @needs("systemd-socket-activate")
    def test_socket_activation_works_for_tcp_unix_and_http(self):
        path, http = self.folder / "socket", free_port()
        self.file.write_text(config(self.port))
        daemon = self.launch("systemd-socket-activate", "-l", f"127.0.0.1:{self.port}", "-l", path, "-l",
                             f"127.0.0.1:{http}", "--fdname=text:text:http", LCDMUXD, "-c", self.file).await_port()
        daemon.tell("show -row 1 by TCP")
        daemon.connect(path).do("show -row 2 by socket")
        daemon.await_text("by socket")
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://127.0.0.1:{http}/api/snapshot") as page:
            self.assertIn(b"by TCP", page.read())
        self.assertNotIn("warning", daemon.output())

    def test_the_journal_gets_priorities(self):
        with open(self.folder / "journal", "w") as journal:
            identity = os.fstat(journal.fileno())
            subprocess.run([LCDMUXD, "-x"], stderr=journal,
                           env={"JOURNAL_STREAM": f"{identity.st_dev}:{identity.st_ino}"})
        self.assertRegex((self.folder / "journal").read_text(), "^<2>unknown option")

    @needs("systemd-analyze")
    def test_the_unit_is_sandboxed(self):
        self.assert_sandboxed("lcdmuxd.service")


main()
