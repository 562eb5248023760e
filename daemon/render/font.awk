# Turns font.txt into the rows of font.c's table. Run it with LC_ALL=C and sort its output.

function fail(reason)
{
	printf "%s:%d: %s\n", FILENAME, FNR, reason > "/dev/stderr"
	exit 1
}

function code_of(word)
{
	if (word !~ /^U\+[0-9A-F][0-9A-F][0-9A-F][0-9A-F]$/)
		fail("expected U+XXXX, found " word)
	return "0x" substr(word, 3)
}

function plain_of(word)
{
	if (word == "__")
		return "0"
	if (word == "sp")
		return "' '"
	if (length(word) != 1)
		fail("expected one ASCII character, sp or __, found " word)
	return word == "'" || word == "\\" ? "'\\" word "'" : "'" word "'"
}

rows_left > 0 {
	if (NF != count)
		fail("expected " count " glyphs in this row")
	for (i = 1; i <= NF; i++) {
		if ($i !~ /^[.#][.#][.#][.#][.#]$/)
			fail("a glyph's row is five of . and #")
		bits = 0
		for (x = 1; x <= 5; x++)
			bits = 2 * bits + (substr($i, x, 1) == "#")
		picture[i] = sprintf("%02x", bits) picture[i]
	}
	if (--rows_left == 0)
		for (i = 1; i <= count; i++)
			printf "{ %s, 0, %s, 0x%s },\n", code[i], plain[i], picture[i]
	next
}

$1 == "draw" {
	count = (NF - 1) / 3
	for (i = 1; i <= count; i++) {
		code[i] = code_of($(3 * i - 1))
		plain[i] = plain_of($(3 * i + 1))
		picture[i] = ""
	}
	rows_left = 8
	next
}

$1 == "like" {
	printf "{ %s, %s, %s, 0 },\n", code_of($2), code_of($5), plain_of($4)
	next
}

NF > 0 && $1 != "//" {
	fail("expected draw, like or a // comment")
}
