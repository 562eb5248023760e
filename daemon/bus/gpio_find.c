#include "bus/gpio_find.h"

#include "proto/number.h"
#include "util/file.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PI_MISO_LINE 9

struct search {
	const char *label; /* empty for the Pi's header */
	char *path;
	char seen[400]; /* a list of the chips so far, for the error message */
	int error;	/* from the first chip that we may not open; `path` holds its path */
};

bool gpio_is_pi_header(const char *label)
{
	static const char *const labels[] = { "pinctrl-bcm2835", "pinctrl-bcm2711", GPIO_PI_5_LABEL,
					      NULL };

	return name_index(labels, label) >= 0;
}

bool gpio_each_chip(gpio_chip_fn *visit, void *context)
{
	bool found = false;
	glob_t paths;

	if (glob("/dev/gpiochip*", 0, NULL, &paths))
		return false;
	for (size_t i = 0; i < paths.gl_pathc && !found; i++) {
		struct gpio_chip_info info;
		struct gpio_chip *chip = gpio_chip_open(paths.gl_pathv[i], &info);

		if (chip)
			gpio_chip_close(chip);
		found = visit(paths.gl_pathv[i], chip ? &info : NULL, context);
	}
	globfree(&paths);
	return found;
}

static bool is_wanted_label(const struct search *search, const char *label)
{
	if (!*search->label)
		return gpio_is_pi_header(label);
	return !strcmp(label, search->label);
}

static bool match_label(const char *path, const struct gpio_chip_info *info, void *context)
{
	struct search *search = context;
	bool found = info && is_wanted_label(search, info->label);
	bool denied = !info && !search->error && (errno == EACCES || errno == EPERM);

	if (denied)
		search->error = errno;
	if (found || denied)
		snprintf(search->path, GPIO_PATH_SIZE, "%s", path);
	if (info)
		string_append(search->seen, sizeof(search->seen), "%s%s (%s)",
			      *search->seen ? ", " : "", path, info->label);
	return found;
}

static int explain_chip(struct failure *failure, const char *path, int error)
{
	return file_explain_device(failure, path, error, "gpio",
				   "lcdmuxd --probe lists the chips for gpiochip=");
}

/* What to put before a chip's path, name or number to make its path. NULL for anything else. */
static const char *path_prefix(const char *chip)
{
	if (*chip == '/')
		return "";
	if (!strncmp(chip, "gpiochip", strlen("gpiochip")))
		return "/dev/";
	if (*chip && !chip[strspn(chip, "0123456789")])
		return "/dev/gpiochip";
	return NULL;
}

static int find_chip(const char *chip, char *path, struct failure *failure)
{
	struct search search = { .label = chip, .path = path };
	const char *prefix = path_prefix(chip);

	if (prefix) {
		snprintf(path, GPIO_PATH_SIZE, "%s%s", prefix, chip);
		return 0;
	}
	if (gpio_each_chip(match_label, &search))
		return 0;
	if (search.error)
		return explain_chip(failure, path, search.error);
	const char *wanted = *chip ? "labelled " : "a Raspberry Pi's header";
	const char *advice = "this machine has no /dev/gpiochip*";

	if (*search.seen)
		advice = "set gpiochip= to one of ";
	return failure_set(failure, "no GPIO chip is %s%s; %s%s", wanted, chip, advice,
			   search.seen);
}

static bool read_attribute(const char *folder, const char *name, char *value, size_t value_size)
{
	char path[PATH_MAX];
	size_t size;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	char *text = file_read(path, 4096, &size);

	if (!text)
		return false;
	snprintf(value, value_size, "%.*s", (int)strcspn(text, "\n"), text);
	free(text);
	return true;
}

/* Turns a sysfs number into its chip's label and an offset. Leaves both alone if no chip has it. */
static void translate_kernel_number(long long *number, char *label)
{
	glob_t folders;

	if (glob("/sys/class/gpio/gpiochip*", 0, NULL, &folders))
		return;
	for (size_t i = 0; i < folders.gl_pathc && !*label; i++) {
		const char *folder = folders.gl_pathv[i];
		char base[16], count[16];

		if (!read_attribute(folder, "base", base, sizeof(base)) ||
		    !read_attribute(folder, "ngpio", count, sizeof(count)))
			continue;
		long long offset = *number - number_leading(base);

		if (offset >= 0 && offset < number_leading(count) &&
		    read_attribute(folder, "label", label, GPIO_NAME_SIZE))
			*number = offset;
	}
	globfree(&folders);
}

static long long find_name(struct gpio_chip *chip, unsigned lines, const char *name)
{
	struct gpio_line_info info;

	for (unsigned offset = 0; offset < lines; offset++)
		if (!gpio_chip_describe_line(chip, offset, &info) && !strcasecmp(info.name, name))
			return offset;
	return -1;
}

/* Some HATs use the line that SPI has for MISO, since a TFT sends nothing. */
static const char *advise_on_used_line(const struct gpio_location *location)
{
	if (gpio_is_pi_header(location->label) && location->offset == PI_MISO_LINE)
		return "stop that, or choose another line. If SPI has it as MISO, add "
		       "dtoverlay=spi0-2cs,no_miso to config.txt, and reboot";
	return "stop that, or choose another line";
}

/* offset is -1 for a line that is given by name. */
static int find_line(const struct pin *pin, long long offset, struct gpio_location *location,
		     struct failure *failure)
{
	struct gpio_chip_info info;
	struct gpio_line_info line;
	struct gpio_chip *chip = gpio_chip_open(location->chip, &info);

	if (!chip)
		return explain_chip(failure, location->chip, errno);
	if (offset < 0)
		offset = find_name(chip, info.lines, pin->line);
	location->offset = (unsigned)offset;
	bool exists = location->offset < info.lines &&
		      !gpio_chip_describe_line(chip, location->offset, &line);
	char where[32] = "by default";

	gpio_chip_close(chip);
	memcpy(location->label, info.label, sizeof(location->label));
	if (pin->is_pi_default && !gpio_is_pi_header(info.label))
		return failure_set(failure,
				   "%s is missing, and its default is a Raspberry Pi's pin, but %s "
				   "(%s) is no Pi's header; give every pin from this board's own "
				   "pinout",
				   pin->key, location->chip, info.label);
	if (pin->config_line)
		snprintf(where, sizeof(where), "line %d", pin->config_line);
	if (!exists)
		return failure_set(
			failure,
			"%s=%s (%s): %s (%s) has no such line; give an offset from 0 to %u, "
			"or a name that gpioinfo shows",
			pin->key, pin->line, where, location->chip, info.label, info.lines - 1);
	if (line.used)
		return failure_set(failure, "%s=%s (%s): line %u of %s is in use by \"%s\"; %s",
				   pin->key, pin->line, where, location->offset, location->chip,
				   *line.consumer ? line.consumer : "the kernel",
				   advise_on_used_line(location));
	return 0;
}

int gpio_find(const char *chip, bool kernel_numbers, const struct pin *pin,
	      struct gpio_location *location, struct failure *failure)
{
	char label[GPIO_NAME_SIZE] = "";
	long long offset = -1;

	if (number_parse(pin->line, 0, INT_MAX, &offset) && kernel_numbers && !*chip)
		translate_kernel_number(&offset, label);
	if (find_chip(*label ? label : chip, location->chip, failure))
		return -1;
	return find_line(pin, offset, location, failure);
}
