/* Who may talk to the daemon. */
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

int access_read_token(struct access *access, const char *path, struct problem *problem);

bool access_is_restricted(const struct access *access);

/* Whether this peer is served without a token. */
bool access_trusts(const struct access *access, const struct sockaddr *peer);

/* Takes the same time wherever a wrong token differs. */
bool access_token_matches(const struct access *access, const char *offered);

#endif
