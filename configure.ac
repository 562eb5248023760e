AC_PREREQ([2.69])
AC_INIT([lcdmux], [1.3.0])
AC_CONFIG_SRCDIR([daemon/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([autoconf.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_AWK
AC_PROG_SED
PKG_PROG_PKG_CONFIG

AC_DEFUN([LCDMUX_NEED], [PKG_CHECK_MODULES([$1], [$2], [],
	[AC_MSG_ERROR([$2 is missing; on Debian, install $3])])])
LCDMUX_NEED([EVENT], [libevent_extra libevent_core >= 2.1], [libevent-dev])
LCDMUX_NEED([GPIOD], [libgpiod >= 1.5], [libgpiod-dev])
LCDMUX_NEED([JSON], [json-c >= 0.15], [libjson-c-dev])
LCDMUX_NEED([UTF8PROC], [libutf8proc], [libutf8proc-dev])
LCDMUX_NEED([PNG], [libpng >= 1.6], [libpng-dev])

AC_SEARCH_LIBS([dlopen], [dl])
AC_CHECK_HEADER([sys/queue.h], [],
	[AC_MSG_ERROR([sys/queue.h is missing, as it is from musl; on Alpine, install bsd-compat-headers])])

PKG_CHECK_EXISTS([libgpiod >= 2], [GPIOD_API=2], [GPIOD_API=1])
AC_SUBST([GPIOD_API])
AM_CONDITIONAL([GPIOD2], [test "$GPIOD_API" = 2])

dnl LCDMUX_OPTIONAL(name, PREFIX, pkg-config module, Debian package, what it gives)
AC_DEFUN([LCDMUX_OPTIONAL], [
AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [leave out $5])], [], [with_$1=check])
AS_IF([test "$with_$1" != no],
	[PKG_CHECK_MODULES([$2], [$3],
		[with_$1=yes
		 AC_DEFINE([HAVE_$2], [1], [Define to use $3.])],
		[AS_IF([test "$with_$1" = yes],
			[AC_MSG_ERROR([$3 is missing; on Debian, install $4])])
		 with_$1=no])])
AM_CONDITIONAL([$2], [test "$with_$1" = yes])])

LCDMUX_OPTIONAL([curl], [CURL], [libcurl >= 7.65], [libcurl4-openssl-dev],
	[values from URLs, Prometheus and Home Assistant])
LCDMUX_OPTIONAL([mosquitto], [MOSQUITTO], [libmosquitto >= 2.0], [libmosquitto-dev], [values from MQTT])
AM_CONDITIONAL([FETCH], [test "$with_curl" = yes || test "$with_mosquitto" = yes])

LCDMUX_OPTIONAL([systemd], [SYSTEMD], [libsystemd], [libsystemd-dev],
	[socket activation, readiness and the watchdog])
AC_SUBST([SERVICE_TYPE], [$(test "$with_systemd" = yes && echo notify || echo exec)])

dnl Only the headers are used here. The daemon opens these libraries when it first needs them.
AC_ARG_WITH([fonts],
	[AS_HELP_STRING([--without-fonts], [leave out FreeType and libraqm, and use the built-in font])],
	[], [with_fonts=check])
AS_IF([test "$with_fonts" != no],
	[PKG_CHECK_MODULES([FONT], [freetype2 raqm >= 0.7], [with_fonts=yes
		 AC_DEFINE([HAVE_FONTS], [1], [Define to use FreeType and libraqm.])],
		[AS_IF([test "$with_fonts" = yes],
			[AC_MSG_ERROR([FreeType or libraqm is missing; on Debian, install libfreetype-dev and libraqm-dev])])
		 with_fonts=no])])
AM_CONDITIONAL([FONTS], [test "$with_fonts" = yes])

AC_ARG_WITH([systemdsystemunitdir],
	[AS_HELP_STRING([--with-systemdsystemunitdir=DIR], [for the units (PREFIX/lib/systemd/system)])],
	[], [with_systemdsystemunitdir='${prefix}/lib/systemd/system'])
AC_SUBST([unitdir], [$with_systemdsystemunitdir])
AC_ARG_WITH([udevrulesdir],
	[AS_HELP_STRING([--with-udevrulesdir=DIR], [for the udev rules (PREFIX/lib/udev/rules.d)])],
	[], [with_udevrulesdir='${prefix}/lib/udev/rules.d'])
AC_SUBST([udevrulesdir], [$with_udevrulesdir])

dnl The config file is /etc/lcdmux.conf unless a prefix or a folder for it was chosen.
AS_IF([test "$sysconfdir" = '${prefix}/etc' && { test "$prefix" = NONE || test "$prefix" = /usr; }],
	[sysconfdir=/etc])

PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])
AC_PATH_PROG([PYTHON], [python3], [python3])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings in the source errors])])
AC_SUBST([WERROR], [$(test "$enable_werror" = yes && echo -Werror)])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
AC_MSG_NOTICE([fonts: $with_fonts, libcurl: $with_curl, libmosquitto: $with_mosquitto])
AC_MSG_NOTICE([libgpiod API: $GPIOD_API, systemd: $with_systemd, unit tests: $have_check])
