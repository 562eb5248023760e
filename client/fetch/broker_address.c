#include "client/fetch/broker_address.h"

#include "client/link.h"
#include "proto/number.h"

#include <string.h>

#define PLAIN_PORT 1883
#define TLS_PORT 8883

bool broker_address_parse(struct broker_address *address, const char *text, bool has_ca_file)
{
	static const struct {
		const char *prefix;
		bool uses_tls;
	} schemes[] = {
		{ "mqtt://" }, { "tcp://" }, { "mqtts://", true }, { "ssl://", true }, { "" }
	};
	size_t scheme = 0;

	while (strncasecmp(text, schemes[scheme].prefix, strlen(schemes[scheme].prefix)) != 0)
		scheme++;
	text += strlen(schemes[scheme].prefix);
	const char *port_text = link_split_address(text, address->host, sizeof(address->host));
	bool wants_tls = has_ca_file || schemes[scheme].uses_tls;
	long long port = wants_tls ? TLS_PORT : PLAIN_PORT;

	if (!*address->host || strpbrk(text, "/@ \t") ||
	    (port_text && !number_parse(port_text, 1, 65535, &port)))
		return false;
	address->port = (int)port;
	address->uses_tls = wants_tls || (port == TLS_PORT && !*schemes[scheme].prefix);
	return true;
}
