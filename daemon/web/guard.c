#include "web/guard.h"

#include <event2/bufferevent.h>
#include <fnmatch.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#define NAME_SIZE 256

static bool is_own_address(const struct exchange *exchange, const struct network *address)
{
	struct evhttp_connection *connection = evhttp_request_get_connection(exchange->http);
	struct sockaddr_storage storage;
	socklen_t size = sizeof(storage);
	struct network local;

	if (network_is_loopback(address))
		return true;
	return !getsockname(bufferevent_getfd(evhttp_connection_get_bufferevent(connection)),
			    (struct sockaddr *)&storage, &size) &&
	       network_of_socket((struct sockaddr *)&storage, &local, NULL) &&
	       network_contains(&local, address);
}

/* Copies the host out of "name:port" or "[address]:port", without any trailing dot. */
static void host_name(const char *authority, char name[NAME_SIZE])
{
	bool bracketed = authority[0] == '[';
	const char *start = bracketed ? authority + 1 : authority;
	size_t length = strcspn(start, bracketed ? "]" : ":");

	if (length && start[length - 1] == '.')
		length--;
	snprintf(name, NAME_SIZE, "%.*s", (int)length, start);
}

static bool is_listed_in_http_host(const struct config *config, const char *authority)
{
	char name[NAME_SIZE];

	host_name(authority, name);
	for (int i = 0; i < config->http_hosts.count; i++)
		if (!strcasecmp(config->http_hosts.item[i], name))
			return true;
	return false;
}

static bool is_own_name(const char *name)
{
	char own[HOST_NAME_MAX + 1] = "";

	gethostname(own, sizeof(own) - 1);
	size_t length = strlen(own);

	return length && !strncasecmp(name, own, length) &&
	       (!name[length] || !strcasecmp(name + length, ".local"));
}

/*
 * Only known host names are served, because another site can point a name of its own at this
 * machine (DNS rebinding).
 */
static bool serves_host(const struct exchange *exchange, const char *host)
{
	struct network address;
	char name[NAME_SIZE];

	host_name(host, name);
	if (network_parse(name, false, &address) && is_own_address(exchange, &address))
		return true;
	return is_own_name(name) || is_listed_in_http_host(exchange->hub->config, host);
}

static bool is_origin_allowed(const struct exchange *exchange, const char *host, bool wants_page)
{
	const char *origin = exchange_header(exchange, "Origin"),
		   *site = exchange_header(exchange, "Sec-Fetch-Site");

	/* Any site may link to the page, but not to the API. */
	if (!origin)
		return wants_page || !site || !strcmp(site, "same-origin") || !strcmp(site, "none");
	const char *authority = strstr(origin, "://");

	if (!authority)
		return false;
	authority += strlen("://");
	/* A proxy may have replaced the Host header with the address that it forwards to. */
	return (host && !strcasecmp(authority, host)) ||
	       is_listed_in_http_host(exchange->hub->config, authority);
}

static bool is_forwarded(const struct exchange *exchange)
{
	static const char *const patterns[] = { "Forwarded", "Via",	    "X-Forwarded-*",
						"X-Real-IP", "*-Client-IP", "*-Connecting-IP" };
	const struct evkeyval *header;

	TAILQ_FOREACH(header, evhttp_request_get_input_headers(exchange->http), next)
		for (int i = 0; i < COUNT(patterns); i++)
			if (!fnmatch(patterns[i], header->key, FNM_CASEFOLD))
				return true;
	return false;
}

/*
 * When access is restricted, a request that came through a proxy always needs the token. Its peer
 * address is the proxy's, and anyone can forge the header that gives the visitor's address.
 */
static bool is_trusted_without_token(const struct exchange *exchange)
{
	const struct access *access = &exchange->hub->config->access;

	if (!access_is_restricted(access))
		return true;
	return !is_forwarded(exchange) &&
	       access_trusts(access, evhttp_connection_get_addr(
					     evhttp_request_get_connection(exchange->http)));
}

