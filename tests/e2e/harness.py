"""Starts the built binaries, and talks to them over real sockets."""
import contextlib
import ctypes
import http.client
import json
import os
import re
import resource
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LCDMUX_BUILD", SOURCE)).resolve()
LCDMUXD, LCDCTL = BUILD / "daemon/lcdmuxd", BUILD / "client/lcdctl"
SANITIZED = bool(re.search("^CFLAGS = .*-fsanitize", (BUILD / "Makefile").read_text(), re.M))
EVENTS = ("listen ", "ignore ", "key ", "menuevent ")
SIM = "ConnectionType=sim\nSize=20x4"
TIMEOUT = 20  # seconds; only a failing test waits this long
CLONE_NEWUSER, CLONE_NEWNET = 0x10000000, 0x40000000
os.environ["PATH"] += ":/usr/sbin"


def needs(*programs):
    missing = [program for program in programs if not shutil.which(program)]
    return unittest.skipIf(missing, f"{missing} not installed")


def needs_python_modules(*modules):
    """For tests that run Debian's own Python, which has the modules of its packages."""
    missing = subprocess.run(["/usr/bin/env", "/usr/bin/python3", "-c", "import " + ", ".join(modules)], capture_output=True)
    return unittest.skipIf(missing.returncode, f"{modules} not installed")


def has_systemd():
    return "#define HAVE_SYSTEMD" in (BUILD / "autoconf.h").read_text()


def until(condition, describe=lambda: "it never happened"):
    """Polls condition() and returns its first true result. Fails with describe() after TIMEOUT."""
    deadline = time.monotonic() + TIMEOUT
    while not (result := condition()):
        assert time.monotonic() < deadline, describe()
        time.sleep(0.005)
    return result


def free_port():
    """Returns an unused port. A socket is left in TIME_WAIT on it, so that the kernel assigns it to nobody else."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        with socket.create_connection(server.getsockname()):
            server.accept()[0].close()
        return server.getsockname()[1]


def raise_open_file_limit():
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 16384), hard))


def http_bytes(address, method, path, body=None, **headers):
    """Returns the status and the body."""
    with contextlib.closing(http.client.HTTPConnection(*address, timeout=TIMEOUT)) as connection:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        return response.status, response.read()


def http_request(address, method="GET", path="/api/status", body=None, **headers):
    """Returns the status and the body as text."""
    status, answer = http_bytes(address, method, path, body, **headers)
    return status, answer.decode()


def config(port, server="", display=SIM, rest=""):
    """Returns the text of a config file. The first value of a key wins, so the caller's lines go before the defaults."""
    server_screen = "" if "ServerScreen" in server else "ServerScreen=blank\n"
    return (f"[server]\nDriver=hd44780\n{server}\n[server]\nPort={port}\nUser=root\n"
            f"{server_screen}Heartbeat=off\n"
            "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n"
            f"[hd44780]\n{display}\n{rest}\n")


class Peer:
    """A connection in the text protocol. Event lines, such as `listen`, are collected in `events`."""

    def __init__(self, address):
        if isinstance(address, Path):
            self.socket = socket.socket(socket.AF_UNIX)
            self.socket.connect(str(address))
        else:
            self.socket = socket.create_connection(address)
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket.settimeout(TIMEOUT)
        self.file, self.events = self.socket.makefile("rb"), []

    def close(self):
        self.file.close()
        self.socket.close()

    def send(self, line):
        self.socket.sendall((line if isinstance(line, bytes) else line.encode()) + b"\n")

    def reply(self):
        """Returns the next line that is not an event, or None once the daemon has closed the connection."""
        while line := self.file.readline().decode(errors="replace"):
            if not line.startswith(EVENTS):
                return line[:-1]
            self.events.append(line[:-1])

    def ask(self, line):
        self.send(line)
        return self.reply()

    def do(self, *lines):
        """Sends each line, and requires the reply `success`."""
        for line in lines:
            assert (answer := self.ask(line)) == "success", f"{line!r} got {answer!r}"
        return self

    def hello(self):
        assert (greeting := self.ask("hello")).startswith("connect"), greeting
        return self

    def show(self, *rows):
        """Says hello, and adds a screen `s` with a string r1, r2 and so on for each row."""
        self.hello().do("screen_add s", "screen_set s -priority foreground")
        for y, row in enumerate(rows, 1):
            self.do(f"widget_add s r{y} string", f"widget_set s r{y} 1 {y} {{{row}}}")
        return self

    def await_event(self, event, count=1):
        until(lambda: self.ask("noop") and self.events.count(event) >= count, lambda: self.events)


