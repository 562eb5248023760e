# shellcheck shell=bash
# What the scripts share. They all work from the top of the tree, and build under build/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
top=$PWD
PATH=$PATH:/usr/sbin:/sbin
jobs=$(nproc)

# shellcheck disable=SC2034
BUILD_PACKAGES=(gcc libc6-dev make autoconf automake pkgconf libevent-dev libgpiod-dev libjson-c-dev
	libutf8proc-dev libsystemd-dev libpng-dev libfreetype-dev libraqm-dev libcurl4-openssl-dev
	libmosquitto-dev)
# shellcheck disable=SC2034
TEST_PACKAGES=(check python3 iproute2 netcat-openbsd curl systemd lcdproc lcdproc-extra-drivers
	libio-lcdproc-perl prometheus prometheus-alertmanager chromium chromium-driver nginx python3-luma.lcd
	python3-luma.oled python3-spidev fonts-inter fonts-dejavu-core fonts-wqy-microhei fonts-tlwg-loma-otf
	openssl apprise mosquitto mosquitto-clients monit netdata-core netdata-plugins-bash smartmontools)

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# apt-get as root. Waits for up to half an hour while another program, such as the unattended
# upgrade after a first boot, holds one of apt's locks. Completes an installation that was interrupted.
patient_apt() {
	local errors tries=0
	until errors=$(as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" 2>&1 >/dev/null </dev/null); do
		if [[ $errors == *"dpkg was interrupted"* ]] && [ $((++tries)) = 1 ]; then
			as_root env DEBIAN_FRONTEND=noninteractive dpkg --configure -a --force-confold || true
			continue
		fi
		if [[ $errors != *"Could not get lock"* ]] || [ $((++tries)) -gt 360 ]; then
			echo "$errors" >&2
			return 1
		fi
		[ "$tries" -gt 1 ] || echo "Waiting for another program to finish with apt"
		sleep 5
	done
}

is_installed() {
	dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# Installs those of the packages that are missing. The tests run LCDd, nginx and the monitoring
# tools themselves, so services that come with such a package are switched off again.
need_packages() {
	local package missing=()
	if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
		echo "There is no apt here, so nothing is installed. If the next step fails, install"
		echo "your system's equivalents of these Debian packages: $*"
		return 0
	fi
	for package; do
		is_installed "$package" || missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	echo "Installing ${missing[*]}"
	patient_apt update
	patient_apt install -y --no-install-recommends "${missing[@]}"
	for package in "${missing[@]}"; do
		[[ $package =~ ^(lcdproc|nginx|prometheus|prometheus-alertmanager|mosquitto|monit|netdata-core|smartmontools)$ ]] || continue
		package=${package%-core}
		as_root update-rc.d "$package" disable 2>/dev/null || true
		[ ! -d /run/systemd/system ] || as_root systemctl disable --now "$package"
	done
}

# configure_build NAME [CONFIGURE ARGUMENT]...: configures build/NAME, unless it has these arguments already.
configure_build() {
	local folder=$top/build/$1
	shift
	[ configure -nt configure.ac ] || autoreconf -i -f 2>&1 | sed '/installing/d'
	if [ -f config.status ]; then
		echo "Cleaning the build in the tree, which autoconf allows no other beside"
		make -s distclean >/dev/null
	fi
	mkdir -p "$folder"
	if [ ! -f "$folder/Makefile" ] || [ "$(cat "$folder/arguments" 2>/dev/null)" != "$*" ]; then
		(cd "$folder" && "$top/configure" --quiet "$@" && make -s clean >/dev/null)
		echo "$*" >"$folder/arguments"
	fi
}

# The NAME for a build with no special needs: the one in the tree, if the user has configured that.
usual_build() {
	if [ -f config.status ]; then echo ..; else echo "$1"; fi
}

build() {
	mkdir -p build
	[ "$1" = .. ] || configure_build "$@"
	make -s -j"$jobs" -C "build/$1" V=0 | sed '/^  [A-Z]/d'
}

# run_tests NAME [MAKE ARGUMENT]...: `make check` in build/NAME, with a count of the single tests.
run_tests() {
	local folder=build/$1 status=0
	shift
	rm -f "$folder"/tests/{unit,e2e}/*.log
	make -s -j"$((jobs + 1))" -C "$folder" check VERBOSE=1 "$@" | sed '/^  [A-Z][A-Z]* /d' || status=$?
	cat "$folder"/tests/{unit,e2e}/*.log 2>/dev/null | awk -F '[ ,]+' '
		/%: Checks: / { passed += $3 - $5 - $7; failed += $5 + $7 }
		/^[0-9]+ passed, / { passed += $1; failed += $3; skipped += $5 }
		END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped }' || true
	return "$status"
}

debian_mirror() {
	# shellcheck disable=SC2016
	apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' 'Component: main' | sed -n 1p
}

# make_private_apt STATE_FOLDER deb|deb-src SUITE ARCHITECTURE: sets private_apt to an apt-get command that
# uses this machine's mirror, and leaves its own apt alone.
make_private_apt() {
	local state=$1 type=$2 suite=$3 architecture=$4
	[ -n "$(debian_mirror)" ] || patient_apt update
	mkdir -p "$state"/{lists/partial,cache,empty,debs}
	touch "$state/status"
	echo "$type [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(debian_mirror) $suite main" >"$state/sources.list"
	private_apt=(apt-get -qq -o "Dir::Etc::SourceList=$state/sources.list" -o "Dir::Etc::SourceParts=$state/empty"
		-o "Dir::State::Lists=$state/lists" -o "Dir::State::Status=$state/status" -o "Dir::Cache=$state/cache"
		-o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" -o APT::Sandbox::User=root)
	"${private_apt[@]}" update
}

# unpack_packages FOLDER SUITE ARCHITECTURE PACKAGE...
unpack_packages() {
	local folder=$1 state=$1/apt package
	[ ! -f "$folder/done" ] || return 0
	make_private_apt "$state" deb "$2" "$3"
	(cd "$state/debs" && "${private_apt[@]}" download "${@:4}")
	for package in "$state"/debs/*.deb; do
		dpkg-deb -x "$package" "$folder"
	done
	rm -r "$state"
	touch "$folder/done"
}
