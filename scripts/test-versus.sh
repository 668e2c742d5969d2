#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Plays the same random events on stock FRR and on detour, and compares what each flow lost.
# usage: test-versus.sh [--seed N] [--events N] [--per-network N] [--only N...] [--keep]

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/dependencies.sh"
source "$top/scripts/emulator.sh"

prepare_labs "create the labs' network namespaces"
provide_emulator
exec env --chdir="$top/topotests" "$python" -m versus "$@"
