#include "proto/nearest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <sys/param.h>

#define MAX_COMPARED 31 /* bytes of the known name */

/* Returns the Levenshtein distance, ignoring case. */
static int edit_distance(const char *known, const char *name)
{
	int row[MAX_COMPARED + 1], length = (int)strnlen(known, MAX_COMPARED);

	for (int i = 0; i <= MAX_COMPARED; i++)
		row[i] = i;
	for (; *name; name++) {
		int diagonal = row[0]++;

		for (int i = 1; i <= length; i++) {
			bool same = tolower((unsigned char)known[i - 1]) ==
				    tolower((unsigned char)*name);
			int substitution = same ? diagonal : diagonal + 1;

			diagonal = row[i];
			row[i] = MIN(substitution, MIN(row[i], row[i - 1]) + 1);
		}
	}
	return row[length];
}

void nearest_consider(struct nearest *nearest, const char *known)
{
	int distance = edit_distance(known, nearest->wrong);

	if (distance < (nearest->name ? nearest->distance : (int)strlen(nearest->wrong) / 2 + 1)) {
		nearest->name = known;
		nearest->distance = distance;
	}
}
