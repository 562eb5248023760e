#include "commands/menu_options.h"

#include "proto/number.h"

#include <limits.h>
#include <string.h>

#define FOR(type) (1U << ITEM_##type)
#define FOR_ALL (~0U)

enum form { FORM_TEXT, FORM_LINK, FORM_NUMBER, FORM_WORD };

static const char *const booleans[] = { "false", "true", NULL };
static const char *const results[] = { "none", "close", "quit", NULL };

static const struct item_option {
	const char *name;
	unsigned types;
	enum form form;
	int slot; /* in the item's texts or numbers */
	const char *const *words;
} options[] = {
	{ "-text", FOR_ALL, FORM_TEXT, ITEM_LABEL },
	{ "-is_hidden", FOR_ALL, FORM_WORD, ITEM_HIDDEN, booleans },
	{ "-prev", FOR_ALL, FORM_LINK, ITEM_PREVIOUS },
	{ "-next", FOR_ALL, FORM_LINK, ITEM_NEXT },
	{ "-menu_result", FOR(ACTION), FORM_WORD, ITEM_RESULT, results },
	{ "-value", FOR(CHECKBOX), FORM_WORD, ITEM_VALUE, checkbox_names },
	{ "-value", FOR(RING) | FOR(SLIDER) | FOR(NUMERIC), FORM_NUMBER, ITEM_VALUE },
	{ "-value", FOR(ALPHA) | FOR(IP), FORM_TEXT, ITEM_STRING },
	{ "-allow_gray", FOR(CHECKBOX), FORM_WORD, ITEM_ALLOW_GRAY, booleans },
	{ "-strings", FOR(RING), FORM_TEXT, ITEM_STRING },
	{ "-minvalue", FOR(SLIDER) | FOR(NUMERIC), FORM_NUMBER, ITEM_MIN },
	{ "-maxvalue", FOR(SLIDER) | FOR(NUMERIC), FORM_NUMBER, ITEM_MAX },
	{ "-stepsize", FOR(SLIDER), FORM_NUMBER, ITEM_STEP },
	{ "-mintext", FOR(SLIDER), FORM_TEXT, ITEM_MIN_TEXT },
	{ "-maxtext", FOR(SLIDER), FORM_TEXT, ITEM_MAX_TEXT },
	{ "-minlength", FOR(ALPHA), FORM_NUMBER, ITEM_MIN },
	{ "-maxlength", FOR(ALPHA), FORM_NUMBER, ITEM_MAX },
	{ "-password_char", FOR(ALPHA), FORM_TEXT, ITEM_PASSWORD },
	{ "-allow_caps", FOR(ALPHA), FORM_WORD, ITEM_ALLOW_CAPS, booleans },
	{ "-allow_noncaps", FOR(ALPHA), FORM_WORD, ITEM_ALLOW_NONCAPS, booleans },
	{ "-allow_numbers", FOR(ALPHA), FORM_WORD, ITEM_ALLOW_NUMBERS, booleans },
	{ "-allowed_extra", FOR(ALPHA), FORM_TEXT, ITEM_EXTRA },
	{ "-v6", FOR(IP), FORM_WORD, ITEM_V6, booleans },
};

static void store(struct session *session, struct menu_item *item, enum item_text slot,
		  const char *text)
{
	if (!refuse_if_too_much_text(session, strlen(text),
				     item->text[slot] ? strlen(item->text[slot]) : 0))
		client_store(item->owner, &item->text[slot], text);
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
		store(session, item, link, id);
}

/* Returns whether the value counts as read. LCDd takes a bad -menu_result for the next option. */
static bool apply(struct session *session, struct menu_item *item, const struct item_option *option,
		  const char *value)
{
	long long number = option->words ? name_index(option->words, value) : 0;
	bool readable = option->form == FORM_NUMBER
				? number_parse_as_lcdd(value, LLONG_MIN, LLONG_MAX, &number)
				: number >= 0;
	bool is_length =
		item->type == ITEM_ALPHA && option->form == FORM_NUMBER && option->slot == ITEM_MAX;

	if (!readable)
		reply_error(session, "Could not interpret value at option: \"%s\"", option->name);
	else if (is_length && (number < 0 || number > MAX_ENTRY_LENGTH))
		reply_error(session, "Value out of range at option: \"%s\"", option->name);
	else if (option->form == FORM_LINK)
		menu_options_link(session, item, option->slot, value);
	else if (option->form == FORM_TEXT)
		store(session, item, option->slot, value);
	else
		item->number[option->slot] = (int)later(INT_MIN, earlier(number, INT_MAX));
	menu_item_normalise(item);
	return readable || option->words != results;
}

/* NULL after a refusal. */
static const struct item_option *find_option(struct session *session, const struct menu_item *item,
					     const char *name)
{
	const char *refusal = name[0] == '-' ? "Unknown option" : "Found non-option";

	for (int i = 0; i < COUNT(options); i++) {
		if (strcmp(options[i].name, name) != 0)
			continue;
		if (options[i].types >> item->type & 1)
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
		else if (option)
			i += apply(session, item, option, args->word[i + 1]);
	}
}
