#include "commands/menu_options.h"

#include "proto/number.h"

#include <limits.h>
#include <string.h>

#define FOR(type) (1U << ITEM_##type)
#define FOR_ALL (~0U)

enum option_kind { OPTION_TEXT, OPTION_LINK, OPTION_NUMBER, OPTION_WORD };

static const char *const booleans[] = { "false", "true", NULL };
static const char *const results[] = { "none", "close", "quit", NULL };

static const struct item_option {
	const char *name;
	unsigned types;
	enum option_kind kind;
	int slot; /* index into the item's text[] or number[] */
	const char *const *words;
} options[] = {
	{ "-text", FOR_ALL, OPTION_TEXT, ITEM_LABEL },
	{ "-is_hidden", FOR_ALL, OPTION_WORD, ITEM_HIDDEN, booleans },
	{ "-prev", FOR_ALL, OPTION_LINK, ITEM_PREVIOUS },
	{ "-next", FOR_ALL, OPTION_LINK, ITEM_NEXT },
	{ "-menu_result", FOR(ACTION), OPTION_WORD, ITEM_RESULT, results },
	{ "-value", FOR(CHECKBOX), OPTION_WORD, ITEM_VALUE, checkbox_names },
	{ "-value", FOR(RING) | FOR(SLIDER) | FOR(NUMERIC), OPTION_NUMBER, ITEM_VALUE },
	{ "-value", FOR(ALPHA) | FOR(IP), OPTION_TEXT, ITEM_STRING },
	{ "-allow_gray", FOR(CHECKBOX), OPTION_WORD, ITEM_ALLOW_GRAY, booleans },
	{ "-strings", FOR(RING), OPTION_TEXT, ITEM_STRING },
	{ "-minvalue", FOR(SLIDER) | FOR(NUMERIC), OPTION_NUMBER, ITEM_MIN },
	{ "-maxvalue", FOR(SLIDER) | FOR(NUMERIC), OPTION_NUMBER, ITEM_MAX },
	{ "-stepsize", FOR(SLIDER), OPTION_NUMBER, ITEM_STEP },
	{ "-mintext", FOR(SLIDER), OPTION_TEXT, ITEM_MIN_TEXT },
	{ "-maxtext", FOR(SLIDER), OPTION_TEXT, ITEM_MAX_TEXT },
	{ "-minlength", FOR(ALPHA), OPTION_NUMBER, ITEM_MIN },
	{ "-maxlength", FOR(ALPHA), OPTION_NUMBER, ITEM_MAX },
	{ "-password_char", FOR(ALPHA), OPTION_TEXT, ITEM_PASSWORD },
	{ "-allow_caps", FOR(ALPHA), OPTION_WORD, ITEM_ALLOW_CAPS, booleans },
	{ "-allow_noncaps", FOR(ALPHA), OPTION_WORD, ITEM_ALLOW_NONCAPS, booleans },
	{ "-allow_numbers", FOR(ALPHA), OPTION_WORD, ITEM_ALLOW_NUMBERS, booleans },
	{ "-allowed_extra", FOR(ALPHA), OPTION_TEXT, ITEM_EXTRA },
	{ "-v6", FOR(IP), OPTION_WORD, ITEM_V6, booleans },
};

static void store_text(struct session *session, struct menu_item *item, enum item_text slot,
		       const char *text)
{
	if (!refuse_if_too_much_text(session, strlen(text),
				     item->text[slot] ? strlen(item->text[slot]) : 0))
		client_set_text(item->owner, &item->text[slot], text);
}

void menu_options_link(struct session *session, struct menu_item *item, enum item_text link,
		       const char *id)
{
	if (name_index(item_target_names, id) < 0 && !menu_item_find(session->client, id))
		reply_error(session, "Cannot find %s '%s' for item '%s'",
			    link == ITEM_NEXT ? "successor" : "predecessor", id, item->id);
	else if (link == ITEM_NEXT && item->type == ITEM_MENU)
		reply_error(session, "Cannot set successor of '%s': wrong type 'menu'", item->id);
	else
		store_text(session, item, link, id);
}

/* Sets *number for a number, or to the index of a word. Any text or link is accepted. */
static bool parse_value(const struct item_option *option, const char *value, long long *number)
{
	if (option->kind == OPTION_NUMBER)
		return number_parse_as_lcdd(value, LLONG_MIN, LLONG_MAX, number);
	if (option->kind == OPTION_WORD) {
		*number = name_index(option->words, value);
		return *number >= 0;
	}
	return true;
}

/*
 * Returns whether the value was consumed. It always is, except that LCDd treats an invalid value of
 * -menu_result as the next option.
 */
static bool apply(struct session *session, struct menu_item *item, const struct item_option *option,
		  const char *value)
{
	long long number = 0;
	bool parsed = parse_value(option, value, &number);
	bool is_max_length = item->type == ITEM_ALPHA && option->kind == OPTION_NUMBER &&
			     option->slot == ITEM_MAX;

	if (!parsed)
		reply_error(session, "Could not interpret value at option: \"%s\"", option->name);
	else if (is_max_length && (number < 0 || number > MAX_ENTRY_LENGTH))
		reply_error(session, "Value out of range at option: \"%s\"", option->name);
	else if (option->kind == OPTION_LINK)
		menu_options_link(session, item, option->slot, value);
	else if (option->kind == OPTION_TEXT)
		store_text(session, item, option->slot, value);
	else
		item->number[option->slot] = (int)later(INT_MIN, earlier(number, INT_MAX));
	menu_item_normalise(item);
	return parsed || option->words != results;
}

/* Sends an error and returns NULL unless the item's type has this option. */
static const struct item_option *find_option(struct session *session, const struct menu_item *item,
					     const char *name)
{
	const char *refusal = name[0] == '-' ? "Unknown option" : "Found non-option";

	for (int i = 0; i < COUNT(options); i++) {
		if (strcmp(options[i].name, name) != 0)
			continue;
		if (options[i].types & (1U << item->type))
			return &options[i];
		refusal = "Option not valid for menuitem type";
	}
	reply_error(session, "%s: \"%.40s\"", refusal, name);
	return NULL;
}

void menu_options_apply(struct session *session, struct menu_item *item, const struct tokens *args,
			int first)
{
	for (int i = first; i < args->count; i++) {
		const struct item_option *option = find_option(session, item, args->word[i]);

		if (option && i + 1 == args->count)
			reply_error(session, "Missing value at option: \"%s\"", option->name);
		else if (option && apply(session, item, option, args->word[i + 1]))
			i++;
	}
}
