"""Compares the ROM codes that reach the controller with independent sources.

The models decode with the driver's own tables, so they cannot tell if those are wrong.
"""
import json
import subprocess
import unicodedata

from board import BACKPACK, BoardCase
from harness import config, main, needs, until
from lcdd import start_lcdd

ROM_BYTES = [*range(0x10, 0x20), *range(0x7f, 0xa0), 0xff]
LATIN_1 = [*range(0x20, 0x7f), *range(0xa1, 0xff)]

# For each CharMap: characters that must come from the ROM, and those whose code may differ from LCDd's.
CHARMAPS = {
    "hd44780_default": ("äöüñß°µ¥£¢÷·", ""),
    "hd44780_euro": ("".join(map(chr, range(0xb9, 0xff))), ""),
    "sed1278f_0b": ("ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÖÜß°±µ", '"'),  # LCDd shows the double quote as an apostrophe
    "ea_ks0073": ("ÄÖÑÜäöñüàßèéùìòÇØøåÆæÉÈÊêçÁÚÝáíóúýÔô[\\]{}_§¡¿£¥¢¤°µ±", ""),
}


class Roms(BoardCase):
    def codes(self, peer, panel, texts):
        """Shows each text in a cell of its own, and returns what the controller got for it."""
        codes, page = [], panel.width * panel.height - 1
        for first in range(0, len(texts), page):
            batch, mark = texts[first:first + page], chr(ord("A") + first // page)
            lines = [b'widget_set s %d %d %d "%s"' % (cell, cell % panel.width + 1, cell // panel.width + 1,
                                                      text.replace(b"\\", b"\\\\").replace(b'"', b'\\"'))
                     for cell, text in [*enumerate(batch), (page, mark.encode())]]
            peer.send(b"\n".join(lines))
            self.assertEqual({peer.reply() for _ in lines}, {"success"})
            until(lambda: panel.call("rom_code", page) == ord(mark))
            codes += [panel.call("rom_code", cell) for cell in range(len(batch))]
        return codes

    def show_all(self, start, texts):
        panel = self.board.on_i2c(khz=270)
        daemon = start()
        peer = daemon.connect().show()
        peer.send("\n".join(f"widget_add s {cell} string" for cell in range(80)))
        self.assertEqual({peer.reply() for _ in range(80)}, {"success"})
        codes = self.codes(peer, panel, texts)
        daemon.stop()
        return codes

    def our_codes(self, charmap, texts):
        return self.show_all(lambda: self.start(display=f"CharMap={charmap}\nResponseTime=0\n{BACKPACK}"), texts)

    @needs("LCDd")
    def test_rom_codes_match_lcdd(self):
        texts = [bytes([byte]) for byte in ROM_BYTES + LATIN_1]
        for charmap, (in_rom, may_differ) in CHARMAPS.items():
            ours = self.our_codes(charmap, texts)
            theirs = self.show_all(lambda: start_lcdd(self, config(self.port, display=f"CharMap={charmap}\n{BACKPACK}")), texts)
            differing = ""
            for (byte,), our_code, their_code in zip(texts, ours, theirs):
                # If the ROM lacks a character, each daemon picks its own glyph or plain letter, so those are not compared.
                from_rom = our_code == byte or our_code > 0x7e or 0 <= our_code < 0x20
                if (from_rom or byte in ROM_BYTES or chr(byte) in in_rom) and our_code != their_code:
                    differing += chr(byte)
            self.assertEqual(differing, may_differ, charmap)

    def test_katakana_codes_match_shift_jis(self):
        codes = list(range(0xa1, 0xe0))
        self.assertEqual(self.our_codes("A00", [bytes([code]).decode("shift_jis").encode() for code in codes]), codes)

    def test_greek_cyrillic_and_symbol_codes_match_luma(self):
        script = "import json, luma.lcd.const as c; print(json.dumps(c.hd44780.FONTDATA['mappings'][:2]))"
        result = subprocess.run(["/usr/bin/python3", "-c", script], capture_output=True)
        if result.returncode:
            self.skipTest("python3-luma.lcd not installed")
        for charmap, mapping, min_count in zip(("A00", "A02"), json.loads(result.stdout), (12, 45)):
            theirs = {chr(int(key)): code for key, code in mapping.items() if 0xff < int(key) < 0x3000}
            ours = dict(zip(theirs, self.our_codes(charmap, [character.encode() for character in theirs])))
            from_rom = [character for character, code in ours.items() if code > 0x7e or 0x10 <= code < 0x20]
            self.assertGreaterEqual(len(from_rom), min_count)
            self.assertEqual([unicodedata.name(character) for character in from_rom if ours[character] != theirs[character]], [])


main()
