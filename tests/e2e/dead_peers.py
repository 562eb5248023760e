"""Clients whose host stops responding. The kernel's timeouts take two real minutes, so `make check-slow` runs this."""
import ctypes
import os
import subprocess
import time
from pathlib import Path

from harness import Case, Peer, enter_network_namespace, free_port, main, until

LIMIT = 120


def setUpModule():
    enter_network_namespace()


def ip(command):
    subprocess.run(["ip", *command.split()], check=True)


class DeadPeers(Case):
    def on_other_host(self, action):
        """Runs action in the other host's network namespace. Sockets that it creates stay in that namespace."""
        with open("/proc/self/ns/net") as home, open(f"/proc/{self.other.pid}/ns/net") as other:
            self.assertEqual(ctypes.CDLL(None).setns(other.fileno(), 0), 0)
            try:
                return action()
            finally:
                ctypes.CDLL(None).setns(home.fileno(), 0)

    def add_veth_pair(self, number):
        ip(f"link add near{number} type veth peer name far{number} netns {self.other.pid}")
        ip(f"address add 198.51.100.{4 * number + 1}/30 dev near{number}")
        ip(f"link set near{number} up")
        self.on_other_host(lambda: (ip(f"address add 198.51.100.{4 * number + 2}/30 dev far{number}"),
                                    ip(f"link set far{number} up")))
        return f"198.51.100.{4 * number + 1}"

    def test_dead_peers_are_dropped_within_two_minutes_but_one_that_never_reads_stays(self):
        self.other = self.spawn("unshare", "-n", "sleep", 600)
        until(lambda: os.readlink(f"/proc/{self.other.pid}/ns/net") != os.readlink("/proc/self/ns/net"))
        failing_link, working_link, http = self.add_veth_pair(0), self.add_veth_pair(1), free_port()
        daemon = self.start(f"Bind=0.0.0.0\nHttpPort={http}\nHttpBind=0.0.0.0")
        daemon.status()
        quiet, talked_to, never_reads, stream = self.on_other_host(lambda: [
            Peer(address) for address in ((failing_link, self.port), (failing_link, self.port), (working_link, self.port),
                                          (failing_link, http))])
        daemon.peers += [quiet, talked_to, never_reads, stream]
        quiet.hello().do("client_set -name quiet")
        talked_to.hello().do("client_set -name talked-to", "client_add_key -exclusively F1")
        never_reads.hello().do("client_set -name never-reads").send("snapshot\n" * 8000)
        stream.ask("GET /api/events HTTP/1.1\r\n\r")

        self.on_other_host(lambda: ip("address flush dev far0"))
        lost_at = time.monotonic()
        daemon.tell("press F1")
        time.sleep(60)
        self.assertEqual(len(daemon.status()["clients"]), 3, "a short outage must be survived")
        time.sleep(lost_at + LIMIT - time.monotonic())
        self.assertEqual([client["name"] for client in daemon.status()["clients"]], ["never-reads"])
        self.assertEqual(self.run_program("ss", "-Htn", "state", "established", f"sport = :{http}").stdout, "")
        # If that client's machine failed now, it would be noticed only once two window probes had gone unanswered.
        if Path("/proc/sys/net/ipv4/tcp_rto_max_ms").exists():
            listing = self.run_program("ss", "-Htno", "state", "established", "src", f"{working_link}:{self.port}").stdout
            self.assertRegex(listing, r"timer:\((persist|on),(?!\d+min|3[1-9]sec|[45]\dsec)")


main()
