/* Gives the fields their labels, and the names by which the daemon tells their values apart. */
#ifndef CLIENT_SYSINFO_NAMING_H
#define CLIENT_SYSINFO_NAMING_H

#include "client/sysinfo/fields.h"

/*
 * Labels each disk that the user has not, with the shortest end of its path that no other has, and
 * then sets every field's `name`.
 */
void fields_name(struct fields *fields);

#endif
