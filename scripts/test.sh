#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ./dev test: the linters, the unit tests and the topotests, counted in one closing line.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/compiler.sh"
source "$top/scripts/dependencies.sh"
source "$top/scripts/emulator.sh"
cd "$top" || exit

all_linters=(clang-format flake8 includes mypy shellcheck yanglint clang-tidy)
linters=()
lint_files=()
unit=
topotests=()
extras=()
passed_on=()

(($# > 0)) || set -- lint unit topotests
while (($# > 0)); do
  case $1 in
    lint) linters=("${all_linters[@]}") ;;
    clang-format | clang-tidy | flake8 | includes | mypy | shellcheck | yanglint) linters+=("$1") ;;
    unit) unit=tests/ ;;
    unit-c) unit=${unit:-tests/c/} ;;
    topotests) topotests+=(topotests) ;;
    production) topotests+=(topotests/production) ;;
    failures | fuzz | series | soak | unplug | upstream | versus) extras+=("$1") ;;
    --) passed_on=("${@:2}") && break ;;
    *)
      [[ -f ${1%%::*} ]] || die "test: $1 is neither a part nor a file; see ./dev help"
      if ((${#linters[@]} > 0)); then
        lint_files+=("$1")
      elif [[ $1 == topotests/* ]]; then
        topotests+=("$1")
      else
        die "test: $1 is not a topotest; to lint it, put lint before it"
      fi
      ;;
  esac
  shift
done

# check NAME COMMAND...: one verdict for tally.py. Only a failure's output is shown.
# It yields the processor, because the routers of a topotest have timers to keep.
check() {
  local log=$logs/test-$1.log started=$SECONDS status=0
  echo unfinished >"$results/$1.status"
  scripts/yielding.sh "${@:2}" >"$log" 2>&1 </dev/null || status=$?
  echo "$status" >"$results/$1.status"
  if ((status == 0)); then
    say "$1: passed in $((SECONDS - started)) s"
  else
    tail -n 80 "$log"
    say "$1: FAILED. The log is $log"
  fi
}

run_unit_tests() {
  local programs program name
  mapfile -t programs < <(module_variable check_PROGRAMS | tr -s ' ' '\n' | grep "^$unit")
  say "Building the unit tests"
  check unit-build make -C "$build/module" -j"$cores" "${programs[@]}"
  is_current "$results/unit-build.status" 0 || return 0
  for program in "${programs[@]}"; do
    name=${program##*/}
    check "$name" env --chdir="$build/module" srcdir="$top" GTEST_OUTPUT="xml:$results/$name.xml" \
      CMOCKA_MESSAGE_OUTPUT=xml CMOCKA_XML_FILE="$results/$name.%g.xml" "./$program"
  done
}

run_linters() {
  local linter
  for linter in "${linters[@]}"; do
    [[ $linter != clang-tidy ]] || say "Running clang-tidy (some minutes, the first time)"
    check "$linter" scripts/lint.sh "$linter" "${lint_files[@]}"
  done
}

# watch NAME COMMAND...: as check, but in full view and at full priority.
watch() {
  local status=0
  echo unfinished >"$results/$1.status"
  "${@:2}" </dev/null 2>&1 | tee "$logs/test-$1.log" || status=$?
  echo "$status" >"$results/$1.status"
}

# A lab mostly waits on protocol timers, so more of them than there are cores can run at once.
run_topotests() {
  local labs=${DETOUR_LABS:-$((3 * cores))}
  if [[ ${topotests[*]} == topotests && ${#passed_on[@]} -eq 0 ]]; then
    run_pytest topotests -n "$labs" topotests -m 'not punctual'
    run_pytest topotests-punctual -n "$cores" topotests -m punctual
  elif [[ ${topotests[*]} == topotests || ${#topotests[@]} -gt 1 ]]; then
    run_pytest topotests -n "$labs" "${topotests[@]}"
  else
    run_pytest topotests -n 0 "${topotests[@]}"
  fi
}

# run_pytest NAME OPTION...
run_pytest() {
  watch "$1" "$python" -m pytest --junitxml="$results/$1.xml" --durations=10 --dist loadfile \
    "${@:2}" "${passed_on[@]}"
}

if ((${#topotests[@]} > 0)); then
  need_root "create the topotests' network namespaces"
  install_lab_packages
  [[ ${topotests[*]} != *topotests/production* ]] || provide_emulator
fi
((${#linters[@]} == 0)) || install_lint_packages
if [[ $unit ]] || ((${#topotests[@]} > 0)) || [[ ! -f $build/module/Makefile ]]; then
  scripts/build.sh
fi
choose_compilers

# Absolute, because the unit tests run in the build directory.
results=$(realpath -m "${DETOUR_RESULTS:-$build/results}")
rm -f "$results"/*.{xml,status}
mkdir -p "$results" "$logs"
{
  if [[ $unit ]]; then run_unit_tests; fi
  run_linters
} &
((${#topotests[@]} == 0)) || run_topotests
wait $!
for extra in "${extras[@]}"; do
  watch "$extra" "scripts/test-$extra.sh" "${passed_on[@]}"
done
# Whoever names a results directory does the counting.
[[ ${DETOUR_RESULTS:-} ]] || exec "$python" scripts/tally.py "$results"
