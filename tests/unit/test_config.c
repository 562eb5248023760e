/* Parsing, validating and reloading the config file, and the access rules that it sets. */
#include "bus/expander.h"
#include "config/key_table.h"
#include "config/merge.h"
#include "tests/unit/unit.h"
#include "util/log.h"

#define PANEL "[server]\nDriver=hd44780\n[hd44780]\n"
#define PI PANEL "ConnectionType=raspberrypi\n"
#define I2C PANEL "ConnectionType=i2c\n"
/* Five lines that add a second display. */
#define REAR "[server]\nDriver=rear\n[rear]\nController=hd44780\nConnectionType=i2c\n"

static struct failure failure;

static struct config *load(const char *text)
{
	struct config *config = world_config(text, strlen(text), &failure);

	ck_assert_msg(config, "%s", failure.text);
	return config;
}

/* Each row has a config file, then the location and the advice that its error must contain. */
static const char *const errors[][3] = {
	{ "[server\n", "test.conf:1:", "brackets" },
	{ "Port=1\n", "test.conf:1: Port", "no section" },
	{ "[server]\r\nHello=two words\r\n", "test.conf:2: Hello", "double quotes" },
	{ "[server]\nHello=\"open\n", "test.conf:2: Hello", "closing" },
	{ "[server]\nDriver=\n", "test.conf:2: Driver=", "missing" },
	{ "[server]\nAllow=\n", "test.conf:2: Allow=", "missing" },
	{ "[server]\nTokenFile= # none\n", "test.conf:2: TokenFile=", "missing" },
	{ "[server]\nAllow=192.0.2.1\nTrustLoopback=\n", "test.conf:3: TrustLoopback=", "missing" },
	{ "[server]\nBind=\"\"\n", "test.conf:2: Bind=", "missing" },
	{ "[server]\nUser=\n", "test.conf:2: User=", "missing" },
	{ PANEL "Controller=framebuffer\nDevice=\n", "test.conf:4:", "Device is missing" },
	{ "[server]\nDriver=CFontz\n", "test.conf:2: Driver=CFontz", "hd44780, t6963, ssd1306" },
	{ "[server]\nPort=http\n", "test.conf:2: Port=http", "1 to 65535" },
	{ "[server]\nAutoRotate=maybe\n", "test.conf:2: AutoRotate=maybe", "yes, no" },
	{ "[server]\nAllow=10.0.0.0/33\n", "test.conf:2: Allow", "192.168.1.0/24" },
	{ "[server]\nTokenFile=/nonexistent\n", "test.conf:2: TokenFile", "No such file" },
	{ PANEL "ConnectionType=winamp\n", "test.conf:4: ConnectionType=winamp", "gpiod, gpio" },
	{ PANEL "ConnectionType=gpiod\n", "test.conf:4:", "pin_D4 is missing" },
	{ PI "TwoColor=yes\n", "test.conf:5: TwoColor", "for OLEDs" },
	{ PANEL "ConnectionType=sim\nController=ssd1306\nSize=96x16\nTwoColor=yes\n",
	  "test.conf:7: TwoColor", "one colour" },
	{ PI "Size=big\n", "test.conf:5: Size=big", "20x4" },
	{ PI "Size=80x25\n", "test.conf:5: Size=80x25", "40x4" },
	{ PI "vspan=1,2\n", "test.conf:5: vspan", "add up to 4" },
	{ PI "vspan=0,4\n", "test.conf:5: vspan", "add up to 4" },
	{ PI "vspan=2,2,0\n", "test.conf:5: vspan", "one or two controllers" },
	{ PI "vspan=2,2x\n", "test.conf:5: vspan", "one or two controllers" },
	{ PI "vspan=3,1\nSize=40x4\n", "test.conf:5: vspan", "too large" },
	{ PI "vspan=1,3\nSize=40x4\n", "test.conf:5: vspan", "too large" },
	{ PI "Module=ASI-202DS\nSize=16x2\n", "test.conf:6: Size", "20x2" },
	{ PI "Module=XYZ\n", "test.conf:5: Module=XYZ", "ASI-E-204CS" },
	{ PI "Backlight=internalCmds\n", "test.conf:5: Backlight=internalCmds",
	  "does not support" },
	{ PI "CharMap=klingon\n", "test.conf:5: CharMap", "hd44780_euro" },
	{ PI "pin_EN=0x7\n", "test.conf:5:", "pin_RS and pin_EN are both line 7" },
	{ PI "pin_D0=5\n", "test.conf:4:", "pin_D1 is missing" },
	{ PI "BusyFlag=yes\n", "test.conf:5: BusyFlag", "pin_RW is missing" },
	{ I2C "Backpack=odd\n", "test.conf:5: Backpack", "common" },
	{ I2C "Backpack=common\ni2c_line_BL=0x80\n", "i2c_line_D7 and i2c_line_BL",
	  "i2c_line_BL=0x08" },
	{ I2C "Size=40x4\n", "i2c_line_EN2", "one bit" },
	{ PI "[server]\nDriver=gpio_keys\n[gpio_keys]\nkey=25,Up\n",
	  "test.conf:8:", "pin_D4 of [hd44780] and key" },
	{ "[server]\nHttpPort=13666\n", "test.conf:2: HttpPort", "text protocol's Port" },
	{ PI REAR "ListenPort=13666\n", "test.conf:10: ListenPort", "[server] uses this port" },
	{ PI "ListenPort=80\n[server]\nHttpPort=80\n", "test.conf:5: ListenPort", "[server] uses" },
	{ PI "ListenPort=80\n" REAR "ListenPort=80\n", "test.conf:11: ListenPort",
	  "[hd44780] uses" },
	{ I2C "Port=0x27\n" REAR "Port=39\n", "test.conf:11: Port=39",
	  "[hd44780] has this address" },
};

