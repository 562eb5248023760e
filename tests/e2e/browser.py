"""Headless Chromium, through ChromeDriver's WebDriver protocol."""
import base64
import http.client
import json
import os
import shutil

from harness import free_port, until

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server"]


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

    def open(self, url, width, height):
        self.call("POST", "/goog/cdp/execute", cmd="Emulation.setDeviceMetricsOverride",
                  params=dict(width=width, height=height, deviceScaleFactor=1, mobile=width < 600))
        self.call("POST", "/url", url=url)

    def evaluate(self, expression):
        return self.call("POST", "/execute/sync", script="return " + expression, args=[])

    def await_text(self, selector, text):
        until(lambda: text in (self.evaluate(f"document.querySelector('{selector}')?.textContent") or ""),
              lambda: self.evaluate("document.body.innerText"))

    def element(self, selector):
        return "/element/" + next(iter(self.call("POST", "/element", using="css selector", value=selector).values()))

    def click(self, selector):
        self.call("POST", self.element(selector) + "/click")

    def type(self, selector, text):
        self.call("POST", self.element(selector) + "/value", text=text)

    def screenshot(self):
        return base64.b64decode(self.call("GET", "/screenshot"))
