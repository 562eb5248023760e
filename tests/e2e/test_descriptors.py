"""The lcdctl commands that run for ever keep no descriptor of a connection that failed or ended."""
import os
import socket
import subprocess
from pathlib import Path

from harness import LCDCTL, TIMEOUT, Case, main, until

COMMANDS = (["follow"], ["set"], ["sysinfo", "--interval", "0.1", "host", "exec:echo x"], ["on", "F1", "true"], ["keys"])


def descriptors(process):
    return len(os.listdir(f"/proc/{process.pid}/fd"))


class Reconnecting(Case):
    def test_they_hold_no_more_after_each_outage(self):
        """Each is counted at its lowest, while it is connected, since a sample may catch a file that is being read."""
        (token := self.folder / "token").write_text("secret\n")
        daemon = self.start(f"TokenFile={token}")
        processes = [self.spawn(LCDCTL, "-a", f"127.0.0.1:{self.port}", "--token-file", token, *command,
                                stdin=subprocess.PIPE, bufsize=0)
                     for command in COMMANDS]

        def are_all_connected():
            for process in processes[:2]:
                process.stdin.write(b"a=1\n")
            return Path("/proc/net/tcp").read_text().count(f":{self.port:04X} 01 ") == len(processes)

        until(are_all_connected)
        until(lambda: len(daemon.status()["pages"]) == 2)
        before = [min(descriptors(process) for _ in range(300)) for process in processes]
        daemon.stop()
        # A server that hangs up, and then none at all.
        with socket.create_server(("127.0.0.1", self.port)) as server:
            server.settimeout(TIMEOUT)
            for _ in range(2 * len(processes)):
                for process in processes[:2]:
                    process.stdin.write(b"a=2\n")
                server.accept()[0].close()
        self.start(f"TokenFile={token}")
        until(are_all_connected)
        for command, process, count in zip(COMMANDS, processes, before):
            until(lambda: descriptors(process) <= count, lambda: f"{command} has {descriptors(process)}, not {count}")


main()
