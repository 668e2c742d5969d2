#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs the soak, with isisd, zebra and the modules under ASan and UBSan.
# usage: test-soak.sh [--seed N] [--events N] [--per-round N] [--stock | --stock-faults]

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/dependencies.sh"

prepare_labs "create the soak's network namespaces"
option=--sanitize
[[ " $* " != *" --stock "* ]] || option=--sanitize-stock
"$top/scripts/build.sh" "$option"
exec env --chdir="$top/topotests" "$python" -m soak "$@"
