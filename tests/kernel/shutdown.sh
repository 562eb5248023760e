# shellcheck shell=bash
# The last part of guest.sh: lcdmux-shutdown.service, with the manual's one button on a simulated line.
# It ends by powering the virtual machine off, which judge.py reads in the console's log.

# hold_button SECONDS
hold_button() {
	echo pull-down >"${button:?}"
	sleep "$1"
	echo pull-up >"$button"
	sleep 0.5
}

asks_after_a_long_press() {
	hold_button 2
	output_has "Shut down?" lcdctl raw snapshot
}

is_not_shutting_down() {
	output_lacks poweroff systemctl list-jobs && output_lacks "Shut down?" lcdctl raw snapshot
}

systemctl stop lcdmuxd.service
printf '%s\n' '[server]' Driver=hd44780 Driver=gpio_keys AckKey=Down '[hd44780]' ConnectionType=sim \
	'[gpio_keys]' key=17,Down,F2 >/etc/lcdmux.conf
systemctl -q enable --now lcdmuxd.socket lcdmuxd.service
check "the shutdown service is shipped disabled" output_has disabled systemctl is-enabled lcdmux-shutdown
check "and is not running" output_has inactive systemctl is-active lcdmux-shutdown
systemctl -q enable --now lcdmux-shutdown
check "once enabled, it has its key" output_has '"command_keys":\["F2"' lcdctl raw status
systemctl restart lcdmuxd
check "and has it again after the daemon's restart" output_has '"command_keys":\["F2"' lcdctl raw status
echo "note $(systemd-analyze security lcdmux-shutdown | tail -n 1)"

for _ in 1 2 3; do
	lcdctl -a /run/lcdmux.sock press F2 && sleep 0.5
done
check "press shuts nothing down" is_not_shutting_down
for _ in 1 2 3; do
	check "HTTP presses the key" output_has "HTTP/1.. 20" nc -w 5 localhost 13680 <<<$'POST /api/keys/F2 HTTP/1.0\r\n\r'
	sleep 0.5
done
check "and shuts nothing down" is_not_shutting_down

check "a long press asks" asks_after_a_long_press
lcdctl press F2
check "press does not confirm" is_not_shutting_down
hold_button 8
check "nor does a button that stays down" is_not_shutting_down

echo confirming
for _ in 1 2 3 4 5 6; do
	hold_button 1.5
done
sleep 120
echo "FAIL the machine is still running"
journalctl -q -o cat -u lcdmux-shutdown | sed 's/^/note /'
