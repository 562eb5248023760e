/* The commands `set`, `unset` and `own_pages`. */
#include "commands/command.h"
#include "commands/option_line.h"

#include <string.h>

static void reply_to_request(struct session *session, const struct request *request, int result)
{
	if (!result)
		reply_success(session);
	else if (request->values.is_over_limit)
		reply_limit(session, "%s", request->failure.text);
	else
		reply_error(session, "%s", request->failure.text);
}

void run_set(struct session *session, const struct tokens *args)
{
	struct request request;

	request_init(&request, REQUEST_SET, session->hub, session->display);
	request.owner = session->page_owner;
	char *label = option_line_read(session, &request, args->word[1]);
	char *equals = label ? strchr(label, '=') : NULL;

	if (equals) {
		*equals = '\0';
		reply_to_request(
			session, &request,
			request_set(&request, &(struct sent_value){ label, equals + 1 }, 1));
	} else if (label) {
		reply_error(session,
			    "give LABEL=TEXT after the options, such as Disk=91%%; \"%.40s\" "
			    "has no =",
			    label);
	}
}

void run_unset(struct session *session, const struct tokens *args)
{
	struct request request;
	char empty[] = "";

	request_init(&request, REQUEST_UNSET, session->hub, session->display);
	request.owner = session->page_owner;
	char *label = option_line_read(session, &request, args->count > 1 ? args->word[1] : empty);

	if (label)
		reply_to_request(
			session, &request,
			request_unset(&request, label[strspn(label, BLANKS)] ? label : NULL));
}

void run_own_pages(struct session *session, const struct tokens *args)
{
	char machine[NAME_BUFFER_SIZE];
	struct failure failure;

	request_tidy_name(args->word[1], machine);
	if (session->page_owner) {
		reply_error(session, "This connection owns its pages already; send own_pages once");
	} else if (page_check_name("machine", machine, &failure)) {
		reply_error(session, "%s", failure.text);
	} else {
		session->page_owner = pages_add_owner(&session->scene->pages, machine);
		reply_success(session);
	}
}
