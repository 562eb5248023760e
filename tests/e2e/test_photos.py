"""Pictures in colour, from lcdctl image and over HTTP."""
import json
import random
import socket
import zlib

import png_file
from harness import LCDCTL, SIM, TIMEOUT, Case, free_port, http_bytes, http_request, main, until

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

    def glass(self, query=""):
        return png_file.decode(http_bytes(self.http, "GET", "/api/screenshot.png" + query)[1])

    def await_stripes(self, *colours, query=""):
        def seen():
            row = (glass := self.glass(query))[len(glass) // 2]
            return tuple(row[len(row) * (2 * i + 1) // (2 * len(colours))] for i in range(len(colours)))
        until(lambda: seen() == colours, lambda: [hex(colour) for colour in seen()])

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

    def test_every_pixel_reaches_the_glass_and_comes_back_after_a_restart(self):
        self.serve(server=(state := f"StateFile={self.folder}/state"))
        for seed, send in enumerate((self.put_well, self.lcdctl)):
            noise = random.Random(seed)
            picture = [[noise.randbytes(3) for _ in range(96)] for _ in range(64)]
            expected = [[int.from_bytes(pixel, "big") for pixel in row] for row in picture]
            send(png_file.encode(picture))
            until(lambda: self.glass() == expected)
        self.assertEqual(self.daemon.stop(), 0)
        self.serve(server=state)
        until(lambda: self.glass() == expected)

    def test_each_kind_of_png_is_read_and_scaled_to_fit(self):
        self.serve(TFT + "Background=004000")
        palette = png_file.chunk(b"PLTE", bytes(RED + BLUE)) + png_file.chunk(b"tRNS", b"\xff\0")
        for send in (self.put_well, self.lcdctl):
            for file, colours in (
                    (stripes(RED, BLUE, width=300, height=200), (0xff0000, 0x0000ff)),
                    (stripes(BLUE, RED, width=12, height=8, interlaced=True), (0x0000ff, 0xff0000)),
                    (stripes(RED, width=200, height=400), (0x004000, 0xff0000, 0x004000)),
                    (stripes((0,), (1,), kind=png_file.PALETTE, chunks=palette), (0xff0000, 0x004000)),
                    (stripes((255, 255), (0, 0), kind=png_file.GREY, depth=16), (0xffffff, 0)),
                    (stripes(RED + (128,), BLUE + (255,), kind=png_file.RGBA), (0x801f00, 0x0000ff)),
                    (stripes(*[(0, 0, 0), (200, 100, 50)] * 96, width=192, height=128), (0x643219,)),
                    (stripes((0, 48, 0, 255), (0, 0, 0, 0), kind=png_file.RGBA), (0xffffff, 0x004000))):
                send(file)
                self.await_stripes(*colours)

    def test_an_alert_keeps_its_heading_and_rows_fade_the_picture(self):
        self.serve()
        self.assertEqual(self.put(stripes(BLUE), "?severity=critical")[0], 200)
        until(lambda: self.glass()[40][:49:48] == [0xd00000, 0x0000ff])
        self.assertIn(0xffffff, sum(self.glass()[:16], []))
        self.daemon.tell("hide")
        self.put_well(stripes(BLUE))
        self.daemon.tell("show -row 1 Title")
        until(lambda: (glass := self.glass())[63][0] == 0x00005e and max(sum(glass, [])) > 0xc00000)

    def test_round_glass_shows_all_of_it_pixel_for_pixel(self):
        self.serve(TFT.replace("96x64", "100x100\nMargin=round"))
        for width, height in ((70, 70), (80, 60), (33, 94)):
            self.put_well(stripes(*([RED, BLUE] * width)[:width], width=width, height=height))
            until(lambda: len(lit := list(filter(None, sum(self.glass(), [])))) == width * height
                  and set(lit) == {0xff0000, 0x0000ff})

    def test_invert_gives_the_negative(self):
        self.serve()
        self.lcdctl(stripes(RED + (255,), (16, 32, 48, 255), (0, 0, 0, 0), kind=png_file.RGBA), "--invert")
        self.await_stripes(0x00ffff, 0xefdfcf, 0)

    def test_the_colour_mirror_of_a_character_panel_gets_the_colours(self):
        self.serve(SIM, "Driver=tft", "[tft]\n" + TFT)
        self.lcdctl(stripes(RED, BLUE))
        self.await_stripes(0xff0000, 0x0000ff, query="?display=tft")


main()
