"""The limits on all clients together: memory, and HTTP connections."""
import contextlib
import json
import resource
import select
import selectors
import signal
import socket
import time

from harness import TIMEOUT, SANITIZED, Case, raise_open_file_limit, free_port, http_request, main, until

PUT = b"PUT /api/messages/a HTTP/1.1\r\nHost: localhost\r\n"
UNFINISHED = PUT + b"Content-Length: 250000\r\n\r\n" + b"x" * 240000
MANY_HEADERS = PUT + b"a:\n" * 8000


def first_with_input(peers):
    """Which connection is refused first depends on the order in which the daemon happens to read them."""
    with selectors.DefaultSelector() as selector:
        for peer in peers:
            selector.register(peer, selectors.EVENT_READ)
        return until(lambda: selector.select(0))[0][0].fileobj


class Budget(Case):
    def start_http(self, display="ConnectionType=sim", **options):
        raise_open_file_limit()
        self.http = ("127.0.0.1", free_port())
        daemon = self.start(f"HttpPort={self.http[1]}", display, **options)
        daemon.status()
        return daemon

    def send(self, address, data):
        peer = self.enterContext(socket.create_connection(address, TIMEOUT))
        with contextlib.suppress(ConnectionError):
            peer.sendall(data)
        return peer

    def assert_serves(self, daemon):
        daemon.connect().show("modest")
        daemon.tell("show -id text here")
        self.assertEqual(http_request(self.http, "PUT", "/api/messages/web", "here")[0], 200)

    def assert_peak(self, daemon, mb):
        print(f"peak {daemon.memory_kb('VmHWM') // 1024} MB", end=" ", flush=True)
        if not SANITIZED:  # a sanitizer keeps freed memory on purpose
            self.assertLess(daemon.memory_kb("VmHWM"), mb * 1000)

    def test_an_oversized_upload_is_refused_and_the_daemon_then_goes_idle(self):
        daemon = self.start_http()
        for start in (b"Transfer-Encoding: chunked", b"Content-Length: 99999999"):
            response = self.send(self.http, PUT + start + b"\r\n\r\n" + b"x" * 1100000).makefile("rb").read()
            self.assertRegex(response, b"(?s)^HTTP/1.1 413 .*limit 256 KiB")
        daemon.await_sleep()
        self.assertIn("body is too large", daemon.output())

    def test_a_stream_whose_peer_sends_without_end_is_closed(self):
        daemon = self.start_http()
        self.send(self.http, b"GET /api/events HTTP/1.1\r\n\r\n" + b"x" * 1100000)
        daemon.await_log("body is too large")
        daemon.await_sleep()

    def test_an_http_peer_that_never_reads_is_not_read_either(self):
        daemon = self.start_http()
        peer = self.send(self.http, b"")
        peer.setblocking(False)
        requests = memoryview(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n" * 1000000)
        while True:
            try:
                requests = requests[peer.send(requests):]
            except BlockingIOError:
                daemon.await_sleep()
                if not select.select([], [peer], [], 0)[1]:
                    break
            self.assertTrue(requests, "it took them all")
        self.assert_peak(daemon, 12)
        self.assert_serves(daemon)

    def test_a_half_closed_http_peer_gets_its_response(self):
        self.start_http()
        peer = self.send(self.http, b"GET /metrics HTTP/1.1\r\n\r\n" * 2)
        peer.shutdown(socket.SHUT_WR)
        self.assertEqual(peer.makefile("rb").read().count(b"200 OK"), 2)

    def test_idle_http_connections_make_room_for_the_others(self):
        daemon = self.start_http()
        stream = self.send(self.http, b"GET /api/events HTTP/1.1\r\n\r\n").makefile("rb")
        stream.readline()
        idle = [self.send(self.http, b"") for _ in range(900)]
        self.assertRegex(idle[0].makefile("rb").read(), b"(?s)^HTTP/1.1 503 .*limit 256")
        self.assert_serves(daemon)
        until(lambda: b"modest" in stream.readline())

    def test_http_leaves_descriptors_for_the_text_protocol(self):
        daemon = self.start_http(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (200, 200)))
        for _ in range(400):
            self.send(self.http, b"")
        self.assert_serves(daemon)
        self.assertNotIn("cannot accept", daemon.output())

    def test_a_burst_of_requests_beyond_the_limit_is_all_answered(self):
        daemon = self.start_http()
        daemon.process.send_signal(signal.SIGSTOP)
        peers = [self.send(self.http, b"GET /metrics HTTP/1.0\r\n\r\n") for _ in range(600)]
        # It gets the CPU only in short slices, as on a loaded machine.
        for _ in range(60):
            daemon.process.send_signal(signal.SIGCONT)
            time.sleep(0.0005)
            daemon.process.send_signal(signal.SIGSTOP)
            time.sleep(0.015)
        daemon.process.send_signal(signal.SIGCONT)
        self.assertEqual({peer.recv(12) for peer in peers}, {b"HTTP/1.0 200"})

    def test_headers_beyond_their_limit_get_an_error_that_names_it(self):
        self.start_http()
        self.assertEqual(http_request(self.http, Cookie="x" * 16200)[0], 200)
        for request in (dict(Cookie="x" * 16400), dict(path="/api/status?a=" + "x" * 16400), dict(Cookie="x" * 900000),
                        {f"H{n}": "x" * 200 for n in range(90)}):
            status, body = http_request(self.http, **request)
            self.assertEqual((status, json.loads(body)["field"]), (431, "headers"))
            self.assertIn("limit 16 KiB", body)

    def start_with_many_alerts(self):
        daemon = self.start_http()
        daemon.connect().do(*(f"show -id a{n} -severity warning {'word ' * 100}" for n in range(256)))
        return daemon

    def open_view(self):
        """Returns a stream whose first status has begun to arrive, and does not fit into its socket."""
        peer = self.enterContext(socket.socket())
        peer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 16384)
        peer.settimeout(TIMEOUT)
        peer.connect(self.http)
        peer.sendall(b"GET /api/events HTTP/1.0\r\n\r\n")
        view = self.enterContext(peer.makefile("rb"))
        until(lambda: view.readline() == b"event: status\n")
        return view

    def statuses_until(self, view, text):
        """Reads whole statuses until one has the text, and returns their number."""
        count = 0
        for line in view:
            if line.startswith(b'data: {"version"'):
                count += 1
                if text in [message["text"] for message in json.loads(line[6:])["messages"]]:
                    return count
        self.fail("the view was cut off")

    def begin_webhook(self):
        """Sends half of a large webhook. Returns a function that sends the rest, and returns the status line."""
        body = json.dumps({"alerts": [{"status": "firing", "labels": {"alertname": f"n{n}"}, "padding": "x" * 3500}
                                      for n in range(1000)]}).encode()
        peer = self.send(self.http, b"POST /api/alertmanager HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % len(body) + body[:1800000])
        return lambda: peer.sendall(body[1800000:]) or peer.recv(12)

    def test_slow_views_skip_events_and_displace_nobody(self):
        daemon = self.start_with_many_alerts()
        finish_webhook = self.begin_webhook()
        prompt, *slow = [self.open_view() for _ in range(64)]
        for n in range(6):
            daemon.tell(f"show -id a0 change {n}")
            self.statuses_until(prompt, f"change {n}")
        self.assertEqual(finish_webhook(), b"HTTP/1.1 200")
        self.assertEqual({self.statuses_until(view, "change 5") for view in slow}, {2})
        self.assertNotIn("refused", daemon.output())

    def test_unread_responses_displace_only_each_other(self):
        daemon = self.start_with_many_alerts()
        finish_webhook, views = self.begin_webhook(), []
        for n in range(64):
            daemon.tell(f"show -id a0 change {n}")  # so that each view holds a status of its own
            views.append(self.open_view())
        daemon.await_log("too many unread responses (limit 4 MiB")
        self.assertEqual(finish_webhook(), b"HTTP/1.1 200")
        self.statuses_until(views[-1], "change 63")
        self.assertEqual(http_request(self.http)[0], 200)

    def test_a_large_status_has_every_change_that_came_before_it(self):
        daemon = self.start_with_many_alerts()
        peer = daemon.connect()
        for n in range(5):
            peer.send(f"show -id a0 line {n}\nstatus")
            self.assertIn(f"line {n}", peer.reply() + peer.reply())
            http_request(self.http, "PUT", "/api/messages/a0", f"request {n}")
            self.assertIn(f"request {n}", http_request(self.http)[1])

    def test_readers_that_leave_while_they_wait_are_forgotten(self):
        daemon = self.start_with_many_alerts()
        for address, request in ((self.http, b"GET /api/status HTTP/1.1\r\n\r\n"),
                                 (self.http, b"GET /api/events HTTP/1.1\r\n\r\n"),
                                 (("127.0.0.1", self.port), b"status\n")) * 100:
            self.send(address, request * 2).close()
        self.assertEqual(len(daemon.status()["messages"]), 256)
        # These exceed the limit on connections, and the rest are still waiting when the daemon stops.
        for _ in range(300):
            self.send(self.http, b"GET /api/history HTTP/1.1\r\n\r\nGET /api/status HTTP/1.1\r\n\r\n")

    def test_json_that_is_huge_once_parsed_is_refused(self):
        daemon = self.start_http()
        status, body = http_request(self.http, "POST", "/api/alertmanager", '{"alerts":[[' + "{}," * 80000 + "{}]]}")
        self.assertEqual(status, 413)
        self.assertIn("limit 12 MiB", body)
        self.assert_peak(daemon, 12)

    def test_a_long_notice_is_cut_before_it_is_parsed(self):
        daemon = self.start_http()
        self.assertEqual(http_request(self.http, "POST", "/api/notify", json.dumps({"message": "word " * 800000}))[0], 200)
        daemon.await_text("word word")
        self.assert_peak(daemon, 13)

    def test_memory_stays_under_96_mb_with_every_budget_in_use(self):
        self.environment["RUNTIME_DIRECTORY"] = str(self.folder)
        daemon = self.start_http("ConnectionType=sim\nModule=ASI-B-24012BS")
        text, messages = ("127.0.0.1", self.port), daemon.connect()
        for n in range(250 * 16):
            messages.ask(f"show -id m{n // 16} -row {n % 16 + 1} -graph 1 " + "x" * (8000 if n < 400 else 250))
        for n in range(1000):
            lines = b"hello\n" + b"".join(b"screen_add %0200d\n" % i for i in range(30 if n < 70 else 0)) + b"screen_add s\n"
            lines += b"".join(b"widget_add s %d string\nwidget_set s %d 1 1 %s\n" % (i, i, b"x" * (4000 if n < 20 else 500))
                              for i in range(250 if n < 20 else 9))
            peer = self.send(text, lines + b"test_func\n")
            until(lambda: b"test_func_func" in peer.recv(1 << 20))
            peer.sendall(b"status\n" * 9 if 900 < n < 960 else b"x" * 8000)
        for n in range(64):
            messages.ask(f"show -id m0 -row 1 {n}")  # so that each view holds a status of its own
            self.open_view()
        uploads = [self.send(self.http, data) for data in [UNFINISHED, MANY_HEADERS] * 120]
        self.assertRegex(first_with_input(uploads).recv(999), b"(?s)^HTTP/1.1 503 .*limit 8 MiB")
        # Only now, or the limit of 256 connections might be what refuses one.
        uploads += [self.send(self.http, data) for data in [UNFINISHED, MANY_HEADERS] * 80]
        for group in range(2):
            alerts = [{"status": "firing", "labels": {"alertname": "x" * 200, "instance": f"{n:0200}", "group": group},
                       "annotations": {"summary": "x" * 400}} for n in range(4000)]
            body = json.dumps({"alerts": alerts, "costly": [{}] * 11000})
            # While the uploads above are still arriving, it may be told to try again.
            until(lambda: http_request(self.http, "POST", "/api/alertmanager", body)[0] == 200)
        self.assert_serves(daemon)
        self.assertIn("limit 16 MiB", daemon.output())
        self.assert_peak(daemon, 96)


main()
