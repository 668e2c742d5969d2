// SPDX-License-Identifier: GPL-2.0-or-later
// Runs a command that isisd may not be ready to answer. isisd must never block, so vtysh waits.
#pragma once

struct cmd_element;
struct cmd_token;
struct vty;

// Asks until the answer is not CMD_WARNING, or for as many seconds as the command's $timeout says.
int detour_wait_for_isisd(const struct cmd_element* element, struct vty* out, int argc,
                          struct cmd_token* argv[]);

void detour_explain_missing_module(void);
