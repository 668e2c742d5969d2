#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ./dev test --frr all: the tests on the two FRR releases that Debian ships, counted together.
# To fit in an hour, the labs that need a core each run only on the other release. The soak, the
# emulated labs and the tests of the core run only on the host's.
# The topotests mostly wait, so compilers and linters use the processor behind them.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
cd "$top" || exit

need_root "run the topotests and enter a root of the other Debian release"
host=$(host_release)
other=10.3
[[ $host != "$other" ]] || other=8.4.4
results=build/results-all
rm -rf "$results" "build/frr-$other/$results"
mkdir -p "$results" "build/frr-$other/$results"

dev=(./dev)

# part RELEASE NAME PART...: a run that stops before it has a verdict counts as one failure.
part() {
  local name=$1-$2
  DETOUR_RESULTS=$results/$name "${dev[@]}" test --frr "$1" "${@:3}" 2>&1 | sed -u "s/^/[$1] /" ||
    echo "$?" >"$results/$name.status"
  say "[$1] $2 ended in minute $((SECONDS / 60))"
}

# A build that fails here fails again, and is counted, in the part that needs it.
build_ahead() { "${dev[@]}" build --frr "$@" 2>&1 | sed -u "s/^/[$1] /" || true; }

(
  dev=(scripts/yielding.sh ./dev)
  build_ahead "$other"
  build_ahead "$host" --sanitize
  part "$host" unit unit
  part "$other" unit unit-c
  part "$host" fuzz fuzz
  # clang-tidy takes long, and the newer one has the checks of the older.
  part 8.4.4 lint clang-format flake8 includes mypy shellcheck yanglint
  part 10.3 lint lint
) &
part "$host" topotests topotests -- -m 'not punctual'
part "$other" topotests topotests
# The emulator's clock stands still while it waits for the processor, so these can share it.
part "$host" production production &
part "$host" versus versus
part "$host" soak soak
wait
say "Both releases took $((SECONDS / 60)) minutes"
exec "$python" scripts/tally.py "$results" "build/frr-$other/$results"
