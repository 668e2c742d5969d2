#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs ./dev for an FRR that the host lacks, in a root of the Debian that it is built in.
# A copy of the checkout appears there at the checkout's own path, so messages name real files.
# usage: other-release.sh <RELEASE|TARBALL|TREE> VERB [ARGUMENT...]

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/root.sh"

# The release whose series fits a tarball or tree: 10.7 for 10.7.1.
release_of() {
  local version
  version=$(
    if [[ -d $1 ]]; then
      cat "$1/configure.ac"
    else
      tar --extract --to-stdout --file "$1" --wildcards --no-wildcards-match-slash '*/configure.ac'
    fi 2>/dev/null | sed -n 's/^AC_INIT(\[frr\], *\[\([0-9.]*\).*/\1/p'
  ) || true
  [[ $version ]] || die "$1 is neither a tarball nor a tree of FRR's source"
  if [[ $version == 10.*.* ]]; then echo "${version%.*}"; else echo "$version"; fi
}

release=$1
copy=$build/frr-$release
mounts=()
if [[ $1 == */* || (-e $1 && ! $1 =~ ^[0-9]) ]]; then
  release=$(release_of "$1")
  copy=$build/frr-supplied
  export DETOUR_SUPPLIED=/run/frr-supplied
  mounts+=("$(realpath "$1"):$DETOUR_SUPPLIED")
fi
suite=$(suite_of "$release")
root=$cache/root-$suite

need_root "enter a Debian $suite root for FRR $release"
locked "$root.lock" create_root "$suite" "$root"
install_packages "a Debian $suite root" rsync
copy_checkout "$copy"

mkdir -p "$cache/in-$suite"
mounts+=("$copy:$top" "$cache/in-$suite:/var/cache/detour")
if [[ $2 == package && -d $top/.git ]]; then
  export DETOUR_GIT_DIR=/run/detour.git
  mounts+=("$top/.git:$DETOUR_GIT_DIR")
fi
if [[ ${DETOUR_MRT_VECTORS:-} ]]; then mounts+=("$DETOUR_MRT_VECTORS:$DETOUR_MRT_VECTORS"); fi

say "FRR $release, in Debian $suite. What it calls $build is $copy/build"
export DETOUR_CACHE_DIR=/var/cache/detour DETOUR_RELEASE=$release
in_root "$root" "${mounts[@]}" -- "$top/dev" "${@:2}"
