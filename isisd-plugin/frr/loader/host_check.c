// SPDX-License-Identifier: GPL-2.0-or-later
// Decides whether the running isisd is one that the module can work in.
#include "frr/loader/host_check.h"

#include <stdio.h>
#include <string.h>

// The patches that export a symbol. The last follows the other SPF fixes in the series.
static const struct {
  const char* symbol;
  const char* patch;
} required[] = {
    {"frr_yang_module_add", "module YANG models"},
    {"_hook_isis_hello_send_hook", "hello hooks"},
    {"_hook_isis_lsp_build_hook", "LSP hooks"},
    {"_hook_isis_lsp_change_hook", "event hooks"},
    {"lsp_regenerate_now", "LSP and SPF timing"},
    {"cli_show_isis_spf_exclude_max_metric", "SPF fixes"},
};

bool detour_host_suits(const struct detour_host* host, const char* built_for, char* refusal,
                       size_t size) {
  if (strcmp(host->version, built_for) != 0) {
    snprintf(refusal, size, "this module was built for FRR %s, but this isisd is FRR %s.",
             built_for, host->version);
    return false;
  }

  char missing[256] = "";
  size_t used = 0;
  for (size_t i = 0; i < sizeof(required) / sizeof(required[0]); i++) {
    if (!host->has_symbol(required[i].symbol)) {
      used += (size_t)snprintf(missing + used, sizeof(missing) - used, "%s%s", used ? ", " : "",
                               required[i].patch);
    }
  }
  if (used > 0) {
    snprintf(refusal, size,
             "this isisd (FRR %s) lacks the patches that the module needs (%s), so install the "
             "FRR that was built with them.",
             host->version, missing);
  }
  return used == 0;
}
