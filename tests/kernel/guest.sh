#!/bin/bash
# Runs inside the booted system. Prints "ok" or "FAIL" for each check, and the traces for judge.py.
tracing=/sys/kernel/tracing
sim=/sys/kernel/config/gpio-sim/board
tree=/home/pi/lcdmux
manual=$tree/docs/lcdmuxd.md

# check WHAT COMMAND...: retries COMMAND until it succeeds, for up to a minute.
check() {
	local what=$1 deadline=$((SECONDS + 60))
	shift
	until "$@" >/dev/null 2>&1; do
		[ "$SECONDS" -lt "$deadline" ] || { echo "FAIL $what" && return; }
		sleep 0.5
	done
	echo "ok $what"
}

# output_has TEXT COMMAND...
output_has() {
	"${@:2}" | grep -q -- "$1"
}

output_lacks() {
	! output_has "$@"
}

# Prints the command in the table row of lcdmuxd.md that starts with these words.
manual_command() {
	sed -n "s/^| $1 | \`\(.*\)\` |$/\1/p" "$manual" | grep . || echo false
}

as_user() {
	runuser -l pi -c "cd lcdmux && $*"
}

echo "127.0.0.1 localhost cellar attic" >/etc/hosts
echo cellar >/proc/sys/kernel/hostname
rm -f /usr/sbin/policy-rc.d
echo 16384 >"$tracing/buffer_size_kb"
# shellcheck source=tests/kernel/install.sh
. /test/install.sh

# The simulated GPIO chip gets the label of a Raspberry Pi 4's, so that no config needs to name it.
modprobe -a gpio-sim i2c-dev
modprobe i2c-stub chip_addr=0x27
mountpoint -q /sys/kernel/config || mount -t configfs configfs /sys/kernel/config
mkdir -p "$sim/bank0"
echo pinctrl-bcm2711 >"$sim/bank0/label"
echo 28 >"$sim/bank0/num_lines"
echo 1 >"$sim/live"
lines=/sys/devices/platform/$(cat "$sim/dev_name")/$(cat "$sim/bank0/chip_name")
button=$lines/sim_gpio17/pull

# Waiting for modprobe would hide a service that is started before its socket.
systemctl -q mask --runtime modprobe@i2c_dev.service
check "the package installs" dpkg -i "$tree"/build/install/lcdmux_*.deb
echo "note $(dpkg-query -W -f '${Depends}' lcdmux | grep -o 'libgpiod[^,]*'), Linux $(uname -r)"
check "the service starts" systemctl is-active lcdmuxd.service
check "so does its socket" systemctl is-active lcdmuxd.socket
systemctl -q unmask --runtime modprobe@i2c_dev.service
echo attic >/proc/sys/kernel/hostname
check "the status page shows the new host name" output_has attic lcdctl raw snapshot
check "in its sandbox it reads the CPU, the memory and the disk" output_has 'no network.*CPU *[0-9]*%.*Mem *[0-9]*%.*Disk[ !]*[0-9]*%' \
	lcdctl raw snapshot
echo "note $(systemd-analyze security lcdmux-sysinfo | tail -n 1)"
check "as installed, it claims no line" output_lacks lcdmuxd cat /sys/kernel/debug/gpio

# shellcheck source=tests/kernel/pages.sh
. /test/pages.sh

systemctl stop lcdmuxd.service 2>/dev/null
cat >/etc/lcdmux.conf <<EOF
[server]
Driver=hd44780
Driver=backpack
Driver=gpio_keys
Socket=/run/lcdmux/own.sock
SocketGroup=gpio
[hd44780]
ConnectionType=raspberrypi
RefreshDisplay=0
[backpack]
Controller=hd44780
ConnectionType=i2c
Device=$(echo /dev/i2c-*)
Backpack=common
[gpio_keys]
key=17,F1
EOF
udevadm settle
echo 1 >"$tracing/events/gpio/gpio_value/enable"
check "netcat starts it by its socket" output_has success nc -N localhost 13666 <<<"show Grüße from the kernel: é"
check "the message is on show" output_has kernel lcdctl raw snapshot
sleep 3
base=$(sed -n 's/.*GPIOs \([0-9]*\)-.*/\1/p' /sys/kernel/debug/gpio)
echo "base $base"
sed -n 's/.*gpio_value: \([0-9]*\) set \([01]\)/set \1 \2/p' "$tracing/trace"
lcdctl hide
check "the status page returns" output_has attic lcdctl raw snapshot
sleep 3
sed -n 's/.*gpio_value: \([0-9]*\) set \([01]\)/later \1 \2/p' "$tracing/trace"
lcdctl show from the kernel

