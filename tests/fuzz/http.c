/*
 * Fuzzes the HTTP server through a socket. The input is a script for clients_play_line(). Whatever
 * the script does, a request on a new connection must be answered afterwards.
 */
#include "tests/fuzz/clients.h"
#include "web/web.h"

#include <event2/util.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct address {
	struct sockaddr_un socket;
	socklen_t size;
};

/* The kernel chooses a free abstract name. */
static int listen_anywhere(struct address *address)
{
	int fd = socket(AF_UNIX, SOCK_STREAM, 0);

	*address = (struct address){ { AF_UNIX }, sizeof(address->socket) };
	if (bind(fd, (struct sockaddr *)&address->socket, sizeof(sa_family_t)) || listen(fd, 16) ||
	    getsockname(fd, (struct sockaddr *)&address->socket, &address->size))
		abort();
	return fd;
}

static int connect_client(struct loop *loop, int number, void *context)
{
	const struct address *address = context;
	int fd = socket(AF_UNIX, SOCK_STREAM, 0);

	if (connect(fd, (const struct sockaddr *)&address->socket, address->size))
		abort();
	evutil_make_socket_nonblocking(fd);
	return fd;
}

static void check_still_serving(struct loop *loop, struct address *address)
{
	static const char request[] = "GET /metrics HTTP/1.0\r\n\r\n", wanted[] = "HTTP/1.0 200";
	char response[sizeof(wanted)] = "";
	int fd = connect_client(loop, 0, address);

	(void)!write(fd, request, strlen(request));
	loop_run(loop, 0, 1);
	if (read(fd, response, strlen(wanted)) < 0 || strcmp(response, wanted) != 0)
		abort();
	close(fd);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct world *world = world_new("HttpHost=panel.example\nDriver=text", "");
	struct address address;
	struct clients clients = { loop_new(world), connect_client, &address };
	struct web *web = web_new(clients.loop->base, world->hub);
	const char *script = (const char *)data;

	memcpy(world->config->access.token, "word", sizeof("word"));
	web_accept_on(web, listen_anywhere(&address));
	for (size_t length; size; script += length, size -= length) {
		length = script_line_length(script, size);
		clients_play_line(&clients, script, length);
	}
	loop_run(clients.loop, 400 * MILLISECOND, 2);
	check_still_serving(clients.loop, &address);
	web_free(web);
	clients_close(&clients);
	loop_free(clients.loop);
	world_free(world);
	return 0;
}
