#include "monitors/markup.h"

#include "monitors/entities.h"
#include "util/base.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

#define BLANKS " \t"
#define EMPHASIS "*_~"
#define OPENING "(\"'" EMPHASIS
#define CLOSING ".,:;!?)]\"'" EMPHASIS
#define MAX_RUN 3

/* These keep the work linear. */
#define MAX_PUNCTUATION 8
#define MAX_BRACKET_SEARCH 200

/* Where emphasis or a link was opened in the output's current line. */
enum { LINK_OPENER = (sizeof(EMPHASIS) - 1) * MAX_RUN, OPENER_COUNT };

struct stripper {
	const char *in;
	char *start;
	char *out;     /* never ahead of `in` */
	char previous; /* the last byte of the output */
	bool in_code;
	char *openers[OPENER_COUNT];
};

static void put(struct stripper *stripper, const char *bytes, size_t size)
{
	memmove(stripper->out, bytes, size);
	stripper->out += size;
	if (size)
		stripper->previous = stripper->out[-1];
	if (stripper->previous == '\n')
		memset(stripper->openers, 0, sizeof(stripper->openers));
}

static void copy(struct stripper *stripper, size_t size)
{
	put(stripper, stripper->in, size);
	stripper->in += size;
}

static void put_code(struct stripper *stripper, int32_t code, size_t replaced)
{
	uint8_t bytes[4];

	put(stripper, (char *)bytes, code ? (size_t)utf8proc_encode_char(code, bytes) : 0);
	stripper->in += replaced;
}

/* Removes the size bytes of an opener whose closer has been found, and forgets those within. */
static void remove_opener(struct stripper *stripper, int index, size_t size)
{
	char *opener = stripper->openers[index];

	stripper->out -= size;
	memmove(opener, opener + size, (size_t)(stripper->out - opener));
	for (int i = 0; i < OPENER_COUNT; i++)
		if (stripper->openers[i] && stripper->openers[i] >= opener)
			stripper->openers[i] = NULL;
}

static bool is_blank(char byte)
{
	return strchr(BLANKS "\n", byte);
}

/*
 * Whether the output is at the start of a word, but for the punctuation and marks that may open
 * one.
 */
static bool is_at_word_start(const struct stripper *stripper, const char *punctuation)
{
	const char *at = stripper->out;

	while (at > stripper->start && stripper->out - at < MAX_PUNCTUATION &&
	       strchr(punctuation, at[-1]))
		at--;
	return at == stripper->start || is_blank(at[-1]);
}

/* Whether only closing punctuation and marks come before the next blank or tag. */
static bool is_at_word_end(const char *at)
{
	for (int count = 0; count < MAX_PUNCTUATION && *at && strchr(CLOSING, *at); count++)
		at++;
	return is_blank(*at) || *at == '<' || (*at == '(' && at[-1] == ']');
}

/*
 * Emphasis lies within brackets or round them, and never starts in one pair and ends in the next.
 */
static bool leaves_a_bracket(const char *at, const char *end)
{
	int depth = 0;

	for (end = end - at > MAX_BRACKET_SEARCH ? at + MAX_BRACKET_SEARCH : end;
	     at < end && depth >= 0; at++)
		depth += (*at == '(') - (*at == ')');
	return depth < 0;
}

static bool take_emphasis(struct stripper *stripper)
{
	const char mark[] = { *stripper->in, '\0' };
	size_t run = strspn(stripper->in, mark);
	const char *after = stripper->in + run;

	if (run > MAX_RUN) {
		copy(stripper, run);
		return true;
	}
	int index = (int)strcspn(EMPHASIS, mark) * MAX_RUN + (int)run - 1;
	const char *opener = stripper->openers[index];

	if (opener && !is_blank(stripper->previous) && is_at_word_end(after) &&
	    !leaves_a_bracket(opener, stripper->out)) {
		remove_opener(stripper, index, run);
		stripper->in += run;
		return true;
	}
	bool is_a_glob = *after == '.' || *after == '/';

	/* In square brackets, underscores are the missing disks of a RAID, as in [_UU_]. */
	if (!is_blank(*after) && !is_a_glob &&
	    is_at_word_start(stripper, *mark == '_' ? OPENING : OPENING "["))
		stripper->openers[index] = stripper->out;
	copy(stripper, run);
	return true;
}

/* Whether the next backticks close a span. */
static bool is_closed(const char *after)
{
	const char *closer = strchr(after, '`');

	return closer && is_at_word_end(closer + strspn(closer, "`"));
}

static bool take_backticks(struct stripper *stripper)
{
	size_t run = strspn(stripper->in, "`");
	const char *after = stripper->in + run;

	if (!stripper->in_code && run < 3 &&
	    !(is_at_word_start(stripper, OPENING "[") && is_closed(after))) {
		copy(stripper, run);
		return true;
	}
	/* A fence may name a language. */
	size_t word = strspn(after, "abcdefghijklmnopqrstuvwxyz");

	if (!stripper->in_code && run >= 3 && after[word] == '\n')
		after += word;
	stripper->in = after;
	stripper->in_code = !stripper->in_code;
	return true;
}

static bool take_link_start(struct stripper *stripper)
{
	bool is_image = stripper->in[0] == '!';

	if ((is_image && stripper->in[1] != '[') || !is_at_word_start(stripper, OPENING "["))
		return false;
	stripper->openers[LINK_OPENER] = stripper->out;
	copy(stripper, is_image ? 2 : 1);
	return true;
}