START_TEST(errors_give_the_location_and_the_fix)
{
	ck_assert_ptr_null(world_config(errors[_i][0], strlen(errors[_i][0]), &failure));
	ASSERT_CONTAINS(failure.text, errors[_i][1]);
	ASSERT_CONTAINS(failure.text, errors[_i][2]);
}
END_TEST

/* Each comes close to a conflict between two sections. */
static const char *const pairs_of_displays[] = {
	PI "ListenPort=13666\n" REAR "ListenPort=13667\n",
	I2C "Port=0x27\n" REAR "Port=0x26\n",
	I2C "Port=0x27\n" REAR "Port=0x27\nDevice=/dev/i2c-3\n",
	PANEL "ConnectionType=sim\nPort=0x27\n" REAR "Port=0x27\n",
};

START_TEST(displays_that_share_no_port_or_device_are_accepted)
{
	struct config *config = load(pairs_of_displays[_i]);

	ck_assert_int_eq(config->display_count, 2);
	free(config);
}
END_TEST

static const char *const spellings[] = {
	I2C "Port=0x3f\nSize=16x2\n",
	"\xef\xbb\xbf[SERVER]\r\ndriver = hd44780 ; "
	"why\r\n[HD44780]\r\nCONNECTIONTYPE=I2C\r\nport=0X3F\r\nsize=16X2",
	"# K\xfc"
	"che\r[curses]\rSize=1x1\r[server]\rDriver=\"hd44780\"\r[hd44780]\rConnectionType="
	"i2c\rPort=63\rSize=16x2\r",
	I2C "Port=0x3f\nSize=16x2\nSize=20x4\npin_EN=7\npin_RS=7\nSpeed=0\nKeyMatrix_4_1=Enter\n",
	"[server]\nDriver=front\n[front]\nFile=/usr/lib/"
	"hd44780.so\nConnectionType=i2c\n[front]\nPort=0x3f\nSize\xc2\xa0=16x2\n",
};

START_TEST(different_spellings_of_a_file_give_the_same_config)
{
	struct config *config = load(spellings[_i]);

	ck_assert_int_eq(config->displays[0].spec.columns, 16);
	ck_assert_int_eq(config->displays[0].wiring.address, 0x3f);
	free(config);
}
END_TEST

START_TEST(utf16_is_read_in_both_byte_orders_with_or_without_a_bom)
{
	static const char text[] = "[server]\nHello=\"K\xfc"
				   "che\\t\"\nHello=\"\"\nHello=a#b #c\n";
	char wide[2 * sizeof(text) + 2] = "";
	size_t bom_size = _i < 2 ? 0 : 2;
	size_t low = (size_t)_i % 2, high = 1 - low;

	wide[low] = '\xff';
	wide[high] = bom_size ? '\xfe' : '\0';
	for (size_t i = 0; text[i]; i++)
		wide[bom_size + 2 * i + low] = text[i];
	struct config *config = world_config(wide, bom_size + 2 * strlen(text), &failure);

	ck_assert_msg(config, "%s", failure.text);
	ck_assert_int_eq(config->scene.hello.count, 3);
	ck_assert_str_eq(config->scene.hello.item[0], "Küche\t");
	ck_assert_str_eq(config->scene.hello.item[2], "a#b");
	free(config);
}
END_TEST

