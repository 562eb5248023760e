"""make bench: compares lcdmuxd with Debian's LCDd, on simulated buses. docs/performance.md has the method.

Arguments, such as `relay`, choose among the tables.
"""
import json
import multiprocessing
import random
import selectors
import shutil
import socket
import statistics
import subprocess
import sys
import threading
import time
from pathlib import Path

from bench_sources import source_figures
from board import BACKPACK, FOUR_BIT, FRAMEBUFFER, GRAPHIC, SPI, BoardCase, Framebuffer, pins
from harness import LCDCTL, Daemon, config, free_port, http_request, until
from lcdd import start_lcdd

now = time.monotonic_ns
NO_HEALING = "RefreshDisplay=0\n"


class Bench(BoardCase):
    def __enter__(self):
        self.setUp()
        return self

    def __exit__(self, *_):
        self.doCleanups()


def time_to_glass(peer, panel, lines, arrived):
    """Sends lines to an idle panel. Returns the time until its last change, and the bus time, both in milliseconds."""
    panel.await_idle()
    time.sleep(random.uniform(0, 0.125))  # start at a random point in LCDd's 125 ms tick
    bus_time, began = panel["bus_time"], now()
    peer.send("\n".join(lines))
    assert [peer.reply() for _ in lines] == ["success"] * len(lines)
    time.sleep(0.06)  # so that polling the panel does not compete with painting it
    until(arrived)
    panel.await_idle(0.05)
    return (panel["changed_at"] - began) / 1e6, (panel["bus_time"] - bus_time) / 1e6


def time_rows_to_glass(peer, panel, variants):
    samples = [time_to_glass(peer, panel, [f"widget_set s r{y} 1 {y} {{{row}}}" for y, row in enumerate(rows, 1)],
                             lambda: panel.rows()[:len(rows)] == rows) for rows in variants]
    return [statistics.median(column) for column in zip(*samples)]


