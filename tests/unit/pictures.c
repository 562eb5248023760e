#include "tests/unit/pictures.h"

#include "util/file.h"

bool is_lit(const struct display *display, int x, int y)
{
	const struct frame *frame = &display->cells.shown;
	dots cell = frame_cell_dots(
		frame, &frame->cells[y / CELL_HEIGHT * frame->columns + x / frame->cell_width]);

	return cell &
	       dots_in_row(1U << (frame->cell_width - 1 - x % frame->cell_width), y % CELL_HEIGHT);
}

static char *write_dots(const struct display *display, char *end)
{
	static const char *const halves[] = { " ", "▀", "▄", "█" };
	const struct frame *frame = &display->cells.shown;

	for (int y = 0; y < frame->rows * CELL_HEIGHT; y += 2) {
		for (int x = 0; x < frame->columns * frame->cell_width; x++)
			end = stpcpy(end,
				     halves[is_lit(display, x, y) + 2 * is_lit(display, x, y + 1)]);
		end = stpcpy(end, "|\n");
	}
	return end;
}

static char *write_rows(const struct frame *frame, char *end)
{
	for (int i = 0; i < frame->columns * frame->rows; i++) {
		char *character = text_encode(&frame->cells[i].code, 1);

		end = stpcpy(stpcpy(end, character), (i + 1) % frame->columns ? "" : "|\n");
		free(character);
	}
	return end;
}

const char *picture_of(const struct display *display)
{
	static char text[PICTURE_SIZE];

	if (display->cells.shown.graphic)
		write_dots(display, text);
	else
		write_rows(&display->cells.shown, text);
	return text;
}

void assert_recorded(const char *name, const char *text)
{
	char path[512];
	size_t size;
	int line = 1;

	snprintf(path, sizeof(path), TESTS_DIR "/pictures/%s.txt", name);
	if (getenv("LCDMUX_REDRAW")) {
		FILE *file = fopen(path, "w");

		ck_assert_msg(file, "cannot write %s", path);
		fputs(text, file);
		fclose(file);
	}
	char *expected = file_read(path, MIB, &size);

	ck_assert_msg(expected, "cannot read %s", path);
	for (size_t i = 0; text[i] && text[i] == expected[i]; i++)
		line += text[i] == '\n';
	ck_assert_msg(!strcmp(text, expected), "the panel differs from %s, line %d", path, line);
	free(expected);
}

void assert_picture(const char *name)
{
	assert_recorded(name, picture_of(world->hub->displays[0]));
}
