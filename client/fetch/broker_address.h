/* Reads the value of Broker in the pages file. */
#ifndef CLIENT_FETCH_BROKER_ADDRESS_H
#define CLIENT_FETCH_BROKER_ADDRESS_H

#include <stdbool.h>

struct broker_address {
	char host[256];
	int port;
	bool uses_tls;
};

/*
 * Takes HOST, HOST:PORT or [IPV6]:PORT, perhaps after mqtt:// or mqtts://. It uses TLS with the
 * latter, with a CA file, and on port 8883. Returns false if the text is none of these.
 */
bool broker_address_parse(struct broker_address *address, const char *text, bool has_ca_file);

#endif
