# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Gets Debian's FRR source and binaries, and keeps a patched copy of the source up to date.
# shellcheck disable=SC2154  # common.sh sets the paths.

# Leaves the source package, its bootstrapped tree and the binary package in the cache.
fetch_frr() {
  local release=$1
  [[ -d $cache/frr-$release ]] ||
    step frr-download "Downloading Debian's FRR $release" download_frr "$release"
}

# As fetch_frr, but replaces a cached copy that Debian has since updated.
refresh_frr() {
  step frr-download "Looking for Debian's newest FRR $1" download_frr "$1"
}

download_frr() {
  local release=$1 partial=$cache/frr-$1.partial version
  use_private_apt "$(suite_of "$release")"
  version=$(newest_frr "$release" Sources)
  is_current "$cache/frr-$release/version" "$version" && return
  rm -rf "$partial"
  mkdir -p "$partial"
  cd "$partial" || return
  private_apt apt-get source --download-only --only-source "frr=$version"
  private_apt apt-get download "frr=$(newest_frr "$release" Packages)"
  dpkg-source --no-check --extract frr_*.dsc source
  rm -rf source/.pc
  (cd source && autoreconf --install && rm -rf autom4te.cache)
  echo "$version" >version
  rm -rf "$cache/frr-$release"
  mv "$partial" "$cache/frr-$release"
}

# Prints the path of each patch in the release's series, in order.
series_of() {
  local directory=$top/frr-patches/$1
  [[ -f $directory/series ]] || return 0
  awk -v directory="$directory" 'NF && $1 !~ /^#/ { print directory "/" $1 }' "$directory/series"
}

series_digest() { series_of "$1" | xargs --no-run-if-empty -d '\n' cat | digest; }

# apply_series RELEASE TREE
apply_series() {
  local file
  while read -r file; do
    say "Applying $file"
    patch --directory="$2" --strip=1 --forward --batch --no-backup-if-mismatch --input="$file"
  done < <(series_of "$1")
}

# patch_frr RELEASE DIRECTORY: makes DIRECTORY/src the patched source.
patch_frr() {
  local release=$1 directory=$2 version key
  version=$(<"$cache/frr-$release/version")
  if ! is_current "$directory/version" "$version"; then
    rm -rf "$directory"
    mkdir -p "$directory"
    cp -a "$cache/frr-$release/source" "$directory/src"
    echo "$version" >"$directory/version"
  fi
  key=$(series_digest "$release")
  is_current "$directory/patched" "$key" && return
  step frr-patch "Patching FRR $version" sync_patched_source "$release" "$directory"
  echo "$key" >"$directory/patched"
}

# Only files whose contents change get a new time, so make rebuilds no more than it must.
sync_patched_source() {
  local release=$1 directory=$2
  rm -rf "$directory"/{next,patched}
  cp -a "$cache/frr-$release/source" "$directory/next"
  apply_series "$release" "$directory/next"
  rsync --recursive --links --perms --checksum --delete --itemize-changes \
    --exclude={/Makefile.in,/aclocal.m4,/configure,/config.h.in,/autom4te.cache,__pycache__} \
    "$directory/next/" "$directory/src/"
  rm -rf "$directory/next"
}

# Unpacks Debian's binary package, with a launcher for each program that finds its own libfrr.
unpack_stock_frr() {
  local release=$1 stock=$build/stock version libraries program launcher
  version=$(<"$cache/frr-$release/version")
  is_current "$stock/version" "$version $stock" && return
  rm -rf "$stock"
  mkdir -p "$stock"/{bin,sbin}
  dpkg-deb --extract "$cache/frr-$release"/frr_*.deb "$stock"
  libraries=$(echo "$stock"/usr/lib/*/frr)
  for program in "$stock"/usr/lib/frr/{zebra,*d} "$stock/usr/bin/vtysh"; do
    launcher=$stock/sbin/${program##*/}
    [[ $program != */vtysh ]] || launcher=$stock/bin/vtysh
    printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s" "$@"\n' "$libraries" "$program" >"$launcher"
    chmod +x "$launcher"
  done
  echo "$version $stock" >"$stock/version"
}
