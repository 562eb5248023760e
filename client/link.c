#include "client/link.h"

#include "proto/bounds.h"
#include "proto/encoding.h"

#include <assert.h>
#include <errno.h>
#include <grp.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#define MAX_REPLY_LENGTH ((size_t)64 * 1024 * 1024)
#define UNIX_PREFIX "unix:"

static const char *option_or_env(const char *option, const char *variable)
{
	const char *value = option ? option : getenv(variable);

	return value && *value ? value : NULL;
}

/* On Linux the send timeout limits connect() too. */
static bool try_address(struct link *link, const struct sockaddr *address, socklen_t size)
{
	struct timeval timeout = { link->timeout_ms / 1000, link->timeout_ms % 1000 * 1000L };

	link->fd = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (link->fd < 0)
		return false;
	setsockopt(link->fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));
	setsockopt(link->fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout));
	if (!connect(link->fd, address, size))
		return true;
	int error = errno == EINPROGRESS ? ETIMEDOUT : errno;

	close(link->fd);
	link->fd = -1;
	errno = error;
	return false;
}

/* This and the other connect_ functions return NULL on success, or else the reason as text. */
static const char *connect_unix(struct link *link, const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	if (strlen(path) >= sizeof(address.sun_path))
		return strerror(ENAMETOOLONG);
	memcpy(address.sun_path, path, strlen(path));
	if (!try_address(link, (struct sockaddr *)&address, sizeof(address)))
		return strerror(errno);
	return NULL;
}

const char *link_split_address(const char *text, char *host, size_t size)
{
	const char *colon = strrchr(text, ':');
	const char *bracket = text[0] == '[' ? strchr(text, ']') : NULL;

	if (bracket) {
		snprintf(host, size, "%.*s", (int)(bracket - text) - 1, text + 1);
		return colon && colon > bracket ? colon + 1 : NULL;
	}
	if (colon && colon == strchr(text, ':')) {
		snprintf(host, size, "%.*s", (int)(colon - text), text);
		return colon + 1;
	}
	if (!text[strspn(text, "0123456789")]) {
		host[0] = '\0';
		return text;
	}
	snprintf(host, size, "%s", text);
	return NULL;
}

static const char *connect_tcp(struct link *link, const char *text)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM }, *found;
	char host[256], default_port[8];
	const char *port = link_split_address(text, host, sizeof(host));
	bool is_local = !*host || !strcmp(host, "localhost");

	snprintf(default_port, sizeof(default_port), "%d", DEFAULT_PORT);
	int error = getaddrinfo(is_local ? NULL : host, port ? port : default_port, &hints, &found);

	if (error)
		return gai_strerror(error);
	for (const struct addrinfo *at = found;
	     at && !try_address(link, at->ai_addr, at->ai_addrlen);)
		at = at->ai_next;
	error = errno;
	freeaddrinfo(found);
	return link->fd < 0 ? strerror(error) : NULL;
}

/* Returns the path within the address of a Unix socket, or NULL for any other address. */
static const char *socket_path(const char *address)
{
	if (!strncmp(address, UNIX_PREFIX, strlen(UNIX_PREFIX)))
		return address + strlen(UNIX_PREFIX);
	return strchr(address, '/') ? address : NULL;
}

static void report_no_connection(const char *address, const char *failure)
{
	const char *path = socket_path(address);
	const struct group *group = NULL;
	struct stat file;

	if (path && access(path, W_OK) && errno == EACCES && !stat(path, &file))
		group = getgrgid(file.st_gid);
	if (group)
		report_error(UNREACHABLE,
			     "cannot use %s: %s; join the group '%s' (usermod -aG %s USER), then "
			     "log in again",
			     path, failure, group->gr_name, group->gr_name);
	else
		report_error(UNREACHABLE,
			     "no daemon at %s: %s; start lcdmuxd, or give its --address", address,
			     failure);
}

/* Writes an `auth` command with the file's first word into line. */
static enum outcome read_token(const char *path, char *line, size_t size)
{
	char bytes[4096], token[1024];
	FILE *file = fopen(path, "re");

	if (!file)
		return report_error(USAGE_ERROR, "cannot read the token in %s: %s", path,
				    strerror(errno));
	char *text = encoding_normalise(bytes, fread(bytes, 1, sizeof(bytes), file));
	bool found = text && sscanf(text, "%1023s", token) == 1;

