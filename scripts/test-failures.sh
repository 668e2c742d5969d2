#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs every silent failure of a ten-router network on default timers, each in a lab of its own.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/dependencies.sh"

prepare_labs "create the labs' network namespaces"
DETOUR_EVERY_FAILURE=1 exec env --chdir="$top" "$python" -m pytest -n "${DETOUR_LABS:-$((3 * cores))}" \
  topotests/mrt/test_failures_silent.py "$@"
