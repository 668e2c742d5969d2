#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs ./dev for the FRR release that the host lacks, in a root of the Debian that has it.
# A copy of the checkout appears there at the checkout's own path, so messages name real files.
# usage: other-release.sh RELEASE VERB [ARGUMENT...]

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/root.sh"

release=$1
suite=$(suite_of "$release")
root=$cache/root-$suite
copy=$build/frr-$release

need_root "enter a Debian $suite root for FRR $release"
locked "$root.lock" create_root "$suite" "$root"
install_packages "a Debian $suite root" rsync
copy_checkout "$copy"

mkdir -p "$cache/in-$suite"
mounts=("$copy:$top" "$cache/in-$suite:/var/cache/detour")
if [[ ${DETOUR_MRT_VECTORS:-} ]]; then mounts+=("$DETOUR_MRT_VECTORS:$DETOUR_MRT_VECTORS"); fi

say "FRR $release, in Debian $suite. What it calls $build is $copy/build"
export DETOUR_CACHE_DIR=/var/cache/detour
in_root "$root" "${mounts[@]}" -- "$top/dev" "${@:2}"
