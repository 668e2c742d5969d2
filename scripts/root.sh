# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Makes a minimal Debian system in a directory, from the host's mirrors.
# shellcheck disable=SC2154  # common.sh sets the paths.

# create_root SUITE DIRECTORY
create_root() {
  local suite=$1 root=$2
  [[ ! -d $root ]] || return 0
  install_packages "a Debian $suite root" debian-archive-keyring debootstrap rsync
  step "debootstrap-$suite" "Installing Debian $suite in $root" bootstrap_root "$suite" "$root"
}

# The private sources that Debian has signed. A list of mirrors, which only apt reads, gives its first.
verified_sources() {
  local uri name
  # shellcheck disable=SC2016  # apt expands these fields.
  private_apt apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Created-By: Sources' |
    while read -r uri name; do
      if [[ $uri == mirror+file:* ]]; then
        uri=${uri#mirror+file:}
        uri=$(awk 'NF && !/^#/ { print $1; exit }' "${uri%/}")
      fi
      echo "deb $uri $name main"
    done
}

bootstrap_root() {
  local suite=$1 root=$2.partial sources mirror proxy=''
  use_private_apt "$suite"
  sources=$(verified_sources)
  mirror=$(awk -v suite="$suite" '$3 == suite { print $2; exit }' <<<"$sources")
  [[ $mirror ]] || die "none of the host's apt mirrors offers Debian $suite"
  eval "$(apt-config shell proxy Acquire::http::Proxy)"
  rm -rf --one-file-system "$root"
  mkdir -p "$root"
  # In a mount namespace, so that an interrupted run leaves nothing mounted.
  http_proxy=${proxy:-${http_proxy:-}} unshare --mount \
    debootstrap --variant=minbase --include=ca-certificates "$suite" "$root" "${mirror%/}"

  echo "$sources" >"$root/etc/apt/sources.list"
  apt-config dump Acquire::{http,https,Check-Date,Check-Valid-Until} >"$root/etc/apt/apt.conf.d/host"
  printf '%s\n' force-unsafe-io 'path-exclude=/usr/share/locale/*' >"$root/etc/dpkg/dpkg.cfg.d/quick"
  printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
  chmod +x "$root/usr/sbin/policy-rc.d"
  mv "$root" "$2"
}

# in_root ROOT [HOST_PATH:PATH...] -- COMMAND...
in_root() { unshare --mount "$top/scripts/enter-root.sh" "$@"; }

# Copies the checkout without what it generates, which belongs to one release's Autotools.
copy_checkout() {
  mkdir -p "$1"
  rsync --recursive --links --perms --checksum --delete --exclude=/.git \
    --exclude-from="$top/.gitignore" "$top/" "$1/"
}
