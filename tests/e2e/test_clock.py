"""A board without a real-time clock. Only the daemon's view of the clock is changed."""
import json
import os

from board import BoardCase
from harness import main, needs, until

# The calendar clock is ahead by as many seconds as the file "ahead" has bytes.
SHIM = """
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

int clock_gettime(clockid_t clock, struct timespec *time)
{
    int result = syscall(SYS_clock_gettime, clock, time);
    struct stat file;

    if (clock == CLOCK_REALTIME && !stat("FOLDER/ahead", &file))
        time->tv_sec += file.st_size;
    return result;
}
"""


class Clock(BoardCase):
    @needs("cc")
    def test_what_was_restored_ages_when_the_clock_is_first_set(self):
        state, shim = self.folder / "state", self.folder / "shim.so"
        built = self.run_program("cc", "-shared", "-fPIC", "-xc", "-", "-o", shim, env=None,
                                 input=SHIM.replace("FOLDER", str(self.folder)))
        self.assertEqual(built.returncode, 0, built.stderr)
        self.environment["LD_PRELOAD"] += f" {shim}"
        os.mkfifo(clock_set := self.folder / "clock-set")
        daemon = self.start(f"StateFile={state}")
        daemon.connect().do("show -severity critical -ttl 1h Disk", "show -id fan -severity warning Fan")
        daemon.stop()
        state.write_text(json.dumps({**json.loads(state.read_text()), "boot_id": "another"}))
        daemon = self.start(f"StateFile={state}")
        daemon.await_text("Disk")
        (self.folder / "ahead").write_bytes(bytes(3 * 86400))
        clock_set.write_bytes(bytes(8))
        until(lambda: "Fan" in daemon.rows()[0] and daemon.rows()[-1].endswith("! 3d"), daemon.rows)
        until(lambda: [message["id"] for message in json.loads(state.read_text())["messages"]] == ["fan"])


main()
