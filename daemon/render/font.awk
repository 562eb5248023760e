# Turns font.txt into the rows of font.c's table. Run it with LC_ALL=C and sort its output.

function fail(reason)
{
	printf "%s:%d: %s\n", FILENAME, FNR, reason > "/dev/stderr"
	exit 1
}

function code_of(word,    at, number)
{
	if (word !~ /^U\+1?[0-9A-F][0-9A-F][0-9A-F][0-9A-F]$/)
		fail("expected U+XXXX, found " word)
	for (at = 3; at <= length(word); at++)
		number = 16 * number + index("123456789ABCDEF", substr(word, at, 1))
	return number
}

# Codes have five digits, so that sorting the lines sorts by code.
function print_row(code, alias, plain, picture)
{
	printf "{ 0x%05X, 0x%X, %s, 0x%s },\n", code, alias, plain, picture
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
			print_row(code[i], 0, plain[i], picture[i])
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
	print_row(code_of($2), code_of($5), plain_of($4), 0)
	next
}

$1 == "means" {
	for (i = 4; i <= NF; i++) {
		ends = split($i, range, "-")
		for (other = code_of(range[1]); other <= code_of(range[ends]); other++)
			print_row(other, code_of($2), 0, 0)
	}
	next
}

NF > 0 && $1 != "//" {
	fail("expected draw, like, means or a // comment")
}
