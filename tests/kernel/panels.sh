# shellcheck shell=bash
# Part of guest.sh: an OLED and a TFT HAT on spidev, vfb, a DRM framebuffer and a relay, all in the service's sandbox.
# Each device comes after the service has started. A second lcdmuxd stands in for LCDd.

# spi_trace CHIP_SELECT DC_LINE: what that chip was sent, and the changes of its D/C line, in order.
spi_trace() {
	sed -n "s/.*gpio_value: $((${base:?} + $2)) set /dc=/p; s/.*: spi$1 //p" "${tracing:?}/trace" | gzip | base64 -w 0
}

systemctl stop lcdmuxd.service
cat >/etc/lcdmux.conf <<EOF
[server]
Driver=oled
Driver=tft
Driver=vfb
Driver=drm
Driver=lcdd
[oled]
Controller=sh1106
ConnectionType=spi
Device=/dev/spidev0.0
pin_DC=24
pin_RESET=25
RefreshDisplay=0
[tft]
Module=pirate-audio
RefreshDisplay=0
[vfb]
Controller=framebuffer
Device="Virtual FB"
RefreshDisplay=2
[drm]
Controller=framebuffer
Device=bochs-drmdrmfb
[lcdd]
Address=localhost:13667
EOF
echo >"$tracing/trace"
systemctl start lcdmuxd.service
check "it waits for five displays" output_has "online: 0 of 5" systemctl show -P StatusText lcdmuxd
check "and takes a message meanwhile" lcdctl show --size 1 --severity critical Disk full

modprobe -a spidev logging_spi
modprobe vfb vfb_enable=1
fbset -fb /dev/fb0 -g 240 240 240 240 16
modprobe bochs
lcdmuxd --sim 16x2 -p 13667 >/dev/null </dev/null &
check "all five come online" output_has "online: 5 of 5" systemctl show -P StatusText lcdmuxd
check "vfb's display follows its mode" output_has '"width":20,"height":15' lcdctl raw "snapshot -display vfb"
check "the relay shows the message" output_has "Disk full" lcdctl -a 13667 raw snapshot
check "the console on vfb is warned of" output_has "console is on /dev/fb0" journalctl -q -u lcdmuxd
check "and not on the other" output_lacks "console is on /dev/fb1" journalctl -q -u lcdmuxd
check "the sandbox's exposure is 2.0 or less" systemd-analyze security --threshold=20 lcdmuxd
check "the TFT's light comes on" output_has 1 cat "${lines:?}/sim_gpio13/value"
sleep 3
echo "snapshot $(lcdctl raw "snapshot -display oled")"
for display in tft vfb drm; do
	echo "snapshot $(lcdctl raw "screenshot -display $display")"
done
echo "vfb $(head -c $((240 * 240 * 2)) /dev/fb0 | gzip | base64 -w 0)"
echo "spi oled $(spi_trace 0 24)"
echo "spi tft $(spi_trace 1 9)"
lcdctl light --display tft off
check "and goes off with \`light off\`" output_has 0 cat "$lines/sim_gpio13/value"
echo screendump first
sleep 5
lcdctl light --display drm off
sleep 2
echo screendump dark
sleep 5
lcdctl light --display drm auto
sleep 3
echo screendump again
sleep 5
journalctl -q -o cat _SYSTEMD_INVOCATION_ID="$(systemctl show -P InvocationID lcdmuxd)" | sed 's/^/note /'
kill $!
