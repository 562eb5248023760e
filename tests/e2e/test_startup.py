"""Flags, the simulator, and going into the background."""
import fcntl
import os
import pty
import pwd
import re
import select
import signal
import socket
import struct
import termios
import time
import unittest
from pathlib import Path

from board import FOUR_BIT, GRAPHIC, SPI, BoardCase, pins
from harness import LCDCTL, LCDMUXD, TIMEOUT, Case, Peer, config, main, needs, until, without_root_privileges


class Flags(Case):
    def test_flags_win_over_the_file(self):
        self.file.write_text("[server]\nDriver=CFontz\nBind=127.0.0.9\nPort=1\nServerScreen=no\n[text]\nSize=16x2\n")
        daemon = self.launch(LCDMUXD, "-c", self.file, "-f", "-d", "text", "-a", "127.0.0.1", "-p", self.port,
                             "-u", "root", "-w", "3", "-s", "no", "-r", "3", "-i", "yes").await_port()
        daemon.await_text("Cli: 0  Scr: 0")
        self.assertIn("is running", daemon.output())

    def test_the_error_for_a_bad_flag_names_it(self):
        for flags, words in ((["-w", "1"], "-w 1"), (["-p", "x"], "-p x"), (["-x"], "unknown option -x"), (["-p"], "-p"),
                             (["extra"], "extra"), (["--sim", "big"], "ASI-E-204CS"), (["-c", "/nonexistent"], "-c")):
            result = self.run_program(LCDMUXD, "--sim", "8x2", *flags)
            self.assertEqual(result.returncode, 1)
            self.assertIn(words, result.stderr)
        self.assertIn("--test-pattern", self.run_program(LCDMUXD, "-h").stdout)
        self.assertRegex(self.run_program(LCDMUXD, "--version").stdout, r"lcdmuxd \d")

    def test_check_prints_the_wiring_and_warns_only_of_misspelt_keys(self):
        self.file.write_text(config(1, "DriverPath=/x/\nWaitTiem=3", "ConnectionType=rpi\nContrast=0\nRS=4"))
        result = self.run_program(LCDMUXD, "--check", "-c", self.file)
        self.assertIn("D4=25 D5=24 D6=23 D7=18 RS=4 EN=8", result.stdout)
        self.assertRegex(result.stderr, r"^.*:4: WaitTiem=3: .*did you mean WaitTime\?\n.*RS=4: taken as pin_RS.*\n$")

    def test_check_prints_every_address_that_it_would_listen_on(self):
        second = "[rear]\nController=ssd1306\nConnectionType=i2c\nDevice=/dev/i2c-1\n"
        for server, rest, expected in (
                ("", "", ["clients: 127.0.0.1:1 [::1]:1"]),
                ("Socket=/a/b\nHttpPort=2", "", ["clients: 127.0.0.1:1 [::1]:1", "socket: /a/b", "http: 127.0.0.1:2 [::1]:2"]),
                ("Bind=127.0.0.2\nBind=::1\nHttpPort=2\nHttpBind=localhost\nDriver=rear", second + "ListenPort=3",
                 ["clients: 127.0.0.2:1 [::1]:1", "http: 127.0.0.1:2", "  I2C on /dev/i2c-1 at 0x3c",
                  "  listens on: 127.0.0.2:3 [::1]:3"]),
                ("Driver=rear\nDriver=gpio_keys", second + "Port=0x3d\n[gpio_keys]\ngpiochip=x\nActiveHigh=1\nkey=4,A,B\nkey=5,C",
                 ["clients: 127.0.0.1:1 [::1]:1", "  I2C on /dev/i2c-1 at 0x3d", "  mirrors [hd44780]",
                  "input [gpio_keys]: x A,B=4 C=5, active high"])):
            self.file.write_text(config(1, server, rest=rest))
            lines = self.run_program(LCDMUXD, "--check", "-c", self.file).stdout.splitlines(keepends=True)
            self.assertEqual([line for line in lines if re.match("clients|socket|http|input|  (I2C|listens|mirrors)", line)],
                             [line + "\n" for line in expected])

    def test_menu_keys_that_hide_each_other_are_warned_of(self):
        for keys, warning in (("MenuKey=Enter", None), ("LeftKey=Escape", "LeftKey=Escape: no effect, as this key is MenuKey"),
                              ("UpKey=Enter", "UpKey=Enter: no effect, as this key is EnterKey")):
            self.file.write_text(config(1, "[menu]\n" + keys))
            result = self.run_program(LCDMUXD, "--check", "-c", self.file)
            warnings = re.findall(r"\w+=\w+: no effect, as this key is \w+", result.stderr)
            self.assertEqual(warnings, [warning] if warning else [])

    def warned_keys(self, display):
        self.file.write_text(config(1, display=display.replace(" ", "\n")))
        result = self.run_program(LCDMUXD, "--check", "-c", self.file)
        self.assertEqual(result.returncode, 0, result.stderr)
        return re.findall(r":\d+: (\w+=\S*): ignored", result.stderr)

    def test_a_key_is_warned_of_only_on_a_display_where_it_does_nothing(self):
        backpack, pi, plate = "ConnectionType=i2c Size=16x2 Backpack=common", "ConnectionType=rpi", "ConnectionType=piplate"
        gpiod, t6963 = (pins(wiring).replace("\n", " ") for wiring in (FOUR_BIT, GRAPHIC))
        t6963, oled, spi = t6963 + "Controller=t6963", "Controller=ssd1306", "Controller=sh1106 " + SPI
        framebuffer, relay = "Controller=framebuffer Device=fb", "Controller=lcdd Address=host:1"
        for line, uses_it, *others in (
                ("pin_BL=4", framebuffer, spi), ("pin_BL=4", gpiod, pi, backpack, oled, spi, relay, gpiod + "Backlight=no"),
                ("pin_EN2=4", gpiod + "Size=40x4", gpiod), ("pin_RESET=4", oled, gpiod), ("pin_FS=4", t6963, spi),
                ("gpiochip=1", oled + " pin_RESET=4", oled, backpack),
                ("Brightness=500", oled, backpack, t6963, relay),
                ("OffBrightness=0", pi + " Model=pt6314_vfd", pi),
                ("LineAddress=0x20", backpack + " Model=ks0073", backpack, oled),
                ("FontBank=1", pi + " Model=winstar_oled", pi), ("ExtendedMode=yes", pi, oled, t6963),
                ("FontWidth=8", t6963, pi), ("Latin1=yes", relay, pi), ("Scale=2", framebuffer, oled),
                ("i2c_line_RW=0x02", backpack, plate, pi, oled), ("Backpack=common", "ConnectionType=i2c", plate, spi),
                ("Port=0x3d", oled, spi, relay, pi), ("Device=/dev/i2c-1", backpack, pi, relay),
                ("I2cKHz=400", oled, spi, pi), ("SpiKHz=400", spi, oled), ("Keys=F13", relay, pi),
                ("Keypad=yes", plate, backpack, pi), ("KeyDirect_1=F1", plate + " Keypad=yes", plate),
                ("DelayMult=2", pi, oled, framebuffer), ("BusyFlag=yes", pi + " pin_RW=4", t6963),
                ("Backlight=yes", pi, gpiod), ("Backlight=no", backpack, oled, relay),
                ("BacklightInvert=yes", gpiod + "pin_BL=4", gpiod, pi + " Backlight=yes", plate, "ConnectionType=i2c"),
                ("LightOff=22:00-07:00", backpack, gpiod), ("BacklightTimeout=9", oled, backpack + " Backlight=no"),
                ("Lastline=no", pi, oled, relay), ("Rotate=0", oled, pi), ("ColumnOffset=0", oled, framebuffer)):
            self.assertEqual(self.warned_keys(f"{uses_it} {line}"), [], uses_it)
            for display in others:
                self.assertEqual(self.warned_keys(f"{display} {line}"), [line], display)
        self.assertEqual(self.warned_keys(spi + "pin_RS=4"), ["pin_DC=24"])
        self.assertEqual(self.warned_keys(oled + " Contrast=900 DelayMult="), ["DelayMult=", "Contrast=900"])

    def test_what_the_sample_config_of_lcdd_sets_causes_no_warning(self):
        self.assertEqual(self.warned_keys("ConnectionType=rpi Port=0x378 Device=/dev/ttyS0 Speed=0 Keypad=no Backlight=no "
                                          "OutputPort=no CharMap=hd44780_default DelayBus=true KeyMatrix_4_1=Enter"), [])

    def test_more_signals_during_the_stop_change_nothing(self):
        daemon = self.start()
        daemon.status()
        deadline = time.monotonic() + TIMEOUT
        while daemon.process.poll() is None and time.monotonic() < deadline:
            daemon.process.terminate()
            time.sleep(0.00005)
        self.assertEqual(daemon.process.returncode, 0)

    def test_a_port_in_use_is_named(self):
        with socket.create_server(("127.0.0.1", self.port)):
            self.assert_refused(config(self.port), f"127.0.0.1:{self.port}", "stop the LCDd")

    def test_it_daemonises_only_after_a_successful_start(self):
        path = self.folder / "socket"
        self.file.write_text(config(self.port, f"Socket={path}"))
        self.assertEqual(self.run_program(LCDMUXD, "-c", self.file).returncode, 0)
        peer = Peer(path)
        self.addCleanup(peer.close)
        pid = struct.unpack("3i", peer.socket.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))[0]
        try:
            self.assertEqual(os.getsid(pid), pid)
            second = self.run_program(LCDMUXD, "-c", self.file)
            self.assertEqual((second.returncode, "in use" in second.stderr), (1, True))
        finally:
            os.kill(pid, signal.SIGTERM)
        until(lambda: not path.exists())

    @unittest.skipIf(os.geteuid() or "FAKEROOTKEY" in os.environ, "needs root")
    def test_root_drops_privileges_to_the_configured_user(self):
        daemon = self.start("User=nobody")
        daemon.status()
        uid = pwd.getpwnam("nobody").pw_uid
        self.assertRegex(Path(f"/proc/{daemon.process.pid}/status").read_text(), rf"Uid:(\s{uid}){{4}}")
        daemon.stop()
        self.assert_refused(config(self.port, "User=nosuchuser"), "User=nosuchuser")

    def test_a_permission_error_on_a_device_names_the_group_to_join(self):
        (device := self.folder / "i2c-1").touch(0)
        self.assert_refused(config(self.port, display=f"ConnectionType=i2c\nDevice={device}"), "join the group",
                            preexec_fn=without_root_privileges)


