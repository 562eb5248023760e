#ifndef TESTS_FUZZ_SEND_PAGES_H
#define TESTS_FUZZ_SEND_PAGES_H

#include "client/sysinfo/fields.h"

/* Sends the values to a new daemon. Aborts if it refuses a line, since that would end sysinfo. */
void send_pages(struct fields *pages);

#endif
