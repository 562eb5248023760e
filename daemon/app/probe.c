#include "app/probe.h"

#include "bus/gpio_find.h"
#include "bus/i2c.h"
#include "panel/family.h"

#include <errno.h>
#include <string.h>

struct probe_results {
	FILE *out;
	int chip_count;
	char label[GPIO_NAME_SIZE]; /* of the chip behind the Pi's header, or empty */
	int address;		    /* the I2C address to suggest, or 0 if none answered */
};

static bool list_chip(const char *path, const struct gpio_chip_info *info, void *context)
{
	struct probe_results *results = context;
	bool is_pi_header = info && gpio_is_pi_header(info->label);

	results->chip_count++;
	if (!info) {
		fprintf(results->out, "# %s: %s%s\n", path, strerror(errno),
			errno == EACCES ? "; join the group 'gpio'" : "");
		return false;
	}
	fprintf(results->out, "# %s: %s, %u lines%s\n", path, info->label, info->lines,
		is_pi_header ? ", the Raspberry Pi's header" : "");
	if (is_pi_header)
		memcpy(results->label, info->label, sizeof(results->label));
	return false;
}

/*
 * Returns the first family from `start` on that is itself an I2C device at this address, or NULL.
 */
static const struct panel_family *family_at_address(int address, int start)
{
	const struct panel_family *family;

	while ((family = panel_family_at(start++)))
		if (family->i2c_address &&
		    (address == family->i2c_address || address == family->i2c_address + 1))
			break;
	return family;
}

static int scan_i2c_bus(const char *device, struct probe_results *results, struct problem *problem)
{
	static const int blocks[] = { 0x20, 0x38 }; /* each starts a block of eight addresses */
	struct i2c i2c;

	if (i2c_open(&i2c, device, problem))
		return -1;
	for (int i = 0; i < 8 * COUNT(blocks); i++) {
		int address = blocks[i / 8] + i % 8;

		if (i2c_select(&i2c, address)) {
			fprintf(results->out, "# %s: 0x%02x belongs to a kernel driver\n", device,
				address);
		} else if (i2c_read(&i2c, -1) >= 0) {
			fprintf(results->out, "# %s: 0x%02x answers%s\n", device, address,
				family_at_address(address, 0) ? ", probably an OLED" : "");
			/*
			 * Prefer the usual addresses of an OLED, and the last of a block, which is
			 * the usual one for a backpack.
			 */
			if (!results->address || i % 8 == 7 || family_at_address(address, 0))
				results->address = address;
		}
	}
	if (!results->address)
		fprintf(results->out, "# %s: no panel answers; check SDA, SCL and the power\n",
			device);
	i2c_close(&i2c);
	return 0;
}

static void suggest_gpio(const struct probe_results *results)
{
	static const struct {
		const char *key;
		int pi_line;
	} pins[] = { { "pin_RS", 27 }, { "pin_EN", 22 }, { "pin_D4", 25 },
		     { "pin_D5", 24 }, { "pin_D6", 23 }, { "pin_D7", 18 } };
	bool is_pi = results->label[0];
	FILE *out = results->out;

	fputs("ConnectionType=gpiod\n", out);
	if (is_pi)
		fprintf(out, "gpiochip=\"%s\"\n", results->label);
	else
		fputs("# WARNING: no Raspberry Pi's header was found, and every number differs on "
		      "other boards.\n"
		      "# Take the chip and the lines from your board's own pinout, never from a "
		      "Pi's.\n"
		      "# Pins that a peripheral uses are not detected: a wrong number can drive "
		      "the lines\n"
		      "# of the board's disk. Fill these in, and remove each #.\n"
		      "#gpiochip=CHIP\n",
		      out);
	for (int i = 0; i < COUNT(pins); i++) {
		if (is_pi)
			fprintf(out, "%s=%d\n", pins[i].key, pins[i].pi_line);
		else
			fprintf(out, "#%s=LINE\n", pins[i].key);
	}
}

static void list_alternatives(const struct panel_family *family, int address, FILE *out)
{
	fputs("# The chips cannot be told apart. If the test pattern's border is shifted or has "
	      "noise\n"
	      "# beside it, add Controller= with one of:",
	      out);
	while ((family = family_at_address(address, panel_family_index(family) + 1)))
		fprintf(out, " %s", family->name);
	fputc('\n', out);
}

static void suggest_config(const struct probe_results *results, const char *device)
{
	const struct panel_family *own = family_at_address(results->address, 0);
	const struct panel_family *family = own ? own : panel_family_at(0);
	FILE *out = results->out;

	if (!*device && !results->chip_count)
		return;
	fprintf(out,
		"\n# A starting point: put in your panel's size and wiring, then try "
		"--test-pattern.\n"
		"[server]\nDriver=%s\n\n[%s]\nSize=%dx%d\n",
		family->name, family->name, family->default_width, family->default_height);
	/* This may be saved unread, and somebody who names a bus has not wired the GPIO lines. */
	if (!results->address && *device) {
		fputs("# No panel was found, so this one is simulated. For a panel on GPIO lines, "
		      "name no bus.\n"
		      "ConnectionType=sim\n",
		      out);
		return;
	}
	if (!results->address) {
		suggest_gpio(results);
		return;
	}
	fprintf(out, "ConnectionType=i2c\nDevice=%s\nPort=0x%02x\n", device, results->address);
	if (own)
		list_alternatives(own, results->address, out);
	else
		fputs("Backpack=common\n", out);
	if (results->address == 0x20)
		fputs("# Adafruit's boards are at 0x20 too: for those, ConnectionType=mcp23008 or "
		      "piplate.\n",
		      out);
}

/* Returns what turns "/dev/i2c-1", "i2c-1" or "1" into a full path. */
static const char *device_prefix(const char *bus)
{
	if (*bus == '/')
		return "";
	if (*bus == 'i')
		return "/dev/";
	return "/dev/i2c-";
}

int probe(const char *bus, FILE *out, struct problem *problem)
{
	struct probe_results results = { .out = out };
	char device[WIRING_TEXT_SIZE] = "";

	gpio_each_chip(list_chip, &results);
	if (!results.chip_count)
		fputs("# There are no GPIO chips.\n", out);
	if (bus)
		snprintf(device, sizeof(device), "%s%s", device_prefix(bus), bus);
	else
		fputs("# To look for a backpack or an OLED, name its bus: lcdmuxd --probe "
		      "/dev/i2c-1\n",
		      out);
	if (bus && scan_i2c_bus(device, &results, problem))
		return -1;
	suggest_config(&results, device);
	return 0;
}
