#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# ./dev demo: real routers in network namespaces, under traffic.

# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/common.sh"
source "$top/scripts/apt.sh"
source "$top/scripts/dependencies.sh"

need_root "create the demo's network namespaces"
install_lab_packages
"$top/scripts/build.sh"
cd "$top/topotests" || exit
exec "$python" -m demo "$@"
