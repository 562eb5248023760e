# Makes a manual page from one of the Markdown pages, so that each fact is written once.
# It knows headings, paragraphs, lists, code blocks and tables. Give it -v name= -v section=.
# lowdown would set the tables as boxes, whose text gets 20 columns of an 80-column terminal; here
# each row becomes a tagged paragraph. scdoc does not read Markdown, so it would need second copies.

function inline(text,    out, code)
{
	gsub(/\\\|/, "|", text)
	gsub(/\\/, "\\e", text)
	gsub(/-/, "\\-", text)
	while (match(text, /\[[^]]*\]\([^)]*\)/)) {
		code = substr(text, RSTART + 1, RLENGTH - 1)
		sub(/\]\(/, " (" docdir "/", code)
		text = substr(text, 1, RSTART - 1) code substr(text, RSTART + RLENGTH)
	}
	while (!verbatim && match(text, /`[^`]*`/)) {
		out = out substr(text, 1, RSTART - 1) "\\fB" substr(text, RSTART + 1, RLENGTH - 2) "\\fR"
		text = substr(text, RSTART + RLENGTH)
	}
	return "\\&" out text
}

/^```/ {
	verbatim = !verbatim
	print verbatim ? ".IP\n.EX" : ".EE"
	next
}

verbatim {
	print inline($0)
	next
}

/^# / {
	print ".TH " toupper(name) " " section " \"\" lcdmux\n.ad l\n.nh\n.SH NAME"
	sub(/^[^:]*: /, "")
	print name " \\- " $0
	next
}

/^## / {
	print ".SH " toupper(substr($0, 4))
	next
}

/^### / {
	print ".SS " substr($0, 5)
	next
}

# A row's first cell is the term and its last the text; those between follow, with their headings.
/^\|/ {
	gsub(/\\\|/, "\001")
	cells = split($0, cell, / *\| */) - 1
	if (++row == 1)
		split($0, heading, / *\| */)
	if (row <= 2)
		next
	text = cell[cells]
	for (i = 3; i < cells; i++)
		if (cell[i] != "")
			text = text " (" heading[i] ": " cell[i] ")"
	gsub(/\001/, "|", text)
	gsub(/\001/, "|", cell[2])
	print ".TP\n" inline(cell[2]) "\n" inline(text)
	next
}

/^$/ {
	row = 0
	paragraph = 1
	next
}

/^- / {
	print ".IP \\(bu 2\n" inline(substr($0, 3))
	paragraph = 0
	next
}

{
	sub(/^ +/, "")
	print (paragraph ? ".PP\n" : "") inline($0)
	paragraph = 0
}

END {
	print ".SH SEE ALSO\n.BR lcdctl (1),\n.BR lcdmux.conf (5),\n.BR lcdmuxd (8)"
}
