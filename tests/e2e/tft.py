"""For scripts/screenshots: tft.py FOLDER WIDTH HEIGHT makes a fake board with a framebuffer there, and tft.py FOLDER prints
its pixels as a PPM file. Unlike `lcdctl screenshot`, that shows the smooth letters."""
import pickle
import sys
from pathlib import Path

from board import Board, Framebuffer

folder = Path(sys.argv[1])
if sys.argv[2:]:
    folder.mkdir()
    screen = Framebuffer(Board(folder), *map(int, sys.argv[2:]))
    del screen.board
    (folder / "screen").write_bytes(pickle.dumps(screen))
else:
    sys.stdout.buffer.write(pickle.loads((folder / "screen").read_bytes()).as_ppm())
