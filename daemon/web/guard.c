#include "web/guard.h"

#include <event2/bufferevent.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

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

static bool is_own_name(const struct config *config, const char *name)
{
	char own[HOST_NAME_MAX + 1] = "";

	for (int i = 0; i < config->http_hosts.count; i++)
		if (!strcasecmp(config->http_hosts.item[i], name))
			return true;
	gethostname(own, sizeof(own) - 1);
	size_t length = strlen(own);

	return length && !strncasecmp(name, own, length) &&
	       (!name[length] || !strcasecmp(name + length, ".local"));
}

/* Another site can point a name of its own at this machine, so only known names are served. */
static bool serves_host(const struct exchange *exchange, const char *host)
{
	bool bracketed = host[0] == '[';
	struct network address;
	char name[256];

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(host + bracketed, bracketed ? "]" : ":"),
		 host + bracketed);
	if (network_parse(name, false, &address) && is_own_address(exchange, &address))
		return true;
	return is_own_name(exchange->hub->config, name);
}

static bool is_same_origin(const struct exchange *exchange, const char *host, bool wants_page)
{
	const char *origin = exchange_header(exchange, "Origin"),
		   *site = exchange_header(exchange, "Sec-Fetch-Site");
	const char *authority = origin ? strstr(origin, "://") : NULL;

	if (origin)
		return authority && host && !strcasecmp(authority + strlen("://"), host);
	/* A link to the page is welcome from anywhere. */
	return wants_page || !site || !strcmp(site, "same-origin") || !strcmp(site, "none");
}

static bool is_authorised(const struct exchange *exchange)
{
	static const char scheme[] = "Bearer ";
	const struct access *access = &exchange->hub->config->access;
	const char *offer = exchange_header(exchange, "Authorization");

	if (access_trusts(access, evhttp_connection_get_addr(
					  evhttp_request_get_connection(exchange->http))))
		return true;
	return offer && !strncasecmp(offer, scheme, strlen(scheme)) &&
	       access_token_matches(access, offer + strlen(scheme));
}

int guard_check(struct exchange *exchange, bool wants_page)
{
	const char *host = exchange_header(exchange, "Host");

	if (host && !serves_host(exchange, host))
		return respond_error(exchange, HTTP_FORBIDDEN, "Host",
				     "Host \"%.100s\" is not served here; use the address, or add "
				     "the name with HttpHost=",
				     host);
	if (!is_same_origin(exchange, host, wants_page))
		return respond_error(exchange, HTTP_FORBIDDEN, "Origin",
				     "Origin is another site, which may not use this API");
	if (is_authorised(exchange))
		return 0;
	if (!exchange->hub->config->access.token[0])
		return respond_error(exchange, HTTP_FORBIDDEN, "address",
				     "this address is in no Allow= range");
	exchange_add_header(exchange, "WWW-Authenticate", "Bearer");
	if (!wants_page)
		return respond_error(
			exchange, HTTP_UNAUTHORIZED, "Authorization",
			"Authorization must be Bearer and the word in the daemon's TokenFile");
	respond_page(exchange, HTTP_UNAUTHORIZED);
	return -1;
}