static int refuse_address(struct exchange *exchange)
{
	const char *reason = "this address is in no Allow= range";

	if (is_forwarded(exchange))
		reason = "the address of a proxy's visitor cannot be checked "
			 "against Allow=; set TokenFile=, and send the token";
	return respond_error(exchange, HTTP_FORBIDDEN, "address", "%s", reason);
}

static int refuse_without_token(struct exchange *exchange, bool wants_page)
{
	static const char reason[] =
		"Authorization must be Bearer and the word in the daemon's TokenFile; that word "
		"may also go in X-Gotify-Key, in ?token=, or as Basic's password";

	if (!exchange->hub->config->access.token[0])
		return refuse_address(exchange);
	exchange_add_header(exchange, "WWW-Authenticate", "Bearer");
	if (!wants_page)
		return respond_error(exchange, HTTP_UNAUTHORIZED, "Authorization", "%s", reason);
	exchange_note_refusal(exchange, HTTP_UNAUTHORIZED,
			      "the page was sent, and asks for the token");
	respond_page(exchange, HTTP_UNAUTHORIZED);
	return -1;
}

static bool wants_page(const struct exchange *exchange)
{
	return !strcmp(exchange->path, "/");
}

/* Gotify's clients ask for the version without a token, and the answer is a constant. */
static bool is_public(const struct exchange *exchange)
{
	return !strcmp(exchange->path, "/version") || !strcmp(exchange->path, "/version/");
}

enum obstacle { NO_OBSTACLE, UNKNOWN_HOST, FOREIGN_ORIGIN, MISSING_TOKEN };

static enum obstacle find_obstacle(const struct exchange *exchange)
{
	const char *host = exchange_header(exchange, "Host");

	/*
	 * A valid token makes the Host check unnecessary: another site's page cannot know the
	 * token, whichever host name it uses.
	 */
	if (host && !exchange->has_token && !serves_host(exchange, host))
		return UNKNOWN_HOST;
	if (!is_origin_allowed(exchange, host, wants_page(exchange)))
		return FOREIGN_ORIGIN;
	if (exchange->has_token || is_public(exchange) || is_trusted_without_token(exchange))
		return NO_OBSTACLE;
	return MISSING_TOKEN;
}

bool guard_admits(const struct exchange *exchange)
{
	return find_obstacle(exchange) == NO_OBSTACLE;
}

int guard_check(struct exchange *exchange)
{
	const char *origin = exchange_header(exchange, "Origin");

	switch (find_obstacle(exchange)) {
	case UNKNOWN_HOST:
		return respond_error(exchange, HTTP_FORBIDDEN, "Host",
				     "Host \"%.100s\" is not served here; use the address, or add "
				     "the name with HttpHost=",
				     exchange_header(exchange, "Host"));
	case FOREIGN_ORIGIN:
		return respond_error(exchange, HTTP_FORBIDDEN, "Origin",
				     "Origin \"%.100s\" is another site, which may not use this "
				     "API; if it is a proxy of yours, add its name with HttpHost=",
				     origin ? origin : "");
	case MISSING_TOKEN:
		return refuse_without_token(exchange, wants_page(exchange));
	default:
		return 0;
	}
}

int guard_require_token(struct exchange *exchange)
{
	if (exchange->has_token)
		return 0;
	if (!exchange->hub->config->access.token[0])
		return respond_error(
			exchange, HTTP_FORBIDDEN, "token",
			"a GET changes the panel only with a token, and the daemon has none; "
			"use POST, or set TokenFile= and give its word as the query's token");
	exchange_add_header(exchange, "WWW-Authenticate", "Bearer");
	return respond_error(
		exchange, HTTP_UNAUTHORIZED, "token",
		"a GET changes the panel only with the right token, from any address; "
		"use POST, or give the word in the daemon's TokenFile as the query's token");
}
