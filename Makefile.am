AM_CPPFLAGS = -include autoconf.h -I$(top_srcdir)/daemon -DSYSCONFDIR='"$(sysconfdir)"' \
	$(EVENT_CFLAGS) $(GPIOD_CFLAGS) $(JSON_CFLAGS) $(UTF8PROC_CFLAGS) $(SYSTEMD_CFLAGS) $(PNG_CFLAGS) \
	-DPKGLIBEXECDIR='"$(pkglibexecdir)"' $(CURL_CFLAGS) $(MOSQUITTO_CFLAGS) $(FONT_CFLAGS)

# Callbacks share signatures, and table rows leave their last fields at zero.
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-Werror=implicit-function-declaration -Wno-unused-parameter -Wno-missing-field-initializers
AM_CFLAGS = -std=c11 -pthread $(WARNINGS) $(WERROR)

# Fills in a template. Unlike configure, make knows the folders without variables in them.
SUBSTITUTE = $(SED) $(foreach name,bindir sbindir sysconfdir docdir SERVICE_TYPE WATCHDOG_SECONDS, \
	-e 's|[@]$(name)@|$($(name))|g')

ARFLAGS = cr
noinst_LIBRARIES =
CLEANFILES =
EXTRA_DIST = CONTRIBUTING.md LICENSE examples scripts client/lcdctl.bash debian/changelog debian/control \
	debian/NEWS debian/copyright debian/lintian-overrides debian/postinst debian/rules debian/source/format

include proto/local.am
include daemon/local.am
include client/local.am
include setup/local.am
include systemd/local.am
include docs/local.am
include tests/local.am

COMPLETION = $(DESTDIR)$(datadir)/bash-completion/completions/lcdctl
CONFIG = $(DESTDIR)$(sysconfdir)/lcdmux.conf
SYSINFO_CONFIG = $(DESTDIR)$(sysconfdir)/default/lcdmux-sysinfo
PAGES_FILE = $(DESTDIR)$(sysconfdir)/lcdmux-pages.conf

# A config file that the user has changed is never overwritten or removed.
install-data-local:
	$(INSTALL_DATA) -D $(srcdir)/client/lcdctl.bash $(COMPLETION)
	test -e $(CONFIG) || $(INSTALL_DATA) -D $(srcdir)/examples/lcdmux.conf $(CONFIG)
	test -e $(SYSINFO_CONFIG) || $(INSTALL_DATA) -D $(srcdir)/examples/lcdmux-sysinfo $(SYSINFO_CONFIG)
	test -e $(PAGES_FILE) || $(INSTALL) -m 600 -D $(srcdir)/examples/lcdmux-pages.conf $(PAGES_FILE)

uninstall-local:
	rm -f $(COMPLETION)
	if cmp -s $(srcdir)/examples/lcdmux.conf $(CONFIG); then rm $(CONFIG); fi
	if cmp -s $(srcdir)/examples/lcdmux-sysinfo $(SYSINFO_CONFIG); then rm $(SYSINFO_CONFIG); fi
	if cmp -s $(srcdir)/examples/lcdmux-pages.conf $(PAGES_FILE); then rm $(PAGES_FILE); fi
