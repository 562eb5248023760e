"""Pictures in colour, from lcdctl image and over HTTP."""
import json
import socket
import zlib

import png_file
from harness import LCDCTL, SIM, TIMEOUT, Case, free_port, http_request, main, until

TFT = "Controller=framebuffer\nConnectionType=sim\nSize=96x64\n"
RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)


def stripes(*pixels, width=96, height=64, **form):
    return png_file.encode([[pixels[x * len(pixels) // width] for x in range(width)]] * height, **form)


def blank(width, height, **form):
    """Its rows are not all there, which shows only once they are read."""
    return png_file.wrap(width, height, bytes(100), **form)


class Photos(Case):
    def serve(self, display=TFT, server="", rest=""):
        self.http = ("127.0.0.1", free_port())
        self.daemon = self.start(f"HttpPort={self.http[1]}\n{server}", display, rest)

    def put(self, file, query="", **headers):
        return http_request(self.http, "PUT", "/api/messages/main" + query, file, **headers)

    def put_well(self, file):
        self.assertEqual(self.put(file), (200, '{"ok":true}\n'))

    def lcdctl(self, file, *options):
        (path := self.folder / "picture.png").write_bytes(file)
        result = self.run_program(LCDCTL, "image", "-a", self.port, *options, path)
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_a_mirror_without_colours_dithers_it(self):
        for mirror, dots in (("ssd1306", "10"), ("t6963", "01")):
            self.serve(TFT, "Driver=mirror", f"[mirror]\nController={mirror}\nConnectionType=sim\nSize=128x64")
            for send, halves in ((self.put_well, (WHITE, (0, 0, 0))), (self.lcdctl, ((0, 0, 0), WHITE))):
                def seen():
                    row = json.loads(self.daemon.ask("snapshot -display mirror"))["dots"][32]
                    return "".join(str(int(row[at], 16) // 15) for at in (8, 22))
                send(stripes(*halves))
                until(lambda: seen() == (dots if halves[0] == WHITE else dots[::-1]), seen)
            self.daemon.stop()

    def test_bad_files_are_refused_and_the_message_stays(self):
        self.serve()
        self.daemon.tell("show kept")
        good = stripes(RED, BLUE)
        for file, query, status, reason in (
                (good[:8], "", 400, "ends too early"), (good[:-40], "", 400, "damaged PNG"),
                (good[:20] + b"\1" + good[21:], "", 400, "damaged PNG"), (blank(500, 500), "", 400, "damaged PNG"),
                (blank(16385, 1), "", 400, "16384 on a side"), (blank(8000, 8000), "", 400, "50 million"),
                (blank(3000, 3000, interlaced=True), "", 413, "without interlacing"),
                (good + bytes(4 << 20), "", 413, "4096 KiB"), (b"x" * 300000, "", 413, "256 KiB"),
                (good, "?row=1", 400, "no row"), (good, "?bar=1", 400, "one image"), (good, "?ttl=x", 400, "ttl")):
            answer = self.put(file, query)
            self.assertEqual((answer[0], reason in answer[1]), (status, True), answer)
        self.assertEqual([message["text"] for message in self.daemon.status()["messages"]], ["kept"])

    def test_a_panel_without_colours_points_to_lcdctl(self):
        self.serve(SIM)
        status, answer = self.put(stripes(RED))
        self.assertEqual((status, "lcdctl image" in answer), (400, True))

    def test_commands_run_while_a_large_one_is_read_and_its_sender_may_leave(self):
        self.serve()
        comment = png_file.chunk(b"zTXt", b"Comment\0\0" + zlib.compress(bytes(50 << 20), 1))
        file = png_file.wrap(16000, 3000, bytes(2001 * 3000), png_file.GREY, 1, chunks=comment)
        before = self.daemon.memory_kb("VmHWM")
        with socket.create_connection(self.http, TIMEOUT) as sender:
            sender.sendall(b"PUT /api/messages/large HTTP/1.0\r\nContent-Length: %d\r\n\r\n" % len(file) + file)
            self.daemon.tell("show meanwhile")
            self.daemon.await_text("meanwhile")
            self.put_well(stripes(RED))
            self.assertEqual([message["id"] for message in self.daemon.status()["messages"]], ["main"])
        self.assertLess(self.daemon.memory_kb("VmHWM") - before, 40000)


main()
