#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs the fuzz targets: for a fixed number of inputs from a fixed seed, or for a time.
# usage: test-fuzz.sh [--seconds N] [TARGET...]

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/compiler.sh"

declare -A runs=([capability]=100000 [hello]=200000 [lsp]=40000 [node_id]=200000 [trees]=4000
  [zebra_message]=100000)
work=$build/fuzz
seconds=
if [[ ${1:-} == --seconds ]]; then
  [[ ${2:-} =~ ^[1-9][0-9]*$ ]] || die "fuzz: --seconds needs a number"
  seconds=$2
  shift 2
fi
(($# > 0)) || set -- "${!runs[@]}"
for target; do
  [[ ${runs[$target]:-} ]] || die "there is no fuzz target $target; choose from: ${!runs[*]}"
done

fuzz() {
  local corpus=$work/corpus/$1 options=(-max_total_time="$seconds")
  if [[ ! $seconds ]]; then
    # Only a timed run keeps its corpus, so that this one always starts from the seeds.
    corpus=$work/brief/$1
    options=(-seed=1 -runs="${runs[$1]}")
    rm -rf "$corpus"
  fi
  mkdir -p "$corpus" "$work/findings"
  "$build/module/fuzz/fuzz_$1" "${options[@]}" -max_len=400 -timeout=120 \
    -artifact_prefix="$work/findings/$1-" "$corpus" "$work/seeds/$1"
}

install_packages "fuzzing" clang libclang-rt-dev llvm
[[ -f $build/module/Makefile ]] || "$top/scripts/build.sh"
choose_compilers
step fuzz-build "Building the fuzz targets" \
  make -C "$build/module" -j"$cores" FUZZ_CXX="${cxx%g++}clang++" fuzz-programs
PYTHONPATH=$top/topotests "$python" "$top/tests/fuzz/seeds.py" "$work/seeds"
for target; do
  step "fuzz-$target" "Fuzzing $target" fuzz "$target"
  say "  $(tail -n 1 "$logs/fuzz-$target.log")"
done
