#include "config/values.h"

#include "config/config.h"
#include "proto/number.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define TICKS_PER_SECOND 8

static int read_text(const struct config_key *key, const struct ini_entry *entry, void *field,
		     struct failure *failure)
{
	snprintf(field, SETTING_TEXT_SIZE, "%s", entry->value);
	return 0;
}

/*
 * Fails if the number is out of range. A KEY_CLAMPED value from the file is clamped instead, with a
 * warning in failure.
 */
static int check_range(const struct config_key *key, const struct ini_entry *entry, double *number,
		       struct failure *failure)
{
	if (*number >= key->min && *number <= key->max)
		return 0;
	if (!(key->flags & KEY_CLAMPED) || entry->flag)
		return failure_set(failure, "out of range; give a number from %d to %d", key->min,
				   key->max);
	*number = *number < key->min ? key->min : key->max;
	failure_set(failure, "out of range, so %.0f is used", *number);
	return 0;
}

/* Leaves a warning in failure if reading the number as octal, as LCDd does, changes its value. */
static bool parse_integer(const struct config_key *key, const char *text, long long min,
			  long long max, long long *number, struct failure *failure)
{
	long long decimal;

	if (!(key->flags & KEY_OCTAL))
		return number_parse(text, min, max, number);
	if (!number_parse_as_lcdd(text, min, max, number))
		return false;
	if (number_parse(text, LLONG_MIN, LLONG_MAX, &decimal) && decimal != *number)
		failure_set(failure,
			    "read as octal, as LCDd does, so it is %lld; remove the leading zero "
			    "if you mean %lld",
			    *number, decimal);
	return true;
}

static bool word_at(const struct config_key *key, int index, struct word *word)
{
	if (key->word_at)
		return key->word_at(index, word);
	if (!key->words || !key->words[index].name)
		return false;
	*word = key->words[index];
	return true;
}

static bool find_word(const struct config_key *key, const char *name, struct word *word)
{
	for (int i = 0; word_at(key, i, word); i++)
		if (!strcasecmp(word->name, name))
			return true;
	return false;
}

static int read_number(const struct config_key *key, const struct ini_entry *entry, void *field,
		       struct failure *failure)
{
	long long integer;
	double number;
	struct word word;

	if (find_word(key, entry->value, &word)) {
		*(int *)field = word.value;
		return 0;
	}
	if (key->flags & KEY_CHECKED_LATER) {
		*(int *)field =
			number_parse(entry->value, 0, INT_MAX, &integer) ? (int)integer : INT_MAX;
		return 0;
	}
	if (parse_integer(key, entry->value, LLONG_MIN, LLONG_MAX, &integer, failure))
		number = (double)integer;
	else if (key->kind != KIND_TICKS ||
		 !number_parse_real(entry->value, INT_MIN, INT_MAX, &number))
		return failure_set(failure,
				   "give a whole number from %d to %d, in decimal with no leading "
				   "zero, or in hex after 0x%s%s",
				   key->min, key->max, key->words ? "; or give " : "",
				   key->words ? key->words->name : "");
	if (check_range(key, entry, &number, failure))
		return -1;
	*(int *)field = (int)(key->kind == KIND_TICKS ? number * TICKS_PER_SECOND : number);
	return 0;
}

static int read_word(const struct config_key *key, const struct ini_entry *entry, void *field,
		     struct failure *failure)
{
	static const struct word booleans[] = { { "yes", 1 },	{ "true", 1 }, { "y", 1 },
						{ "on", 1 },	{ "1", 1 },    { "no", 0 },
						{ "false", 0 }, { "n", 0 },    { "off", 0 },
						{ "0", 0 },	{ 0 } };
	static const struct config_key any_boolean = { .words = booleans };
	bool is_boolean = key->kind == KIND_BOOLEAN;
	struct word word;
	bool found = find_word(key, entry->value, &word) ||
		     (is_boolean && find_word(&any_boolean, entry->value, &word));
	char known[256] = "";

