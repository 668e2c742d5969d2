#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Writes the commits of a scratch repository out as a release's series. A patch keeps the number
# that its title has in any release, and a new one takes the next after the highest.
# usage: export-patches.sh RELEASE REPOSITORY BASE

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
(($# == 3)) || die "usage: export-patches.sh RELEASE REPOSITORY BASE"
series=$top/frr-patches/$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

known=$(find "$top/frr-patches" -name '*.patch' -printf '%f\n' | sort -u)
highest=$(tail -n 1 <<<"$known" | cut -c1-4)
git -C "$2" format-patch --quiet --no-numbered --zero-commit --no-signature \
  --filename-max-length=100 -o "$scratch" "$3"
mkdir -p "$series"
rm -f "$series"/*.patch "$series/series"
for file in "$scratch"/*.patch; do
  title=${file#"$scratch"/????-}
  name=$(awk -v title="$title" 'substr($0, 6) == title { print; exit }' <<<"$known")
  if [[ -z $name ]]; then
    highest=$(printf %04d $((10#$highest + 1)))
    name=$highest-$title
  fi
  mv "$file" "$series/$name"
  echo "$name" >>"$series/series"
done