START_TEST(raspberrypi_defaults_to_the_same_pins_as_lcdd)
{
	struct config *config =
		load(PI "Port=0x378\nDevice=/dev/ttyS0\npin_EN2=7\npin_BL=8\nD7=4\n");
	const struct wiring *wiring = &config->displays[0].wiring;

	ck_assert_uint_eq(wiring->wired, 0xf0 | PIN(RS) | PIN(EN));
	ck_assert(!config->displays[0].backlight && !config->displays[0].keypad);
	ck_assert_str_eq(wiring->pins[SIGNAL_EN].line, "8");
	ck_assert_str_eq(wiring->pins[SIGNAL_D7].line, "4");
	free(config);
}
END_TEST

static const struct {
	const char *text;
	const struct expander *expander;
	int address;
	bool has_backlight, active_low;
} boards[] = {
	{ I2C, &pcf8574, 0x78, false, false },
	{ I2C "Port=0xa0\nBacklight=yes\n", &pca9554, 0x20, true, true },
	{ I2C "Backlight=yes\nBacklightInvert=yes\n", &pcf8574, 0x78, true, false },
	{ I2C "Backlight=no\nBacklightInvert=no\n", &pcf8574, 0x78, false, false },
	{ I2C "Backpack=mjkdz\n", &pcf8574, 0x27, true, true },
	{ PANEL "ConnectionType=piplate\n", &mcp23017, 0x20, true, true },
};

START_TEST(i2c_address_and_backlight_are_chosen_as_in_lcdd)
{
	struct config *config = load(boards[_i].text);
	const struct display_config *display = &config->displays[0];

	ck_assert_ptr_eq(display->wiring.expander, boards[_i].expander);
	ck_assert_int_eq(display->wiring.address, boards[_i].address);
	ck_assert(!display->keypad);
	ck_assert_int_eq(display->backlight, boards[_i].has_backlight);
	ck_assert_int_eq(display->wiring.light_active_low, boards[_i].active_low);
	free(config);
}
END_TEST

START_TEST(a_key_with_no_value_has_its_default)
{
	struct config *config = load(PI "DelayMult=\nSize=\nFile=\nModel=\nModel=pt6314_vfd\n"
					"Brightness=\n[server]\nWaitTime=\nPort=\nAckKey=\n");

	ck_assert_int_eq(config->displays[0].wiring.delay_mult, 1);
	ck_assert_int_eq(config->displays[0].spec.columns, 20);
	ck_assert_int_eq(config->displays[0].spec.brightness, 800);
	ck_assert_int_eq(config->scene.wait_ticks, 32);
	ck_assert(config->port == DEFAULT_PORT && !config->port_given);
	ck_assert_str_eq(config->scene.keys[ACK_KEY], "");
	free(config);
}
END_TEST

START_TEST(unknown_keys_suggest_the_nearest)
{
	ck_assert_str_eq(key_nearest(IN_PANEL, "ConectionTyp"), "ConnectionType");
	ck_assert_str_eq(key_nearest(IN_SERVER, "waitime"), "WaitTime");
	ck_assert_ptr_null(key_nearest(IN_SERVER, "zzzzzz"));
}
END_TEST

START_TEST(a_reload_applies_only_keys_that_need_no_restart)
{
	struct config *running = load(PI),
		      *fresh = load(PI
				    "Size=16x2\nResponseTime=0\n[server]\nWaitTime=2.5\nPort=1\n");

	config_reload(running, fresh);
	ck_assert_int_eq(running->scene.wait_ticks, 20);
	ck_assert_int_eq(running->displays[0].response_ms, 0);
	ck_assert_int_eq(running->port, DEFAULT_PORT);
	ck_assert_int_eq(running->displays[0].spec.columns, 20);
	free(running);
	free(fresh);
}
END_TEST

START_TEST(a_reload_keeps_the_access_rules_if_bind_has_changed)
{
	struct config *running = load("[server]\nBind=0.0.0.0\nAllow=192.0.2.1\n");
	struct config *fresh = load(_i ? "[server]\nBind=127.0.0.1\n" : "[server]\nBind=0.0.0.0\n");

	config_reload(running, fresh);
	ck_assert_int_eq(access_is_restricted(&running->access), _i);
	free(running);
	free(fresh);
}
END_TEST

