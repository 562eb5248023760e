"""Installed fonts: scripts, their look, and what happens when one is missing or damaged.

The pictures in tests/pictures have been looked at. With LCDMUX_REDRAW=1 a run writes them afresh.
"""
import hashlib
import json
import os
import random
import shutil
import signal
import time
from pathlib import Path

import png_file
from board import FRAMEBUFFER, BoardCase, Framebuffer
from harness import BUILD, main, needs_python_modules, until

FONTS = Path("/usr/share/fonts")
PICTURES = Path(__file__).parent.parent / "pictures"
OLED = "ConnectionType=sim\nController=ssd1306\n"

# For Debian's Python, which has Pillow. Prints how far a grey 320x120 picture is from a text, shaped and unshaped.
PILLOW = """
import sys
from PIL import Image, ImageChops, ImageDraw, ImageFont, ImageStat

def normalised(image):
    return image.crop(image.getbbox()).resize((96, 32), Image.BOX)

ours = Image.frombytes("L", (320, 120), bytes.fromhex(sys.stdin.read()))
for engine in (ImageFont.Layout.RAQM, ImageFont.Layout.BASIC):
    theirs = Image.new("L", (900, 300))
    ImageDraw.Draw(theirs).text((20, 60), sys.argv[2], 255, ImageFont.truetype(sys.argv[1], 96, layout_engine=engine))
    print(ImageStat.Stat(ImageChops.difference(normalised(ours), normalised(theirs))).mean[0])
"""

# The pictures are of Inter 3.19. Other versions have other shapes.
RECORDED_INTER = "1e9dfd6a6e33ac63"
SCENES = {
    "rings": (240, 240, ['set -page attic -caption "" IP=192.168.1.20', "set -page attic CPU=55%",
                         "set -page attic -min 20 -max 90 Temp=48°C", "set -page attic Mem=37%",
                         "set -page attic -warn 90 Disk=94%"]),
    "tiles": (240, 135, ["set Power=412 W", "set Backup=done", "set -warn 80 Disk=91%", "set Memory=37%"]),
    "alert": (160, 80, ["show -id fan -severity warning Fan", "set -page nas -ok OK RAID=FAULT"]),
    "message": (128, 128, ["show The nightly backup finished with 3 warnings"]),
}


def font(name):
    return next(FONTS.rglob(name + ".*"), None)


class FontCase(BoardCase):
    def setUp(self):
        super().setUp()
        if "define HAVE_FONTS" not in (BUILD / "autoconf.h").read_text():
            self.skipTest("built without fonts")
        if not all(map(font, ("Inter-Bold", "DejaVuSans", "wqy-microhei", "Loma"))):
            self.skipTest("needs fonts-inter, fonts-dejavu-core, fonts-wqy-microhei and fonts-tlwg-loma-otf")

    def install_only(self, *names):
        (folder := self.folder / "fonts").mkdir(exist_ok=True)
        self.environment["XDG_DATA_DIRS"] = str(self.folder)
        for name in names:
            (folder / font(name).name).symlink_to(font(name))

    def snapshot_of(self, daemon, text):
        old = json.loads(daemon.ask("snapshot"))["rows"]
        daemon.tell(f"show {text}")
        until(lambda: json.loads(daemon.ask("snapshot"))["rows"] != old)
        return json.loads(daemon.ask("snapshot"))

    def maps(self, daemon):
        return Path(f"/proc/{daemon.process.pid}/maps").read_text()


class Scripts(FontCase):
    def test_an_oled_opens_no_library_until_a_text_needs_one(self):
        daemon = self.start(display=OLED)
        daemon.tell("set Größe=21 °C")
        for text in ("Crème brûlée → 5 €", "Температура ✅"):
            self.snapshot_of(daemon, text)
        self.assertNotRegex(self.maps(daemon), "freetype|raqm|/fonts/")
        seen = [self.snapshot_of(daemon, "??")["dots"]]
        for text in ("初恋", "봄날", "Chiếu điểm", "Chieu điem", "ห้องนอน", "שלום", "مرحبا"):
            snapshot = self.snapshot_of(daemon, text)
            self.assertNotIn(snapshot["dots"], seen, text)
            self.assertNotIn("?", "".join(snapshot["shown"]))
            seen.append(snapshot["dots"])
        self.assertIn("raqm", self.maps(daemon))
        self.assertNotIn("font", daemon.output())

    def test_pages_and_menus_on_an_oled_get_their_letters_too(self):
        daemon = self.start(display=OLED)
        peer = daemon.connect().hello()
        for word, lines in (("客厅", ["set 客厅=21"]),
                            ("播放", ["client_set -name p", 'menu_add_item "" a action 播放', "menu_goto a"])):
            for line in lines:
                peer.send(line)
            until(lambda: word in "".join(json.loads(daemon.ask("snapshot"))["shown"]))

    @needs_python_modules("PIL")
    def test_words_are_joined_and_ordered_as_pillow_does_it(self):
        screen = Framebuffer(self.board, 320, 120, 32)
        daemon = self.start(display=FRAMEBUFFER + f"Font={font('DejaVuSans-Bold')}")
        for text in ("مرحبا", "שלום"):
            self.snapshot_of(daemon, text)

            def matches():
                grey = bytes(pixel & 255 for row in screen.rows() for pixel in row)
                if not any(grey):
                    return False
                result = self.run_program("/usr/bin/python3", "-c", PILLOW, font("DejaVuSans-Bold"), text, input=grey.hex())
                self.assertEqual(result.returncode, 0, result.stderr)
                shaped, plain = map(float, result.stdout.split())
                return 0 < shaped < 15 and plain > 3 * shaped
            until(matches, lambda: text)

    def test_no_ligature_changes_what_was_written(self):
        screen = Framebuffer(self.board, 320, 120, 32)
        daemon = self.start(display=FRAMEBUFFER)
        pictures = []
        for text in ("a->b", "a→b", "3x4", "3×4"):
            daemon.tell(f"show -size 4 {text}")
            until(lambda: screen.lit() and screen.rows() not in pictures, lambda: f"{text} looks like another text")
            time.sleep(0.1)
            pictures.append(screen.rows())


