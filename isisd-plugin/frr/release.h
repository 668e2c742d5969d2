// SPDX-License-Identifier: GPL-2.0-or-later
// The differences between the supported FRR releases, but for lists.hpp's. The module uses 10.7's
// names.
#pragma once

#if __has_include("lib/host_nb.h")
#define DETOUR_FRR_RELEASE 1007
#elif __has_include("lib/frrevent.h")
#define DETOUR_FRR_RELEASE 1003
#else
#define DETOUR_FRR_RELEASE 804
#endif

#if DETOUR_FRR_RELEASE < 1007
#define isis_zclient zclient
#endif

#if DETOUR_FRR_RELEASE >= 1003

#include "lib/frrevent.h"
typedef struct event detour_event;
typedef struct event_loop detour_event_loop;
#define DETOUR_OPAQUE_FLAGS_AND_SENDER_SIZE 9
#define DETOUR_SPFTREE_NEW(...) isis_spftree_new(__VA_ARGS__, SR_ALGORITHM_SPF)

#else

#include "lib/thread.h"
typedef struct thread detour_event;
typedef struct thread_master detour_event_loop;
#define DETOUR_OPAQUE_FLAGS_AND_SENDER_SIZE 2
#define DETOUR_SPFTREE_NEW isis_spftree_new
#define EVENT_ARG THREAD_ARG
#define event_add_timer_msec thread_add_timer_msec
#define event_cancel thread_cancel
#define event_timer_remain_msec thread_timer_remain_msec
#define event_add_read thread_add_read

#endif
