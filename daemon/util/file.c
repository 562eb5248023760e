#include "util/file.h"

#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

char *file_read(const char *path, size_t limit, size_t *size)
{
	FILE *file = fopen(path, "rbe");
	char *data = NULL;
	size_t capacity = 0;

	if (!file)
		return NULL;
	for (*size = 0; *size == capacity && capacity <= limit;) {
		capacity = capacity ? 2 * capacity : 1024;
		data = must(realloc(data, capacity + 1));
		*size += fread(data + *size, 1, capacity - *size, file);
	}
	int error = 0;

	if (ferror(file))
		error = errno;
	else if (*size > limit)
		error = EFBIG;
	fclose(file);
	if (error) {
		free(data);
		errno = error;
		return NULL;
	}
	data[*size] = '\0';
	return data;
}

int file_check_count(ssize_t done, size_t count)
{
	if (done >= 0 && done != (ssize_t)count)
		errno = EIO;
	return done == (ssize_t)count ? 0 : -1;
}

const char *file_base_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

int file_explain_device(struct failure *failure, const char *path, int error,
			const char *usual_group, const char *if_missing)
{
	struct group entry, *found = NULL;
	struct stat node;
	char buffer[4096];

	failure_set(failure, "cannot open %s: %s", path, strerror(error));
	if (error != EACCES && error != EPERM)
		return failure_set(failure, "%s; %s", failure->text, if_missing);
	if (!stat(path, &node) && node.st_gid != 0)
		getgrgid_r(node.st_gid, &entry, buffer, sizeof(buffer), &found);
	const char *group = found ? found->gr_name : usual_group;

	return failure_set(failure,
			   "%s; %sjoin the group '%s' (usermod -aG %s USER), then log in again. A "
			   "daemon that root starts goes on as the user in User=",
			   failure->text, found ? "" : "install lcdmux's udev rules and ", group,
			   group);
}