class Pictures(FontCase):
    def test_each_scene_looks_as_it_should(self):
        if hashlib.sha256(font("Inter-Bold").read_bytes()).hexdigest()[:16] != RECORDED_INTER:
            self.skipTest("another version of Inter")
        for name, (width, height, lines) in SCENES.items():
            screen, path = Framebuffer(self.board, width, height, 32), PICTURES / f"colour-{name}.png"
            daemon = self.start(display=FRAMEBUFFER)
            daemon.connect().do(*lines)
            if os.environ.get("LCDMUX_REDRAW"):
                time.sleep(1)
                path.write_bytes(png_file.encode([[pixel.to_bytes(3, "big") for pixel in row] for row in screen.rows()]))
            wanted = png_file.decode(path.read_bytes())

            # FreeType's versions differ a little in the shades at an edge.
            def count_wrong():
                return sum(any(abs((a >> shift & 255) - (b >> shift & 255)) > 48 for shift in (0, 8, 16))
                           for rows in zip(screen.rows(), wanted) for a, b in zip(*rows) if a != b)
            until(lambda: count_wrong() < 20, lambda: f"{name}: {count_wrong()} pixels differ")
            daemon.stop()


class Trouble(FontCase):
    def start_tft(self, keys=""):
        self.screen = Framebuffer(self.board, 160, 80, 32)
        return self.start(display=FRAMEBUFFER + keys)

    def picture_of(self, daemon, text):
        old = self.screen.rows()
        daemon.tell(f"show {text}")
        until(lambda: self.screen.rows() != old and len(self.screen.lit()) > 100)
        time.sleep(0.1)
        return self.screen.rows()

    def test_without_a_font_the_log_says_once_what_to_install_and_a_reload_finds_it(self):
        self.install_only()
        daemon = self.start_tft()
        for text in ("月亮 x", "Backup"):
            builtin = self.picture_of(daemon, text)
        daemon.process.send_signal(signal.SIGHUP)
        for text in ("初恋", "Backup"):
            self.picture_of(daemon, text)
        self.assertEqual((daemon.output().count("fonts-inter"), daemon.output().count("fonts-wqy-microhei")), (1, 1))
        self.assertNotIn("freetype", self.maps(daemon))
        self.install_only("DejaVuSans", "DejaVuSans-Bold")
        daemon.process.send_signal(signal.SIGHUP)
        until(lambda: self.screen.rows() != builtin and "DejaVuSans-Bold" in self.maps(daemon))

    def test_without_the_libraries_the_built_in_font_serves(self):
        (self.folder / "libraqm.so.0").write_text("")
        self.environment["LD_LIBRARY_PATH"] = str(self.folder)
        daemon = self.start_tft()
        for text in ("one", "初恋 two"):
            self.picture_of(daemon, text)
        self.assertEqual(daemon.output().count("install libfreetype6 and libraqm0"), 1)

    def test_fonts_are_tried_in_their_order(self):
        pictures = []
        for fonts in ([], ["builtin"], ["builtin", font("DejaVuSans")], [font("DejaVuSans"), "builtin"]):
            daemon = self.start_tft("".join(f"Font={name}\n" for name in fonts))
            pictures.append(self.picture_of(daemon, "Backup"))
            daemon.stop()
        self.assertEqual([pictures.index(picture) for picture in pictures], [0, 1, 1, 3])

    def test_a_file_that_is_no_font_is_named_once_and_the_panel_goes_on(self):
        (cut := self.folder / "cut.ttf").write_bytes(font("DejaVuSans").read_bytes()[:300])
        os.mkfifo(pipe := self.folder / "pipe.ttf")
        daemon = self.start_tft(f"Font={cut}\nFont={pipe}\nFont={self.folder}/none.ttf\nFont={self.folder}")
        for text in ("one", "two"):
            self.picture_of(daemon, text)
        for words in (f"{cut} is damaged", f"{pipe} is damaged", "none.ttf: No such file", f"{self.folder} is damaged"):
            self.assertEqual(daemon.output().count(words), 1, daemon.output())

    def test_a_font_that_is_overwritten_or_corrupted_while_in_use_does_no_harm(self):
        shutil.copy(font("DejaVuSans"), path := self.folder / "own.ttf")
        daemon, whole, chance = self.start_tft(f"Font={path}\nResponseTime=0"), path.read_bytes(), random.Random(25)
        self.picture_of(daemon, "before")
        path.write_bytes(b"")
        self.picture_of(daemon, "AFTER")
        self.assertIn("own.ttf is damaged", daemon.output())
        for attempt in range(5):
            damaged = bytearray(whole)
            for _ in range(3000):
                damaged[chance.randrange(400, len(damaged))] = chance.randrange(256)
            path.write_bytes(damaged)
            daemon.process.send_signal(signal.SIGHUP)
            self.snapshot_of(daemon, f"{attempt} Sphinx of black quartz, judge my vow مرحبا")


main()
