// SPDX-License-Identifier: GPL-2.0-or-later
// Every difference between the supported FRR releases. The module uses 10.3's names.
#pragma once

#if __has_include("lib/frrevent.h")

#include "lib/frrevent.h"
#define DETOUR_FRR_MAJOR 10
typedef struct event detour_event;
typedef struct event_loop detour_event_loop;
#define DETOUR_OPAQUE_FLAGS_AND_SENDER_SIZE 9
#define DETOUR_SPFTREE_NEW(...) isis_spftree_new(__VA_ARGS__, SR_ALGORITHM_SPF)

#else

#include "lib/thread.h"
#define DETOUR_FRR_MAJOR 8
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
