"""Driver=text, as another program reads it."""
import os
import pty

from harness import LCDMUXD, Case, config, main, needs, until
from lcdd import start_lcdd

ICONS = ("BLOCK_FILLED HEART_OPEN HEART_FILLED ARROW_UP ARROW_DOWN ARROW_LEFT ARROW_RIGHT CHECKBOX_OFF CHECKBOX_ON "
         "CHECKBOX_GRAY SELECTOR_AT_LEFT SELECTOR_AT_RIGHT ELLIPSIS STOP PAUSE PLAY PLAYR FF FR NEXT PREV REC").split()

# Each screen is a list of widgets, and each widget is its type and the arguments of widget_set.
SCREENS = [
    [("title", "Title"), ("string", b'1 2 "K\xfcche \xff\x10\x84 \\\\~"'), ("string", '1 3 "Grüße €"')],
    [("icon", f"{n % 10 * 2 + 1} {n // 10 + 1} {name}") for n, name in enumerate(ICONS)],
    *([("hbar", f"{x} {y} {length + y}") for y in (1, 2, 3, 4)] for x in (1, 4) for length in (-1, 3, 13, 97)),
    *([("vbar", f"{x} {y} {first + x}") for x in range(1, 19)] for y, first in ((4, -1), (4, 17), (3, 5))),
    *([("num", f"{3 * n + 1} {first + n}") for n in range(6)] for first in (0, 5)),
]


def as_bytes(text):
    return text if isinstance(text, bytes) else text.encode()


class TextDriver(Case):
    def frames(self, daemon, path, height):
        """Returns the finished frame of each screen, which is recognised by a marker letter in its last cell."""
        peer, frames = daemon.connect().hello(), []
        for n, widgets in enumerate(SCREENS):
            mark = chr(ord("a") + n)
            peer.do("screen_add s")
            for i, (kind, data) in enumerate([*widgets, ("string", f"20 {height} {mark}")]):
                peer.do(f"widget_add s {i} {kind}", b"widget_set s %d " % i + as_bytes(data))
            peer.do("screen_set s -priority foreground")
            end = f"{mark}|\n+{'-' * 20}+\n".encode()
            output = until(lambda: end in (text := path.read_bytes()) and text)
            frames.append((output[:output.rindex(end)] + end).split(b"\n")[-height - 3:])
            peer.do("screen_del s")
        return frames

    @needs("LCDd", "stdbuf")
    def test_the_output_matches_lcdd_byte_for_byte(self):
        for height in (4, 2):
            text = config(self.port, rest=f"[text]\nSize=20x{height}")
            self.file.write_text(text)
            with open(self.folder / "ours", "w") as ours, open(self.folder / "theirs", "w") as theirs:
                daemon = self.launch(LCDMUXD, "-f", "-c", self.file, "-d", "text", stdout=ours).await_port()
                our_frames = self.frames(daemon, self.folder / "ours", height)
                self.assertEqual(daemon.stop(), 0)
                lcdd = start_lcdd(self, text, "-d", "text", stdout=theirs)
            for our_frame, their_frame in zip(our_frames, self.frames(lcdd, self.folder / "theirs", height)):
                with self.subTest():
                    self.assertEqual(our_frame, their_frame)
            lcdd.stop()

    def test_messages_are_utf_8_and_a_terminal_gets_no_control_bytes(self):
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, slave)
        daemon, seen = self.launch(LCDMUXD, "-f", "-d", "text", "-u", "root", "-p", self.port, "-c", os.devnull,
                                   stdout=slave).await_port(), bytearray()

        def has_printed(text):
            seen.extend(os.read(master, 9999))
            return text in seen

        daemon.tell("show -bar 100 Größe")
        until(lambda: has_printed("|Größe --------------|".encode()))
        daemon.connect().show("\033]0;a\x9bb end")
        until(lambda: has_printed(b"end"))
        self.assertNotRegex(seen.decode(), "[\x1b\x9b]")


main()
