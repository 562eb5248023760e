"""Writes and reads PNG files without libpng. A picture is a list of rows."""
import struct
import zlib

GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6

# Where each pass of an interlaced file starts, and its steps: x, y, across and down.
PASSES = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def wrap(width, height, data, kind=RGB, depth=8, interlaced=False, chunks=b""):
    """data is the rows before compression, each after the byte for its filter."""
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, interlaced))
            + chunks + chunk(b"IDAT", zlib.compress(data, 1)) + chunk(b"IEND", b""))


def encode(picture, kind=RGB, depth=8, interlaced=False, chunks=b""):
    """Each pixel is a tuple of bytes."""
    rows = [row[x::across] for x, y, across, down in (PASSES if interlaced else [(0, 0, 1, 1)]) for row in picture[y::down]]
    data = b"".join(b"\0" + b"".join(map(bytes, row)) for row in rows if row)
    return wrap(len(picture[0]), len(picture), data, kind, depth, interlaced, chunks)


def predict(kind, left, up, corner):
    if kind == 4:
        return min((left, up, corner), key=lambda byte: abs(left + up - corner - byte))
    return (0, left, up, (left + up) // 2)[kind]


def decode(file):
    """Takes 8-bit RGB, and returns each pixel as 0xRRGGBB."""
    width, height, *form = struct.unpack(">IIBBBBB", file[16:29])
    assert form == [8, RGB, 0, 0, 0], form
    at, compressed = 8, b""
    while at < len(file):
        size, kind = struct.unpack(">I4s", file[at:at + 8])
        assert chunk(kind, body := file[at + 8:at + 8 + size]) == file[at:at + 12 + size]
        compressed += body if kind == b"IDAT" else b""
        at += 12 + size
    assert kind == b"IEND"
    data, above, picture = iter(zlib.decompress(compressed)), [0] * (3 * width + 3), []
    for _ in range(height):
        kind, row = next(data), [0, 0, 0]
        for i in range(3 * width):
            row.append((next(data) + predict(kind, row[i], above[i + 3], above[i])) % 256)
        picture.append([row[i] << 16 | row[i + 1] << 8 | row[i + 2] for i in range(3, len(row), 3)])
        above = row
    return picture
