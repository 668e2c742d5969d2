// SPDX-License-Identifier: GPL-2.0-or-later
// Teaches vtysh the module's commands. vtysh only parses them and passes them to isisd.
#include <zebra.h>

#include <string.h>

#include "lib/command.h"
#include "lib/json.h"
#include "lib/module.h"
#include "lib/vrf.h"
#include "vtysh/vtysh.h"
#include "waiting.h"

static const struct {
  enum node_type node;
  struct cmd_element element;
} commands[] = {
#define DETOUR_COMMAND(handler, node, syntax, help) \
  {node, {.string = syntax, .doc = help, .daemon = VTYSH_ISISD, .name = #handler}},
#define DETOUR_WAITING_COMMAND(handler, node, syntax, help) \
  {node, {.string = syntax, .doc = help, .func = detour_wait_for_isisd, .name = #handler}},
#include "frr/commands.def"
#undef DETOUR_COMMAND
    {0, {0}},
};

static int explain_unknown_command(const struct cmd_element* element) {
  for (size_t i = 0; commands[i].element.string != NULL; i++) {
    if (element == &commands[i].element) {
      detour_explain_missing_module();
    }
  }
  return 0;
}

static int install_commands(void) {
  for (size_t i = 0; commands[i].element.string != NULL; i++) {
    _install_element(commands[i].node, &commands[i].element);
  }
  hook_register(vtysh_command_unknown, explain_unknown_command);
  return 0;
}

FRR_MODULE_SETUP(.name = "detour", .version = DETOUR_VERSION,
                 .description = "The commands of isisd's detour module", .init = install_commands);
