// SPDX-License-Identifier: GPL-2.0-or-later
// FRR's headers, for C++.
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

// isisd's headers rely on this order.
#include "isisd/isis_constants.h"

#include "isisd/isis_common.h"
#include "isisd/isis_flags.h"

#include "isisd/isisd.h"

#include "isisd/isis_adjacency.h"
#include "isisd/isis_circuit.h"
#include "isisd/isis_dynhn.h"
#include "isisd/isis_hooks.h"
#include "isisd/isis_ldp_sync.h"
#include "isisd/isis_lsp.h"
#include "isisd/isis_mt.h"
#include "isisd/isis_pdu.h"
#include "isisd/isis_spf.h"
#include "isisd/isis_tlvs.h"
#include "isisd/isis_zebra.h"

// It has a member named with a C++ keyword.
#define export export_  // NOLINT(clang-diagnostic-keyword-macro)
#include "isisd/isis_te.h"
#undef export

#include "frr/registration.h"
}
