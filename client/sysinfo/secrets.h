/* Takes passwords and keys out of a line before it is logged. Programs echo them in their errors.
 */
#ifndef CLIENT_SYSINFO_SECRETS_H
#define CLIENT_SYSINFO_SECRETS_H

#include <stddef.h>

/*
 * Copies line to out, cut to size, with "..." in place of:
 * - a URL's user, password and path, and any query;
 * - a word that looks like a key, by its length and its mix of letters and digits;
 * - a value that command gives to -p, -u or a name such as "token", and one that line gives to
 *   such a name with an equals sign.
 */
void secrets_hide(const char *line, const char *command, char *out, size_t size);

#endif
