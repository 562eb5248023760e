# shellcheck shell=bash
# Part of guest.sh: the pages file, under the real unit. netcat plays a Home Assistant and a broker.
pages=/etc/lcdmux-pages.conf

check "only root can read the pages file" output_has "^root 600$" stat -c '%U %a' "$pages"
cp -p "$pages" /test/pages.conf
cat >>"$pages" <<EOF
[page Home]
Washer = ha:sensor.washer
Door = mqtt:door
Secret = exec:test -r $pages || env | grep -q 'ses[a]me' || echo hidden
[homeassistant]
Url = http://127.0.0.1:8123
Token = sesame
[mqtt]
Broker = 127.0.0.1
EOF
printf 'HTTP/1.0 200 OK\r\n\r\n{"state":"45","attributes":{"unit_of_measurement":"%%"}}' |
	nc -N -l 127.0.0.1 8123 >/test/request &
# MQTT 5's CONNACK, and a message. A PINGRESP now and then keeps the connection up.
(printf '\x20\x03\0\0\0\x30\x0b\0\x04door\0open' && while printf '\xd0\0'; do sleep 2; done) 2>/dev/null |
	nc -l 127.0.0.1 1883 >/dev/null &
broker=$!
systemctl restart lcdmux-sysinfo
check "the service shows a page from the file, with a value by HTTP" output_has "Washer: 45%" lcdctl status
check "the server got the token" grep -q "Bearer sesame" /test/request
check "and one by MQTT" output_has "Door: open" lcdctl status
check "a command cannot read it, and has no token in its environment" output_has "Secret: hidden" lcdctl status
check "the page comes on the panel" output_has "Washer *45%" lcdctl raw snapshot
check "the status page is still there" output_has "Mem: [0-9]*%" lcdctl status
check "the journal has no token" output_lacks sesame journalctl -q -u lcdmux-sysinfo
echo "note with both kinds of server it takes $(systemctl show -P MemoryCurrent lcdmux-sysinfo) bytes"
kill "$broker"

printf '[page a]\ncpu\ncpu.wran = 5\n' >"$pages"
systemctl restart lcdmux-sysinfo
check "a mistake is logged with the file's own path" output_has "$pages:3: unknown option" journalctl -q -u lcdmux-sysinfo

rm "$pages"
systemctl restart lcdmux-sysinfo
check "without the file, the page goes" output_lacks Washer lcdctl status
check "and the status page stays" output_has "Mem: [0-9]*%" lcdctl status
mv /test/pages.conf "$pages"