class Daemon:
    """A running daemon. It owns the peers that connect() returns, and stop() closes them."""

    def __init__(self, command, port, log, **options):
        self.port, self.log, self.peers = port, log, []
        with open(log, "w") as errors:
            options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": errors, "cwd": log.parent,
                       **options}
            self.process = subprocess.Popen(list(map(str, command)), **options)

    def output(self):
        return self.log.read_text(errors="replace")

    def await_log(self, text):
        until(lambda: text in self.output(), self.output)

    def await_port(self):
        """Waits until the port is listening. It does not connect, because that would remove the Hello rows."""
        def listening():
            assert self.process.poll() is None, self.output()
            return re.search(f":{self.port:04X} 0+:0000 0A", Path("/proc/net/tcp").read_text())
        until(listening)
        return self

    def connect(self, address=None):
        self.peers.append(Peer(address or ("127.0.0.1", self.port)))
        return self.peers[-1]

    def ask(self, line):
        """Sends one line on a connection of its own, and returns the reply."""
        peer = Peer(("127.0.0.1", self.port))
        try:
            return peer.ask(line)
        finally:
            peer.close()

    def tell(self, line):
        """Like ask(), but requires the reply `success`."""
        assert (answer := self.ask(line)) == "success", answer

    def status(self):
        return json.loads(self.ask("status"))

    def bus_errors(self):
        return self.status()["displays"][0]["errors"]

    def await_bus_errors(self, total):
        until(lambda: self.bus_errors() >= total)

    def rows(self, options=""):
        return json.loads(self.ask("snapshot " + options))["rows"]

    def await_text(self, text, options=""):
        until(lambda: text in "\n".join(self.rows(options)), lambda: f"{text!r} not in {self.rows(options)}")

    def process_status(self, field):
        return re.search(rf"{field}:\s*(\S+)", Path(f"/proc/{self.process.pid}/status").read_text())[1]

    def memory_kb(self, field="RssAnon"):
        return int(self.process_status(field))

    def await_sleep(self):
        """Waits until the main thread sleeps. A busy loop never does, however little CPU a loaded machine gives it."""
        until(lambda: self.process_status("State") == "S", lambda: "it spins")

    def usage(self):
        """Returns (nanoseconds of CPU, wake-ups), summed over all threads."""
        threads = [p.read_text().split() for p in Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")]
        return sum(int(t[0]) for t in threads), sum(int(t[2]) for t in threads)

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        try:
            return self.process.wait(TIMEOUT)
        finally:
            self.process.kill()
            for peer in self.peers:
                peer.close()


class Case(unittest.TestCase):
    """Each daemon that a test starts must exit with status 0, which also catches a sanitizer's report."""

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="lcdmux-"))
        self.addCleanup(shutil.rmtree, self.folder)
        self.file, self.port, self.started = self.folder / "test.conf", free_port(), 0
        self.environment = {name: value for name, value in os.environ.items() if name != "RUNTIME_DIRECTORY"}

    def launch(self, *command, **options):
        self.started += 1
        daemon = Daemon(command, self.port, self.folder / f"{self.started}.log", env=self.environment, **options)

        def stop_if_running():
            if daemon.process.returncode is None:
                self.assertEqual(daemon.stop(), 0, daemon.output())

        self.addCleanup(stop_if_running)
        return daemon

    def start(self, server="", display=SIM, rest="", **options):
        self.file.write_text(config(self.port, server, display, rest))
        return self.launch(LCDMUXD, "-f", "-c", self.file, **options).await_port()

    def run_program(self, *command, **options):
        options = {"input": "", "env": self.environment, "cwd": self.folder, **options}
        return subprocess.run(list(map(str, command)), capture_output=True, timeout=3 * TIMEOUT, errors="replace",
                              **options)

    def spawn(self, *command, **options):
        """Starts another program in the background. It is terminated after the test."""
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "env": self.environment, **options}
        process = self.enterContext(subprocess.Popen(list(map(str, command)), **options))
        self.addCleanup(process.terminate)
        return process

    def assert_sandboxed(self, unit):
        """Checks that systemd knows every key of the unit, and gives it an exposure of 2.0 or less."""
        result = self.run_program("systemd-analyze", "security", "--offline=true", "--threshold=20", BUILD / "systemd" / unit)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertNotIn("Unknown", result.stderr)

    def assert_refused(self, text, *words, **options):
        """Checks that the daemon exits with status 1 on this config, with each of the words in its error."""
        self.file.write_text(text)
        result = self.run_program(LCDMUXD, "-f", "-c", self.file, **options)
        self.assertEqual(result.returncode, 1, result.stderr)
        for word in words:
            self.assertIn(word, result.stderr)


