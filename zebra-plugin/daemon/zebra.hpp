// SPDX-License-Identifier: GPL-2.0-or-later
// What the module uses of FRR, for C++.
#pragma once

#include "frr/libfrr.hpp"

extern "C" {
#include "daemon/internals.h"
#include "daemon/next_hops.h"
#include "daemon/registration.h"
#include "lib/nexthop.h"
#include "lib/ns.h"
#include "lib/privs.h"
#include "lib/srcdest_table.h"
#include "lib/table.h"
}
