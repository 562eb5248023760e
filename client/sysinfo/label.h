/* Makes labels that tell fields apart, and measures text in cells. */
#ifndef CLIENT_SYSINFO_LABEL_H
#define CLIENT_SYSINFO_LABEL_H

#include "client/sysinfo/fields.h"

/* The cells that UTF-8 text takes. */
int text_cells(const char *text);

/* The bytes of the first `cells` characters. */
int text_bytes(const char *text, int cells);

/* Labels each disk that the user has not, with the shortest end of its path that no other has. */
void label_disks(struct fields *fields);

/* The cells that the label gets if there is room. */
int label_cells(const struct field *field);

/* Writes the label in at most `cells`, keeping the part in which it differs from similar ones. */
void label_fit(const struct fields *fields, const struct field *field, int cells,
	       char label[FIELD_TEXT_SIZE]);

#endif
