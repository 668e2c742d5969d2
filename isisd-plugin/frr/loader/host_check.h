// SPDX-License-Identifier: GPL-2.0-or-later
// Decides whether the running daemon is one that its module can work in.
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct detour_host {
  const char* daemon;  // "isisd" or "zebra".
  const char* version;
  bool (*has_symbol)(const char* name);
};

// If not, `refusal` gets one sentence that says why.
bool detour_host_suits(const struct detour_host* host, const char* built_for, char* refusal,
                       size_t size);
