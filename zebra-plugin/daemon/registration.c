// SPDX-License-Identifier: GPL-2.0-or-later
// The module's identity and error codes.
#include <zebra.h>

#include "daemon/registration.h"
#include "lib/module.h"

// hook_register and the log macros refer to this. FRR itself only sees the loader.
FRR_COREMOD_SETUP(.name = "detour", .version = DETOUR_VERSION, .description = "detour");

static struct log_ref error_codes[] = {
    {.code = EC_DETOUR_INTERNAL,
     .title = "detour: work on standby routes failed",
     .description = "Some prefixes may lack a standby route. zebra's own routes are as ever.",
     .suggestion = "Report the message as a bug, unless the router had run out of memory."},
    {.code = EC_DETOUR_KERNEL,
     .title = "detour: the kernel refused a standby route or a tunnel",
     .description = "The prefixes concerned are routed as usual, but are not protected.",
     .suggestion =
         "Backups with labels need MPLS in the kernel; tunnels need ipip and ip6_tunnel."},
    {.code = END_FERR},
};

void detour_register_error_codes(void) { log_ref_add(error_codes); }
