"""The servers that the pages file reads: the real Mosquitto and Prometheus, and stand-ins for the rest."""
import contextlib
import http.server
import json
import socket
import ssl
import struct
import subprocess
import threading
import unittest

from harness import BUILD, LCDCTL, Case, enter_network_namespace, free_port, http_request, until

needs_libraries = unittest.skipUnless(all(f"#define HAVE_{name}" in (BUILD / "autoconf.h").read_text()
                                          for name in ("CURL", "MOSQUITTO")), "built without libcurl or libmosquitto")


class Web(http.server.ThreadingHTTPServer):
    """Serves `routes`, which maps a path to a body, to something to send as JSON, or to a function of the request."""
    request_queue_size = 512

    class Request(http.server.BaseHTTPRequestHandler):
        protocol_version, disable_nagle_algorithm = "HTTP/1.1", True

        def answer(self, body, status=200, **headers):
            body = body if isinstance(body, bytes) else json.dumps(body).encode()
            self.send_response(status)
            for name, value in {"Content-Length": len(body), **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

        def do_GET(self):
            self.server.requests.append((self.path, self.headers))
            route = self.server.routes.get(self.path, lambda request: request.answer(b"404: Not Found", 404))
            route(self) if callable(route) else self.answer(route)

        def log_message(self, *_):
            pass

    def __init__(self, routes, address=("127.0.0.1", 0), certificate=None):
        super().__init__(address, self.Request)
        self.routes, self.requests, self.connections, self.closing = routes, [], [], threading.Event()
        self.url = f"{'https' if certificate else 'http'}://{address[0]}:{self.server_port}"
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate, certificate.with_suffix(".key"))
            self.socket = context.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def server_bind(self):
        """The standard one looks up the address's name."""
        http.server.socketserver.TCPServer.server_bind(self)
        self.server_port = self.server_address[1]

    def verify_request(self, connection, _):
        self.connections.append(connection)
        return True

    def handle_error(self, *_):
        """The client hangs up on a reply that it refuses."""

    def stop(self):
        self.closing.set()
        self.shutdown()
        self.server_close()
        for connection in self.connections:
            with contextlib.suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)


def home_assistant(token, states):
    """Returns routes that answer as its REST API's documentation says. `states` maps an entity to (state, attributes)."""
    def answer(request):
        entity = request.path.removeprefix("/api/states/")
        if request.headers["Authorization"] != f"Bearer {token}":
            request.answer(b"401: Unauthorized", 401)
        else:
            request.answer({"entity_id": entity, "state": states[entity][0], "attributes": states[entity][1],
                            "last_changed": "2026-05-30T21:43:32.418320+00:00"})
    return {f"/api/states/{entity}": answer for entity in states}


class NameServer(threading.Thread):
    """On port 53 of loopback. While `is_up`, every name is 127.0.0.1; otherwise it never answers."""

    def __init__(self, connection):
        super().__init__(daemon=True)
        self.socket, self.is_up = connection, False
        self.socket.bind(("127.0.0.1", 53))
        self.start()

    def run(self):
        with contextlib.suppress(OSError):
            while (received := self.socket.recvfrom(512))[0]:
                query, peer = received
                is_for_ipv4 = query.endswith(b"\0\1\0\1")
                record = b"\xc0\x0c" + struct.pack("!HHIH", 1, 1, 0, 4) + socket.inet_aton("127.0.0.1")
                if self.is_up:
                    self.socket.sendto(query[:2] + struct.pack("!5H", 0x8180, 1, is_for_ipv4, 0, 0) + query[12:]
                                       + record * is_for_ipv4, peer)


def is_listening(port):
    with socket.socket() as probe:
        return not probe.connect_ex(("127.0.0.1", port))


