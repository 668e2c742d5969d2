// SPDX-License-Identifier: GPL-2.0-or-later
// zebra's headers, for C++.
#pragma once

#include "frr/libfrr.hpp"

extern "C" {
#include "lib/ns.h"
#include "lib/privs.h"
#include "lib/srcdest_table.h"
#include "lib/table.h"

// Some have parameters named with a C++ keyword, and counters that only C can declare.
#define _Atomic
#define new new_  // NOLINT(clang-diagnostic-keyword-macro)
#include "zebra/interface.h"
#include "zebra/rib.h"
#include "zebra/rt.h"
#include "zebra/zebra_nhg.h"
#include "zebra/zebra_ns.h"
#include "zebra/zebra_router.h"
#include "zebra/zebra_vrf.h"
#include "zebra/zserv.h"
#undef new
#undef _Atomic

#include "daemon/registration.h"

extern struct zebra_privs_t zserv_privs;
}
