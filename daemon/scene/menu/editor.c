#include "scene/menu/editor.h"

#include "scene/menu/address.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_NUMBER_LENGTH 11 /* with its sign */
#define DIGITS "0123456789"

static bool is_signed(const struct menu_item *item)
{
	return item->type == ITEM_NUMERIC &&
	       (item->number[ITEM_MIN] < 0 || item->number[ITEM_VALUE] < 0);
}

/*
 * The editor holds only Unicode code points, so that the value can be encoded for the client. A raw
 * byte is held as its Latin-1 character.
 */
static void decode(const struct editor *editor, const char *bytes, struct text *text)
{
	text_decode(text, bytes, strlen(bytes), editor->raw_text ? TEXT_BYTES : TEXT_UNICODE);
	for (int i = 0; i < text->length; i++)
		text->codes[i] = byte_code_as_latin1(text->codes[i]);
}

static void load(struct editor *editor, const char *bytes)
{
	struct text text;

	decode(editor, bytes, &text);
	memset(editor->codes, 0, sizeof(editor->codes));
	memcpy(editor->codes, text.codes,
	       (size_t)min_int(text.length, MAX_ENTRY_LENGTH) * sizeof(uint32_t));
}

void editor_begin(struct editor *editor, const struct menu_item *item, bool raw_text)
{
	char text[ADDRESS_SIZE];

	editor->position = editor->scroll = 0;
	editor->error = NULL;
	editor->raw_text = raw_text;
	if (item->type == ITEM_ALPHA) {
		load(editor, menu_item_text(item, ITEM_STRING));
	} else if (item->type == ITEM_NUMERIC) {
		snprintf(text, sizeof(text), is_signed(item) ? "%+d" : "%d",
			 item->number[ITEM_VALUE]);
		load(editor, text);
	} else if (item->type == ITEM_IP) {
		address_pad(menu_item_text(item, ITEM_STRING), item->number[ITEM_V6], text);
		load(editor, text);
	}
}

int editor_length(const struct editor *editor)
{
	int length = 0;

	while (editor->codes[length])
		length++;
	return length;
}

bool editor_move(struct editor *editor, const struct menu_item *item, int direction)
{
	int length = editor_length(editor);
	int last = item->type == ITEM_IP ? length - 1 : length;
	int position = editor->position + direction;

	if (position < 0 || position > last)
		return false;
	if (item->type == ITEM_IP &&
	    (editor->codes[position] == '.' || editor->codes[position] == ':'))
		position += direction;
	editor->position = position;
	return true;
}

/* Lists the characters allowed at the cursor, in the order that the Up key goes through them. */
static void list_choices(const struct editor *editor, const struct menu_item *item,
			 struct text *choices)
{
	const int *number = item->number;
	int max_length = item->type == ITEM_ALPHA ? number[ITEM_MAX] : MAX_NUMBER_LENGTH;
	char bytes[MAX_LINE + 1] = "";

	if (item->type == ITEM_IP)
		string_append(bytes, sizeof(bytes), DIGITS "%s", number[ITEM_V6] ? "abcdef" : "");
	else if (editor->position < max_length && item->type == ITEM_NUMERIC)
		string_append(bytes, sizeof(bytes), "%s",
			      is_signed(item) && !editor->position ? "+-" : DIGITS);
	else if (editor->position < max_length)
		string_append(bytes, sizeof(bytes), "%s%s%s%s",
			      number[ITEM_ALLOW_CAPS] ? "ABCDEFGHIJKLMNOPQRSTUVWXYZ" : "",
			      number[ITEM_ALLOW_NONCAPS] ? "abcdefghijklmnopqrstuvwxyz" : "",
			      number[ITEM_ALLOW_NUMBERS] ? DIGITS : "",
			      menu_item_text(item, ITEM_EXTRA));
	decode(editor, bytes, choices);
}

static int find_choice(const struct text *choices, uint32_t code)
{
	for (int i = 0; i < choices->length; i++)
		if (choices->codes[i] == code)
			return i;
	return -1;
}

static void step_address_digit(struct editor *editor, const struct menu_item *item, int direction)
{
	char *text = text_encode(editor->codes, editor_length(editor));

	address_step_digit(text, item->number[ITEM_V6], editor->position, direction);
	load(editor, text);
	free(text);
}

void editor_cycle(struct editor *editor, const struct menu_item *item, int direction)
{
	uint32_t *code = &editor->codes[editor->position];
	struct text choices;

	if (item->type == ITEM_IP) {
		step_address_digit(editor, item, direction);
		return;
	}
	list_choices(editor, item, &choices);
	if (is_signed(item) && !editor->position) {
		*code = *code == '-' ? '+' : '-';
		return;
	}
	/* The cycle has one more position, at index -1, which ends the text at the cursor. */
	int count = choices.length + 1;
	int index = (find_choice(&choices, *code) + 1 + direction + count) % count - 1;

	*code = index < 0 ? 0 : choices.codes[index];
}

void editor_type(struct editor *editor, const struct menu_item *item, const char *name)
{
	struct text typed, choices;

	decode(editor, name, &typed);
	if (typed.length != 1)
		return;
	if (is_signed(item) && !editor->position && typed.codes[0] >= '0' && typed.codes[0] <= '9')
		editor->position = 1;
	list_choices(editor, item, &choices);
	if (find_choice(&choices, typed.codes[0]) >= 0) {
		editor->codes[editor->position] = typed.codes[0];
		editor_move(editor, item, 1);
	}
}

/* Stores the number and rewrites value in its shortest form. Returns an error text, or NULL. */
static const char *store_number(struct menu_item *item, char *value)
{
	char *end;
	long long number = strtoll(value, &end, 10);

	if (end == value)
		return "Invalid value";
	if (number < item->number[ITEM_MIN] || number > item->number[ITEM_MAX])
		return "Out of range";
	item->number[ITEM_VALUE] = (int)number;
	snprintf(value, strlen(value) + 1, "%lld", number);
	return NULL;
}

static const char *unpad_address(const struct menu_item *item, char *value)
{
	return address_unpad(value, item->number[ITEM_V6]) ? NULL : "Invalid Address";
}

/* If the client sent text that is not UTF-8, rewrites value with one byte for each character. */
static void encode_as_sent(const struct editor *editor, const struct menu_item *item, char *value)
{
	if (!editor->raw_text && text_is_utf8(menu_item_text(item, ITEM_STRING)) &&
	    text_is_utf8(menu_item_text(item, ITEM_EXTRA)))
		return;
	for (int i = 0, length = editor_length(editor); i <= length; i++)
		value[i] = (char)(editor->codes[i] <= 0xff ? editor->codes[i] : '?');
}

char *editor_confirm(struct editor *editor, struct menu_item *item)
{
	int length = editor_length(editor);
	char *value = text_encode(editor->codes, length);

	if (item->type == ITEM_NUMERIC)
		editor->error = store_number(item, value);
	else if (item->type == ITEM_IP)
		editor->error = unpad_address(item, value);
	else if (length < item->number[ITEM_MIN])
		editor->error = "Too short";
	else if (length > item->number[ITEM_MAX])
		editor->error = "Too long";
	else
		encode_as_sent(editor, item, value);

	if (editor->error) {
		if (item->type != ITEM_ALPHA)
			editor->position = 0;
		free(value);
		return NULL;
	}
	if (item->type != ITEM_NUMERIC)
		client_set_text(item->owner, &item->text[ITEM_STRING], value);
	return value;
}