def replies_while_painting(daemon, painter):
    done, peer, samples = threading.Event(), daemon.connect().hello(), []

    def paint():
        while not done.wait(0.1):
            painter.send("\n".join(f"widget_set s r{y} 1 {y} {random.choice('ABCDEFGH') * 20}" for y in range(1, 5)))
            assert all(painter.reply() for _ in range(4))

    (thread := threading.Thread(target=paint)).start()
    end = now() + 4e9
    while (began := now()) < end:
        peer.ask("noop")
        samples.append((now() - began) / 1e6)
        time.sleep(0.003)
    done.set()
    thread.join()
    return statistics.median(samples), sorted(samples)[len(samples) * 99 // 100]


def microseconds_each(peer, widgets):
    return microseconds_for_lines(peer, lambda: f"widget_set s {random.choice(widgets)} 1 1 {random.randrange(99999):05}")


def microseconds_for_lines(peer, make_line):
    """Returns the time for one command. They go in batches of 200, each answered before the next is sent."""
    batches = ["\n".join(make_line() for _ in range(200)) for _ in range(50)]
    count, began = 0, now()
    while now() - began < 1.5e9:
        peer.send(batches[count % 50])
        assert peer.file.read(8 * 200) == b"success\n" * 200
        count += 1
    return (now() - began) / 1e3 / count / 200


def usage_per_second(daemon, seconds, each_second=lambda n: None):
    before = daemon.usage()
    for n in range(seconds):
        each_second(n)
        time.sleep(1)
    cpu, wakeups = (after - earlier for earlier, after in zip(before, daemon.usage()))
    return cpu / 1e6 / seconds, wakeups / seconds


def character_figures(daemon, panel):
    peer = daemon.connect().show("up", "", "", "")
    panel.await_text("up")
    yield "One cell, socket to glass (ms)", time_rows_to_glass(peer, panel, [[f"{n % 10}".ljust(20)] for n in range(15)])[0]
    yield "All 80 cells, socket to glass (ms)", time_rows_to_glass(peer, panel, [[letter * 20] * 4 for letter in "abcdefghi"])[0]
    if panel.connector:
        yield "Bus time for two cells at the ends of a row (ms)", time_rows_to_glass(
            peer, panel, [[f"{n}{'x' * 18}{n}"] for n in range(5)])[1]
        yield from zip(("Reply while painting, median (ms)", "Reply while painting, p99 (ms)"),
                       replies_while_painting(daemon, peer))
        yield "Pipelined widget_set (µs)", microseconds_each(peer, ["r1"])
        time.sleep(1)
        yield "Wake-ups at rest, healing off (per second)", usage_per_second(daemon, 3)[1]
        yield "CPU at one update a second (ms per second)", usage_per_second(
            daemon, 10, lambda n: peer.do(f"widget_set s r2 1 2 12:00:0{n}"))[0]
        yield "Private memory (kB)", daemon.memory_kb()
    yield "Timing violations", panel.call("violations")


def backpack():
    with Bench() as bench:
        panel = bench.board.on_i2c()
        ours = dict(character_figures(bench.start(display=NO_HEALING + BACKPACK), panel))
    theirs = {}
    if shutil.which("LCDd"):
        with Bench() as bench:
            panel = bench.board.on_i2c(khz=270)  # LCDd's delays are too short for a slower oscillator
            theirs = dict(character_figures(start_lcdd(bench, config(bench.port, display=NO_HEALING + BACKPACK)), panel))
    return [(name, value, theirs.get(name)) for name, value in ours.items()]


def gpio():
    with Bench() as bench:
        panel = bench.board.on_gpio()
        limits = (56 + 62) / 1000, (4 * 56 + 80 * 62) / 1000, 0
        figures = character_figures(bench.start(display=NO_HEALING + pins(FOUR_BIT)), panel)
        return [(f"20x4: {name}", value, limit) for (name, value), limit in zip(figures, limits)] + list(graphic())


def graphic():
    with Bench() as bench:
        panel = bench.board.on_gpio("40x16", GRAPHIC, cell_width=6)
        peer = bench.start(display=f"Module=ASI-B-24012BS\n{NO_HEALING}{pins(GRAPHIC)}").connect().show(*[""] * 16)
        text = time_rows_to_glass(peer, panel, [[letter * 40] * 16 for letter in "abcdefg"])[0]
        yield "T6963C: all 640 cells of text (ms)", text, 640 * 0.0054
        peer.do("widget_add s b bitmap")
        samples = [time_to_glass(peer, panel, [f"widget_set s b 0 0 240 128 {random.randbytes(3840).hex()}"], lambda: True)[0]
                   for _ in range(7)]
        yield "T6963C: all 240x128 dots (ms)", statistics.median(samples), 5120 * 0.0054
        yield "T6963C: Timing violations", panel.call("violations"), 0


def growth():
    for clients, widgets in ((100, 400), (1000, 400), (100, 4000)):
        with Bench() as bench:
            daemon = bench.start(display=NO_HEALING + "ConnectionType=sim")
            peer, names = daemon.connect().show().do("screen_set s -priority alert"), [f"w{n}" for n in range(widgets)]
            peer.do(*(f"widget_add s {name} string" for name in names))
            peer.await_event("listen s")
            time.sleep(0.5)  # the first frames allocate for the widgets, which is no client's cost
            before = daemon.memory_kb()
            for n in range(clients - 1):
                daemon.connect().show(f"client {n}")
            each = (daemon.memory_kb() - before) / (clients - 1)
            cost = statistics.median(microseconds_each(peer, names) for _ in range(5))
            yield f"{clients} clients, {widgets} widgets", cost, each


def set_cost(count, options=""):
    """Each value has limits and a ttl, as most do. It stays within them."""
    names = [f"-page p{n // 64} Value {n % 64}" for n in range(count)]
    with Bench() as bench:
        bench.board.on_i2c()
        peer = bench.start(display=NO_HEALING + BACKPACK).connect()
        for name in names:
            peer.do(f"set -warn 80 -crit 95 -ttl 1h {name}=0%")
        return statistics.median(microseconds_for_lines(
            peer, lambda: f"set {options}{random.choice(names)}={random.randrange(800) / 10}%") for _ in range(3))


def values():
    with Bench() as bench:
        bench.board.on_i2c()
        peer = bench.start(display=NO_HEALING + BACKPACK).connect().show("up")
        peer.await_event("listen s")
        widget = statistics.median(microseconds_each(peer, ["r1"]) for _ in range(3))
    costs = {"widget_set": widget, "set, 1 value": set_cost(1),
             "The same, with its options again": set_cost(1, "-warn 80 -crit 95 "),
             "set, 400 values": set_cost(400), "set, 4,096 values": set_cost(4096)}
    return [(name, cost, cost / widget) for name, cost in costs.items()]


def healing():
    """Measures the CPU cost of healing. The set-ups run in parallel, since each needs several healing periods."""
    text = "Température é à ç: 21.5 °C, 1013 hPa ok"
    setups = (("20x4 on the backpack", lambda board: board.on_i2c(), BACKPACK),
              ("20x4 on GPIO", lambda board: board.on_gpio(), pins(FOUR_BIT)),
              ("40x4 on GPIO", lambda board: board.on_gpio("40x4", dict(FOUR_BIT, EN2=22)),
               "Size=40x4\n" + pins(dict(FOUR_BIT, EN2=22))),
              ("T6963C, text", lambda board: board.on_gpio("40x16", GRAPHIC, cell_width=6),
               "Module=ASI-B-24012BS\n" + pins(GRAPHIC)),
              ("T6963C, a full picture", lambda board: board.on_gpio("40x16", GRAPHIC, cell_width=6),
               "Module=ASI-B-24012BS\n" + pins(GRAPHIC)))
    runs = []
    for name, attach, display in setups:
        bench = Bench().__enter__()
        panel, daemon = attach(bench.board), bench.start(display=display)
        peer = daemon.connect().show(*[text] * panel.height)
        if "picture" in name:
            peer.do("widget_add s b bitmap", f"widget_set s b 0 0 240 128 {random.randbytes(3840).hex()}")
        time.sleep(0.5)
        runs.append((name, bench, daemon, daemon.usage()[0]))
    time.sleep(30)
    for name, bench, daemon, before in runs:
        heals = daemon.status()["displays"][0]["heals"]
        yield name, (daemon.usage()[0] - before) / heals / 10e9 * 100
        bench.doCleanups()


def alerts_body(status):
    return json.dumps({"groupKey": "g", "truncatedAlerts": 0, "alerts": [
        {"status": status, "fingerprint": f"{n:016x}", "annotations": {"description": "A disk is **full**. " * 42},
         "labels": {"alertname": "DiskFull", "instance": f"n{n}", "severity": "warning"}} for n in range(1000)]})


def alert_storm():
    """Times the answer to 1,000 alerts of 1 kB in one body, when they are new, repeated and resolved, and to a long notice."""
    with Bench() as bench:
        http = ("127.0.0.1", free_port())
        daemon = bench.start(f"HttpPort={http[1]}\nStateFile=state")
        daemon.status()
        bodies = {"New": alerts_body("firing"), "Repeated": alerts_body("firing"), "Resolved": alerts_body("resolved"),
                  "One notice of 4 MB instead": json.dumps({"title": "Log", "message": "**a** &amp; b " * 290000})}
        samples = {name: [] for name in bodies}
        for _ in range(5):
            for name, text in bodies.items():
                began = now()
                assert http_request(http, "POST", "/api/notify", text)[0] == 200
                samples[name].append((now() - began) / 1e6)
                time.sleep(0.6)  # long enough for the state file to be saved
        return [(name, statistics.median(times), daemon.memory_kb("VmHWM") / 1000) for name, times in samples.items()]


def read_without_end(address, count, request, repeats):
    """Sends the request on count connections, and discards what comes. With repeats, sends it again for each line."""
    selector, scratch = selectors.DefaultSelector(), bytearray(1 << 20)
    for _ in range(count):
        (peer := socket.create_connection(address)).sendall(request * (repeats or 1))
        selector.register(peer, selectors.EVENT_READ)
    while True:
        for key, _ in selector.select():
            assert (size := key.fileobj.recv_into(scratch)), "a reader was cut off"
            if repeats and scratch[size - 1] == ord("\n"):
                key.fileobj.sendall(request)


def webhook_among_readers(count, port, request, repeats):
    """Returns the median time for a webhook in ms, and the daemon's share of a core. The readers have their own process."""
    with Bench() as bench:
        ports, body, samples = dict(http=free_port(), text=bench.port), alerts_body("firing").encode(), []
        daemon = bench.start(f"HttpPort={ports['http']}")
        peer = daemon.connect().do(*(f"show -id a{n} -severity warning {'word ' * 100}" for n in range(256)))
        process = multiprocessing.get_context("fork").Process(
            target=read_without_end, args=(("127.0.0.1", ports[port]), count, request, repeats))
        process.start()
        bench.addCleanup(process.kill)
        time.sleep(1)
        cpu_before, start = daemon.usage()[0], now()
        for n in range(21):
            peer.do(f"show -id a0 -severity warning {n}")
            time.sleep(random.uniform(0, 0.3))  # start at a random point between two status events
            began = now()
            assert http_request(("127.0.0.1", ports["http"]), "POST", "/api/alertmanager", body)[0] == 200
            samples.append((now() - began) / 1e6)
        assert process.is_alive()
        return statistics.median(samples), (daemon.usage()[0] - cpu_before) / (now() - start) * 100


def readers():
    alone = None
    for name, *load in (("No readers", 0, "http", b"", 0), ("64 live views", 64, "http", b"GET /api/events HTTP/1.1\r\n\r\n", 0),
                        ("100 clients that repeat `status`", 100, "text", b"status\n", 20),
                        ("100 clients that repeat `GET /api/status`", 100, "http", b"GET /api/status HTTP/1.1\r\n\r\n", 20)):
        milliseconds, share = webhook_among_readers(*load)
        alone = alone or milliseconds
        yield name, milliseconds, milliseconds / alone, share


def start_status_page(bench):
    daemon = bench.start(display="Controller=ssd1306\nConnectionType=i2c\nDevice=i2c-1")
    return [daemon, Daemon([LCDCTL, "sysinfo", "-a", daemon.port], None, bench.folder / "client.log")]


def start_status_script(bench):
    return [Daemon(["/usr/bin/python3", Path(__file__).with_name("status_script.py")], None,
                   bench.folder / "script.log", env=bench.environment)]


def page_figures(programs, counters):
    """Yields the CPU time, how fast each of the named counters grows, and the memory, once the page has settled."""
    seconds = 40  # a whole number of healing periods
    counters = {"CPU (ms per second)": lambda: sum(program.usage()[0] for program in programs) / 1e6, **counters}
    time.sleep(3)
    before = [read() for read in counters.values()]
    time.sleep(seconds)
    for (name, read), earlier in zip(counters.items(), before):
        yield name, (read() - earlier) / seconds
    yield "Private memory (MB)", sum(program.memory_kb() for program in programs) / 1000


def side_by_side(figures, *starts):
    return [(row[0][0], *(value for _, value in row)) for row in zip(*(list(figures(start)) for start in starts))]


def status_figures(start):
    with Bench() as bench:
        panel, began = bench.board.oled(), now()
        programs = start(bench)
        bench.addCleanup(programs[-1].stop)
        until(lambda: len(panel.lit()) > 100)
        yield "Start to first page (ms)", (now() - began) / 1e6
        yield from page_figures(programs, {"Bus time, healing included (ms per second)": lambda: panel["bus_time"] / 1e6})
        yield "Longest write (bytes)", panel["largest_transfer"]


def status_page():
    return side_by_side(status_figures, start_status_page, start_status_script)


def dashboard(second):
    """Returns four values for this second. The power and the load change every time, and the others seldom."""
    seeded = random.Random(second)
    return [f"Power={seeded.randrange(380, 480)} W", f"CPU={seeded.randrange(10, 40)}%", f"Memory={37 + second // 15}%",
            f"Disk={61 + second // 45}%"]


def start_tiles(bench, keys=NO_HEALING):
    """Returns the program, and a function that gives it values."""
    daemon = bench.start(display=f"Controller=st7789\npin_BL=13\nInvert=yes\n{keys}{SPI}")
    peer = daemon.connect()
    return daemon, lambda values: peer.do(*(f"set {value}" for value in values))


def start_tile_script(bench):
    script = Daemon(["/usr/bin/python3", Path(__file__).with_name("tile_script.py")], None, bench.folder / "script.log",
                    env=bench.environment, stdin=subprocess.PIPE, text=True)
    bench.addCleanup(script.stop)
    return script, lambda values: print(*values, sep="\n", file=script.process.stdin, flush=True)


def tile_figures(start):
    seconds = 60  # one healing period
    with Bench() as bench:
        panel = bench.board.tft(inverts=True)
        bench.board.set(spi_mode=0)  # luma leaves the mode as it is
        program, send = start(bench)
        send(dashboard(0))
        until(lambda: 1000 < len(panel.lit()) < 30000, program.output)
        time.sleep(3)
        before = panel["spi_bytes"]
        yield "CPU (ms per second)", usage_per_second(
            program, seconds, lambda n: send([value for value in dashboard(n + 1) if value not in dashboard(n)]))[0]
        yield "Bytes on the bus (per second)", (panel["spi_bytes"] - before) / seconds
        yield "Private memory (MB)", program.memory_kb() / 1000


def tiles():
    return side_by_side(tile_figures, start_tiles, start_tile_script, lambda bench: start_tiles(bench, ""))


def whole_page_cost(daemon, peer):
    """Returns the CPU time in ms, over all threads, for a page that follows an alert, so that every pixel changes."""
    samples = []
    for n in range(15):
        peer.do("show -severity critical Down", *(f"set {value}" for value in dashboard(n)))
        time.sleep(0.3)
        before = daemon.usage()[0]
        peer.do("hide")
        time.sleep(0.3)
        samples.append((daemon.usage()[0] - before) / 1e6)
    return statistics.median(samples)


def large_display(width, height):
    """A 20x4 has a port of its own beside it. The large one's ground changes ten times a second, before 16 viewers."""
    with Bench() as bench:
        Framebuffer(bench.board, width, height)
        panel, ports, done = bench.board.on_i2c(), (free_port(), free_port()), threading.Event()
        daemon = bench.start(f"HttpPort={ports[0]}\nDriver=small", NO_HEALING + FRAMEBUFFER,
                             f"[small]\nController=hd44780\nListenPort={ports[1]}\n{NO_HEALING}{BACKPACK}")
        painter, peer = daemon.connect(), daemon.connect(("127.0.0.1", ports[1])).show("up", "", "", "")
        cost = whole_page_cost(daemon, painter)

        def paint():
            while not done.wait(0.1):
                painter.do(random.choice(("hide", "show -severity critical Down", "show -severity warning Slow")))

        viewers = multiprocessing.get_context("fork").Process(
            target=read_without_end, args=(("127.0.0.1", bench.port), 16, b"screenshot\n", 1))
        viewers.start()
        bench.addCleanup(viewers.kill)
        (thread := threading.Thread(target=paint)).start()
        cell = time_rows_to_glass(peer, panel, [[f"{n % 10}".ljust(20)] for n in range(15)])[0]
        replies = replies_while_painting(daemon, peer)
        done.set()
        thread.join()
        assert viewers.is_alive()
        return f"{width}x{height}", cost, *replies, cell


def large_displays():
    return [large_display(*size) for size in ((240, 240), (800, 480), (1920, 1080))]


def sources():
    return side_by_side(source_figures, False, True)


def spi():
    with Bench() as bench:
        panel = bench.board.on_spi()
        peer = bench.start(display=f"Controller=ssd1306\n{NO_HEALING}{SPI}").connect().show(f"0{'x' * 19}0")
        panel.await_text("0xx")
        before = panel["spi_bytes"]
        time_rows_to_glass(peer, panel, [[f"1{'x' * 19}1"]])
        yield "Two cells at the ends of a row, on SPI (bytes)", panel["spi_bytes"] - before


def relay():
    """LCDd's own delay varies by its tick of 125 ms, so the relay's share is timed up to a server that only reads."""
    with Bench() as bench, socket.create_server(("127.0.0.1", 0)) as server:
        daemon = bench.start(display=f"Controller=lcdd\nAddress=127.0.0.1:{server.getsockname()[1]}\nSize=20x4\n{NO_HEALING}")
        link, samples = bench.enterContext(bench.enterContext(server.accept()[0]).makefile("rwb", buffering=0)), []
        link.write(b"connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8\n")
        peer = daemon.connect().show("")
        for n in range(15):
            time.sleep(0.3)
            began = now()
            peer.send(f"widget_set s r1 1 1 x{n}")
            while f'"x{n}"'.encode() not in link.readline():
                continue
            samples.append((now() - began) / 1e6)
        yield "One cell, from a client to LCDd's socket through the relay (ms)", statistics.median(samples)


def table(headings, rows):
    print("\n| " + " | ".join(headings) + " |\n|" + "-|" * len(headings))
    for name, *values in rows:
        cells = ("-" if value is None else f"{value:.{3 if value < 999.5 else 6}g}" for value in values)
        print(f"| {name} | " + " | ".join(cells) + " |", flush=True)


TABLES = {
    backpack: ("20x4, 100 kHz backpack", "lcdmuxd", "LCDd"),
    gpio: ("GPIO", "lcdmuxd", "The controller's limit"),
    growth: ("Load", "widget_set (µs)", "Memory for each client (kB)"),
    values: ("Values", "Each (µs)", "Times a widget_set"),
    alert_storm: ("1,000 alerts of 1 kB", "Answered in (ms)", "Peak memory (MB)"),
    readers: ("The same, beside 256 alerts of 500 bytes", "Answered in (ms)", "Times as long (at most 2)", "Share of a core (%)"),
    status_page: ("Status page, 128x64 OLED at 100 kHz", "lcdmuxd and lcdctl", "The script"),
    tiles: ("Four values, 240x240 ST7789", "lcdmuxd", "The script", "lcdmuxd, with healing"),
    large_displays: ("Framebuffer", "A whole page (ms of CPU)", "Reply, median (ms)", "Reply, p99 (ms)",
                     "A cell of another display (ms)"),
    sources: ("200 URLs and 1,000 MQTT messages a second", "HTTP", "HTTPS"),
    spi: ("SPI", "lcdmuxd"),
    relay: ("Driver=lcdd", "lcdmuxd"),
    healing: ("Healing every 10 s", "Share of a core (%)"),
}

random.seed(1)
for measure, headings in TABLES.items():
    if measure.__name__ in sys.argv or not sys.argv[1:]:
        table(headings, measure())