class SourcesCase(Case):
    """Runs in a network namespace of its own, so that only the servers that it starts can be reached."""

    @classmethod
    def setUpClass(cls):
        enter_network_namespace()

    def setUp(self):
        super().setUp()
        self.pages = self.folder / "pages.conf"
        self.environment["no_proxy"] = "*"

    def web(self, routes, **options):
        server = Web(routes, **options)
        self.addCleanup(server.stop)
        return server

    def certificate(self, name, address="127.0.0.1"):
        """Returns the path of one that is its own authority. Its key is beside it."""
        path = self.folder / f"{name}.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes",
                        "-subj", f"/CN={name}", "-addext", f"subjectAltName=IP:{address}", "-out", path,
                        "-keyout", path.with_suffix(".key")], check=True, capture_output=True)
        return path

    def mosquitto(self, port, login=None, certificate=None):
        lines = ["user root", f"listener {port} 127.0.0.1", f"allow_anonymous {'false' if login else 'true'}"]
        if login:
            subprocess.run(["mosquitto_passwd", "-b", "-c", self.folder / "passwords", *login], check=True)
            lines.append(f"password_file {self.folder}/passwords")
        if certificate:
            lines += [f"certfile {certificate}", f"keyfile {certificate.with_suffix('.key')}"]
        (path := self.folder / f"mosquitto-{port}.conf").write_text("\n".join(lines) + "\n")
        broker = self.spawn("mosquitto", "-c", path)
        until(lambda: is_listening(port))
        return broker

    def publish(self, port, topic, payload, *flags):
        """Returns once the broker has the message."""
        result = self.run_program("mosquitto_pub", "-h", "127.0.0.1", "-p", port, "-q", 1, "-t", topic,
                                  "-s" if payload else "-n", *flags, input=payload)
        self.assertEqual(result.returncode, 0, result.stderr)

    def prometheus(self, history=""):
        """Returns its URL. `history` is what it has scraped so far, as OpenMetrics."""
        port, data = free_port(), self.folder / "data"
        if history:
            (path := self.folder / "history").write_text(history + "# EOF\n")
            subprocess.run(["promtool", "tsdb", "create-blocks-from", "openmetrics", path, data], check=True, capture_output=True)
        (path := self.folder / "prometheus.yml").touch()
        self.spawn("prometheus", f"--config.file={path}", f"--storage.tsdb.path={data}", f"--web.listen-address=127.0.0.1:{port}")
        until(lambda: is_listening(port) and http_request(("127.0.0.1", port), path="/-/ready")[0] == 200)
        return f"http://127.0.0.1:{port}"

    def once(self, text, *arguments):
        """Returns the exit status, {label: text}, and {label: reason}."""
        self.pages.write_bytes(text if isinstance(text, bytes) else text.encode())
        result = self.run_program(LCDCTL, "sysinfo", "--once", "--pages", self.pages, *arguments)
        self.assertIn(result.returncode, (0, 1), result.stderr)
        return result.returncode, dict(line.split("=", 1) for line in result.stdout.splitlines()), self.reasons(result.stderr)

    def reasons(self, log):
        """Requires that each line is about a value, and no value has two."""
        lines = [line.split(": ", 3) for line in log.splitlines()]
        self.assertEqual([len(line) for line in lines], [4] * len(lines), log)
        self.assertEqual(len({line[2] for line in lines}), len(lines), log)
        return {label: reason for _, _, label, reason in lines}

    def assert_reasons(self, reasons, expected):
        self.assertEqual(set(reasons), set(expected), reasons)
        for label, words in expected.items():
            self.assertIn(words, reasons[label], label)

    def show(self, text, *arguments, wrapper=()):
        """Starts lcdctl sysinfo on this file. Returns it as a Daemon, for its log."""
        self.pages.write_text(text)
        client = self.launch(*wrapper, LCDCTL, "sysinfo", "-a", self.port, "--pages", self.pages, *arguments)
        self.addCleanup(client.stop)
        return client

    def await_values(self, daemon, expected, member="text"):
        def found():
            return {value["label"]: value[member] for page in daemon.status()["pages"] for value in page["values"]}
        until(lambda: expected.items() <= found().items(), lambda: f"{found()}, and not {expected}")
