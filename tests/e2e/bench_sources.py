"""For bench.py: a pages file with 200 URLs that are each read once a second, beside 1,000 MQTT messages a second."""
import contextlib
import json
import multiprocessing
import re
import select
import socket
import statistics
import time
from pathlib import Path

from harness import free_port
from servers import SourcesCase

URLS, TOPICS, MESSAGES_PER_SECOND = 200, 50, 1000
SETTLING_SECONDS, SECONDS = 10, 60


def packet(kind, body):
    return bytes([kind, len(body)]) + body


def publish(port):
    """Each message has the time of its sending."""
    with socket.create_connection(("127.0.0.1", port)) as broker:
        broker.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        broker.sendall(packet(0x10, b"\0\4MQTT\4\2\0\0\0\0"))
        began = time.monotonic()
        for n in range(10 ** 9):
            time.sleep(max(0, began + n / MESSAGES_PER_SECOND - time.monotonic()))
            message = json.dumps({"sent": f"at{time.monotonic_ns()}", "humidity": 40, "linkquality": 120})
            broker.sendall(packet(0x30, b"\0\3t%02d%s" % (n % TOPICS, message.encode())))


def relay(server, port, results):
    """Stands between lcdctl and the daemon, and notes how old each message is when it has been passed on."""
    client, daemon, ages = server.accept()[0], socket.create_connection(("127.0.0.1", port)), []
    for end in (client, daemon):
        end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    while True:
        for end in select.select([client, daemon, results], [], [])[0]:
            if end is results:
                results.recv()
                results.send(ages)
                ages = []
                continue
            if not (data := end.recv(1 << 20)):
                return
            (daemon if end is client else client).sendall(data)
            ages += [(time.monotonic_ns() - int(sent)) / 1e6 for sent in re.findall(rb"=at(\d+)\n", data)]


def in_background(case, function, *arguments):
    def run():
        with contextlib.suppress(ConnectionError):
            function(*arguments)
    (process := multiprocessing.Process(target=run)).start()
    case.addCleanup(process.kill)


def usage(pid):
    """Returns the private and the whole memory in MB, the descriptors and the CPU in ms, of lcdctl and its children together."""
    folders = [Path("/proc", str(each)) for each in (pid, *Path(f"/proc/{pid}/task/{pid}/children").read_text().split())]
    status = "".join((folder / "status").read_text() for folder in folders)
    return (*(sum(map(int, re.findall(rf"{field}:\s*(\d+)", status))) / 1000 for field in ("RssAnon", "VmHWM")),
            sum(len(list((folder / "fd").iterdir())) for folder in folders),
            sum(int((folder / "schedstat").read_text().split()[0]) for folder in folders) / 1e6)


def source_figures(uses_tls):
    (case := SourcesCase()).setUp()
    try:
        certificate = case.certificate("bench") if uses_tls else None
        case.mosquitto(broker := free_port())
        in_background(case, publish, broker)
        server, (results, theirs) = case.enterContext(socket.create_server(("127.0.0.1", 0))), multiprocessing.Pipe()
        in_background(case, relay, server, case.start().port, theirs)
        web = case.web({f"/{n}": lambda request: request.answer({"power": int(time.monotonic())}) for n in range(URLS)},
                       certificate=certificate)
        case.port = server.getsockname()[1]
        client = case.show("".join(f"[page web{n // 50}]\nU{n} = {web.url}/{n}\nU{n}.pick = /power\nU{n}.every = 1s\n"
                                   for n in range(URLS))
                           + "[page topics]\n" + "".join(f"T{n} = mqtt:t{n:02}\nT{n}.pick = /sent\n" for n in range(TOPICS))
                           + f"[mqtt]\nBroker = 127.0.0.1:{broker}\n[http]\nCaFile = {certificate or ''}\n")

        def after(seconds):
            time.sleep(seconds)
            results.send(None)
            return len(web.requests), results.recv(), *usage(client.process.pid)
        early_requests, _, early_memory, _, early_descriptors, early_cpu = after(SETTLING_SECONDS)
        requests, ages, memory, peak, descriptors, cpu = after(SECONDS)
        assert not client.output(), client.output()
    finally:
        case.doCleanups()
    yield "Requests (per second)", (requests - early_requests) / SECONDS
    yield "Messages that reach the daemon (per second)", len(ages) / SECONDS
    yield "From publishing to the daemon, median (ms)", statistics.median(ages)
    yield "The same, p99 (ms)", statistics.quantiles(ages, n=100)[-1]
    yield "The same, at worst (ms; at most 20)", max(ages)
    yield "CPU (ms per second)", (cpu - early_cpu) / SECONDS
    yield "Private memory (MB)", memory
    yield "Its growth in a minute (kB)", (memory - early_memory) * 1000
    yield "Peak memory with the libraries (MB; `MemoryMax` is 33.6)", peak
    yield "Descriptors", descriptors
    yield "Their growth in a minute", descriptors - early_descriptors
