/* The disk field: finds the file system that a path or a device means, and how full it is. */
#include "client/sysinfo/worker.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <mntent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>

#define PERIOD_MS 10000 /* asking wakes a thread, and perhaps a file server */
#define NOT_MOUNTED ENOMEDIUM

static const char *const image_types[] = { "squashfs", "erofs", "cramfs", "romfs",
					   "iso9660",  "udf",	NULL };
static const char *const types_without_device[] = { "ubifs", "jffs2", "zfs", NULL };
static const char *const usual_mount_points[] = { "/mnt",	  "/mnt/*", "/media/*",
						  "/run/media/*", "/srv/*", NULL };

/* What a pass through a table of mounts looks for, and has found. */
struct search {
	const struct machine *machine;
	const char *path;
	size_t mount_length;
	bool is_found, is_root_an_image;
	struct statvfs usage;
};

static void each_mount(struct search *search, const char *table,
		       void (*take)(struct search *search, const struct mntent *mount))
{
	FILE *file = machine_open(search->machine, table);
	struct mntent mount;
	char line[2048];

	if (!file)
		return;
	while (getmntent_r(file, &mount, line, sizeof(line)))
		take(search, &mount);
	fclose(file);
}

static void take_if_it_holds_path(struct search *search, const struct mntent *mount)
{
	size_t length = strlen(mount->mnt_dir);

	while (length && mount->mnt_dir[length - 1] == '/')
		length--;
	if (!strncmp(search->path, mount->mnt_dir, length) &&
	    (!search->path[length] || search->path[length] == '/'))
		search->mount_length = MAX(search->mount_length, length);
}

static bool is_device(const char *path)
{
	return !strncmp(path, "/dev/", strlen("/dev/"));
}

/* The names differ for a link in /dev/disk, and for /dev/root. */
static bool is_mount_of(const struct mntent *mount, const char *device)
{
	struct stat wanted, found;

	if (!strcmp(mount->mnt_fsname, device))
		return true;
	if (!is_device(mount->mnt_fsname) || stat(device, &wanted) || !S_ISBLK(wanted.st_mode))
		return false;
	if (!stat(mount->mnt_fsname, &found))
		return found.st_rdev == wanted.st_rdev;
	return !stat(mount->mnt_dir, &found) && found.st_dev == wanted.st_rdev;
}

static void take_if_of_device(struct search *search, const struct mntent *mount)
{
	if (!search->is_found && is_mount_of(mount, search->path))
		search->is_found = !search->machine->stat_disk(mount->mnt_dir, &search->usage);
}

static unsigned long long size_of(const struct statvfs *usage)
{
	return (unsigned long long)usage->f_blocks * usage->f_frsize;
}

/* The type says what is writable, as a service's sandbox makes every mount read-only. */
static void take_if_larger_and_writable(struct search *search, const struct mntent *mount)
{
	bool is_image = matches_any(image_types, mount->mnt_type);
	struct statvfs usage;

	if (!strcmp(mount->mnt_dir, "/"))
		search->is_root_an_image = is_image;
	if (is_image ||
	    !(is_device(mount->mnt_fsname) || matches_any(types_without_device, mount->mnt_type)))
		return;
	if (!search->machine->stat_disk(mount->mnt_dir, &usage) &&
	    size_of(&usage) > size_of(&search->usage)) {
		search->usage = usage;
		search->is_found = true;
	}
}

static bool is_empty_folder(const char *path)
{
	DIR *folder = opendir(path);
	int count = 0;

	if (!folder)
		return false;
	while (count <= 2 && readdir(folder))
		count++;
	closedir(folder);
	return count <= 2; /* . and .. */
}

/* Whether the path is only what a missing file system has left uncovered. */
static bool lacks_its_mount(const struct machine *machine, const char *path, struct answer *answer)
{
	char real[PATH_MAX];
	struct search search = { machine, realpath(path, real) ? real : path };

	each_mount(&search, "/proc/mounts", take_if_it_holds_path);
	size_t length = search.mount_length;

	answer->mount_length = MAX(answer->mount_length, length);
	each_mount(&search, "/etc/fstab", take_if_it_holds_path);
	return length < MAX(answer->mount_length, search.mount_length) ||
	       (!length && matches_any(usual_mount_points, search.path) && is_empty_folder(path));
}

/*
 * The blocks that are reserved for root count as neither used nor available. It rounds up, as df
 * does.
 */
static int take_usage(const struct statvfs *usage, struct answer *answer)
{
	unsigned long long used = usage->f_blocks - usage->f_bfree, total = used + usage->f_bavail;

	if (!total)
		return ENODATA;
	answer->percent = (int)((100 * used + total - 1) / total);
	return 0;
}

static int measure_path(const struct question *question, struct answer *answer)
{
	const struct machine *machine = &question->machine;
	const char *path = question->path;
	struct search search = { machine, path };
	struct stat about;

	if (is_device(path) && (stat(path, &about) || !S_ISDIR(about.st_mode))) {
		each_mount(&search, "/proc/mounts", take_if_of_device);
		return search.is_found ? take_usage(&search.usage, answer) : NOT_MOUNTED;
	}
	if (machine->stat_disk(path, &search.usage))
		return errno;
	return lacks_its_mount(machine, path, answer) ? NOT_MOUNTED
						      : take_usage(&search.usage, answer);
}

/* A root that is an image is always full, and says nothing. */
static int measure_root(const struct machine *machine, struct answer *answer)
{
	struct search search = { machine };
	struct statvfs usage;

	if (machine->stat_disk("/", &usage))
		return errno;
	if (!usage.f_bfree && usage.f_flag & ST_RDONLY)
		each_mount(&search, "/proc/mounts", take_if_larger_and_writable);
	return take_usage(search.is_root_an_image && search.is_found ? &search.usage : &usage,
			  answer);
}

static void explain(struct field *field, const struct machine *machine, int error)
{
	char list[FIELD_ERROR_SIZE] = "";

	if (error == EINPROGRESS || field_is_quiet(field, machine))
		return;
	machine_list_mounts(machine, list, sizeof(list));
	field_warn(field, machine, "%s; the disks are mounted at:%s",
		   error == NOT_MOUNTED ? "it is not mounted" : strerror(error), list);
}

/* The root needs no thread: if it hangs, so does everything else. */
void read_disk(struct field *field, const struct machine *machine)
{
	struct answer answer = { .percent = field->disk_percent };

	if (machine->now_ms >= field->due_ms) {
		if (field->argument)
			answer = *worker_ask(field, machine, measure_path);
		else
			answer.error = measure_root(machine, &answer);
		if (!answer.error && !worker_is_busy(field->worker))
			field->due_ms = machine->now_ms + (field->every_ms ? 0 : PERIOD_MS);
	}
	if (answer.error) {
		explain(field, machine, answer.error);
		return;
	}
	field->is_failing = false;
	field->disk_percent = answer.percent;
	field_set_percent(field, answer.percent);
}
