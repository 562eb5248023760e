/* Fuzzes the pages file. No source is read. */
#include "client/sysinfo/pages_file.h"
#include "tests/fuzz/send_pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct pages_file file = { { true, true } };

	if (pages_file_parse(&file, (const char *)data, size,
			     &(struct machine){ .interval_ms = 2000 })) {
		FOR_EACH_FIELD(field, file.pages)
			SET_TEXT(field, "%s", field->position % 2 ? "42" : "some words");
		send_pages(file.pages);
	} else if (!*file.error || strchr(file.error, '\n') ||
		   (file.line_count && !file.error_line)) {
		abort();
	}
	pages_file_clear(&file);
	return 0;
}
