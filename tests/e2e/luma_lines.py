"""luma drives its lines through an object like RPi.GPIO. LINES is the source of one that uses the GPIO character device."""
LINES = """
import fcntl, struct
class Lines:
    OUT, LOW, HIGH, BCM, chip, lines = 2, 0, 1, 0, open("gpiochip4"), {}
    def setup(self, number, direction):
        request = struct.pack("I252xIB95xIi", number, direction, 1, 1, 0)
        self.lines[number] = struct.unpack("360xi", fcntl.ioctl(self.chip, 0xc16cb403, request))[0]  # GET_LINEHANDLE
    def output(self, number, level):
        fcntl.ioctl(self.lines[number], 0xc040b409, struct.pack("B63x", level))  # SET_LINE_VALUES
"""
