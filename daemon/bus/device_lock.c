#include "bus/device_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/*
 * Each unit has its own byte range of the device file to lock. F_OFD_GETLK does not report who has
 * a lock, so the process id is used as its length, and the range is longer than any id.
 */
#define LOCK_RANGE (1 << 23)

int device_lock(int fd, int unit, struct failure *failure)
{
	struct flock lock = { .l_type = F_WRLCK,
			      .l_start = (off_t)unit * LOCK_RANGE,
			      .l_len = getpid() };

	if (!fcntl(fd, F_OFD_SETLK, &lock) || (errno != EAGAIN && errno != EACCES))
		return 0;
	fcntl(fd, F_OFD_GETLK, &lock);
	return failure_set(
		failure,
		"in use by process %d, another lcdmuxd; stop that first. For the service: "
		"systemctl stop lcdmuxd.socket lcdmuxd-http.socket lcdmuxd",
		(int)lock.l_len);
}
