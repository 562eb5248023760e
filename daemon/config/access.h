/* Decides which peers may use the daemon, by their address or by a token. */
#ifndef CONFIG_ACCESS_H
#define CONFIG_ACCESS_H

#include "util/network.h"

#define MAX_NETWORKS 32
#define TOKEN_SIZE 1024

struct network_list {
	int count;
	struct network item[MAX_NETWORKS];
};

struct access {
	struct network_list allowed;
	int trust_loopback;
	char token[TOKEN_SIZE]; /* padded with NULs; empty if there is none */
};

/*
 * Copies the token from a file, which must hold exactly one word. Returns 0, or -1 and sets
 * failure.
 */
int access_read_token(struct access *access, const char *path, struct failure *failure);

/* Returns whether Allow= or a token is set. If neither is, every peer is served. */
bool access_is_restricted(const struct access *access);

/* Whether this peer is served without a token. */
bool access_trusts(const struct access *access, const struct sockaddr *peer);

/*
 * Returns whether offered is the token, and false if no token is set. The time that it takes does
 * not depend on where a wrong token differs.
 */
bool access_token_matches(const struct access *access, const char *offered);

#endif
