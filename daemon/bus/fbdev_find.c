#include "bus/fbdev_find.h"

#include "util/file.h"

#include <glob.h>
#include <limits.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#define ALL_FRAMEBUFFERS "/sys/class/graphics/fb[0-9]*"
#define ATTRIBUTE_SIZE 64

/* Returns the first line of a file in a folder of sysfs, or an empty string. */
static const char *read_attribute(const char *folder, const char *name, char value[ATTRIBUTE_SIZE])
{
	char path[PATH_MAX];
	size_t size;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	char *text = file_read(path, ATTRIBUTE_SIZE, &size);

	snprintf(value, ATTRIBUTE_SIZE, "%.*s", text ? (int)strcspn(text, "\n") : 0,
		 text ? text : "");
	free(text);
	return value;
}

static bool is_node_name(const char *name)
{
	return !strncmp(name, "fb", 2) && name[2] && !name[2 + strspn(name + 2, "0123456789")];
}

static int find_by_name(const char *wanted, char path[WIRING_TEXT_SIZE], struct failure *failure)
{
	char name[ATTRIBUTE_SIZE], names[256] = "";
	glob_t found = { 0 };
	int matches = 0;

	glob(ALL_FRAMEBUFFERS, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *node = file_base_name(found.gl_pathv[i]);

		read_attribute(found.gl_pathv[i], "name", name);
		string_append(names, sizeof(names), "%s\"%s\" (%s)", i ? ", " : "", name, node);
		if (!strcmp(name, wanted) && !matches++)
			snprintf(path, WIRING_TEXT_SIZE, "/dev/%s", node);
	}
	globfree(&found);
	if (matches > 1)
		return failure_set(
			failure,
			"%d framebuffers are named \"%s\"; set Device= to the path of one: %s",
			matches, wanted, names);
	if (!matches)
		return failure_set(failure,
				   "no framebuffer is named \"%s\" yet; check its overlay and "
				   "Device=. The kernel has %s",
				   wanted, *names ? names : "none");
	return 0;
}

int fbdev_find(const char *device, char path[WIRING_TEXT_SIZE], struct failure *failure)
{
	if (!strchr(device, '/') && !is_node_name(device))
		return find_by_name(device, path, failure);
	snprintf(path, WIRING_TEXT_SIZE, "%s%s", is_node_name(device) ? "/dev/" : "", device);
	return 0;
}

static bool framebuffer_console_is_bound(void)
{
	char value[ATTRIBUTE_SIZE];
	glob_t found = { 0 };
	bool is_bound = false;

	glob("/sys/class/vtconsole/vtcon*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		is_bound |=
			strstr(read_attribute(found.gl_pathv[i], "name", value), "frame buffer") &&
			!strcmp(read_attribute(found.gl_pathv[i], "bind", value), "1");
	globfree(&found);
	return is_bound;
}

/* Returns a name such as fb1, which points into path or real. */
static const char *node_name(const char *path, char real[PATH_MAX])
{
	return file_base_name(realpath(path, real) ? real : path);
}

void fbdev_read_driver(const char *path, char driver[DRIVER_NAME_SIZE])
{
	char real[PATH_MAX], name[ATTRIBUTE_SIZE] = "";
	const char *node = node_name(path, real);
	glob_t found = { 0 };

	glob(ALL_FRAMEBUFFERS, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (!strcmp(file_base_name(found.gl_pathv[i]), node))
			read_attribute(found.gl_pathv[i], "name", name);
	globfree(&found);
	snprintf(driver, DRIVER_NAME_SIZE, "%.*s", DRIVER_NAME_SIZE - 1, name);
}

/* If the kernel does not say where the first console is, it is on the first framebuffer. */
bool fbdev_has_console(int fd, const char *path)
{
	struct fb_con2fbmap map = { .console = 1, .framebuffer = 0 };
	char real[PATH_MAX], node[ATTRIBUTE_SIZE];

	ioctl(fd, FBIOGET_CON2FBMAP, &map);
	snprintf(node, sizeof(node), "fb%u", map.framebuffer);
	return !strcmp(node, node_name(path, real)) && framebuffer_console_is_bound();
}
