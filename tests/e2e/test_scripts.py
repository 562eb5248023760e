"""What scripts send comes out the same, whichever way it takes."""
import json
import subprocess

from harness import LCDCTL, Case, free_port, http_request, main, needs, until

OUTPUTS = [
    (b" 10%\r 50%\r100%\n", ["100%"]),
    (b"Work |\b/\b-\bdone\n", ["Work done"]),
    (b"CPU\t45%\r\nMemory\t7%\r\n", ["CPU    45%", "Memory 7%"]),
    (b"\x805, it\x92s", ["€5, it’s"]),
    ("🚀 Deploy 🎉 done".encode(), ["Deploy done"]),
    (b"\r".join(b"%d of 9000" % n for n in range(9001)), ["9000 of 9000"]),
    ("Backup\r\ndone é\r\n".encode("utf-16"), ["Backup", "done é"]),
    (b"one\0two", ["one two"]),
]


class Scripts(Case):
    def setUp(self):
        super().setUp()
        self.http = ("127.0.0.1", free_port())
        self.daemon = self.start(f"HttpPort={self.http[1]}", "ConnectionType=sim\nResponseTime=0")
        self.daemon.status()
        self.environment["LCDMUX_ADDRESS"] = str(self.port)

    def await_rows(self, *rows):
        until(lambda: [row.rstrip() for row in self.daemon.rows()] == [*rows, "", "", "", ""][:4], self.daemon.rows)

    def lcdctl(self, *arguments, given=b""):
        return subprocess.run([LCDCTL, *arguments], input=given, env=self.environment, capture_output=True)

    def assert_every_way_shows(self, data, rows):
        ways = [lambda: self.lcdctl("show", given=data),
                lambda: http_request(self.http, "PUT", "/api/messages/main", data),
                lambda: http_request(self.http, "POST", "/api/messages/main", data)]
        if b"\0" not in data and b"\n" not in data.rstrip() and len(data) < 8000:
            ways += [lambda: self.daemon.tell(b"show " + data.rstrip()), lambda: self.lcdctl("show", data),
                     lambda: self.lcdctl("follow", given=data)]
        for way in ways:
            way()
            self.await_rows(*rows)
            self.daemon.tell("hide")
            self.await_rows()

    def test_the_same_bytes_give_the_same_panel(self):
        for data, rows in OUTPUTS:
            self.assert_every_way_shows(data, rows)

    @needs("tput")
    def test_the_escape_sequences_of_real_programs_vanish(self):
        for terminal in ("xterm", "linux", "vt100"):
            data = subprocess.run("tput clear; tput bold; printf OK; tput sgr0; echo ' a b' | grep --color=always a",
                                  shell=True, env={**self.environment, "TERM": terminal}, capture_output=True).stdout
            self.assertIn(b"\033[K", data)
            self.assert_every_way_shows(data, ["OK a b"])

    def test_a_carriage_return_before_a_command_still_ends_the_line(self):
        peer = self.daemon.connect()
        peer.socket.sendall(b"show one\rshow -row 2 two\r")
        self.assertEqual([peer.reply(), peer.reply()], ["success"] * 2)
        self.await_rows("one", "two")

    def test_binary_data_is_refused(self):
        self.assertIn(b"not text", self.lcdctl("show", given=b"\x89PNG\r\n\x1a\n\0\0").stderr)
        self.assertEqual(http_request(self.http, "PUT", "/api/messages/a", b"\x89PNG\r\n\x1a\n\0\0")[0], 400)

    def test_follow_shows_an_unfinished_line_in_any_encoding(self):
        for encoding, mark in (("utf-8", ""), ("utf-16-le", "\ufeff")):
            follow = self.spawn(LCDCTL, "follow", stdin=subprocess.PIPE, bufsize=0)
            data = f"{mark}\r10 MB\r20 MB €".encode(encoding)
            for part, row in ((data[:-1], "20 MB"), (data[-1:], "20 MB €")):
                follow.stdin.write(part)
                self.await_rows(row)

    def test_follow_takes_a_value_from_each_line(self):
        self.lcdctl("follow", "--row", "1", "--bar", "-", given=b"10\n 25 %\n")
        self.lcdctl("follow", "--row", "2", "--graph", "-", given=b"ping time=1 ms\nping time=8 ms\n")
        result = self.lcdctl("follow", "--row", "3", "--graph", "-", "--max", "14", "C", given=b"Temp\n0\n14,0\n6\n")
        self.assertEqual((result.returncode, result.stderr), (0, b'lcdctl: skipped "Temp", which has no number\n'))
        self.await_rows("█████", "ping time=8 ms    ▂█", "C                ▁█▄")

    def test_numbers_are_taken_as_tools_print_them(self):
        for row, value in enumerate((" 25%", "\033[31m50,0\033[m\n", "10 °C", "104.2"), 1):
            self.assertEqual(self.lcdctl("show", "--row", str(row), "--bar", value, "").stderr, b"")
        self.await_rows("█" * 5, "█" * 10, "█" * 2, "█" * 20)
        for value, error in (("1,234", b"ambiguous"), ("N/A", b"no number"), ("", b"takes a number")):
            self.assertIn(error, self.lcdctl("show", "--bar", value, "x").stderr)

    def test_json_takes_numbers_for_text_and_priorities_in_any_case(self):
        for body, rows in (({"text": 21.5, "priority": "INFO"}, ["21.5"]), ({"rows": [1, "a"]}, ["1", "a"])):
            http_request(self.http, "PUT", "/api/messages/a", json.dumps(body), **{"Content-Type": "application/json"})
            self.await_rows(*rows)

    def test_all_messages_can_be_hidden_at_once(self):
        for hide in (lambda: self.lcdctl("hide", "--all"), lambda: http_request(self.http, "DELETE", "/api/messages")):
            self.daemon.connect().do("show -id a x", "show -id b y")
            hide()
            self.assertEqual(self.daemon.status()["messages"], [])

    def test_the_token_file_may_be_utf_16(self):
        self.daemon.stop()
        (token := self.folder / "token").write_text("secret\r\n", "utf-16")
        self.daemon = self.start(f"TokenFile={token}\nTrustLoopback=no")
        self.assertEqual(self.lcdctl("show", "--token-file", token, "x").stderr, b"")


main()
