#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs one linter, on the files given or else on all that it applies to.
# usage: lint.sh LINTER [FILE...]

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
cd "$top" || exit

linter=$1
chosen=("${@:2}")

# each_file REGEX COMMAND...: runs COMMAND on the project's files whose paths match.
each_file() {
  if ((${#chosen[@]} > 0)); then
    printf '%s\n' "${chosen[@]}"
  else
    find dev .ci debian isisd-plugin scripts tests topotests vtysh yang zebra-plugin -type f 2>/dev/null || true
  fi | { grep -E "$1" || true; } | sort | xargs --no-run-if-empty -d '\n' "${@:2}"
}

# Reads file names, and prints what clang-tidy is to check. Most of its time goes to the headers, so
# the files that the Makefile compiles as one are checked as one. Its analyser follows the includes
# only of a file that has UnifiedSource in its name.
group_sources() {
  local file group unit groups grouped
  read -ra groups <<<"$(module_variable groups)"
  grouped=" $(module_variable grouped_sources) "
  rm -rf "$build/tidy"
  while read -r file; do
    unit=
    for group in "${groups[@]%.cpp}"; do
      [[ grouped/$file != "$group"/* || $grouped != *" $file "* ]] ||
        unit=build/tidy/${group#grouped/}/UnifiedSource.cpp
    done
    if [[ $unit ]]; then
      mkdir -p "${unit%/*}"
      echo "#include \"$file\"  // NOLINT(bugprone-suspicious-include)" >>"$unit"
    fi
    echo "${unit:-$file}"
  done | sort --unique
}

case $linter in
  clang-format) each_file '\.[ch](pp)?$' clang-format --dry-run --Werror ;;
  clang-tidy)
    each_file '\.c(pp)?$' printf '%s\n' | group_sources |
      TIDY_FLAGS="$(module_variable frr_cppflags)" \
        xargs --no-run-if-empty --max-args=1 --max-procs="$cores" scripts/tidy-file.sh
    ;;
  flake8) each_file '\.py$' "$python" -m flake8 ;;
  includes) "$python" scripts/includes.py ;;
  mypy)
    each_file '\.py$' printf '%s\n' | { grep -Ev '(^|/)(test_[^/]*|conftest)\.py$' || true; } |
      MYPYPATH=topotests xargs --no-run-if-empty "$python" -m mypy
    ;;
  shellcheck) each_file '\.sh$|^dev$|^\.ci/run$|^debian/tests/drain$' shellcheck --external-sources ;;
  yanglint)
    # Each model alone, so that one cannot lean on an import that only another has.
    each_file '\.yang$' --max-args=1 yanglint --path=yang --path="$build/frr/src/yang"
    ;;
  *) die "there is no linter $linter" ;;
esac
