"""Access control for peers that are not on loopback, in a network namespace that these tests make for themselves."""
import http.client
import signal
import socket

from browser import Browser
from harness import (LCDCTL, TIMEOUT, Case, add_loopback_address, config, enter_network_namespace, free_port, http_request,
                     main, needs, until)

ALLOWED_IP, OTHER_IP, TOKEN = "192.0.2.1", "198.51.100.1", "s3cret-word"


def setUpModule():
    enter_network_namespace(ALLOWED_IP, OTHER_IP)


class Access(Case):
    def start_on_all_addresses(self, keys):
        self.http, self.token_file = free_port(), self.folder / "token"
        self.token_file.write_text(TOKEN + "\r\n")
        return self.start(f"Bind=0.0.0.0\nHttpBind=0.0.0.0\nHttpPort={self.http}\nReportLevel=5\n"
                          + keys.format(token=self.token_file))

    def get(self, address, path="/api/status", **headers):
        return http_request((address, self.http), "GET", path, **headers)[0]

    def test_it_listens_only_on_loopback_by_default(self):
        self.start()
        with self.assertRaises(ConnectionRefusedError):
            socket.create_connection((ALLOWED_IP, self.port))

    def test_an_open_bind_works_with_a_warning(self):
        daemon = self.start_on_all_addresses("")
        daemon.connect((OTHER_IP, self.port)).hello()
        self.assertIn("open to anyone", daemon.output())

    def test_allow_admits_only_its_range_and_loopback(self):
        daemon = self.start_on_all_addresses("Allow=192.0.2.0/24")
        daemon.connect((ALLOWED_IP, self.port)).hello()
        self.assertIn("Allow=", daemon.connect((OTHER_IP, self.port)).reply())
        self.assertEqual([self.get(address) for address in ("127.0.0.1", ALLOWED_IP, OTHER_IP)], [200, 200, 403])
        self.assertNotIn("open to anyone", daemon.output())

    def test_a_remote_peer_needs_the_right_token(self):
        daemon = self.start_on_all_addresses("TokenFile={token}")
        peer = daemon.connect((OTHER_IP, self.port))
        for line in ("hello", "show x", "status", TOKEN, "auth " + TOKEN[:-1]):
            self.assertRegex(peer.ask(line), "^huh. (Access denied|Wrong token)")
        peer.do("auth " + TOKEN, "show in")
        guesser = daemon.connect((OTHER_IP, self.port))
        self.assertEqual([bool(guesser.ask("auth x")) for _ in range(4)], [True, True, True, False])
        self.assertEqual([self.get(OTHER_IP), self.get(OTHER_IP, "/"), self.get(OTHER_IP, Authorization="Bearer x"),
                          self.get(OTHER_IP, Authorization="Bearer " + TOKEN)], [401, 401, 401, 200])
        for options, code in (([], 1), (["--token-file", self.token_file], 0)):
            self.assertEqual(self.run_program(LCDCTL, "-a", f"{OTHER_IP}:{self.port}", *options, "hide").returncode, code)
        self.assertNotIn(TOKEN[:-1], daemon.output())

    @needs("chromium", "chromedriver")
    def test_the_page_asks_for_the_token(self):
        self.start_on_all_addresses("TokenFile={token}").tell("show private")
        browser = Browser(self, OTHER_IP)
        browser.open(f"http://{OTHER_IP}:{self.http}/", 800, 600)
        browser.await_text("#state", "Token needed")
        self.assertNotIn("private", browser.evaluate("document.body.innerText"))
        browser.type("#token", TOKEN + "\n")
        browser.await_text(".rows", "private")

    def reload(self, daemon):
        count = daemon.output().count("reloaded")
        daemon.process.send_signal(signal.SIGHUP)
        until(lambda: daemon.output().count("reloaded") > count, daemon.output)

    def open_readers(self, daemon, address, token=None):
        """Returns what a watcher and an event stream receive, as two files."""
        watcher, stream = daemon.connect((address, self.port)), daemon.connect((address, self.http))
        if token:
            watcher.do("auth " + token)
        self.assertIn("rows", watcher.ask("watch"))
        self.assertIn(" 200 ", stream.ask(f"GET /api/events?token={token} HTTP/1.1\r\nHost: localhost\r\n\r"))
        return [watcher.file, stream.file]

    def assert_only_some_read_on(self, daemon, kept, revoked):
        news = b"news %d" % daemon.output().count("reloaded")
        daemon.connect(self.folder / "socket").do(b"show " + news)
        for reader in kept:
            until(lambda: news in reader.readline())
        for reader in revoked:
            self.assertEqual([line for line in reader if news in line], [])

    def test_a_new_token_ends_the_access_that_the_old_one_gave(self):
        daemon = self.start_on_all_addresses("TokenFile={token}\nAllow=192.0.2.0/24\nSocket=socket")
        daemon.status()
        by_address, by_token = self.open_readers(daemon, ALLOWED_IP, TOKEN), self.open_readers(daemon, OTHER_IP, TOKEN)
        client = daemon.connect((OTHER_IP, self.port)).do("auth " + TOKEN).hello()
        self.reload(daemon)
        client.do("screen_add s", "screen_set s -priority hidden")
        self.assert_only_some_read_on(daemon, by_address + by_token, [])
        self.token_file.write_text("another")
        self.reload(daemon)
        self.assertRegex(client.ask("show too late"), "^huh. Access denied.*token")
        self.assertEqual((client.reply(), daemon.status()["screens"]), (None, []))
        self.assertNotIn("too late", daemon.ask("status"))
        self.assert_only_some_read_on(daemon, by_address + self.open_readers(daemon, OTHER_IP, "another"), by_token)

    def test_a_new_token_applies_to_a_kept_connection_and_to_an_upload_in_progress(self):
        daemon = self.start_on_all_addresses("TokenFile={token}")
        daemon.status()
        kept, upload = (http.client.HTTPConnection(OTHER_IP, self.http, TIMEOUT) for _ in range(2))
        for connection in (kept, upload):
            self.addCleanup(connection.close)
            connection.request("GET", "/api/status?token=" + TOKEN)
            self.assertIn(b"displays", connection.getresponse().read())
        upload.request("PUT", "/api/messages/a?token=" + TOKEN, b"too", {"Content-Length": 8})
        self.token_file.write_text("another")
        self.reload(daemon)
        upload.send(b" late")
        kept.request("GET", "/api/status?token=" + TOKEN)
        self.assertEqual((kept.getresponse().status, upload.getresponse().status, daemon.status()["messages"]), (401, 401, []))

    def test_narrower_rules_apply_to_open_connections(self):
        token, both = "TokenFile={token}\n", "Allow=192.0.2.0/24\nAllow=198.51.100.0/24\n"
        for before, after, kept, revoked in (
                ("", token, ["127.0.0.1"], [OTHER_IP]), (both, "Allow=192.0.2.0/24", [ALLOWED_IP], [OTHER_IP]),
                (token, "Allow=192.0.2.0/24", ["127.0.0.1"], [OTHER_IP, TOKEN]),
                (token + both, token, [OTHER_IP, TOKEN], [OTHER_IP]),
                (token, token + "TrustLoopback=no", ["127.0.0.1", TOKEN], ["127.0.0.1"])):
            daemon = self.start_on_all_addresses(f"Socket=socket\n#\n{before}\n#")
            daemon.status()
            readers = self.open_readers(daemon, *kept), self.open_readers(daemon, *revoked)
            head, _, tail = self.file.read_text().split("#")
            self.file.write_text(head + after.format(token=self.token_file) + tail)
            self.reload(daemon)
            self.assert_only_some_read_on(daemon, *readers)
            self.assertEqual(daemon.stop(), 0)

    def test_a_token_that_was_never_checked_does_not_count_later(self):
        daemon = self.start_on_all_addresses("Allow=198.51.100.0/24")
        peer = daemon.connect((OTHER_IP, self.port)).do("auth anything")
        self.file.write_text(self.file.read_text().replace("198.51.100", "192.0.2"))
        self.reload(daemon)
        self.assertIn("Allow=", peer.ask("status"))

    def test_a_reload_that_drops_the_rules_warns_as_a_start_does(self):
        daemon = self.start_on_all_addresses("Allow=192.0.2.0/24")
        daemon.status()
        self.file.write_text(self.file.read_text().replace("Allow=", "#"))
        daemon.process.send_signal(signal.SIGHUP)
        daemon.await_log(f"0.0.0.0:{self.port}, 0.0.0.0:{self.http} is open to anyone")

    def test_a_bind_address_that_is_added_later_is_served(self):
        late4, late6, self.http = "203.0.113.7", "2001:db8::7", free_port()
        daemon = self.start(f"Bind=127.0.0.1\nBind={late4}\nBind={late6}\nHttpBind={late4}\nHttpPort={self.http}")
        daemon.status()
        self.assertEqual(daemon.output().count("will be served once it does"), 3)
        for address in (late4, late6):
            add_loopback_address(address)
            daemon.connect((address, self.port)).hello()
        self.assertEqual(self.get(late4), 200)

    def test_a_forwarded_request_is_not_trusted_for_its_address(self):
        for keys, refusal in (("TokenFile={token}\nAllow=192.0.2.0/24", 401), ("Allow=192.0.2.0/24", 403), ("", 200)):
            daemon = self.start_on_all_addresses(keys)
            daemon.status()
            for header in ("Forwarded", "X-Forwarded-For", "x-forwarded-proto", "X-Real-IP", "Via", "CF-Connecting-IP"):
                for address in ("127.0.0.1", ALLOWED_IP):
                    self.assertEqual(self.get(address, **{header: ALLOWED_IP}), refusal, header)
            self.assertEqual(daemon.stop(), 0)

    def test_trust_loopback_can_be_turned_off(self):
        self.assert_refused(config(self.port, "TrustLoopback=no"), "TokenFile")
        daemon = self.start_on_all_addresses("TokenFile={token}\nTrustLoopback=no")
        self.assertIn("Access denied", daemon.ask("status"))
        self.assertEqual([self.get("127.0.0.1"), self.get("127.0.0.1", Authorization="Bearer " + TOKEN)], [401, 200])

    def test_a_valid_token_passes_the_host_check_and_every_refusal_is_logged(self):
        daemon = self.start_on_all_addresses("TokenFile={token}")
        daemon.status()
        token = dict(Authorization="Bearer " + TOKEN)
        self.assertEqual(self.get("127.0.0.1", Host="host.docker.internal", **token), 200)
        for path, headers, status, logged in (
                ("/metrics", dict(Host="nas.lan"), 403, "nas.lan"), ("/", {}, 401, "asks for the token"),
                ("/metrics", dict(Origin="http://other.example", **token), 403, "other.example"),
                ("/metrics?key=" + TOKEN, {}, 401, "must be Bearer"), ("/nothing", token, 404, "path is unknown"),
                ("/metrics", dict(Expect="much", **{"Content-Length": "1"}), 417, "417"),
                ("/metrics", {"X-Long": "x" * 20000}, 431, "limit 16 KiB"),
                ("/metrics", {"Content-Length": "x"}, 400, "400 Bad Request")):
            method = "POST" if "Content-Length" in headers else "GET"
            self.assertEqual(http_request((OTHER_IP, self.http), method, path, **headers)[0], status, logged)
            self.assertRegex(daemon.output(), f"from {OTHER_IP}:.*{logged}")
        self.assertNotIn(TOKEN, daemon.output())


main()
