// SPDX-License-Identifier: GPL-2.0-or-later
// One typed command: its arguments, its output and its changes to the configuration.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frr/frr.hpp"
#include "frr/support/edits.hpp"

namespace detour::frr {

class Command {
 public:
  Command(vty& out, std::span<cmd_token*> tokens) : out_(out), tokens_(tokens) {}

  [[nodiscard]] vty& out() const { return out_; }

  // By the keyword as the syntax spells it, however it was abbreviated.
  [[nodiscard]] bool has(std::string_view keyword) const;
  [[nodiscard]] bool negated() const { return has("no"); }
  // By the $name in the syntax. A keyword is given in full.
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  [[nodiscard]] std::optional<std::uint32_t> number(std::string_view name) const;

  // The instances that DETOUR_VRF_SYNTAX selects; without it, those of the default VRF.
  [[nodiscard]] std::vector<isis_area*> areas() const {
    return areas(text("vrf").value_or(VRF_DEFAULT_NAME));
  }
  [[nodiscard]] static std::vector<isis_area*> areas(const std::string& vrf);

  // Prints the cause and gives the status for a handler to return.
  [[nodiscard]] int refuse(const std::string& cause) const;

  // Paths start with "./" and are relative to the interface or instance being configured.
  void create(const std::string& path);
  void set(const std::string& path, std::string value);
  // Also returns a leaf to its default.
  void remove(const std::string& path);
  void set_or_remove(const std::string& path, const std::optional<std::string>& value);
  // FRR commits a file's lines together and refuses them together, so a handler checks what it can
  // before this, against candidate().
  [[nodiscard]] int commit();
  // Null if the configuration being edited has no such node.
  [[nodiscard]] const lyd_node* candidate(const std::string& path) const;

 private:
  vty& out_;
  std::span<cmd_token*> tokens_;
  std::vector<Edit> edits_;
};

// Each gives CMD_SUCCESS, or the result of refuse() or commit().
namespace commands {
#define DETOUR_COMMAND(handler, node, syntax, help) int handler(Command& command);
#include "frr/commands.def"
#undef DETOUR_COMMAND
}  // namespace commands

void install_commands();

}  // namespace detour::frr
