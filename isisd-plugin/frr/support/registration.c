// SPDX-License-Identifier: GPL-2.0-or-later
// The module's identity, memory types and error codes.
#include <zebra.h>

#include "frr/support/registration.h"
#include "lib/module.h"

// hook_register and the log macros refer to this. FRR itself only sees the loader.
FRR_COREMOD_SETUP(.name = "detour", .version = DETOUR_VERSION, .description = "detour");

DEFINE_MGROUP(DETOUR, "detour");
DEFINE_MTYPE(DETOUR, DETOUR_STATE, "detour area and interface state");

static struct log_ref error_codes[] = {
    {.code = EC_DETOUR_INTERNAL,
     .title = "detour: an operation failed",
     .description = "The detour module abandoned an operation, and isisd went on without it.",
     .suggestion = "Check that the router has free memory, and report the message as a bug."},
    {.code = EC_DETOUR_BAD_TLV,
     .title = "detour: a received TLV was ignored",
     .description = "Another router sent a Reverse Metric TLV or an MRT sub-TLV that is not valid.",
     .suggestion = "Check that both routers use the same dialect and code points."},
    {.code = EC_DETOUR_LIMIT,
     .title = "detour: a limit was reached",
     .description = "A feature of the detour module stopped at a limit. Ordinary routing goes on.",
     .suggestion = "The message names the limit, and detour's manual explains it."},
    {.code = EC_DETOUR_ADDRESS,
     .title = "detour: a colour address needs attention",
     .description = "An MRT colour address is in conflict, or is not set up as it should be.",
     .suggestion = "\"show isis mrt routes\" gives each address's state, and the cause."},
    {.code = EC_DETOUR_REPAIR,
     .title = "detour: fast reroute needs attention",
     .description = "Some traffic cannot be repaired onto the trees. Ordinary routing goes on.",
     .suggestion = "The message says what to change, as does \"show isis mrt repairs\"."},
    {.code = END_FERR},
};

void detour_register_error_codes(void) { log_ref_add(error_codes); }
