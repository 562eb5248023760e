/* Finds the known name that a wrong one is most likely a misspelling of. */
#ifndef PROTO_NEAREST_H
#define PROTO_NEAREST_H

/* Set `wrong`, and leave the rest zeroed. The names are borrowed. */
struct nearest {
	const char *wrong;
	const char *name; /* the result so far, or NULL if none is close */
	int distance;
};

/* Call it for each known name. Letter case does not count. */
void nearest_consider(struct nearest *nearest, const char *known);

#endif
