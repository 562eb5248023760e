"""The manual's recipe for nginx, with the real nginx."""
import http.client
import socket

from harness import TIMEOUT, SOURCE, Case, free_port, http_request, main, needs, until

TOKEN = {"Authorization": "Bearer word"}
BROWSER = {"Host": "panel.example", "Origin": "https://panel.example"}


@needs("nginx")
class Nginx(Case):
    def start_both(self, edit=lambda recipe: recipe):
        (self.folder / "token").write_text("word\n")
        port, self.proxy = free_port(), ("127.0.0.1", free_port())
        daemon = self.start(f"HttpPort={port}\nHttpHost=panel.example\nTokenFile={self.folder}/token")
        daemon.status()
        recipe = (SOURCE / "docs/http.md").read_text().split("```nginx\n")[1].split("```")[0]
        folders = "".join(f"{kind}_temp_path {self.folder}/{kind};"
                          for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        (settings := self.folder / "nginx.conf").write_text(
            f"daemon off; master_process off; pid {self.folder}/pid; events {{}} http {{ access_log off; {folders}"
            f"server {{ listen 127.0.0.1:{self.proxy[1]}; {edit(recipe.replace('13680', str(port)))} }} }}")
        self.spawn("nginx", "-e", "stderr", "-c", settings)
        until(lambda: self.enterContext(socket.socket()).connect_ex(self.proxy) == 0)
        return daemon

    def test_visitors_need_the_token_and_the_page_works_with_it(self):
        daemon = self.start_both()
        self.assertEqual(http_request(self.proxy, "PUT", "/lcd/api/messages/a", "no", **BROWSER)[0], 401)
        self.assertIn("<title>", http_request(self.proxy, "GET", "/lcd/", Host="panel.example")[1])
        connection = http.client.HTTPConnection(*self.proxy, timeout=TIMEOUT)
        self.addCleanup(connection.close)
        connection.request("GET", "/lcd/api/events", headers={"Host": "panel.example", **TOKEN})
        stream = self.enterContext(connection.getresponse())
        self.assertEqual(http_request(self.proxy, "PUT", "/lcd/api/messages/a", "through", **BROWSER, **TOKEN)[0], 200)
        until(lambda: b'"rows":["through' in stream.readline())
        self.assertEqual(len(daemon.status()["messages"]), 1)

    def test_a_storms_webhook_gets_through(self):
        self.start_both()
        self.assertEqual(http_request(self.proxy, "POST", "/lcd/api/notify", "x " * 2000000, **TOKEN)[0], 200)

    def test_http_host_is_accepted_as_origin_when_the_proxy_replaces_the_host(self):
        self.start_both(lambda recipe: recipe.replace("proxy_set_header Host", "#"))
        for origin, status in (("https://panel.example", 200), ("http://panel.example:8080", 200),
                               ("https://panel.example.other.example", 403)):
            self.assertEqual(http_request(self.proxy, "PUT", "/lcd/api/messages/a", "x", Origin=origin, **TOKEN)[0], status)


main()
