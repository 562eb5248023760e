#include "config/options.h"

#include "proto/number.h"
#include "util/file.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

static const struct flag {
	const char *name, *key;
} flags[] = {
	{ "-d", "Driver" },	    { "-f", "Foreground" },  { "-a", "Bind" },
	{ "-p", "Port" },	    { "-u", "User" },	     { "-w", "WaitTime" },
	{ "-s", "ReportToSyslog" }, { "-r", "ReportLevel" }, { "-i", "ServerScreen" },
};

enum { OPTION_SIM = 256, OPTION_TASK };

static const struct option long_options[] = {
	{ "sim", required_argument, NULL, OPTION_SIM },
	{ "check", no_argument, NULL, OPTION_TASK + TASK_CHECK },
	{ "test-pattern", no_argument, NULL, OPTION_TASK + TASK_TEST_PATTERN },
	{ "probe", optional_argument, NULL, OPTION_TASK + TASK_PROBE },
	{ "merge", required_argument, NULL, OPTION_TASK + TASK_MERGE },
	{ "help", no_argument, NULL, OPTION_TASK + TASK_HELP },
	{ "version", no_argument, NULL, OPTION_TASK + TASK_VERSION },
	{ 0 },
};

void options_print_help(FILE *out)
{
	fputs("Usage: lcdmuxd [OPTION]...\n"
	      "Shares character and graphic LCDs among programs, in LCDproc's protocol.\n\n"
	      "  -c FILE           config file (" DEFAULT_CONFIG ")\n"
	      "  -d DRIVER         use this section instead of the file's Driver= lines; "
	      "repeatable\n"
	      "  -f                stay in the foreground\n"
	      "  -a ADDRESS        listen on this address; repeatable\n"
	      "  -p PORT           listen on this port\n"
	      "  -u USER           run as this user once the devices are open\n"
	      "  -w SECONDS        time on show for each screen, at least 2\n"
	      "  -s yes|no         log to syslog\n"
	      "  -r LEVEL          log from 0 (fatal errors) to 5 (everything)\n"
	      "  -i yes|no         give the server's own screen a turn\n"
	      "  --sim PANEL       draw a simulated MODULE, WxH or CONTROLLER[:WxH] in the "
	      "terminal\n"
	      "  --check           print the displays and wiring in the config, and exit\n"
	      "  --test-pattern    show a pattern that proves the wiring, until stopped\n"
	      "  --probe [BUS]     list GPIO chips, and the panels on an I2C bus such as "
	      "/dev/i2c-1\n"
	      "  --merge FILE      print the config with the [panel] of FILE as its display\n"
	      "  -h, --help\n"
	      "  --version\n",
	      out);
}

static void apply_option(struct options *options, int option)
{
	for (int i = 0; i < COUNT(flags); i++)
		if (flags[i].name[1] == option)
			ini_add(&options->flags, "server", flags[i].key,
				option == 'f' ? "yes" : optarg, flags[i].name);
	if (option == 'c') {
		options->path = optarg;
	} else if (option == OPTION_SIM) {
		options->sim = optarg;
	} else if (option == 'h' || option > OPTION_TASK) {
		options->task = option == 'h' ? TASK_HELP : option - OPTION_TASK;
		options->task_argument = optarg;
	}
}

int options_parse(struct options *options, int argc, char **argv, struct failure *failure)
{
	int option;

	*options = (struct options){ 0 };
	optind = 0;
	while ((option = getopt_long(argc, argv, ":c:d:fa:p:u:w:s:r:i:h", long_options, NULL)) !=
	       -1) {
		if (option == '?' || option == ':')
			return failure_set(failure, "%s %s; see lcdmuxd --help",
					   option == ':' ? "a value must follow" : "unknown option",
					   argv[optind - 1]);
		apply_option(options, option);
	}
	if (options->task == TASK_PROBE && !options->task_argument && optind < argc)
		options->task_argument = argv[optind++];
	if (optind < argc)
		return failure_set(failure, "unexpected argument %s; see lcdmuxd --help",
				   argv[optind]);
	return 0;
}

void options_clear(struct options *options)
{
	ini_clear(&options->flags);
}

/* Returns the family whose name is the first length bytes of text, or NULL. */
static const struct panel_family *family_named(const char *text, size_t length)
{
	const struct panel_family *family;

	for (int i = 0; (family = panel_family_at(i)); i++)
		if (!strncasecmp(family->name, text, length) && !family->name[length])
			break;
	return family;
}

/* panel is a module, a size, or a controller with or without :WxH. */
static void add_simulator(struct ini *ini, const char *panel)
{
	size_t length = strcspn(panel, ":");
	const struct panel_family *family = family_named(panel, length);
	const char *size = family && panel[length] ? panel + length + 1 : NULL;
	int width, height;

	if (number_parse_size(panel, &width, &height)) {
		family = panel_family_for_size(width, height);
		size = panel;
	}
	ini_add(ini, "server", "Driver", "sim", "--sim");
	ini_add(ini, "sim", "ConnectionType", "sim", "--sim");
	ini_add(ini, "sim", family ? "Controller" : "Module", family ? family->name : panel,
		"--sim");
	if (size)
		ini_add(ini, "sim", "Size", size, "--sim");
}

/* These are added after the file's entries, so they apply only to what the file does not set. */
static void add_simulator_defaults(struct ini *ini)
{
	static const char *const keys[][2] = { { "MenuKey", "Escape" }, { "EnterKey", "Enter" },
					       { "UpKey", "Up" },	{ "DownKey", "Down" },
					       { "LeftKey", "Left" },	{ "RightKey", "Right" } };

	ini_add(ini, "server", "User", "root", NULL); /* which means: do not switch user */
	if (!ini_find(ini, "menu", NULL))
		for (int i = 0; i < COUNT(keys); i++)
			ini_add(ini, "menu", keys[i][0], keys[i][1], NULL);
}

static int add_file(struct ini *ini, const char *path, bool optional, struct failure *failure)
{
	size_t size;
	char *bytes = file_read(path, MAX_CONFIG_SIZE, &size);

	if (!bytes && optional && errno == ENOENT)
		return 0;
	if (!bytes)
		return failure_set(
			failure,
			"cannot read %s: %s; name a config file with -c, or try --sim 20x4", path,
			strerror(errno));
	int result = ini_parse(ini, path, bytes, size, failure);

	free(bytes);
	if (!result && !ini_find(ini, "server", "Driver") &&
	    !(ini->count && ini->entries[ini->count - 1].line))
		return failure_set(
			failure,
			"%s has no settings; it needs at least [server] and a Driver= line", path);
	return result;
}

struct config *options_load_config(const struct options *options, struct failure *failure)
{
	const char *path = options->path ? options->path : DEFAULT_CONFIG;
	bool optional = !options->path && ini_find(&options->flags, "server", "Driver");
	struct config *config = NULL;
	struct ini ini = { 0 };

	if (options->sim)
		add_simulator(&ini, options->sim);
	for (int i = 0; i < options->flags.count; i++) {
		const struct ini_entry *flag = &options->flags.entries[i];

		ini_add(&ini, flag->section, flag->key, flag->value, flag->flag);
	}
	if ((options->sim && !options->path) || !add_file(&ini, path, optional, failure)) {
		if (options->sim)
			add_simulator_defaults(&ini);
		config = config_from_ini(&ini, path, failure);
	}
	ini_clear(&ini);
	return config;
}