	if (found && word.value != WORD_UNSUPPORTED) {
		*(int *)field = word.value;
		return 0;
	}
	if (is_boolean)
		string_append(known, sizeof(known), "yes, no");
	for (int i = 0; word_at(key, i, &word); i++)
		if (word.value != WORD_UNSUPPORTED)
			string_append(known, sizeof(known), "%s%s", *known ? ", " : "", word.name);
	return failure_set(failure, "%sgive one of %s",
			   found ? "lcdmux does not support this; " : "", known);
}

/* A line's number is stored in decimal, so that equal lines are equal strings. */
static int fill_pin(const struct config_key *key, struct pin *pin, const char *line, size_t length,
		    const struct ini_entry *entry, struct failure *failure)
{
	long long offset;

	if (!length || length >= PIN_TEXT_SIZE)
		return failure_set(failure,
				   "give a line's offset, or its name as gpioinfo shows it");
	snprintf(pin->line, sizeof(pin->line), "%.*s", (int)length, line);
	if (parse_integer(key, pin->line, 0, 0xffff, &offset, failure))
		snprintf(pin->line, sizeof(pin->line), "%lld", offset);
	else if (!pin->line[strspn(pin->line, "+-.0123456789")])
		return failure_set(failure,
				   "give a whole number from 0 to 65535, or a line's name");
	snprintf(pin->key, sizeof(pin->key), "%s", entry->key);
	pin->config_line = entry->line;
	return 0;
}

static int read_pin(const struct config_key *key, const struct ini_entry *entry, void *field,
		    struct failure *failure)
{
	return fill_pin(key, field, entry->value, strlen(entry->value), entry, failure);
}

static int read_colour(const struct config_key *key, const struct ini_entry *entry, void *field,
		       struct failure *failure)
{
	const char *digits = entry->value + (entry->value[0] == '#');

	if (strlen(digits) != 6 || strspn(digits, "0123456789abcdefABCDEF") != 6)
		return failure_set(failure,
				   "give red, green and blue as six hex digits, such as ffb000");
	*(int *)field = (int)strtol(digits, NULL, 16);
	return 0;
}

static int read_hours(const struct config_key *key, const struct ini_entry *entry, void *field,
		      struct failure *failure)
{
	if (daily_hours_parse(entry->value, field))
		return 0;
	return failure_set(failure,
			   "give two different times on the 24-hour clock, such as 22:00-07:00");
}

static int read_margin(const struct config_key *key, const struct ini_entry *entry, void *field,
		       struct failure *failure)
{
	if (margin_parse(entry->value, field))
		return 0;
	return failure_set(failure,
			   "give a number of pixels, or four as TOP,RIGHT,BOTTOM,LEFT, or round");
}

static int too_many(int max, struct failure *failure)
{
	return failure_set(failure, "this key can be given at most %d times", max);
}

static int read_texts(const struct config_key *key, const struct ini_entry *entry, void *field,
		      struct failure *failure)
{
	struct text_list *list = field;

	if (list->count == MAX_SETTING_LIST)
		return too_many(MAX_SETTING_LIST, failure);
	return read_text(key, entry, list->item[list->count++], failure);
}

static int read_networks(const struct config_key *key, const struct ini_entry *entry, void *field,
			 struct failure *failure)
{
	struct network_list *list = field;
	struct network network;

	if (!network_parse(entry->value, key->flags & KEY_RANGES, &network)) {
		if (key->flags & KEY_RANGES)
			return failure_set(failure,
					   "give an address or a range, such as 192.168.1.0/24; "
					   "repeat the key for more");
		return failure_set(
			failure, "give an IPv4 or IPv6 address, such as 127.0.0.1, 0.0.0.0 or ::");
	}
	for (int i = 0; i < list->count; i++)
		if (!memcmp(&list->item[i], &network, sizeof(network)))
			return 0;
	if (list->count == MAX_NETWORKS)
		return too_many(MAX_NETWORKS, failure);
	list->item[list->count++] = network;
	return 0;
}

