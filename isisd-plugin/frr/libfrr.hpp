// SPDX-License-Identifier: GPL-2.0-or-later
// libfrr's headers, for C++.
#pragma once

// FRR's headers include these, and templates cannot stand inside extern "C".
#include <atomic>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <type_traits>

extern "C" {
#include <zebra.h>

// lib/vrf.h declares some of its names unless it comes first.
#include <linux/rtnetlink.h>

#include "frr/release.h"
#include "lib/command.h"
#include "lib/ferr.h"
#include "lib/hook.h"
#include "lib/if.h"
#include "lib/json.h"
#include "lib/libfrr.h"
#include "lib/linklist.h"
#include "lib/log.h"
#include "lib/northbound.h"
#include "lib/northbound_cli.h"
#include "lib/prefix.h"
#include "lib/stream.h"
#include "lib/vrf.h"
#include "lib/vty.h"
#include "lib/zclient.h"
}
