#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ./dev test --frr all: every test on the host's FRR release, then on the other, counted together.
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

# part RELEASE NAME PART...: a run that stops before it has a verdict counts as one failure.
part() {
  local name=$1-$2
  DETOUR_RESULTS=$results/$name ./dev test --frr "$1" "${@:3}" 2>&1 | sed -u "s/^/[$1] /" ||
    echo "$?" >"$results/$name.status"
}

(
  renice -n 19 -p "$BASHPID" >/dev/null
  part "$other" unit unit
) &
other_built=$!
./dev build
part "$host" checks lint unit &
part "$host" topotests topotests
wait "$other_built"
part "$other" topotests topotests
wait
say "Both releases took $((SECONDS / 60)) minutes"
exec "$python" scripts/tally.py "$results" "build/frr-$other/$results"
