#include "app/systemd.h"

#ifdef HAVE_SYSTEMD

#include <stdlib.h>
#include <string.h>
#include <systemd/sd-daemon.h>

int systemd_take_sockets(struct systemd_socket sockets[MAX_INHERITED_SOCKETS])
{
	char **names = NULL;
	int count = sd_listen_fds_with_names(true, &names);

	for (int i = 0; i < count; i++) {
		if (i < MAX_INHERITED_SOCKETS)
			sockets[i] = (struct systemd_socket){ SD_LISTEN_FDS_START + i,
							      !strcmp(names[i], "http") };
		free(names[i]);
	}
	free(names);
	return clamp_int(count, 0, MAX_INHERITED_SOCKETS);
}

void systemd_notify(const char *state)
{
	sd_notify(false, state);
}

nanos systemd_watchdog_timeout(void)
{
	uint64_t micros;

	return sd_watchdog_enabled(false, &micros) > 0 ? (nanos)micros * MICROSECOND : 0;
}

#else

int systemd_take_sockets(struct systemd_socket sockets[MAX_INHERITED_SOCKETS])
{
	return 0;
}

void systemd_notify(const char *state)
{
}

nanos systemd_watchdog_timeout(void)
{
	return 0;
}

#endif
