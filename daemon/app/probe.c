#include "app/probe.h"

#include "bus/gpio_find.h"
#include "bus/i2c.h"
#include "panel/i2c_guess.h"

#include <errno.h>
#include <string.h>

#define MAX_DEVICES 16

struct probe_results {
	FILE *out;
	int chip_count;
	char label[GPIO_NAME_SIZE];	       /* of the chip behind the Pi's header, or empty */
	int device_count;		       /* on the I2C bus */
	struct i2c_guess devices[MAX_DEVICES]; /* the likeliest panel first */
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

/* lcdmux-setup reads the lines that this prints for the devices that answer. */
static int scan_i2c_bus(const char *device, struct probe_results *results, struct failure *failure)
{
	struct i2c i2c;
	int address, byte;

	if (i2c_open(&i2c, device, failure))
		return -1;
	for (int i = 0; i < MAX_DEVICES && (address = i2c_guess_address_at(i)); i++) {
		if (i2c_select(&i2c, address)) {
			fprintf(results->out, "# %s: 0x%02x belongs to a kernel driver\n", device,
				address);
		} else if ((byte = i2c_read(&i2c, -1)) >= 0) {
			struct i2c_guess guess = i2c_guess(address, byte);

			fprintf(results->out, "# %s: 0x%02x answers, %s (%s%s: %s)\n", device,
				address, guess.description,
				guess.likelihood == UNLIKELY_A_PANEL ? "unlikely; " : "", guess.key,
				guess.values);
			results->devices[results->device_count++] = guess;
		}
	}
	if (!results->device_count)
		fprintf(results->out, "# %s: no panel answers; check SDA, SCL and the power\n",
			device);
	i2c_close(&i2c);
	return 0;
}

/* prefix is "#" to comment the lines out. */
static void print_section(FILE *out, const char *prefix, const struct panel_family *family,
			  const char *size)
{
	fprintf(out, "%s[server]\n%sDriver=%s\n%s[%s]\n%sSize=%s\n", prefix, prefix, family->name,
		prefix, family->name, prefix, size);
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

	fputs("\n# A starting point: put in your panel's size and wiring, then try "
	      "--test-pattern.\n",
	      out);
	print_section(out, "", panel_family_at(0), "20x4");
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

static void print_device(FILE *out, const char *prefix, const struct i2c_guess *guess,
			 const char *device)
{
	print_section(out, prefix, guess->family, guess->size);
	fprintf(out, "%sConnectionType=i2c\n%sDevice=%s\n%sPort=0x%02x\n%s%s=%.*s\n", prefix,
		prefix, device, prefix, guess->address, prefix, guess->key,
		(int)strcspn(guess->values, " "), guess->values);
}

/*
 * The output may be saved unread, and a panel's bytes would switch a relay board. So a device is
 * chosen only if there is little doubt, and otherwise the panel is simulated.
 */
static void suggest_i2c(const struct probe_results *results, const char *device)
{
	const struct i2c_guess *best = results->devices;
	FILE *out = results->out;

	if (best->likelihood == LIKELY_A_PANEL ||
	    (best->likelihood == A_PANEL_IF_ALONE && results->device_count == 1)) {
		fprintf(out,
			"\n# Size and %s are guesses. Correct them until --test-pattern looks "
			"right.\n",
			best->key);
		print_device(out, "", best++, device);
	} else {
		fprintf(out,
			"\n# %s, so this one is simulated. For a panel on GPIO lines, name no "
			"bus.\n",
			results->device_count ? "It is not clear that any of them is the panel"
					      : "No panel was found");
		print_section(out, "", panel_family_at(0), "20x4");
		fputs("ConnectionType=sim\n", out);
	}
	for (; best < results->devices + results->device_count; best++) {
		fprintf(out, "\n# If the panel is at 0x%02x, use this instead:\n", best->address);
		print_device(out, "#", best, device);
	}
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

int probe(const char *bus, FILE *out, struct failure *failure)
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
	if (bus && scan_i2c_bus(device, &results, failure))
		return -1;
	if (bus)
		suggest_i2c(&results, device);
	else if (results.chip_count)
		suggest_gpio(&results);
	return 0;
}
