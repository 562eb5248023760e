AM_CPPFLAGS = -include autoconf.h -I$(top_srcdir)/daemon -DSYSCONFDIR='"$(sysconfdir)"' \
	$(EVENT_CFLAGS) $(GPIOD_CFLAGS) $(JSON_CFLAGS) $(UTF8PROC_CFLAGS) $(SYSTEMD_CFLAGS) $(PNG_CFLAGS)

# Callbacks share signatures, and table rows leave their last fields at zero.
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-Wno-unused-parameter -Wno-missing-field-initializers
AM_CFLAGS = -std=c11 -pthread $(WARNINGS) $(WERROR)

ARFLAGS = cr
noinst_LIBRARIES =
CLEANFILES =
EXTRA_DIST = LICENSE

include proto/local.am
include daemon/local.am
include client/local.am
