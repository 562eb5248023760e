# shellcheck shell=bash
# Part of guest.sh: an OLED on spidev, vfb, a DRM framebuffer and a relay, all in the service's sandbox.
# Each device comes after the service has started. A second lcdmuxd stands in for LCDd.

systemctl stop lcdmuxd.service
cat >/etc/lcdmux.conf <<EOF
[server]
Driver=oled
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
echo >"${tracing:?}/trace"
systemctl start lcdmuxd.service
check "it waits for four displays" output_has "online: 0 of 4" systemctl show -P StatusText lcdmuxd
check "and takes a message meanwhile" lcdctl show --size 1 --severity critical Disk full

modprobe -a spidev logging_spi
modprobe vfb vfb_enable=1
fbset -fb /dev/fb0 -g 240 240 240 240 16
modprobe bochs
lcdmuxd --sim 16x2 -p 13667 >/dev/null </dev/null &
check "all four come online" output_has "online: 4 of 4" systemctl show -P StatusText lcdmuxd
check "vfb's display follows its mode" output_has '"width":20,"height":15' lcdctl raw "snapshot -display vfb"
check "the relay shows the message" output_has "Disk full" lcdctl -a 13667 raw snapshot
check "the console on vfb is warned of" output_has "console is on /dev/fb0" journalctl -q -u lcdmuxd
check "and not on the other" output_lacks "console is on /dev/fb1" journalctl -q -u lcdmuxd
echo "note $(systemd-analyze security lcdmuxd | tail -n 1)"
sleep 3
for display in oled vfb drm; do
	echo "snapshot $(lcdctl raw "snapshot -display $display")"
done
echo "vfb $(head -c $((240 * 240 * 2)) /dev/fb0 | gzip | base64 -w 0)"
sed -n "s/.*gpio_value: $((${base:?} + 24)) set \([01]\)/spi dc\1/p; s/.*: \(spi [0-9a-f]*\)$/\1/p" "$tracing/trace"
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