class Failures(BoardCase):
    def test_a_failing_event_loop_exits_with_an_error(self):
        (self.folder / "break-loop").touch()
        self.assert_refused(config(self.port), "the event loop has failed")

    def test_it_runs_in_the_background_with_closed_standard_streams(self):
        for closed in ("<&-", ">&-", "<&- >&- 2>&-"):
            path = self.folder / "socket"
            self.file.write_text(config(self.port, f"Socket={path}"))
            self.assertEqual(self.run_program("sh", "-c", f"exec {LCDMUXD} -c {self.file} {closed}").returncode, 0)
            peer = Peer(path)
            self.addCleanup(peer.close)
            pid = struct.unpack("3i", peer.socket.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))[0]
            try:
                peer.do("show alive")
                self.assertEqual(self.run_program("sh", "-c", f"exec {LCDCTL} raw -a {path} {closed}").returncode, 0)
            finally:
                os.kill(pid, signal.SIGTERM)
            until(lambda: not path.exists())


class Simulator(Case):
    @needs("nc")
    def test_a_line_from_netcat_is_printed_as_a_plain_frame(self):
        with open(self.folder / "frames", "w") as frames:
            self.launch(LCDMUXD, "--sim", "ASI-E-82AS", "-p", self.port, stdout=frames).await_port()
        self.assertEqual(self.run_program("nc", "-N", "localhost", self.port, input="show -bar 50 Größe é\n").stdout,
                         "success\n")
        until(lambda: "|Größe é |\n|████    |" in (self.folder / "frames").read_text())

    def test_on_a_terminal_it_draws_dots_and_reads_keys(self):
        for module, dots in (("ASI-E-204CS", "▀▀"), ("ASI-B-24012BS", "⣿")):
            master, slave = pty.openpty()
            self.addCleanup(os.close, master)
            self.addCleanup(os.close, slave)
            fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack("4H", 40, 130, 0, 0))
            daemon = self.launch(LCDMUXD, "--sim", module, "-p", self.port, stdin=slave, stdout=slave).await_port()
            drawn = bytearray()

            def drain():
                while select.select([master], [], [], 0)[0]:
                    drawn.extend(os.read(master, 65536))
                return re.sub(r"\033\[[\d;]*m", "", drawn.decode(errors="replace"))

            until(lambda: dots in drain())
            for keys, text in ((b"\033", ">Options"), (b"\n\033[B", ">Backlight")):
                os.write(master, keys)
                until(lambda: drain() and text in "".join(daemon.rows()))
            daemon.process.terminate()
            until(lambda: drain() and daemon.process.poll() is not None)
            self.assertEqual(daemon.process.returncode, 0)
            self.assertTrue(termios.tcgetattr(slave)[3] & termios.ECHO, "the terminal was not put back")


main()
