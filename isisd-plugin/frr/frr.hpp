// SPDX-License-Identifier: GPL-2.0-or-later
// isisd's headers, for C++.
#pragma once

#include "frr/libfrr.hpp"

extern "C" {
// They rely on this order.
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

#include "lib/bfd.h"

// It has a member named with a C++ keyword.
#define export export_  // NOLINT(clang-diagnostic-keyword-macro)
#include "isisd/isis_te.h"
#undef export

#include "frr/support/registration.h"
}
