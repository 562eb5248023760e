"""Debian's own LCDproc clients, unchanged."""
import contextlib
import re
import select
import socket
import threading
import unittest

from harness import Case, config, main, needs, until
from lcdd import start_lcdd

SCREENS = "CPU Iface Memory Load TimeDate About SMP-CPU OldTime BigClock Uptime CPUGraph ProcSize Disk MiniClock Battery"


class Clients(Case):
    def assert_no_refusals(self, daemon):
        self.assertEqual(re.findall("refused a command.*", daemon.output()), [])

    def relay(self, recorded):
        """Returns a port that forwards one client to the daemon, and appends what the client sends to `recorded`."""
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))

        def pump():
            with listener.accept()[0] as client, socket.create_connection(("127.0.0.1", self.port)) as server:
                with contextlib.suppress(ConnectionError):
                    while data := (source := select.select([client, server], [], [])[0][0]).recv(65536):
                        if source is client:
                            server.sendall(data)
                            recorded.extend(data)
                        else:
                            client.sendall(data)

        threading.Thread(target=pump, daemon=True).start()
        return listener.getsockname()[1]

    def refusals(self, daemon, recorded):
        peer = daemon.connect()
        lines, replies = recorded.splitlines(), []
        for at in range(0, len(lines), 20):  # LCDd loses a line that is split over two of its reads
            peer.send(b"\n".join(lines[at:at + 20] + [b"test_func end"]))
            replies += iter(peer.reply, "test_func_func:  1 -> end")
        return [reply for reply in replies if reply.startswith("huh?")]

    @needs("lcdproc", "LCDd")
    def test_lcdproc_shows_every_screen_and_gets_the_same_errors_as_from_lcdd(self):
        client_file = self.folder / "lcdproc.conf"
        client_file.write_text("".join(f"[{name}]\nActive=true\nInterface0=lo\n" for name in SCREENS.split()))
        for size in ("8x2", "20x4", "40x4"):
            daemon = self.start("AutoRotate=no", f"ConnectionType=sim\nSize={size}\nResponseTime=0")
            recorded = bytearray()
            client = self.spawn("lcdproc", "-f", "-c", client_file, "-s", "127.0.0.1", "-p", self.relay(recorded))
            until(lambda: len(daemon.status()["screens"]) == len(SCREENS.split()), daemon.status)
            seen = set()

            def record_screen_and_step():
                showing = [screen["id"] for screen in daemon.status()["screens"] if screen["visible"]]
                before = daemon.rows()
                daemon.tell("press Right")
                until(lambda: daemon.rows() != before)
                seen.update(showing)
                return len(seen) == len(SCREENS.split())

            until(record_screen_and_step, lambda: seen)
            self.assertIsNone(client.poll())
            conversation = bytes(recorded[:recorded.rindex(b"\n") + 1])
            client.kill()
            until(lambda: not daemon.status()["clients"])
            ours = self.refusals(daemon, conversation)
            self.assertEqual(daemon.stop(), 0)
            lcdd = start_lcdd(self, config(self.port) + f"[text]\nSize={size}\n", "-d", "text")
            self.assertEqual(ours, self.refusals(lcdd, conversation))
            lcdd.stop()

    @needs("lcdexec")
    def test_lcdexec_runs_a_command_from_its_menu(self):
        client_file, marker = self.folder / "lcdexec.conf", self.folder / "marker"
        client_file.write_text(f'[lcdexec]\nShell=/bin/sh\n[MainMenu]\nEntry=Tools\n[Tools]\nDisplayName=Tools\n'
                               f'Entry=Idle\nEntry=Touch\n[Idle]\nDisplayName=Idle\nExec=true\n'
                               f'[Touch]\nDisplayName=Touch\nExec="touch {marker}"\n')
        daemon = self.start()
        self.spawn("lcdexec", "-f", "-c", client_file, "-a", "127.0.0.1", "-p", self.port)
        for key, text in (("Escape", " lcdexec"), ("Down", ">lcdexec"), ("Enter", ">Tools"), ("Enter", " Touch"),
                          ("Down", ">Touch"), ("Enter", "")):
            daemon.tell("press " + key)
            daemon.await_text(text)
        until(marker.exists)
        self.assert_no_refusals(daemon)

    @needs("perl")
    def test_io_lcdproc_is_served_although_it_never_reads(self):
        if self.run_program("perl", "-MIO::LCDproc", "-e", "1").returncode:
            raise unittest.SkipTest("libio-lcdproc-perl not installed")
        daemon = self.start()
        self.spawn("perl", "-MIO::LCDproc", "-e", f"""
            my $client = IO::LCDproc::Client->new(name => "perl", host => "127.0.0.1", port => {self.port});
            my $screen = IO::LCDproc::Screen->new(name => "s", client => $client);
            my $title = IO::LCDproc::Widget->new(name => "t", type => "title");
            my $line = IO::LCDproc::Widget->new(name => "l", align => "center", type => "string", xPos => 1, yPos => 2);
            $client->add($screen); $screen->add($title, $line); $client->connect(); $client->initialize();
            $title->set(data => "From Perl"); $line->set(data => "count $_") for 1 .. 2000; sleep 60""")
        daemon.await_text("From Perl")
        daemon.await_text("count 2000")
        self.assert_no_refusals(daemon)

    def test_the_irregular_syntax_of_other_clients_is_accepted(self):
        daemon = self.start()
        peer = daemon.connect().hello()
        peer.send('screen_add s\nscreen_set s priority "64" duration 0 wid 0\nwidget_add s a string\n'
                  'widget_add s b string\nwidget_set s b 0 0 parked')
        self.assertEqual({peer.reply() for _ in range(7)}, {"success"})
        peer.await_event("listen s")
        peer.do(b'widget_set s a "1" "1" K\xfcche\\ 21\xb0C')
        daemon.await_text("Küche 21°C          \n")


main()
