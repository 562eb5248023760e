/* Makes sure at start-up that the standard descriptors are open, for the daemon and lcdctl. */
#ifndef PROTO_DESCRIPTORS_H
#define PROTO_DESCRIPTORS_H

#include <fcntl.h>
#include <unistd.h>

/*
 * Opens /dev/null in place of a closed standard input, output or error. Otherwise the next socket
 * or device would get that number, and be read, written or replaced as if it were that stream.
 */
static inline void descriptors_fill_standard(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0)
			open("/dev/null", O_RDWR);
}

#endif
