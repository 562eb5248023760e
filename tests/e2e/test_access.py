"""Peers off loopback, in a network namespace that these tests make for themselves."""
import http.client
import signal
import socket

from browser import Browser
from harness import LCDCTL, Case, become_a_host, free_port, main, needs, until

FRIEND, STRANGER, TOKEN = "192.0.2.1", "198.51.100.1", "s3cret-word"


def setUpModule():
    become_a_host(FRIEND, STRANGER)


class Access(Case):
    def start_open(self, keys):
        self.http, self.token_file = free_port(), self.folder / "token"
        self.token_file.write_text(TOKEN + "\r\n")
        return self.start(f"Bind=0.0.0.0\nHttpBind=0.0.0.0\nHttpPort={self.http}\nReportLevel=5\n"
                          + keys.format(token=self.token_file))

    def get(self, address, path="/api/status", **headers):
        connection = http.client.HTTPConnection(address, self.http)
        self.addCleanup(connection.close)
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status

    def test_loopback_only_by_default(self):
        self.start()
        with self.assertRaises(ConnectionRefusedError):
            socket.create_connection((FRIEND, self.port))

    def test_an_open_bind_works_with_a_warning(self):
        daemon = self.start_open("")
        daemon.connect((STRANGER, self.port)).hello()
        self.assertIn("open to anyone", daemon.output())

    def test_allow(self):
        daemon = self.start_open("Allow=192.0.2.0/24")
        daemon.connect((FRIEND, self.port)).hello()
        self.assertIn("Allow=", daemon.connect((STRANGER, self.port)).reply())
        self.assertEqual([self.get(address) for address in ("127.0.0.1", FRIEND, STRANGER)], [200, 200, 403])
        self.assertNotIn("open to anyone", daemon.output())

    def test_token(self):
        daemon = self.start_open("TokenFile={token}")
        peer = daemon.connect((STRANGER, self.port))
        for line in ("hello", "show x", "status", TOKEN, "auth " + TOKEN[:-1]):
            self.assertRegex(peer.ask(line), "^huh. (Access denied|Wrong token)")
        peer.do("auth " + TOKEN, "show in")
        guesser = daemon.connect((STRANGER, self.port))
        self.assertEqual([bool(guesser.ask("auth x")) for _ in range(4)], [True, True, True, False])
        self.assertEqual([self.get(STRANGER), self.get(STRANGER, "/"), self.get(STRANGER, Authorization="Bearer x"),
                          self.get(STRANGER, Authorization="Bearer " + TOKEN)], [401, 401, 401, 200])
        for options, code in (([], 1), (["--token-file", self.token_file], 0)):
            self.assertEqual(self.run_program(LCDCTL, "-a", f"{STRANGER}:{self.port}", *options, "hide").returncode, code)
        self.assertNotIn(TOKEN[:-1], daemon.output())

    @needs("chromium", "chromedriver")
    def test_the_page_asks_for_the_token(self):
        self.start_open("TokenFile={token}").tell("show private")
        browser = Browser(self, STRANGER)
        browser.open(f"http://{STRANGER}:{self.http}/", 800, 600)
        browser.await_text("#state", "Token needed")
        self.assertNotIn("private", browser.evaluate("document.body.innerText"))
        browser.type("#token", TOKEN + "\n")
        browser.await_text(".rows", "private")

    def test_a_reload_reads_the_token_again(self):
        daemon = self.start_open("TokenFile={token}")
        daemon.status()
        self.token_file.write_text("another")
        daemon.process.send_signal(signal.SIGHUP)
        until(lambda: daemon.connect((STRANGER, self.port)).ask("auth another") == "success")


main()
