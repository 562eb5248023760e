"""Clients that flood, never read, or connect in large numbers."""
import resource
import socket
import threading
import time

from harness import SANITIZED, Case, raise_open_file_limit, main, until


class Limits(Case):
    def assert_grew_less(self, daemon, before, kb):
        if not SANITIZED:  # a sanitizer keeps freed memory on purpose
            self.assertLess(daemon.memory_kb() - before, kb)

    def test_an_over_long_line_is_refused_and_the_connection_kept(self):
        peer = self.start().connect().hello()
        self.assertEqual(peer.ask("noop " + "x" * 8186), "noop complete")
        self.assertIn("8191", peer.ask("noop " + "x" * 100000))
        self.assertEqual(peer.ask("noop"), "noop complete")

    def test_http_on_the_text_port_is_closed_without_running_its_body(self):
        daemon = self.start()
        for start in ("POST /", "GET /" + "x" * 9000, "OPTIONS *", "PROPFIND /"):
            self.assertIsNone(daemon.connect().ask(f"{start} HTTP/1.1\r\nHost: x\r\n\r\nshow from a page"))
        self.assertEqual(daemon.status()["messages"], [])

    def test_a_client_that_never_reads_is_served_and_later_gets_whole_lines(self):
        daemon = self.start()
        non_reader, other = daemon.connect().show("start"), daemon.connect().hello()
        before = daemon.memory_kb()
        flood = threading.Thread(target=non_reader.send, args=("snapshot\n" * 20000 + "widget_set s r1 1 1 end",))
        flood.start()
        until(lambda: other.ask("noop") == "noop complete" and "end" in daemon.rows()[0])
        flood.join()
        self.assert_grew_less(daemon, before, 1000)
        # Replies are dropped until the backlog has been read, so noop is repeated until it is answered.
        lines = []
        while (line := non_reader.ask("noop")) != "noop complete":
            lines.append(line)
        self.assertLess(len(lines), 20000)
        self.assertEqual({line[-2:] for line in lines}, {"}}"})

    def test_a_thousand_clients_are_served_and_max_clients_is_enforced(self):
        raise_open_file_limit()
        daemon = self.start("MaxClients=1000")
        first = daemon.connect().show("first")
        before = daemon.memory_kb()
        for n in range(999):
            daemon.connect().show(f"client {n}")
        self.assert_grew_less(daemon, before, 6000)
        self.assertIn("MaxClients=1000", daemon.connect().reply())
        first.close()
        until(lambda: daemon.connect().ask("hello").startswith("connect"))

    def test_a_closed_watcher_does_not_count_against_max_clients(self):
        daemon = self.start("MaxClients=1")
        watcher = daemon.connect()
        self.assertIn("rows", watcher.ask("watch"))
        watcher.close()
        until(lambda: daemon.ask("hello").startswith("connect"))

    def test_accepting_pauses_when_descriptors_run_out(self):
        daemon = self.start()
        peer = daemon.connect().hello()
        limits = resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (3, limits[1]))
        began, waiting = time.monotonic(), daemon.connect()
        daemon.await_log("cannot accept")
        self.assertEqual(peer.ask("noop"), "noop complete")
        resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, limits)
        waiting.hello()
        self.assertLessEqual(daemon.output().count("cannot accept"), 1 + time.monotonic() - began, "once a second")

    def test_the_log_is_rate_limited_and_escaped(self):
        daemon = self.start()
        began, peer = time.monotonic(), daemon.connect()
        peer.send(b"\033[2J\xff\n" * 2000)
        peer.socket.shutdown(socket.SHUT_WR)
        self.assertEqual(len(list(iter(peer.reply, None))), 2000)
        self.assertIn(r"\x1b[2J\xff", daemon.output())
        self.assertLessEqual(daemon.output().count("\n"), 10 + (time.monotonic() - began) / 10)
        daemon.connect().ask("GET / HTTP/1.1")
        self.assertIn("closed an HTTP request", daemon.output(), "a flood of one kind hid another")

    def test_an_idle_daemon_has_no_wakeups(self):
        daemon = self.start(display="ConnectionType=sim\nRefreshDisplay=0")
        daemon.connect().show("still")
        daemon.await_text("still")
        if SANITIZED:
            self.skipTest("sanitizers have threads of their own")

        def is_idle_for_a_second():
            before = daemon.usage()
            time.sleep(1)
            return before == daemon.usage()

        until(is_idle_for_a_second)


main()
