/* Fakes the ioctls of a framebuffer. Its pixels are a plain file, and its rows are padded. */
#include "tests/fake/board.h"

#include <errno.h>
#include <linux/fb.h>
#include <sys/stat.h>
#include <time.h>

#define PADDING 8
#define FRAME_TIME (250 * MILLISECOND) /* in which fbtft may still be sending a write */

static void describe_mode(const struct board *board, struct fb_var_screeninfo *mode)
{
	unsigned outer = board->fb_depth == 16 ? 5 : 8, green = board->fb_depth == 16 ? 6 : 8;

	*mode = (struct fb_var_screeninfo){
		.xres = (unsigned)board->fb_width,
		.yres = (unsigned)board->fb_height,
		.yoffset = (unsigned)board->fb_first_row,
		.bits_per_pixel = (unsigned)board->fb_depth,
		.red = { board->fb_red_first ? 0 : outer + green, outer },
		.green = { outer, green },
		.blue = { board->fb_red_first ? outer + green : 0, outer }
	};
}

static bool was_just_written(int fd)
{
	struct timespec now;
	struct stat file;

	clock_gettime(CLOCK_REALTIME, &now);
	return !fstat(fd, &file) &&
	       (now.tv_sec - file.st_mtim.tv_sec) * SECOND + now.tv_nsec - file.st_mtim.tv_nsec <
		       FRAME_TIME;
}

/* The light starts on, and as in the kernel, a blank switches it off only after an unblank. */
static int set_blank(struct board *board, int fd, intptr_t mode)
{
	if (board->fb_cannot_blank)
		return EINVAL;
	board->fb_blank_calls++;
	board->fb_early_blanks += was_just_written(fd);
	board->fb_blank = mode;
	board->fb_was_unblanked |= mode == FB_BLANK_UNBLANK;
	board->fb_light_is_off = board->fb_was_unblanked && mode != FB_BLANK_UNBLANK;
	return 0;
}

int fake_fbdev_ioctl(int fd, unsigned long request, void *argument)
{
	struct board *board = board_lock();
	int error = board->unplugged ? ENODEV : 0;

	if (request == FBIOGET_VSCREENINFO)
		describe_mode(board, argument);
	else if (request == FBIOGET_FSCREENINFO)
		*(struct fb_fix_screeninfo *)argument = (struct fb_fix_screeninfo){
			.visual = board->fb_depth == 1 ? FB_VISUAL_MONO10 : FB_VISUAL_TRUECOLOR,
			.line_length =
				(unsigned)(board->fb_width * board->fb_depth + 7) / 8 + PADDING
		};
	else if (request == FBIOBLANK)
		error = error ? error : set_blank(board, fd, (intptr_t)argument);
	else if (request == FBIOGET_CON2FBMAP)
		((struct fb_con2fbmap *)argument)->framebuffer = (unsigned)board->fb_console;
	else
		error = ENOTTY;
	board_unlock();
	errno = error;
	return error ? -1 : 0;
}
