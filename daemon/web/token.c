#include "web/token.h"

#include "proto/encoding.h"

#include <stdlib.h>
#include <string.h>

/* Returns what follows the scheme in the Authorization header, or NULL. */
static const char *credentials(const struct exchange *exchange, const char *scheme)
{
	const char *header = exchange_header(exchange, "Authorization");

	if (!header || strncasecmp(header, scheme, strlen(scheme)) != 0)
		return NULL;
	return header + strlen(scheme) + strspn(header + strlen(scheme), " ");
}

static bool matches(const struct exchange *exchange, const char *token)
{
	return token && access_token_matches(&exchange->hub->config->access, token);
}

static bool is_basic_password(const struct exchange *exchange)
{
	const char *encoded = credentials(exchange, "Basic ");
	char *pair = alloc_zeroed(encoded ? strlen(encoded) + 1 : 1);

	if (encoded)
		encoding_decode_base64(&encoded, pair);
	const char *colon = strchr(pair, ':');
	bool found = colon && matches(exchange, colon + 1);

	free(pair);
	return found;
}

/* A token has no blanks, so a space in the query was a plus sign that nobody escaped. */
static bool matches_in_url(const struct exchange *exchange, const char *value)
{
	char *token = alloc_string(value ? value : "");

	for (char *space = token; (space = strchr(space, ' '));)
		*space = '+';
	bool found = value && matches(exchange, token);

	free(token);
	return found;
}

bool token_is_given(const struct exchange *exchange)
{
	return matches(exchange, credentials(exchange, "Bearer ")) ||
	       matches(exchange, exchange_header(exchange, "X-Gotify-Key")) ||
	       matches_in_url(exchange, evhttp_find_header(&exchange->query, "token")) ||
	       is_basic_password(exchange);
}

static void cut_off_token(const struct exchange *exchange, char *text)
{
	char *name = strcasestr(text, "token=");

	if (name && matches_in_url(exchange, name + strlen("token=")))
		*name = '\0';
}

void token_remove_from_url(struct exchange *exchange)
{
	struct evkeyval *pair;

	while (!evhttp_remove_header(&exchange->query, "token"))
		continue;
	TAILQ_FOREACH(pair, &exchange->query, next)
		cut_off_token(exchange, pair->value);
	cut_off_token(exchange, exchange->path);
}