/* Reads NAME, NAME,LONG or ,LONG. A comma on its own is the name of a keyboard's comma key. */
static bool read_key_names(const char *text, struct key_binding *binding)
{
	const char *comma = strcmp(text, ",") != 0 ? strchr(text, ',') : NULL;
	const char *long_name = comma ? comma + 1 : "";
	int length = comma ? (int)(comma - text) : (int)strlen(text);

	snprintf(binding->name, sizeof(binding->name), "%.*s", length, text);
	snprintf(binding->long_name, sizeof(binding->long_name), "%s", long_name);
	if (length >= KEY_NAME_SIZE || strlen(long_name) >= KEY_NAME_SIZE)
		return false;
	return comma ? *long_name && !strchr(long_name, ',') : length > 0;
}

static int read_bindings(const struct config_key *key, const struct ini_entry *entry, void *field,
			 struct failure *failure)
{
	struct key_bindings *list = field;
	const char *comma = strchr(entry->value, ',');

	if (list->count == MAX_KEY_BINDINGS)
		return too_many(MAX_KEY_BINDINGS, failure);
	struct key_binding *binding = &list->item[list->count];

	if (!comma || !read_key_names(comma + 1, binding))
		return failure_set(failure,
				   "give a line or code, a comma and a short key name, such as "
				   "17,Enter; or with another for a long press, 17,Down,F2");
	list->count++;
	return fill_pin(key, &binding->source, entry->value, (size_t)(comma - entry->value), entry,
			failure);
}

static const struct {
	size_t size;
	int (*read)(const struct config_key *key, const struct ini_entry *entry, void *field,
		    struct failure *failure);
} kinds[] = {
	[KIND_IGNORED] = { 0, NULL },
	[KIND_TEXT] = { SETTING_TEXT_SIZE, read_text },
	[KIND_NUMBER] = { sizeof(int), read_number },
	[KIND_TICKS] = { sizeof(int), read_number },
	[KIND_BOOLEAN] = { sizeof(int), read_word },
	[KIND_WORD] = { sizeof(int), read_word },
	[KIND_PIN] = { PIN_TEXT_SIZE, read_pin },
	[KIND_COLOUR] = { sizeof(int), read_colour },
	[KIND_HOURS] = { sizeof(struct daily_hours), read_hours },
	[KIND_MARGIN] = { sizeof(struct margin), read_margin },
	[KIND_TEXTS] = { sizeof(struct text_list), read_texts },
	[KIND_NETWORKS] = { sizeof(struct network_list), read_networks },
	[KIND_BINDINGS] = { sizeof(struct key_bindings), read_bindings },
};

_Static_assert(WIRING_TEXT_SIZE == SETTING_TEXT_SIZE, "every text key has the same room");

int value_read(const struct config_key *key, const struct ini_entry *entry, void *field,
	       struct failure *failure)
{
	assert(key->kind != KIND_IGNORED);
	if (strlen(entry->value) >= SETTING_TEXT_SIZE)
		return failure_set(failure, "too long; a value has at most %d bytes",
				   SETTING_TEXT_SIZE - 1);
	if (!entry->value[0] && !(key->flags & KEY_MAY_BE_EMPTY))
		return failure_set(failure, "the value is missing; give one, or remove the line");
	return kinds[key->kind].read(key, entry, field, failure);
}

void value_set_default(const struct config_key *key, void *field)
{
	struct failure unused;

	if (key->default_text)
		value_read(key, &(struct ini_entry){ .value = (char *)key->default_text }, field,
			   &unused);
	else if (kinds[key->kind].size == sizeof(int))
		*(int *)field = NOT_SET;
}

size_t value_size(const struct config_key *key)
{
	return kinds[key->kind].size;
}

/* Ignores the bindings' line numbers in the file, which memcmp() would not. */
static bool same_bindings(const struct key_bindings *a, const struct key_bindings *b)
{
	for (int i = 0; i < a->count; i++)
		if (strcmp(a->item[i].name, b->item[i].name) != 0 ||
		    strcmp(a->item[i].long_name, b->item[i].long_name) != 0 ||
		    strcmp(a->item[i].source.line, b->item[i].source.line) != 0)
			return false;
	return a->count == b->count;
}

bool value_is_same(const struct config_key *key, const void *a, const void *b)
{
	if (key->kind == KIND_TEXT || key->kind == KIND_PIN)
		return !strcmp(a, b);
	if (key->kind == KIND_BINDINGS)
		return same_bindings(a, b);
	return !memcmp(a, b, value_size(key));
}
