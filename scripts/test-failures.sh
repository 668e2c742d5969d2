#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs every failure of the ten-router networks on default timers, of which CI runs a sample.
# usage: test-failures.sh [colours|repairs] [OPTION...]

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/dependencies.sh"

prepare_labs "create the labs' network namespaces"
cd "$top" || exit
export DETOUR_EVERY_FAILURE=1
only=
if [[ ${1:-} == colours || ${1:-} == repairs ]]; then
  only=$1
  shift
fi
if [[ $only != repairs ]]; then
  "$python" -m pytest -n "${DETOUR_LABS:-$((3 * cores))}" topotests/mrt/test_failures_silent.py "$@"
fi
# Each of these files has one lab, which keeps a core busy.
if [[ $only != colours ]]; then
  "$python" -m pytest -n "${DETOUR_LABS:-$cores}" --dist loadfile topotests/repairs/test_failures*.py "$@"
fi
