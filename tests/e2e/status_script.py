"""For the benchmark: the kind of script that people run on an OLED, written to do as little as it can."""
import os
import time

from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306


def first_numbers(path):
    with open(path) as file:
        return [int(word) for word in file.read(200).split() if word.isdigit()]


panel = ssd1306(i2c(port=1))
last_idle = last_total = 0
while True:
    ticks, memory, disk = first_numbers("/proc/stat")[:8], first_numbers("/proc/meminfo"), os.statvfs("/")
    busy = 1 - (ticks[3] - last_idle) / (sum(ticks) - last_total)
    last_idle, last_total = ticks[3], sum(ticks)
    lines = (os.uname().nodename, "192.168.1.20", f"CPU {busy:.0%}", f"Mem {1 - memory[2] / memory[0]:.0%}",
             f"Disk {1 - disk.f_bfree / disk.f_blocks:.0%}")
    with canvas(panel) as draw:
        draw.multiline_text((0, 0), "\n".join(lines), fill="white", spacing=1)
    time.sleep(2)
