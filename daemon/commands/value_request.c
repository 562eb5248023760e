/* Carries out `set` and `unset`, for the commands and for the HTTP routes. */
#include "commands/request.h"

#include <stdlib.h>
#include <string.h>

static bool is_ascii(const char *text)
{
	while (*text && !(*text & 0x80))
		text++;
	return !*text;
}

void request_tidy_name(const char *sent, char name[NAME_BUFFER_SIZE])
{
	size_t size = strlen(sent) + 1;
	char *copy = size <= NAME_BUFFER_SIZE ? memcpy(name, sent, size) : alloc_string(sent);
	const char *tidy = value_text_tidy(copy);
	char *clean = is_ascii(tidy) ? NULL : text_clean(tidy);

	if (clean)
		tidy = clean;
	size = strnlen(tidy, NAME_BUFFER_SIZE - 1);
	memmove(name, tidy, size);
	name[size] = '\0';
	free(clean);
	if (copy != name)
		free(copy);
}

/* Returns NULL after filling in the failure. */
static struct page_owner *find_owner(struct request *request)
{
	struct pages *pages = &request->display->scene->pages;

	if (!request->owner || request->owner->pages == pages)
		return request->owner ? request->owner : &pages->common;
	request_fail(request, "display",
		     "display cannot be another for pages that a connection owns; connect to that "
		     "display's port");
	return NULL;
}

int request_set(struct request *request, const struct sent_value *values, int count)
{
	struct page_owner *owner = find_owner(request);
	struct value_entry entries[MAX_VALUES];
	char labels[MAX_VALUES][NAME_BUFFER_SIZE];

	if (!owner)
		return -1;
	assert(count >= 1 && count <= MAX_VALUES);
	for (int i = 0; i < count; i++) {
		request_tidy_name(values[i].label, labels[i]);
		entries[i] = (struct value_entry){ labels[i], value_text_tidy(values[i].text) };
	}
	int result = page_change_apply(&request->values, owner, entries, count, &request->failure);

	request->field = request->values.field;
	return result;
}

int request_unset(struct request *request, const char *sent_label)
{
	struct page_owner *owner = find_owner(request);
	struct page *page = owner ? page_find(owner, request->values.page) : NULL;
	char label[NAME_BUFFER_SIZE];

	if (page && sent_label) {
		request_tidy_name(sent_label, label);
		struct value *value = page_find_value(page, label);

		if (value)
			page_remove_value(value);
	} else if (page) {
		page_remove(page);
	}
	return owner ? 0 : -1;
}
