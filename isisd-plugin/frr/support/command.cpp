// SPDX-License-Identifier: GPL-2.0-or-later
// One typed command: its arguments, its output and its changes to the configuration.
#include "frr/support/command.hpp"

#include <algorithm>
#include <utility>

#include "frr/support/guard.hpp"
#include "frr/support/lists.hpp"

namespace detour::frr {

bool Command::has(std::string_view keyword) const {
  return std::any_of(tokens_.begin(), tokens_.end(), [&](const cmd_token* token) {
    return token->type == WORD_TKN && keyword == token->text;
  });
}

std::optional<std::string> Command::text(std::string_view name) const {
  // FRR also gives the name to a keyword that introduces the value, so the last one counts.
  for (auto token = tokens_.rbegin(); token != tokens_.rend(); ++token) {
    if ((*token)->varname != nullptr && name == (*token)->varname) {
      return (*token)->type == WORD_TKN ? (*token)->text : (*token)->arg;
    }
  }
  return std::nullopt;
}

std::optional<std::uint32_t> Command::number(std::string_view name) const {
  const auto digits = text(name);
  if (!digits) {
    return std::nullopt;
  }
  return std::strtoul(digits->c_str(), nullptr, 10);
}

std::vector<isis_area*> Command::areas(const std::string& vrf) {
  std::vector<isis_area*> selected;
  for (const isis& instance : elements<isis>(im->isis)) {
    if (vrf == "all" || vrf == instance.name) {
      for (isis_area& area : elements<isis_area>(instance.area_list)) {
        selected.push_back(&area);
      }
    }
  }
  return selected;
}

int Command::refuse(const std::string& cause) const {
  vty_out(&out_, "%% %s\n", cause.c_str());
  return CMD_WARNING_CONFIG_FAILED;
}

void Command::create(const std::string& path) { edits_.push_back({path, NB_OP_CREATE, {}}); }

void Command::set(const std::string& path, std::string value) {
  edits_.push_back({path, NB_OP_MODIFY, std::move(value)});
}

void Command::remove(const std::string& path) { edits_.push_back({path, NB_OP_DESTROY, {}}); }

void Command::set_or_remove(const std::string& path, const std::optional<std::string>& value) {
  edits_.push_back({path, value ? NB_OP_MODIFY : NB_OP_DESTROY, value});
}

int Command::commit() { return apply_edits(out_, edits_); }

const lyd_node* Command::candidate(const std::string& path) const {
  return candidate_node(out_, path);
}

namespace {

template <int (*Handler)(Command&)>
int run(const cmd_element* /*element*/, vty* out, int argc, cmd_token** argv) {
  Command command(*out, {argv, static_cast<std::size_t>(argc)});
  return Handler(command);
}

// FRR commits what a file has gathered so far before any command that lacks this mark.
constexpr std::uint32_t attributes_in(node_type node) {
  return node == INTERFACE_NODE || node == ISIS_NODE ? CMD_ATTR_YANG : 0;
}

}  // namespace

void install_commands() {
#define DETOUR_COMMAND(handler, node, syntax, help)                            \
  {                                                                            \
    static cmd_element element{};                                              \
    element.string = syntax;                                                   \
    element.doc = help;                                                        \
    element.func = guarded<run<commands::handler>, CMD_WARNING_CONFIG_FAILED>; \
    element.attr = attributes_in(node);                                        \
    element.name = #handler;                                                   \
    _install_element(node, &element);                                          \
  }
#include "frr/commands.def"
#undef DETOUR_COMMAND
  start_edits();
}

}  // namespace detour::frr
