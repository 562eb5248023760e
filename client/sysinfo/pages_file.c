#include "client/sysinfo/pages_file.h"

#include "client/whole_text.h"
#include "proto/encoding.h"
#include "proto/ini_lines.h"
#include "proto/value_text.h"
#include "proto/words.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_FILE_PAGES (MAX_PAGES - 1) /* one is left for the status page */
#define MAX_PAGE_LINES 2048
#define NO_PAGE (-1)

#define REFUSE(file, ...) (snprintf((file)->error, sizeof((file)->error), __VA_ARGS__), false)

struct file_line {
	char *text; /* owned */
	size_t size;
	int number;
	int page; /* its index, if the line is a field or an option; otherwise NO_PAGE */
};

struct reader {
	struct pages_file *file;
	struct {
		const char *name;
		int line_count;
	} pages[MAX_FILE_PAGES];
	int page_count;

	/* The section that is being read. */
	int page;
	enum source server; /* SOURCE_MACHINE if it is no server's */
};

/* A line that is not UTF-8 is taken for Windows-1252. Returns NULL if it is not that either. */
static struct file_line *keep_line(struct pages_file *file, const char *text, int number)
{
	size_t size = strlen(text);
	char *copy = encoding_read_message(text, size,
					   encoding_is_utf8(text, text + size) ? NULL : "CP1252");

	if (!copy)
		return NULL;
	char *start = ini_trim(copy);

	memmove(copy, start, strlen(start) + 1);
	file->lines[file->line_count] = (struct file_line){ copy, strlen(copy), number, NO_PAGE };
	return &file->lines[file->line_count++];
}

/* A page that comes again goes on where it ended. */
static bool begin_page(struct reader *reader, char *name)
{
	name = value_text_tidy(ini_unquote(ini_trim(name)));
	if (!*name || strlen(name) > MAX_VALUE_LABEL)
		return REFUSE(reader->file,
			      "a page needs a name of at most %d bytes, as in [page nas]",
			      MAX_VALUE_LABEL);
	for (reader->page = 0; reader->page < reader->page_count; reader->page++) {
		const char *other = reader->pages[reader->page].name;

		if (words_equal(name, strlen(name), other, strlen(other)))
			return true;
	}
	if (reader->page_count == MAX_FILE_PAGES)
		return REFUSE(reader->file, "there may be at most %d pages; join some",
			      MAX_FILE_PAGES);
	reader->pages[reader->page_count++].name = name;
	return true;
}

static bool begin_section(struct reader *reader, char *line)
{
	char *end = strchr(line, ']');

	while (end && !ini_is_only_comment(end + 1))
		end = strchr(end + 1, ']');
	if (!end)
		return REFUSE(reader->file,
			      "a section starts with its name in brackets on a line of "
			      "its own, such as [page nas]");
	*end = '\0';
	char *name = ini_trim(line + 1);
	size_t length = strlen("page");

	reader->page = NO_PAGE;
	reader->server = SOURCE_MACHINE;
	if (!strncasecmp(name, "page", length) &&
	    (!name[length] || ini_skip_blanks(name + length) > name + length))
		return begin_page(reader, name + length);
	return servers_find_section(name, &reader->server, reader->file->error);
}

static bool take_line(struct reader *reader, struct file_line *line)
{
	struct pages_file *file = reader->file;

	if (*line->text == '[')
		return begin_section(reader, line->text);
	if (reader->server)
		return servers_take_line(&file->servers, reader->server, line->text, file->error);
	if (reader->page == NO_PAGE)
		return REFUSE(file,
			      "this line is in no section; put [page NAME] or another above it");
	line->page = reader->page;
	if (++reader->pages[reader->page].line_count > MAX_PAGE_LINES)
		return REFUSE(file, "a page has at most %d lines; begin another with [page NAME]",
			      MAX_PAGE_LINES);
	return true;
}

static bool read_lines(struct reader *reader, struct ini_lines *lines)
{
	struct pages_file *file = reader->file;
	size_t count = 1;

	for (const char *at = lines->text; *at; at += ini_line_size(at))
		count++;
	if (!(file->lines = calloc(count, sizeof(*file->lines))))
		return REFUSE(file, "out of memory");
	for (const char *text; (text = ini_lines_next(lines));) {
		struct file_line *line = keep_line(file, text, lines->number);

		file->error_line = lines->number;
		if (!line)
			return REFUSE(
				file,
				"this line is in an unknown encoding; save the file as UTF-8");
		if (!take_line(reader, line))
			return false;
	}
	file->error_line = 0;
	return true;
}

/* Finds the line that a pointer is in. Always returns false. */
static bool blame(struct pages_file *file, const char *culprit)
{
	for (const struct file_line *line = file->lines; line < file->lines + file->line_count;
	     line++)
		if ((uintptr_t)culprit - (uintptr_t)line->text <= line->size)
			file->error_line = line->number;
	return false;
}

static bool parse_page(struct pages_file *file, struct fields *page, int index,
		       const struct machine *machine)
{
	char *words[MAX_PAGE_LINES];
	int count = 0;

	for (int i = 0; i < file->line_count; i++)
		if (file->lines[i].page == index)
			words[count++] = file->lines[i].text;
	if (!fields_parse(page, words, count, machine, file->error))
		return blame(file, page->culprit);
	FOR_EACH_FIELD(field, page)
		if (!servers_check_field(&file->servers, file->libraries, field, file->error))
			return blame(file, field->word);
	return true;
}

bool pages_file_parse(struct pages_file *file, const char *bytes, size_t size,
		      const struct machine *machine)
{
	struct reader reader = { file, .page = NO_PAGE };
	struct fields **link = &file->pages;
	struct ini_lines lines;

	if (!ini_lines_begin(&lines, bytes, size))
		return REFUSE(file, INI_NOT_TEXT);
	bool is_valid = read_lines(&reader, &lines);

	free(lines.text);
	for (int i = 0; is_valid && i < reader.page_count; i++) {
		if (!reader.pages[i].line_count)
			continue;
		if (!(*link = calloc(1, sizeof(**link))))
			return REFUSE(file, "out of memory");
		(*link)->name = reader.pages[i].name;
		is_valid = parse_page(file, *link, i, machine);
		link = &(*link)->next;
	}
	return is_valid;
}

bool pages_file_read(struct pages_file *file, const char *path, const struct machine *machine)
{
	struct whole_text text = { 0 };
	int fd = open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
	int error = fd < 0 ? errno : whole_text_read_all(&text, fd);
	bool is_valid;

	if (fd >= 0)
		close(fd);
	if (error == EFBIG)
		is_valid = REFUSE(file, "a pages file has at most " MAX_WHOLE_TEXT_WORDS);
	else if (error)
		is_valid = REFUSE(file, "cannot read it: %s%s", strerror(error),
				  error == EACCES ? "; it may hold passwords, so try sudo" : "");
	else
		is_valid = pages_file_parse(file, text.size ? text.bytes : "", text.size, machine);
	whole_text_clear(&text);
	return is_valid;
}

void pages_file_clear(struct pages_file *file)
{
	for (struct fields *page = file->pages, *next; page; page = next) {
		next = page->next;
		fields_clear(page);
		free(page);
	}
	for (int i = 0; i < file->line_count; i++)
		free(file->lines[i].text);
	free(file->lines);
	*file = (struct pages_file){ file->libraries };
}
