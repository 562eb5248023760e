"""make soak: 10 million mixed commands from 1,000 clients that come and go, on loopback.

It fails if memory or descriptors grow after the first quarter, if anything is left once the
clients have gone, or if the daemon does not exit cleanly, which is how LeakSanitizer reports a leak.
"""
import collections
import contextlib
import os
import random
import resource
import socket
import struct
import time
from pathlib import Path

from board import BACKPACK, BoardCase
from harness import SANITIZED, main, until

COMMANDS, CLIENTS, BATCH = int(os.environ.get("SOAK_COMMANDS", 10_000_000)), 1000, 100
MAX_RUN_TIME = 1800  # seconds
MIX = {
    "widget_set s{a} t 1 {row} {{é {n}}}": 40, "widget_set s{a} h 1 {row} {n}": 15,
    "widget_set s{a} c 1 1 9 1 m 1 scrolling-{n}-along": 5,
    "screen_add s{a}\nwidget_add s{a} t string\nwidget_add s{a} h hbar\nwidget_add s{a} c scroller": 3,
    "screen_del s{a}": 2, "widget_del s{a} t": 1, "screen_set s{a} -priority {n} -timeout {row}0": 3,
    'menu_add_item "" i{a} slider S{n}': 2, 'menu_del_item "" i{a}': 2, "menu_goto i{a}": 0.1, "press Escape": 0.2,
    "client_add_key K{a}": 1, "client_del_key K{a}": 1, "press K{a}": 1, "glyph_set g{a} {row} 0 0 0 0 0 0 0": 1,
    "show -id m{a} -row {row} -ttl 1 -graph {n} load": 2, "hide -id m{a}": 1, "snapshot": 0.1, "nonsense {n}": 1,
}


def descriptors(daemon):
    """Counts the daemon's descriptors by what they refer to. A socket's name holds its inode, so each is distinct."""
    targets = collections.Counter()
    for link in Path(f"/proc/{daemon.process.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            targets[os.readlink(link)] += 1
    return targets


class Soak(BoardCase):
    def connect_client(self, daemon):
        peer = daemon.connect()
        daemon.peers.clear()
        return peer.show("hello").do("client_set -name soak")

    def disconnect_client(self, peer, rng):
        """Sends `bye`, nothing or half a line, and then closes the socket, most often with a TCP reset."""
        peer.socket.sendall(rng.choice((b"bye\n", b"", b"widget_set s r1 1")))
        peer.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", rng.random() < 0.7, 0))
        peer.close()

    def test_memory_and_descriptors_do_not_grow_under_load(self):
        resource.setrlimit(resource.RLIMIT_NOFILE, (4096, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
        rng, sent, reconnections, samples, began = random.Random(1), 0, 0, [], time.monotonic()
        batches = ["\n".join(form.format(a=rng.randrange(3), row=rng.randint(1, 4), n=rng.randint(1, 255))
                             for form in rng.choices(list(MIX), MIX.values(), k=BATCH)) for _ in range(2000)]
        self.environment["RUNTIME_DIRECTORY"] = str(self.folder)
        panel = self.board.on_i2c()
        daemon = self.start("MaxClients=1100\nHeartbeat=open", BACKPACK)
        # The first save starts a thread, whose descriptor stays open.
        daemon.tell("show -id first saved")
        until((self.folder / "messages.json").exists)
        daemon.tell("hide -id first")
        idle_descriptors, peers = descriptors(daemon), [self.connect_client(daemon) for _ in range(CLIENTS)]
        while sent < COMMANDS:
            self.assertLess(time.monotonic() - began, MAX_RUN_TIME)
            group = rng.sample(range(CLIENTS), 20)
            for n in group:
                peers[n].send((batch := rng.choice(batches)) + "\nnoop")
                sent += batch.count("\n") + 2
            for n in group:
                self.assertIn(b"noop complete\n", iter(peers[n].file.readline, b""))
            for n in group[:2]:
                self.disconnect_client(peers[n], rng)
                peers[n], reconnections = self.connect_client(daemon), reconnections + 1
            if sent * 20 // COMMANDS > len(samples):
                samples.append(daemon.memory_kb())
        for peer in peers:
            peer.close()
        until(lambda: not any(daemon.status()[part] for part in ("clients", "screens", "messages")))
        until(lambda: descriptors(daemon) <= idle_descriptors, lambda: f"left open: {descriptors(daemon) - idle_descriptors}")
        print(f"\n{sent} commands, {reconnections} reconnections, {time.monotonic() - began:.0f} s; memory in kB: {samples}")
        if not SANITIZED:
            self.assertLess(max(samples[5:]), max(samples[:5]) * 1.1)
        self.assertEqual((daemon.stop(), panel.call("violations")), (0, 0), daemon.output()[-3000:])


main()