check "it is not root" output_has lcdmux stat -c %U "/proc/$(systemctl show -P MainPID lcdmuxd)"
check "both displays are online, one on an SMBus-only adapter" output_has "online: 2 of 2" systemctl show -P StatusText lcdmuxd
check "systemd's Unix socket answers" lcdctl -a /run/lcdmux.sock status
check "its own Unix socket has its group" output_has "gpio 660" stat -c '%G %a' /run/lcdmux/own.sock
check "the HTTP socket turns on as the manual says" sh -c "$(manual_command "Turn on the HTTP socket")"
check "HTTP answers" output_has lcdmux_messages nc -w 5 localhost 13680 <<<$'GET /metrics HTTP/1.0\r\n\r'
check "it has room for MaxClients" output_lacks "open files  *1024 " cat "/proc/$(systemctl show -P MainPID lcdmuxd)/limits"

printf 'hello\nclient_add_key -exclusively F1\n' | nc localhost 13666 >/test/client &
check "a client holds the key" output_has success cat /test/client
echo pull-down >"$button"
check "a button press arrives" output_has "key F1" cat /test/client
echo pull-up >"$button"

check "it reloads" systemctl reload lcdmuxd
check "a reload keeps the client and the status page" output_has "Clients: 2" lcdctl status
systemctl restart lcdmuxd
check "messages survive a restart" output_has kernel lcdctl raw snapshot
check "the journal has no warning" output_lacks . journalctl -q -u lcdmuxd -p warning
echo "note $(systemd-analyze security lcdmuxd | tail -n 1)"
journalctl -q -o cat -u lcdmuxd -p warning | sed 's/^/note /'

check "its memory has a limit" output_has 201326592 systemctl show -P MemoryMax lcdmuxd
check "--test-pattern is refused the service's backpack" output_has "in use by process" \
	sh -c 'timeout 20 lcdmuxd --test-pattern -d backpack 2>&1'

lcdctl show --id clock --ttl 1000 set
check "a message is saved" output_has clock cat /run/lcdmux/messages.json
date -s @2000000000 >/dev/null
check "setting the clock saves it again" output_has '"time":20000' cat /run/lcdmux/messages.json

mkdir /etc/systemd/system/lcdmuxd.socket.d
sed -n '/^\[Socket\]$/p; /^ListenStream=/p' "$manual" >/etc/systemd/system/lcdmuxd.socket.d/override.conf
systemctl daemon-reload
check "the manual's socket edit applies" sh -c "$(manual_command "Apply that edit")"
check "another address then answers" lcdctl -a 127.0.0.2 status
check "and the Unix socket still does" lcdctl -a /run/lcdmux.sock status
check "the open port is warned of" output_has "open to anyone" journalctl -q -u lcdmuxd -p warning
sed -i 's/^\[server\]$/&\nBind=127.0.0.3/' /etc/lcdmux.conf
check "the socket unit turns off as the manual says" sh -c "$(manual_command "Leave the addresses to the config file")"
check "Bind then applies" lcdctl -a 127.0.0.3 status

# shellcheck source=tests/kernel/panels.sh
. /test/panels.sh

# As after a release that had no status page.
systemctl -q disable --now lcdmux-sysinfo
DPKG_MAINTSCRIPT_PACKAGE=lcdmux deb-systemd-helper purge lcdmux-sysinfo.service
check "the package upgrades" dpkg -i "$tree"/build/install/lcdmux_*.deb
check "an upgrade does not enable the status page" output_has disabled systemctl is-enabled lcdmux-sysinfo
check "nor start it" output_has inactive systemctl is-active lcdmux-sysinfo
check "nor close the HTTP socket" systemctl is-active lcdmuxd-http.socket

printf '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=gpio\n' >/test/numbers.conf
printf 'pin_%s=%d\n' RS $((base + 1)) EN $((base + 2)) D4 $((base + 3)) D5 $((base + 4)) D6 $((base + 5)) \
	D7 $((base + 6)) >>/test/numbers.conf
lcdmuxd --test-pattern -c /test/numbers.conf &
check "ConnectionType=gpio takes sysfs numbers" output_has "gpio-$((base + 6)) .*lcdmuxd" cat /sys/kernel/debug/gpio
kill $!
echo "end"

# shellcheck source=tests/kernel/shutdown.sh
. /test/shutdown.sh
