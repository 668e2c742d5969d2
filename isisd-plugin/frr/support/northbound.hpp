// SPDX-License-Identifier: GPL-2.0-or-later
// Gives a YANG model's callbacks to FRR's northbound.
//
// A feature reads its whole container again when anything in it has changed, so most nodes need
// only callbacks that accept. State is served from a snapshot that its outermost list takes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "frr/frr.hpp"
#include "frr/support/guard.hpp"

namespace detour::frr {

using ShowCallback = void (*)(vty* out, const lyd_node* node, bool show_defaults);

// One entry of a state list, or a notification. A leaf that is not set is absent.
struct StateEntry {
  std::vector<std::string> keys;
  std::vector<std::pair<std::string, std::string>> leaves;
  // The lists nested in the entry, numbered as YangModel::state_list has them.
  std::vector<std::vector<StateEntry>> lists;
  // FRR asks for the next entry by the last one alone. YangModel sets this.
  mutable const StateEntry* next = nullptr;

  void key(const char* name, const std::string& value);
  void text(const char* name, std::string value) { leaves.emplace_back(name, std::move(value)); }
  void number(const char* name, std::uint64_t value) { text(name, std::to_string(value)); }
  void flag(const char* name, bool value) { text(name, value ? "true" : "false"); }
};

// For a list whose key is `index`.
StateEntry& add_numbered(std::vector<StateEntry>& list);

class YangModel {
 public:
  // Gives the entries below the enclosing list's entry. They must last until the next call.
  using Entries = const std::vector<StateEntry>& (*)(const void* parent);

  explicit YangModel(const char* name) : name_(name) {}

  // Each of these gives the node's callbacks, to add to before the next call.
  nb_callbacks& node(const std::string& path);
  // A leaf that has a default or is mandatory.
  nb_callbacks& leaf(const std::string& path, ShowCallback show = nullptr);
  nb_callbacks& optional_leaf(const std::string& path, ShowCallback show = nullptr);
  // A list or a presence container.
  nb_callbacks& entry(const std::string& path, ShowCallback show = nullptr);

  // Calls `Apply` once after each commit that changes anything below the container.
  template <void (*Apply)(const lyd_node&)>
  nb_callbacks& container(const std::string& path) {
    nb_callbacks& callbacks = node(path);
    callbacks.apply_finish = [](nb_cb_apply_finish_args* args) { guarded<Apply>(*args->dnode); };
    return callbacks;
  }

  // A state list and its leaves, keys included. Nested lists take nested<N> as `Source`.
  template <Entries Source>
  void state_list(const std::string& path, std::initializer_list<const char*> leaves) {
    nb_callbacks& callbacks = node(path);
    callbacks.get_next = guarded<next_entry<Source>, static_cast<const void*>(nullptr)>;
    callbacks.lookup_entry = guarded<find_entry<Source>, static_cast<const void*>(nullptr)>;
    add_state_leaves(callbacks, path, leaves);
  }
  template <std::size_t Index>
  static const std::vector<StateEntry>& nested(const void* parent) {
    // FRR 8.4 looks up no parent when the operator's path names a nested entry.
    static const std::vector<StateEntry> none;
    return parent != nullptr ? static_cast<const StateEntry*>(parent)->lists.at(Index) : none;
  }

  // Only while the module is being loaded. The model must last as long as the process.
  void install();

 private:
  template <Entries Source>
  static const void* next_entry(nb_cb_get_next_args* args) {
    if (args->list_entry == nullptr) {
      return first_of(Source(args->parent_list_entry));
    }
    return after(args->list_entry);
  }
  template <Entries Source>
  static const void* find_entry(nb_cb_lookup_entry_args* args) {
    return with_keys(Source(args->parent_list_entry), *args->keys);
  }

  static const void* first_of(const std::vector<StateEntry>& entries);
  static const void* after(const void* entry);
  static const void* with_keys(const std::vector<StateEntry>& entries, const yang_list_keys& keys);
  void add_state_leaves(nb_callbacks& list, const std::string& path,
                        std::initializer_list<const char*> leaves);

  const char* name_;
  std::vector<std::pair<std::string, nb_callbacks>> nodes_;
  std::vector<std::byte> info_;
};

// Null or empty if the node is absent. Paths are relative to `parent`.
const lyd_node* find_node(const lyd_node& parent, const char* path);
std::optional<std::uint32_t> find_number(const lyd_node& parent, const char* path);
std::vector<const lyd_node*> find_entries(const lyd_node& parent, const char* list_name);

void send_notification(const std::string& path, const StateEntry& content);

}  // namespace detour::frr