static bool trusts(const struct access *access, const char *peer)
{
	struct sockaddr_storage address;
	struct network network;

	ck_assert(network_parse(peer, false, &network));
	network_to_socket(&network, 1, &address);
	return access_trusts(access, (struct sockaddr *)&address);
}

START_TEST(access_is_granted_by_address_range_or_token)
{
	struct config *config = load("[server]\nAllow=192.0.2.64/26\nAllow=2001:db8::/32\n");
	struct access *access = &config->access;

	ck_assert(trusts(access, "192.0.2.127") && trusts(access, "::ffff:192.0.2.64") &&
		  trusts(access, "2001:db8::5"));
	ck_assert(trusts(access, "127.0.0.2") && trusts(access, "::1"));
	ck_assert(!trusts(access, "192.0.2.128") && !trusts(access, "2001:db9::"));
	ck_assert(!access_token_matches(access, ""));
	snprintf(access->token, sizeof(access->token), "secret");
	ck_assert(access_token_matches(access, "secret"));
	ck_assert(!access_token_matches(access, "secre") &&
		  !access_token_matches(access, "secrets"));
	free(config);
}
END_TEST

START_TEST(only_0x_changes_the_base_of_our_own_numbers)
{
	static const char text[] =
		"[server]\nDriver=hd44780\nDriver=gpio_keys\nDriver=linux_input\nMaxClients=0100\n"
		"WaitTime=010\nAllow=10.0.0.0/024\nPort=010\n"
		"[hd44780]\nConnectionType=rpi\npin_RS=027\npin_EN=09\npin_D4=0x10\nResponseTime="
		"0150\n"
		"[gpio_keys]\nkey=017,Enter\n[linux_input]\nkey=034,Enter\n";
	struct config *config = world_config(text, strlen(text), &failure);

	ck_assert_msg(config, "%s", failure.text);
	const struct display_config *display = &config->displays[0];

	ck_assert_str_eq(display->wiring.pins[SIGNAL_RS].line, "27");
	ck_assert_str_eq(display->wiring.pins[SIGNAL_EN].line, "9");
	ck_assert_str_eq(display->wiring.pins[SIGNAL_D4].line, "16");
	ck_assert_str_eq(config->inputs[0].spec.keys.item[0].source.line, "17");
	ck_assert_int_eq(display->response_ms, 150);
	ck_assert_int_eq(config->max_clients, 100);
	ck_assert_int_eq(config->scene.wait_ticks, 80);
	ck_assert_int_eq(config->access.allowed.item[0].bits, 96 + 24);
	/* These two keys come from LCDd, so a leading 0 means octal, as it does there. */
	ck_assert_int_eq(config->port, 8);
	ck_assert_str_eq(config->inputs[1].spec.keys.item[0].source.line, "28");
	free(config);
}
END_TEST

#define NEW_PANEL "Controller=hd44780\nConnectionType=i2c\nBackpack=common\n"
#define USES_PANEL "[server]\nDriver=panel\n"
#define OLED "Controller=ssd1306\n"

