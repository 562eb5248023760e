#include "config/access.h"

#include "proto/encoding.h"
#include "util/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n"

int access_read_token(struct access *access, const char *path, struct failure *failure)
{
	size_t size;
	char *bytes = file_read(path, TOKEN_SIZE - 1, &size);

	if (!bytes)
		return failure_set(failure, "cannot read it: %s", strerror(errno));
	char *text = encoding_normalise(bytes, size);
	const char *token = text ? text + strspn(text, BLANKS) : "";
	size_t length = strcspn(token, BLANKS);
	bool valid =
		length && length < TOKEN_SIZE && !token[length + strspn(token + length, BLANKS)];

	memset(access->token, 0, sizeof(access->token));
	if (valid)
		memcpy(access->token, token, length);
	free(text);
	free(bytes);
	if (!valid)
		return failure_set(failure,
				   "it must hold one word; make one with: openssl rand -hex 16");
	return 0;
}

bool access_is_restricted(const struct access *access)
{
	return access->allowed.count || access->token[0];
}

bool access_trusts(const struct access *access, const struct sockaddr *peer)
{
	struct network address;

	/* A Unix socket's own permissions say who may use it. */
	if (!access_is_restricted(access) || !network_of_socket(peer, &address, NULL))
		return true;
	for (int i = 0; i < access->allowed.count; i++)
		if (network_contains(&access->allowed.item[i], &address))
			return true;
	return access->trust_loopback && network_is_loopback(&address);
}

bool access_token_matches(const struct access *access, const char *offered)
{
	char padded[TOKEN_SIZE] = "";
	volatile int difference = !access->token[0];

	memcpy(padded, offered, strnlen(offered, TOKEN_SIZE));
	for (size_t i = 0; i < TOKEN_SIZE; i++)
		difference |= padded[i] ^ access->token[i];
	return !difference;
}
