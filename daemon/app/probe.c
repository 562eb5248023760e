#include "app/probe.h"

#include "bus/gpio_find.h"
#include "bus/i2c.h"

#include <errno.h>
#include <string.h>

struct findings {
	FILE *out;
	int chips;
	char label[GPIO_NAME_SIZE]; /* of the Pi's header, or else of the first chip */
	int address;		    /* the likeliest that answered, or 0 */
};

static bool list_chip(const char *path, const struct gpio_chip_facts *facts, void *context)
{
	struct findings *findings = context;
	bool header = facts && gpio_is_pi_header(facts->label);

	findings->chips++;
	if (!facts) {
		fprintf(findings->out, "# %s: %s%s\n", path, strerror(errno),
			errno == EACCES ? "; join the group 'gpio'" : "");
		return false;
	}
	fprintf(findings->out, "# %s: %s, %u lines%s\n", path, facts->label, facts->lines,
		header ? ", the Raspberry Pi's header" : "");
	if (header || !findings->label[0])
		memcpy(findings->label, facts->label, sizeof(findings->label));
	return false;
}

static int scan(const char *device, struct findings *findings, struct problem *problem)
{
	static const int blocks[] = { 0x20, 0x38 }; /* of eight addresses each */
	struct i2c i2c;

	if (i2c_open(&i2c, device, problem))
		return -1;
	for (int i = 0; i < 8 * COUNT(blocks); i++) {
		int address = blocks[i / 8] + i % 8;

		if (i2c_select(&i2c, address)) {
			fprintf(findings->out, "# %s: 0x%02x belongs to a kernel driver\n", device,
				address);
		} else if (i2c_read(&i2c, -1) >= 0) {
			fprintf(findings->out, "# %s: 0x%02x answers\n", device, address);
			findings->address =
				!findings->address || i % 8 == 7 ? address : findings->address;
		}
	}
	if (!findings->address)
		fprintf(findings->out, "# %s: no expander answers; check SDA, SCL and the power\n",
			device);
	i2c_close(&i2c);
	return 0;
}

static void suggest(const struct findings *findings, const char *device)
{
	FILE *out = findings->out;

	if (!findings->address && !findings->label[0])
		return;
	fputs("\n# A starting point: put in your panel's size and wiring, then try "
	      "--test-pattern.\n"
	      "[server]\nDriver=hd44780\n\n[hd44780]\nSize=20x4\n",
	      out);
	if (!findings->address) {
		fprintf(out,
			"ConnectionType=gpiod\ngpiochip=\"%s\"\n"
			"pin_RS=27\npin_EN=22\npin_D4=25\npin_D5=24\npin_D6=23\npin_D7=18\n",
			findings->label);
		return;
	}
	fprintf(out, "ConnectionType=i2c\nDevice=%s\nPort=0x%02x\nBackpack=common\n", device,
		findings->address);
	if (findings->address == 0x20)
		fputs("# Adafruit's boards are at 0x20 too: for those, ConnectionType=mcp23008 or "
		      "piplate.\n",
		      out);
}

int probe(const char *bus, FILE *out, struct problem *problem)
{
	struct findings findings = { .out = out };
	char device[WIRING_TEXT] = "";

	gpio_each_chip(list_chip, &findings);
	if (!findings.chips)
		fputs("# There are no GPIO chips.\n", out);
	if (bus)
		snprintf(device, sizeof(device), "%s%s",
			 *bus == '/'   ? ""
			 : *bus == 'i' ? "/dev/"
				       : "/dev/i2c-",
			 bus);
	else
		fputs("# To look for a backpack, name its bus: lcdmuxd --probe /dev/i2c-1\n", out);
	if (bus && scan(device, &findings, problem))
		return -1;
	suggest(&findings, device);
	return 0;
}
