#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs random drains on default timers, and unplugs each link that is said to be drained.
# usage: test-unplug.sh [--seed N] [--networks N] [--drains N] [--at-once N]

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/dependencies.sh"

prepare_labs "create the labs' network namespaces"
exec env --chdir="$top/topotests" "$python" -m unplug "$@"