/* Of [text](target), only the text stays. The target must look like one, unlike in [disk](91%). */
static bool take_link_end(struct stripper *stripper)
{
	const char *opener = stripper->openers[LINK_OPENER], *target = stripper->in + 2;
	size_t length = opener && stripper->in[1] == '(' ? strcspn(target, ")[]\n") : 0;

	if (!length || target[length] != ')' || strcspn(target, "/:.)") >= length) {
		stripper->openers[LINK_OPENER] = NULL;
		return false;
	}
	remove_opener(stripper, LINK_OPENER, *opener == '!' ? 2 : 1);
	stripper->in = target + length + 1;
	return true;
}

static bool is_one_of(const char *const *names, const char *name, size_t length)
{
	for (; *names; names++)
		if (!strncasecmp(*names, name, length) && !(*names)[length])
			return true;
	return false;
}

static bool is_link_target(const char *text, const char *end)
{
	return (!strncmp(text, "http", 4) || !strncmp(text, "mailto", 6)) &&
	       memchr(text, ':', (size_t)(end - text));
}

static bool is_mention(const char *text)
{
	return (text[0] == '@' || text[0] == '#') && isupper((unsigned char)text[1]);
}

/* Takes an HTML tag, or Slack's <target|label>, <@user>, <#channel> and <!channel>. */
static bool take_angle_brackets(struct stripper *stripper)
{
	static const char *const inline_tags[] = { "a",	  "b",	    "i",    "u",    "s",
						   "em",  "strong", "code", "span", "font",
						   "img", "small",  "html", "body", NULL };
	static const char *const block_tags[] = { "br", "p",  "div",	    "pre", "hr",
						  "ul", "ol", "li",	    "h1",  "h2",
						  "h3", "h4", "blockquote", NULL };
	const char *inside = stripper->in + 1, *end = inside + strcspn(inside, "<>\n");

	if (*end != '>')
		return false;
	const char *name = *inside == '/' ? inside + 1 : inside;
	const char *bar = memchr(inside, '|', (size_t)(end - inside));
	size_t length = strcspn(name, " />");
	bool is_tag = name[length] != ' ' || name[length + 1] == '/' ||
		      memchr(name, '=', (size_t)(end - name));

	if (is_link_target(inside, end)) {
		inside = bar ? bar + 1 : inside;
		put(stripper, inside, (size_t)(end - inside));
	} else if (is_mention(inside)) {
		/* Slack's own id means nothing to a reader. */
		if (bar) {
			put(stripper, inside, 1);
			put(stripper, bar + 1, (size_t)(end - bar - 1));
		}
	} else if (is_tag && is_one_of(block_tags, name, length)) {
		put(stripper, "\n", 1);
	} else if (*inside != '!' && !(is_tag && is_one_of(inline_tags, name, length))) {
		return false;
	}
	stripper->in = end + 1;
	return true;
}

static bool take_entity(struct stripper *stripper)
{
	int32_t code;
	size_t length = entity_at(stripper->in, &code);

	if (length)
		put_code(stripper, code, length);
	return length;
}

static bool take_shortcode(struct stripper *stripper)
{
	int32_t code;
	size_t length = is_blank(stripper->previous) ? shortcode_at(stripper->in, &code) : 0;

	if (!length || !is_blank(stripper->in[length]))
		return false;
	put_code(stripper, code, length);
	if (!code && *stripper->in == ' ')
		stripper->in++;
	return true;
}

/* Other characters keep their backslash, for the sake of Windows paths. */
static bool take_escape(struct stripper *stripper)
{
	if (!stripper->in[1] || !strchr("`[]()#>" EMPHASIS, stripper->in[1]))
		return false;
	stripper->in++;
	copy(stripper, 1);
	return true;
}

/* Returns the text of a line after a heading's or a quotation's marks. A rule has none. */
static const char *skip_line_marks(const char *line)
{
	size_t length = strcspn(line, "\n"), hashes = strspn(line, "#");

	if (length >= 3 && strspn(line, "-=*_|: ") >= length)
		return line + length;
	if (hashes && line[hashes] == ' ')
		return line + hashes + 1;
	while (line[0] == '>' && line[1] == ' ' && !isdigit((unsigned char)line[2]))
		line += 2;
	return line;
}

static const struct {
	const char *starts;
	bool (*take)(struct stripper *stripper); /* false if this is not markup after all */
	bool also_in_code;
} rules[] = {
	{ "`", take_backticks, true }, { "&", take_entity, true }, { EMPHASIS, take_emphasis },
	{ "![", take_link_start },     { "]", take_link_end },	   { "<", take_angle_brackets },
	{ ":", take_shortcode },       { "\\", take_escape },
};

static bool take_markup(struct stripper *stripper)
{
	for (int i = 0; i < COUNT(rules); i++)
		if (strchr(rules[i].starts, *stripper->in))
			return (!stripper->in_code || rules[i].also_in_code) &&
			       rules[i].take(stripper);
	return false;
}

void markup_strip(char *text)
{
	struct stripper stripper = { .in = text, .start = text, .out = text, .previous = '\n' };

	while (*stripper.in) {
		if (!stripper.in_code)
			stripper.in = skip_line_marks(stripper.in);
		while (*stripper.in && *stripper.in != '\n') {
			size_t plain = strcspn(stripper.in, "\n`&![]<:\\" EMPHASIS);

			if (plain || !take_markup(&stripper))
				copy(&stripper, plain ? plain : 1);
		}
		if (*stripper.in)
			copy(&stripper, 1);
	}
	*stripper.out = '\0';
}
