"""Two 20x4 serial displays on a pseudo-terminal, with as much of each maker's protocol as LCDd uses."""
import os
import struct
import threading
import tty


class SerialDisplay:
    """Custom characters read as `*`. `keys` has the lines for its section of LCDd.conf."""

    def __init__(self, case):
        self.master, slave = os.openpty()
        tty.setraw(slave)
        self.device, self.cells, self.is_lit = os.ttyname(slave), bytearray(b" " * 80), None
        reader = threading.Thread(target=self.run)
        reader.start()
        for cleanup in (lambda: os.close(self.master), reader.join, lambda: os.close(slave)):
            case.addCleanup(cleanup)

    def run(self):
        try:
            while True:
                self.take_command()
        except OSError:  # the other end has closed
            pass

    def read(self, count):
        return b"".join(os.read(self.master, 1) for _ in range(count))

    def put(self, at, text):
        self.cells[at:at + len(text)] = bytes(code if 32 <= code < 127 else ord("*") for code in text)

    def rows(self):
        return [self.cells[at:at + 20].decode() for at in range(0, 80, 20)]


class MatrixOrbital(SerialDisplay):
    driver, keys = "MtxOrb", "Size=20x4\nType=lkd\nhasAdjustableBacklight=no\nKeyMap_A=Up\nKeyMap_B=Volume\n"
    ARGUMENTS = {"G": 2, "N": 9, "B": 1, "P": 1, "\x99": 1, "Y": 1, "V": 1, "W": 1}
    ANSWERS = {"7": b"\x09", "6": b"\x10", "5": b"\0\1"}
    at = 0

    def take_command(self):
        if (byte := self.read(1)) != b"\xfe":
            self.put(self.at, byte)
            self.at = (self.at + 1) % 80
            return
        command = self.read(1).decode("latin-1")
        arguments = self.read(self.ARGUMENTS.get(command, 0))
        if command == "G":
            self.at = (arguments[1] - 1) * 20 + arguments[0] - 1
        elif command == "X":
            self.put(0, b" " * 80)
        elif command in "BF":
            self.is_lit = command == "B"
        os.write(self.master, self.ANSWERS.get(command, b""))

    def press(self, letter):
        os.write(self.master, letter.encode())

    def press_up(self):
        self.press("A")


class Crystalfontz(SerialDisplay):
    driver, keys = "CFontzPacket", "Model=635\nSize=20x4\nOffBrightness=0\n"

    def send(self, kind, data=b""):
        packet, crc = bytes([kind, len(data)]) + data, 0xffff
        for byte in packet:
            crc ^= byte
            for _ in range(8):
                crc = crc >> 1 ^ (0x8408 if crc & 1 else 0)
        os.write(self.master, packet + struct.pack("<H", crc ^ 0xffff))

    def take_command(self):
        kind, length = self.read(2)
        data = self.read(length + 2)[:-2]
        if kind == 31:
            self.put(data[1] * 20 + data[0], data[2:])
        elif kind == 6:
            self.put(0, b" " * 80)
        elif kind == 14:
            self.is_lit = data[0] > 0
        self.send(0x40 | kind)

    def press_up(self):
        self.send(0x80, b"\1")
