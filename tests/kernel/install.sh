# shellcheck shell=bash
# Part of guest.sh: scripts/install, as an ordinary user with sudo. The panel is a backpack at 0x27,
# and 0x3f stands for a relay board. The package is purged afterwards.

# install_says TEXT ANSWERS [OPTION]...
install_says() {
	printf '%b' "$2" | as_user scripts/install "${@:3}" >/test/install.log 2>&1
	grep -q -- "$1" /test/install.log
}

service_is_up() {
	systemctl is-active lcdmuxd.service && systemctl is-active lcdmuxd.socket && output_has cellar lcdctl raw snapshot
}

check "with no bus, scripts/install says what to do next" install_says "no I2C bus" ""
check "and leaves the package running" service_is_up

modprobe logging_i2c
check "with --yes it does not choose between two devices" install_says "give --address" "" --yes
check "nothing has been written so far" output_lacks "i2c [23]" cat "${tracing:?}/trace"
# The answers: the bus, the device, the size, the pattern is wrong, try the next, that one is right.
check "it asks its way to the panel" install_says "now shows the status page" '\n\n\nn\ny\ny\n'
check "the old config is kept" grep -q "^Driver=simulated" /etc/lcdmux.conf.old-1
check "a second run changes nothing" install_says "has this panel already" "" --address 0x27 --size 20x4 --yes
(printf '\n\n\n' && sleep 60) | setsid lcdmux-setup >/test/interrupted.log 2>&1 &
check "a third run shows the pattern" grep -q "look right" /test/interrupted.log
kill -HUP $!
check "and when its terminal closes, the service is back" service_is_up
check "on the panel" output_has "online: 1 of 1" systemctl show -P StatusText lcdmuxd
sleep 3
sed -n 's/.*: \(i2c .. [0-9a-f]*\)$/\1/p' "$tracing/trace"

dpkg --purge lcdmux >/dev/null 2>&1
rmmod logging_i2c
echo >"$tracing/trace"