	fclose(file);
	free(text);
	if (!found)
		return report_error(USAGE_ERROR, "%s has no text; it must hold the daemon's token",
				    path);
	snprintf(line, size, "auth %s", token);
	return DONE;
}

enum outcome link_open(struct link *link, const struct invocation *invocation, bool quiet)
{
	const char *address = option_or_env(invocation->option[OPTION_ADDRESS], "LCDMUX_ADDRESS");
	const char *token_file =
		option_or_env(invocation->option[OPTION_TOKEN_FILE], "LCDMUX_TOKEN_FILE");
	char auth[1100];

	address = address ? address : "localhost";
	*link = (struct link){
		.fd = -1, .address = address, .timeout_ms = invocation->timeout_ms, .quiet = quiet
	};
	if (token_file && read_token(token_file, auth, sizeof(auth)))
		return USAGE_ERROR;
	const char *path = socket_path(address);
	const char *failure = path ? connect_unix(link, path) : connect_tcp(link, address);

	if (failure && !quiet)
		report_no_connection(address, failure);
	if (failure)
		return UNREACHABLE;
	if (token_file)
		return link_request(link, auth, NULL);
	return DONE;
}

void link_close(struct link *link)
{
	if (link->fd >= 0)
		close(link->fd);
	free(link->data);
	*link = (struct link){ .fd = -1 };
}

enum outcome link_report_lost(const struct link *link)
{
	if (link->quiet)
		return UNREACHABLE;
	if (errno == EAGAIN)
		return report_error(UNREACHABLE,
				    "the daemon at %s did not answer in time; see --timeout",
				    link->address);
	return report_error(UNREACHABLE, "the daemon at %s hung up", link->address);
}

enum outcome link_report_wrong_peer(const struct link *link, enum outcome outcome)
{
	return report_error(outcome, "what answers at %s is not lcdmuxd's text port",
			    link->address);
}

enum outcome link_send(struct link *link, const char *line)
{
	if (dprintf(link->fd, "%s\n", line) < 0)
		return link_report_lost(link);
	return DONE;
}

bool link_fill(struct link *link)
{
	assert(link->start <= link->end && link->end <= link->size);
	link->end -= link->start;
	if (link->start)
		memmove(link->data, link->data + link->start, link->end);
	link->start = 0;
	errno = 0;
	if (link->end == link->size) {
		size_t size = link->size ? 2 * link->size : 1024;
		char *larger = size <= MAX_REPLY_LENGTH ? realloc(link->data, size) : NULL;

		if (!larger)
			return false;
		link->data = larger;
		link->size = size;
	}
	ssize_t size = recv(link->fd, link->data + link->end, link->size - link->end, 0);

	if (size <= 0)
		return false;
	link->end += (size_t)size;
	return true;
}

char *link_next_line(struct link *link)
{
	if (link->start >= link->end)
		return NULL;
	char *end = memchr(link->data + link->start, '\n', link->end - link->start);

	if (!end)
		return NULL;
	char *line = link->data + link->start;

	*end = '\0';
	link->start = (size_t)(end + 1 - link->data);
	return line;
}

enum outcome link_check_reply(const char *line)
{
	static const char refusal[] = "huh? ";

	if (!strncmp(line, refusal, strlen(refusal)))
		return report_error(REFUSED, "%s", line + strlen(refusal));
	return DONE;
}

enum outcome link_await_line(struct link *link, char **line)
{
	while (!(*line = link_next_line(link)))
		if (!link_fill(link))
			return link_report_lost(link);
	return DONE;
}

enum outcome link_exchange(struct link *link, const char *line, char **reply)
{
	/*
	 * A failed write is ignored. If the daemon has refused the connection, it accepts no input,
	 * but the reason that it sent can still be read.
	 */
	dprintf(link->fd, "%s\n", line);
	return link_await_line(link, reply);
}

enum outcome link_request(struct link *link, const char *line, char **reply)
{
	char *answer;

	if (link_exchange(link, line, &answer))
		return UNREACHABLE;
	if (reply)
		*reply = answer;
	if (!reply && strcmp(answer, "success") != 0 && strncmp(answer, "huh?", 4) != 0)
		return link_report_wrong_peer(link, UNREACHABLE);
	return link_check_reply(answer);
}

enum outcome link_request_once(const struct invocation *invocation, const char *line)
{
	struct link link;
	enum outcome outcome = link_open(&link, invocation, false);

	if (!outcome)
		outcome = link_request(&link, line, NULL);
	link_close(&link);
	return outcome;
}
