"""The live view in a real browser, when the daemon cannot be reached or refuses it."""
import contextlib
import json
import re
import signal
import socket
import threading

import png_file
from harness import TIMEOUT, main, needs, until
from page_case import EMERGENCY, WARNINGS, PageCase

# The browser tells the page of its return some time after WebDriver has switched to it.
NOTE_STAMP_ON_RETURN = """document.addEventListener('visibilitychange', () => {
    if (!document.hidden) window.stamps = [document.querySelector('.stamp').textContent];
})"""

CANVAS_PIXELS = """(canvas => {
    const bytes = new DataView(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    return Array.from({length: bytes.byteLength / 4}, (_, i) => bytes.getUint32(4 * i) >>> 8);
})(document.querySelector('canvas'))"""


class Relay:
    """Passes TCP on to a port on loopback. A connection that has lost bytes stays open and silent, as behind a NAT.

    While `is_running` is clear, it accepts connections and keeps their bytes for later, as a frozen daemon's kernel does.
    SIGSTOP would not serve, because a SIGCONT from outside the test, such as that of a shell's `fg`, undoes it.
    """

    def __init__(self, case, target):
        self.target, self.is_dropping, self.sockets = target, False, []
        self.edit, self.stream_count = lambda data: data, 0
        self.is_running = threading.Event()
        self.is_running.set()
        self.server = socket.create_server(("127.0.0.1", 0))
        self.port = self.server.getsockname()[1]
        threading.Thread(target=self.accept, daemon=True).start()
        case.addCleanup(self.close)

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                pair = self.server.accept()[0], socket.create_connection(("127.0.0.1", self.target))
                self.sockets += pair
                is_dead = threading.Event()
                for ends in (pair, pair[::-1]):
                    threading.Thread(target=self.copy, args=(*ends, is_dead), daemon=True).start()

    def copy(self, source, sink, is_dead):
        with contextlib.suppress(OSError):
            while data := source.recv(65536):
                self.stream_count += data.startswith(b"GET /api/events")
                self.is_running.wait()
                if self.is_dropping:
                    is_dead.set()
                if not is_dead.is_set():
                    sink.sendall(self.edit(data))
            if not (self.is_dropping or is_dead.is_set()):
                sink.shutdown(socket.SHUT_WR)

    def close(self):
        self.is_running.set()
        for end in (self.server, *self.sockets):
            with end, contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)


