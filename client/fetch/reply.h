/* Takes values out of a server's reply or a broker's message. It does no I/O. */
#ifndef CLIENT_FETCH_REPLY_H
#define CLIENT_FETCH_REPLY_H

#include "client/fetch/job.h"
#include "client/pick.h"

#define HTTP_SUCCESS 200

/* It is decoded and parsed once, however many values come from it. */
struct reply {
	int status;
	char *text; /* owned; NULL if the bytes are not text */
	bool is_parsed;
	enum pick_result parse_result;
	struct json_object *json; /* owned */
};

/*
 * A broker's message has the status HTTP_SUCCESS. content_type may be NULL. Call reply_clear()
 * afterwards.
 */
void reply_init(struct reply *reply, int status, const char *content_type, const char *bytes,
		size_t size);
void reply_clear(struct reply *reply);

/* Fills in the job's report. Returns false if all that is wrong is that `pick` finds no member. */
bool reply_read(struct reply *reply, const struct fetch_job *job, struct fetch_report *report);

#endif
