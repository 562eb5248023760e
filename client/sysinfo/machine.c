#include "client/sysinfo/machine.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <mntent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SENT_BYTES_COLUMN 8 /* in /proc/net/dev; the received bytes are column 0 */

static int open_file(const struct machine *machine, const char *path)
{
	char full[2 * MACHINE_PATH_SIZE];

	snprintf(full, sizeof(full), "%s%s", machine->root, path);
	return open(full, O_RDONLY | O_CLOEXEC);
}

FILE *machine_open(const struct machine *machine, const char *path)
{
	int fd = open_file(machine, path);
	FILE *file = fd < 0 ? NULL : fdopen(fd, "r");

	if (fd >= 0 && !file)
		close(fd);
	return file;
}

/* Takes the result of a read into text. Returns whether there is any. */
static bool terminate(char *text, ssize_t length)
{
	text[length > 0 ? length : 0] = '\0';
	return length > 0;
}

bool machine_read(const struct machine *machine, const char *path, char *text, size_t size)
{
	int fd = open_file(machine, path);
	ssize_t length = fd < 0 ? 0 : read(fd, text, size - 1);

	if (fd >= 0)
		close(fd);
	return terminate(text, length);
}

void kept_file_close(struct kept_file *file)
{
	if (file->root)
		close(file->fd);
	file->root = NULL;
}

bool machine_read_again(const struct machine *machine, struct kept_file *file, const char *path,
			char *text, size_t size)
{
	if (file->root != machine->root) {
		kept_file_close(file);
		file->fd = open_file(machine, path);
		file->root = file->fd < 0 ? NULL : machine->root;
	}
	return terminate(text, file->root ? pread(file->fd, text, size - 1, 0) : 0);
}

bool machine_read_number(const struct machine *machine, const char *path, double *number)
{
	char text[64], *end;

	machine_read(machine, path, text, sizeof(text));
	*number = strtod(text, &end);
	return end != text;
}

/* Returns the next interface's name, or NULL at the end. It and *counters point into line. */
static const char *next_interface(FILE *file, char *line, int size, char **counters)
{
	while (file && fgets(line, size, file)) {
		char *colon = strrchr(line, ':');

		if (!colon)
			continue;
		*colon = '\0';
		*counters = colon + 1;
		return line + strspn(line, " ");
	}
	return NULL;
}

bool machine_traffic(const struct machine *machine, const char *interface, double bytes[2])
{
	FILE *file = machine_open(machine, "/proc/net/dev");
	char line[512], *counters;
	const char *name;

	do
		name = next_interface(file, line, sizeof(line), &counters);
	while (name && strcmp(name, interface) != 0);
	for (int column = 0; name && column <= SENT_BYTES_COLUMN; column++)
		bytes[column > 0] = strtod(counters, &counters);
	if (file)
		fclose(file);
	return name;
}

bool matches_any(const char *const *patterns, const char *text)
{
	while (*patterns && fnmatch(*patterns, text, FNM_CASEFOLD))
		patterns++;
	return *patterns;
}

void append_word(char *list, size_t size, const char *word)
{
	size_t length = strlen(list);

	if (length + 1 + strlen(word) < size)
		snprintf(list + length, size - length, " %s", word);
}

void machine_list_interfaces(const struct machine *machine, char *list, size_t size)
{
	FILE *file = machine_open(machine, "/proc/net/dev");
	char line[512], *counters;

	for (const char *name; (name = next_interface(file, line, sizeof(line), &counters));)
		append_word(list, size, name);
	if (file)
		fclose(file);
}

/* A disk's source is a device, a share or a ZFS dataset, unlike that of proc or tmpfs. */
void machine_list_mounts(const struct machine *machine, char *list, size_t size)
{
	FILE *file = machine_open(machine, "/proc/mounts");

	if (!file)
		return;
	for (const struct mntent *mount; (mount = getmntent(file));)
		if (strchr(mount->mnt_fsname, '/') || !strcmp(mount->mnt_dir, "/"))
			append_word(list, size, mount->mnt_dir);
	fclose(file);
}