def add_loopback_address(address):
    """Returns once the address can be reached. For IPv6, the kernel adds the local route only after `ip` has returned."""
    family = "-6" if ":" in address else "-4"
    subprocess.run(["ip", "address", "add", address, "dev", "lo"], check=True)
    until(lambda: subprocess.check_output(["ip", family, "route", "show", "table", "local", address]))


def enter_network_namespace(*addresses):
    """Moves this process into a network namespace of its own, with these addresses on its loopback."""
    user, group = os.geteuid(), os.getegid()
    flags = CLONE_NEWNET
    if user:
        flags |= CLONE_NEWUSER
    if not shutil.which("ip") or ctypes.CDLL(None).unshare(flags):
        raise unittest.SkipTest("cannot make a network namespace")
    if user:
        for name, text in (("setgroups", "deny"), ("uid_map", f"0 {user} 1"), ("gid_map", f"0 {group} 1")):
            Path("/proc/self", name).write_text(text)
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    for address in addresses:
        add_loopback_address(address)


def without_root_privileges():
    """For preexec_fn. Root is otherwise allowed to open any file, whatever its mode."""
    drop_capability, dac_override, dac_read_search = 24, 1, 2
    for capability in (dac_override, dac_read_search):
        ctypes.CDLL(None).prctl(drop_capability, capability, 0, 0, 0)


def stop_passing_on_ignored_signals():
    """nohup and a shell's & ignore these. A child inherits that, and a shell script then cannot trap them.

    A handler that does nothing protects this process as well, and is not inherited.
    """
    for number in (signal.SIGHUP, signal.SIGINT):
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)


def main():
    """Exits with 77, automake's SKIP, if no test ran.

    EXPECTED_SKIPS, if set, is a regular expression for the reasons that may be given. Any other skip then fails.
    """
    stop_passing_on_ignored_signals()
    result = unittest.main(exit=False, verbosity=2).result
    allowed = os.environ.get("EXPECTED_SKIPS", ".*")
    unexpected = [(test, reason) for test, reason in result.skipped if not re.fullmatch(allowed, reason)]
    for test, reason in unexpected:
        print(f"FAIL: {test} was skipped, which is not expected here: {reason}")
    problems = result.failures + result.errors
    not_passed = {test for test, _ in problems + result.skipped if isinstance(test, unittest.TestCase)}
    passed, failed = max(0, result.testsRun - len(not_passed)), len(problems) + len(unexpected)
    print(f"{passed} passed, {failed} failed, {len(result.skipped) - len(unexpected)} skipped")
    if failed:
        raise SystemExit(1)
    raise SystemExit(0 if passed else 77)
