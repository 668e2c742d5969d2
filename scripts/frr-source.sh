# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Gets FRR's source, from Debian or from the user, and keeps a patched copy up to date.
# shellcheck disable=SC2154  # common.sh sets the paths.

# The directory with a release's bootstrapped source, its version, and Debian's packages of it.
download_of() {
  if [[ ${DETOUR_SUPPLIED:-} ]]; then echo "$build/supplied"; else echo "$cache/frr-$1"; fi
}

fetch_frr() {
  local release=$1
  if [[ ${DETOUR_SUPPLIED:-} ]]; then
    step frr-download "Reading your FRR $release" copy_supplied_frr "$release"
  elif [[ -d $cache/frr-$release ]]; then
    return
  elif [[ $release == "$(host_release)" ]]; then
    step frr-download "Downloading Debian's FRR $release" download_frr "$release"
  else
    step frr-download "Downloading FRR $release from Debian testing" download_tarball "$release"
  fi
}

# As fetch_frr, but replaces a cached copy that Debian has since updated.
refresh_frr() {
  step frr-download "Looking for Debian's newest FRR $1" download_frr "$1"
}

download_frr() {
  local release=$1 version
  use_private_apt "$(suite_of "$release")"
  version=$(newest_frr "$release" Sources)
  is_current "$cache/frr-$release/version" "$version" && return
  begin_download "$release"
  private_apt apt-get source --download-only --only-source "frr=$version"
  private_apt apt-get download "frr=$(newest_frr "$release" Packages)"
  dpkg-source --no-check --extract frr_*.dsc source
  rm -rf source/.pc
  finish_download "$release" "$version"
}

# Testing's packaging needs newer libraries than the root has, so only FRR's own tarball is taken.
download_tarball() {
  local release=$1 version
  use_private_apt forky
  version=$(newest_frr "$release" Sources)
  begin_download "$release"
  private_apt apt-get source --tar-only --download-only --only-source "frr=$version"
  tar --extract --file frr_*.orig.tar.* --one-top-level=source --strip-components=1 --no-same-owner
  finish_download "$release" "${version%-*}"
}

copy_supplied_frr() {
  local release=$1 version
  version=$release+$(find "$DETOUR_SUPPLIED" -name .git -prune -o -type f -exec sha256sum {} + |
    sort | digest)
  is_current "$(download_of "$release")/version" "$version" && return
  begin_download "$release"
  if [[ -d $DETOUR_SUPPLIED ]]; then
    [[ ! -e $DETOUR_SUPPLIED/config.status ]] || die "your FRR is configured; run 'make distclean' there"
    rsync --recursive --links --perms --times --exclude=.git "$DETOUR_SUPPLIED/" source/
  else
    tar --extract --file "$DETOUR_SUPPLIED" --one-top-level=source --strip-components=1 --no-same-owner
  fi
  finish_download "$release" "$version"
}

# Works in a directory of its own, so that an interrupted download is never taken for a whole one.
begin_download() {
  local partial
  partial=$(download_of "$1").partial
  rm -rf "$partial"
  mkdir -p "$partial"
  cd "$partial" || return
}

# finish_download RELEASE VERSION
finish_download() {
  (cd source && autoreconf --install && rm -rf autom4te.cache)
  echo "$2" >version
  rm -rf "$(download_of "$1")"
  mv "$PWD" "$(download_of "$1")"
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
  version=$(<"$(download_of "$release")/version")
  if ! is_current "$directory/version" "$version"; then
    rm -rf "$directory"
    mkdir -p "$directory"
    cp -a "$(download_of "$release")/source" "$directory/src"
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
  cp -a "$(download_of "$release")/source" "$directory/next"
  apply_series "$release" "$directory/next"
  rsync --recursive --links --perms --checksum --delete --itemize-changes \
    --exclude={/Makefile.in,/aclocal.m4,/configure,/config.h.in,/autom4te.cache,__pycache__} \
    "$directory/next/" "$directory/src/"
  rm -rf "$directory/next"
}
