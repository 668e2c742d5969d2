#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs clang-tidy on one file, unless it has passed with these very inputs before.
# lint.sh calls it from the top of the checkout, with the module's flags in TIDY_FLAGS.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"

file=$1
folder=${file#build/tidy/}
read -ra flags <<<"$TIDY_FLAGS"
# FRR has its own copies of Linux's headers, which the core is built without.
[[ $folder != zebra-plugin/standby/* ]] || flags=()
flags+=(-iquote . -Iisisd-plugin -Izebra-plugin -Itests -DDETOUR_VERSION='"lint"' -Wno-microsoft-anon-tag)
case $folder in
  *.c) flags+=(-std=gnu11 -fms-extensions) ;;
  isisd-plugin/frr/* | zebra-plugin/daemon/*) flags+=(-std=gnu++20 -fms-extensions) ;;
  *) flags+=(-std=gnu++20) ;;
esac

# The analyser walks every branch of every assertion, for minutes, and tests run under sanitizers.
# Elsewhere, a bound on the paths that it follows in each function halves the whole time.
options=(--quiet --extra-arg={-Xclang,-analyzer-config,-Xclang,max-nodes=10000})
[[ $folder != tests/* ]] || options+=('--checks=-clang-analyzer-*')

mapfile -t inputs < <(gcc -MM -w "${flags[@]}" "$file" | tr -s ' \\\n' '\n' | tail -n +2)
stamp=$cache/tidy/$({
  clang-tidy --version
  cat .clang-tidy "$0" "$build/frr/patched" "$file" "${inputs[@]}"
} | digest)
[[ ! -e $stamp ]] || exit 0

clang-tidy "${options[@]}" "$file" -- "${flags[@]}" 2>&1 | sed '/ warnings\? generated\.$/d'
mkdir -p "$cache/tidy"
touch "$stamp"
