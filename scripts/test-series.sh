#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Checks that the newest series is fit to send to FRR: each patch passes FRR's checkpatch.sh,
# and each fix applies without the others.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/frr-source.sh"

release=$(frr_release)
tree=$build/series
[[ $release == 10.7 ]] || die "series: only the newest is kept fit to send; add --frr 10.7"

commit() {
  git add --all --force
  git -c user.name=series -c user.email=series@localhost commit --quiet --message="$1"
}

install_packages "checking the series" autoconf automake git libtool patch perl pkgconf xz-utils
locked "$(download_of "$release").lock" fetch_frr "$release"
rm -rf "$tree"
cp -a "$(download_of "$release")/source" "$tree"
cd "$tree" || exit
git init --quiet
commit FRR

faults=0
mapfile -t patches < <(series_of "$release")
for file in "${patches[@]}"; do
  [[ ${file##*/} == 00* ]] || patch --strip=1 --dry-run --batch --quiet --input="$file" ||
    { say "${file##*/} does not stand alone" && faults=$((faults + 1)); }
done
for file in "${patches[@]}"; do
  tools/checkpatch.sh "$file" "$tree" >/dev/null ||
    { say "${file##*/} fails checkpatch.sh" && faults=$((faults + 1)); }
  git apply "$file"
  commit "${file##*/}"
done
say "${#patches[@]} patches, $faults faults"
((faults == 0))
