#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ./dev demo: real routers in network namespaces, under traffic.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/dependencies.sh"

prepare_labs "create the demo's network namespaces"
cd "$top/topotests" || exit
exec "$python" -m demo "$@"
