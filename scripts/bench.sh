#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ./dev bench: the benchmarks, one at a time so that none disturbs another.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/compiler.sh"
source "$top/scripts/dependencies.sh"

prepare_labs "create the benchmarks' network namespaces"
choose_compilers

shopt -s nullglob
read -ra programs < <(module_variable bench_programs)
declare -A paths
all=()
for path in "${programs[@]}" "$top"/topotests/bench/bench_*.py; do
  name=$(basename "$path" .py)
  paths[${name#bench_}]+=" $path"
  all+=("${name#bench_}")
done

(($# > 0)) || mapfile -t chosen < <(printf '%s\n' "${all[@]}" | sort -u)
chosen+=("$@")
for name in "${chosen[@]}"; do
  [[ ${paths[$name]:-} ]] || die "there is no benchmark $name; choose from: ${all[*]}"
done

failed=()
for name in "${chosen[@]}"; do
  for path in ${paths[$name]}; do
    say "== $name"
    if [[ $path == *.py ]]; then
      env --chdir="$top/topotests" "$python" -m "bench.bench_$name" || failed+=("$name")
    else
      step bench-build "Building $path" make -C "$build/module" -j"$cores" "$path"
      "$build/module/$path" || failed+=("$name")
    fi
  done
done
((${#failed[@]} == 0)) || die "these benchmarks failed: ${failed[*]}"