/* Each row has the old config, the result of merging NEW_PANEL into it, and the notes. */
static const char *const merges[][3] = {
	{ "", USES_PANEL "\n[panel]\n" NEW_PANEL, "" },
	{ "# mine\r\n" USES_PANEL
	  "[Panel]\rcontroller = hd44780 ; this\r\nBackpack=gy\nCharMap=A02",
	  "# mine\n" USES_PANEL
	  "[Panel]\ncontroller = hd44780 ; this\nBackpack=common\nCharMap=A02\n"
	  "ConnectionType=i2c\n",
	  "" },
	{ USES_PANEL "[panel]\n" NEW_PANEL
		     "Rotate=180\nRotate=0\nBrightness=9\nSize=\nLinearRow=no\n"
		     "Sise=1\nvspan=2,2\n",
	  USES_PANEL "[panel]\n" NEW_PANEL "LinearRow=no\n",
	  "old:7: Rotate=180: dropped; the HD44780 has only 0; this key is for OLEDs, TFTs and "
	  "framebuffers\n"
	  "old:8: Rotate=0: dropped; another line sets this key\n"
	  "old:9: Brightness=9: dropped; this key is for OLEDs, VFDs, TFTs and colour "
	  "framebuffers\n"
	  "old:10: Size=: dropped; it has no value\n"
	  "old:12: Sise=1: dropped; a panel has no such key\n"
	  "old:13: vspan=2,2: dropped; it describes other hardware\n" },
	/* The display that was in use passes its settings on, and its section stays. */
	{ "[server]\nDriver=a\n[a]\n" OLED "ListenPort=80\nCharMap=A02\n[panel]\nCharMap=0B\n",
	  USES_PANEL "[a]\n" OLED "ListenPort=80\nCharMap=A02\n[panel]\n" NEW_PANEL
		     "ListenPort=80\nCharMap=A02\n",
	  "old:2: Driver=a: replaced by Driver=panel\n"
	  "old:8: CharMap=0B: dropped; another line sets this key\n" },
	{ "[panel]\nListenPort=80\n", "[panel]\n" NEW_PANEL "\n" USES_PANEL,
	  "old:2: ListenPort=80: dropped; its section was not in use, so this would let more "
	  "clients "
	  "in\n" },
	/* The display on the same device is replaced, and the others stay. */
	{ "[server]\nDriver=linux_input\nDriver=a\nDriver=b\n[a]\n" OLED "[b]\n" NEW_PANEL,
	  "[server]\nDriver=linux_input\nDriver=a\nDriver=panel\n[a]\n" OLED "[b]\n" NEW_PANEL
	  "\n[panel]\n" NEW_PANEL,
	  "old:4: Driver=b: replaced by Driver=panel\n" },
	{ USES_PANEL "Driver=text\n[panel]\n" NEW_PANEL "File=linux_input.so\n",
	  USES_PANEL "Driver=text\n[panel]\n" NEW_PANEL,
	  "old:8: File=linux_input.so: dropped; it describes other hardware\n" },
	{ USES_PANEL "Driver=panel\n[panel]\n" NEW_PANEL, USES_PANEL "[panel]\n" NEW_PANEL,
	  "old:3: Driver=panel: dropped; named twice; give each display a section of its own\n" },
};

#define NOTES_SIZE 2048

static void collect_note(void *notes, const char *note)
{
	string_append(notes, NOTES_SIZE, "%s\n", note);
}

static char *merge(const char *old, const char *panel, char *notes)
{
	log_configure(REPORT_FATAL, false);
	char *text = config_merge(&(struct merge_file){ "old", old, strlen(old) },
				  &(struct merge_file){ "new", panel, strlen(panel) }, collect_note,
				  notes, &failure);

	ck_assert_msg(text, "%s", failure.text);
	return text;
}

START_TEST(a_merge_keeps_each_line_or_reports_it)
{
	char notes[NOTES_SIZE] = "";
	char *text = merge(merges[_i][0], "[panel]\n" NEW_PANEL, notes);

	ck_assert_str_eq(text, merges[_i][1]);
	ck_assert_str_eq(notes, merges[_i][2]);
	free(text);
}
END_TEST

START_TEST(a_merge_quotes_the_values_that_it_writes)
{
	char notes[NOTES_SIZE] = "";
	char *text =
		merge("", "[panel]\nController=framebuffer\nDevice=\"# \\\"a\\\\\\r\\n\"", notes);
	struct config *config = load(text);

	ck_assert_str_eq(config->displays[0].wiring.device, "# \"a\\\r\n");
	free(config);
	free(text);
}
END_TEST

void add_config_tests(TCase *tests)
{
	tcase_add_test(tests, only_0x_changes_the_base_of_our_own_numbers);
	tcase_add_loop_test(tests, errors_give_the_location_and_the_fix, 0, COUNT(errors));
	tcase_add_loop_test(tests, displays_that_share_no_port_or_device_are_accepted, 0,
			    COUNT(pairs_of_displays));
	tcase_add_loop_test(tests, different_spellings_of_a_file_give_the_same_config, 0,
			    COUNT(spellings));
	tcase_add_loop_test(tests, utf16_is_read_in_both_byte_orders_with_or_without_a_bom, 0, 4);
	tcase_add_test(tests, raspberrypi_defaults_to_the_same_pins_as_lcdd);
	tcase_add_loop_test(tests, i2c_address_and_backlight_are_chosen_as_in_lcdd, 0,
			    COUNT(boards));
	tcase_add_test(tests, a_key_with_no_value_has_its_default);
	tcase_add_loop_test(tests, a_merge_keeps_each_line_or_reports_it, 0, COUNT(merges));
	tcase_add_test(tests, a_merge_quotes_the_values_that_it_writes);
	tcase_add_test(tests, unknown_keys_suggest_the_nearest);
	tcase_add_test(tests, a_reload_applies_only_keys_that_need_no_restart);
	tcase_add_loop_test(tests, a_reload_keeps_the_access_rules_if_bind_has_changed, 0, 2);
	tcase_add_test(tests, access_is_granted_by_address_range_or_token);
}
