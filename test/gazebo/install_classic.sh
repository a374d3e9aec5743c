#!/bin/sh
# Install Gazebo Classic 11 into the folder $1, as a Debian 11 root: later releases dropped it.
set -eu
root=$1
[ -e "$root/complete" ] && exit

fail() { echo "$1" >&2; exit 2; }
[ "$(id -u)" = 0 ] || fail "debootstrap and chroot need root"
command -v debootstrap >/dev/null || fail "debootstrap is missing: apt install debootstrap"
# shellcheck disable=SC2016
mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)}
[ -n "$mirror" ] || fail "apt knows no Debian mirror: run apt-get update, or set DEBIAN_MIRROR"

mkdir -p "$root"
debootstrap --variant=minbase bullseye "$root" "$mirror"
apt-config dump | grep -i '^Acquire::.*Proxy' >"$root/etc/apt/apt.conf.d/proxy" || true
DEBIAN_FRONTEND=noninteractive chroot "$root" \
    apt-get install --yes --no-install-recommends gazebo gazebo-plugin-base
chroot "$root" apt-get clean
touch "$root/complete"