@needs("chromium", "chromedriver")
class Outages(PageCase):
    def serve_two_panels(self):
        return self.serve("Driver=oled", rest="[oled]\nController=ssd1306\nConnectionType=sim")

    def assert_stale(self, name):
        """The wait is the harness's 20 s, which is also the time that the page has to notice."""
        browser = self.browser
        browser.await_text("#state", "Not live")
        self.assertEqual(browser.texts(".stamp"), ["Not live"] * 2)
        for width in self.each_width():
            browser.scroll_to("#history", "end")
            self.assertTrue(browser.is_in_view("#state") and browser.is_in_view("#state-reason"), width)
            for panel in (".display:first-child", ".display:last-child"):
                browser.scroll_to(panel)
                self.assertTrue(browser.is_in_view(panel + " .stamp"), width)
                self.assertEqual(browser.style(panel + " canvas", "filter"), "grayscale(1)")
            browser.evaluate("scrollTo(0, 0)")
            self.save_picture(name)

    def assert_recovers(self, daemon):
        daemon.connect().do("hide -all", "show Back again")
        self.browser.await_text(".rows", "Back again")
        self.browser.await_text("#state", "Live")
        self.assertEqual((self.browser.texts(".stamp"), self.browser.style("canvas", "filter")), (["", ""], "none"))

    def test_a_stopped_daemon_and_the_actions_that_then_fail(self):
        daemon = self.serve_two_panels()
        daemon.connect().do(*WARNINGS, EMERGENCY)
        browser = self.open()
        daemon.stop()
        self.assert_stale("stopped")
        for _ in self.each_width():
            for control, edge in (("[aria-label='Acknowledge w3']", "start"), ("[data-key=Enter]", "end")):
                browser.scroll_to(control, edge)
                browser.click(control)
                self.assert_error_at(control, "does not answer")
            self.save_picture("key-error")
        browser.click(".light option:last-child")
        self.assert_error_at(".light select", "does not answer")
        self.assertEqual(browser.value(".light select"), "auto")
        self.assert_recovers(self.serve_two_panels())
        self.await_no_error()

    def test_a_frozen_daemon(self):
        daemon = self.serve_two_panels()
        daemon.tell(EMERGENCY)
        relay = Relay(self, self.http)
        browser = self.open(port=relay.port)
        relay.is_running.clear()
        self.assert_stale("frozen")
        browser.click(".light option:last-child")
        self.assert_error_at(".light select", "may still do this later")
        self.assertEqual(browser.value(".light select"), "auto")
        relay.is_running.set()
        self.assert_recovers(daemon)

    def test_traffic_that_is_dropped_for_a_while(self):
        daemon = self.serve_two_panels()
        daemon.tell("show Backup done")
        relay = Relay(self, self.http)
        self.open(port=relay.port)
        relay.is_dropping = True
        daemon.tell(EMERGENCY)
        self.assert_stale("dropped")
        relay.is_dropping = False
        self.browser.await_text(".alert", "Water in the cellar")
        self.assert_recovers(daemon)

    def test_pixels_follow_the_panel_with_a_token_and_are_stamped_while_they_cannot_be_fetched(self):
        (self.folder / "token").write_text("word\n")
        daemon = self.serve(f"TokenFile={self.folder}/token\nTrustLoopback=no",
                            "Controller=framebuffer\nConnectionType=sim\nSize=96x64")
        peer, relay = daemon.connect().do("auth word"), Relay(self, self.http)
        browser = self.open(port=relay.port, state="Token needed")
        browser.type("#token", "word")
        browser.click("#login button")

        def await_picture(text):
            until(lambda: text in peer.ask("snapshot"))
            browser.await_true(lambda: browser.texts(".stamp") == [""] and browser.evaluate(CANVAS_PIXELS) == sum(
                png_file.decode(bytes.fromhex(json.loads(peer.ask("screenshot"))["png"])), []))

        for number in range(20):
            peer.do(f"show {number}th")
        await_picture("19th")
        relay.edit = lambda data: data.replace(b"GET /api/screenshot", b"GET /api/screenshut")
        peer.do("show -severity critical Down")
        browser.await_text(".stamp", "Not live")
        relay.edit = lambda data: data
        await_picture("Down")
        self.save_picture("pixels")

    def test_events_that_are_old_when_they_arrive_end_the_stream(self):
        daemon, relay = self.serve(), Relay(self, self.http)
        browser = self.open(port=relay.port)
        count = relay.stream_count
        relay.edit = lambda data: re.sub(rb'(?<="time":)\d+', lambda time: b"%d" % (int(time[0]) - 60), data)
        daemon.tell("show Late")
        until(lambda: relay.stream_count > count)
        browser.await_text("#messages", "Late")
        count = relay.stream_count
        # This is how the page finds the clocks after the device has slept.
        browser.evaluate("void (now => Date.now = () => now() + 60000)(Date.now)")
        until(lambda: relay.stream_count > count)

    def test_a_page_that_was_hidden_is_stale_until_the_daemon_answers(self):
        self.serve()
        relay = Relay(self, self.http)
        browser = self.open(port=relay.port)
        browser.evaluate(NOTE_STAMP_ON_RETURN)
        first = browser.call("GET", "/window")
        browser.call("POST", "/window", handle=browser.call("POST", "/window/new", type="tab")["handle"])
        relay.is_running.clear()
        browser.call("POST", "/window", handle=first)
        self.assertEqual(browser.await_true(lambda: browser.evaluate("window.stamps")), ["Not live"])
        self.assertEqual(browser.texts(".stamp"), ["Not live"])
        relay.is_running.set()
        browser.await_text("#state", "Live")

    def test_one_view_too_many_is_told_why(self):
        self.serve()
        streams = [self.enterContext(socket.create_connection(("127.0.0.1", self.http), TIMEOUT)) for _ in range(64)]
        for stream in streams:
            stream.sendall(b"GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
            self.assertIn(b" 200 ", stream.recv(100))
        browser = self.open(320, state="Not live")
        self.assertRegex(browser.texts("#state-reason")[0], "live views.*64")
        self.assertTrue(browser.is_in_view("#state-reason"))
        self.save_picture("too-many")
        streams[0].close()
        browser.await_text("#state", "Live")


@needs("chromium", "chromedriver")
class Token(PageCase):
    def assert_only_the_login_shows(self):
        self.assertEqual(self.browser.evaluate(
            "[...document.querySelectorAll('input, button, canvas')].filter(e => e.checkVisibility()).length"), 2)
        self.assertIsNone(re.search("private|hd44780", self.browser.evaluate("document.querySelector('main').outerHTML")))

    def test_wrong_right_and_changed_tokens(self):
        (token := self.folder / "token").write_text("пароль–1\n", encoding="utf-8")
        daemon = self.serve(f"TokenFile={token}\nTrustLoopback=no")
        daemon.connect().do("auth пароль–1", "show -severity critical private")
        browser = self.open(320, state="Token needed")
        self.assert_only_the_login_shows()
        for wrong in ("a–b", "пароль", "x" * 20000):
            browser.evaluate("document.querySelector('#token').value = arguments[0]", wrong)
            browser.click("#login button")
            self.assert_error_at("#token", "Wrong token")
        browser.replace("#token", "wrong\n")
        self.assert_error_at("#token", "Wrong token")
        self.save_picture("wrong-token")
        self.open(320, state="Token needed")
        browser.type("#token", "пароль–1\n")
        browser.await_text(".rows", "private")
        self.open(320)
        browser.await_text("#history", "private")

        token.write_text("another\n")
        daemon.process.send_signal(signal.SIGHUP)
        self.assert_error_at("#token", "has changed")
        self.assert_only_the_login_shows()
        self.assertEqual(browser.evaluate("sessionStorage.length"), 0)
        browser.type("#token", "another\n")
        browser.await_text(".alert", "private")


main()
