"""Headless Chromium, through ChromeDriver's WebDriver protocol."""
import base64
import http.client
import json
import os
import shutil

from harness import free_port, until

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server"]
IS_IN_VIEW = """(element, box = element.getBoundingClientRect()) =>
    box.height > 0 && box.top >= 0 && box.bottom <= innerHeight && box.left >= 0 && box.right <= innerWidth &&
    element.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2))"""


class Browser:
    def __init__(self, case, address="127.0.0.1"):
        """Starts a browser that can reach only the given address. It is closed when the test case ends."""
        self.port, self.prefix = free_port(), ""
        case.spawn("chromedriver", f"--port={self.port}")
        until(self.is_up)
        flags = FLAGS + [f"--user-data-dir={case.folder}/profile", f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {address}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        options = {"goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags}}
        self.prefix = "/session/" + self.call("POST", "/session", capabilities={"alwaysMatch": options})["sessionId"]
        case.addCleanup(self.call, "DELETE", "")

    def is_up(self):
        try:
            return self.call("GET", "/status")["ready"]
        except ConnectionError:
            return False

    def call(self, method, path, **body):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(method, self.prefix + path, json.dumps(body) if method == "POST" else None)
            response = connection.getresponse()
            value = json.load(response)["value"]
        finally:
            connection.close()
        assert response.status == 200, value
        return value

    def devtools(self, command, **params):
        return self.call("POST", "/goog/cdp/execute", cmd=command, params=params)

    def resize(self, width, height):
        self.devtools("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=width < 600)

    def open(self, url, width, height):
        self.resize(width, height)
        self.call("POST", "/url", url=url)

    def evaluate(self, expression, *arguments):
        return self.call("POST", "/execute/sync", script="return " + expression, args=arguments)

    def await_true(self, condition):
        return until(condition, lambda: self.evaluate("document.body.innerText"))

    def texts(self, selector):
        return self.evaluate("[...document.querySelectorAll(arguments[0])].map(element => element.textContent)", selector)

    def await_text(self, selector, text):
        """Waits until the first element that matches has the text."""
        self.await_true(lambda: text in "".join(self.texts(selector)[:1]))

    def value(self, selector):
        return self.evaluate("document.querySelector(arguments[0]).value", selector)

    def style(self, selector, name):
        return self.evaluate("getComputedStyle(document.querySelector(arguments[0]))[arguments[1]]", selector, name)

    def box(self, selector):
        """Returns top, bottom, left, right, width and height, relative to the window."""
        return self.evaluate("document.querySelector(arguments[0]).getBoundingClientRect().toJSON()", selector)

    def is_in_view(self, selector):
        """Whether all of the element is in the window, and nothing covers its middle."""
        return self.evaluate(f"({IS_IN_VIEW})(document.querySelector(arguments[0]))", selector)

    def scroll_to(self, selector, block="center"):
        self.evaluate("document.querySelector(arguments[0]).scrollIntoView({block: arguments[1]})", selector, block)

    def point(self, selector, *steps, device="touch"):
        """Puts a finger or the mouse where the element is now. A step is "down", "up" or a pause in seconds."""
        box = self.box(selector)
        move = dict(type="pointerMove", x=int(box["x"] + box["width"] / 2), y=int(box["y"] + box["height"] / 2), duration=0)
        actions = [dict(type="pointer" + step.title(), button=0) if isinstance(step, str)
                   else dict(type="pause", duration=int(1000 * step)) for step in steps]
        self.call("POST", "/actions", actions=[
            dict(type="pointer", id=device, parameters={"pointerType": device}, actions=[move, *actions])])

    def let_go(self):
        """Releases a mouse button that point() has left down."""
        self.call("DELETE", "/actions")

    def element(self, selector):
        return "/element/" + next(iter(self.call("POST", "/element", using="css selector", value=selector).values()))

    def click(self, selector):
        self.call("POST", self.element(selector) + "/click")

    def type(self, selector, text):
        self.call("POST", self.element(selector) + "/value", text=text)

    def replace(self, selector, text):
        self.call("POST", self.element(selector) + "/clear")
        self.type(selector, text)

    def screenshot(self):
        return base64.b64decode(self.call("GET", "/screenshot"))
