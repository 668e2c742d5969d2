// SPDX-License-Identifier: GPL-2.0-or-later
// Gives a YANG model's callbacks to FRR's northbound.
#include "frr/support/northbound.hpp"

#include <algorithm>
#include <cstring>
#include <string_view>

namespace detour::frr {
namespace {

template <typename Args>
int accept(Args* /*args*/) {
  return NB_OK;
}

int entry_keys(nb_cb_get_keys_args* args) {
  args->keys->num = 0;
  for (const std::string& key : static_cast<const StateEntry*>(args->list_entry)->keys) {
    strlcpy(args->keys->key[args->keys->num++], key.c_str(), sizeof(args->keys->key[0]));
  }
  return NB_OK;
}

yang_data* leaf_value(nb_cb_get_elem_args* args) {
  const std::string_view wanted = std::strrchr(args->xpath, '/') + 1;
  for (const auto& [name, value] : static_cast<const StateEntry*>(args->list_entry)->leaves) {
    // The path may carry the module's name before the leaf's.
    if (wanted.substr(wanted.find(':') + 1) == name) {
      return yang_data_new(args->xpath, value.c_str());
    }
  }
  return nullptr;
}

void link_entries(const std::vector<StateEntry>& entries) {
  for (const StateEntry& entry : entries) {
    entry.next = &entry == &entries.back() ? nullptr : &entry + 1;
  }
}

}  // namespace

void StateEntry::key(const char* name, const std::string& value) {
  keys.push_back(value);
  text(name, value);
}

nb_callbacks& YangModel::node(const std::string& path) {
  return nodes_.emplace_back(path, nb_callbacks{}).second;
}

nb_callbacks& YangModel::leaf(const std::string& path, ShowCallback show) {
  nb_callbacks& callbacks = node(path);
  callbacks.modify = accept;
  callbacks.cli_show = show;
  return callbacks;
}

nb_callbacks& YangModel::optional_leaf(const std::string& path, ShowCallback show) {
  nb_callbacks& callbacks = leaf(path, show);
  callbacks.destroy = accept;
  return callbacks;
}

nb_callbacks& YangModel::entry(const std::string& path, ShowCallback show) {
  nb_callbacks& callbacks = node(path);
  callbacks.create = accept;
  callbacks.destroy = accept;
  callbacks.cli_show = show;
  return callbacks;
}

void YangModel::add_state_leaves(nb_callbacks& list, const std::string& path,
                                 std::initializer_list<const char*> leaves) {
  list.get_keys = entry_keys;
  for (const char* name : leaves) {
    node(path + "/" + name).get_elem = leaf_value;
  }
}

const void* YangModel::first_of(const std::vector<StateEntry>& entries) {
  link_entries(entries);
  return entries.empty() ? nullptr : &entries.front();
}

const void* YangModel::after(const void* entry) {
  return static_cast<const StateEntry*>(entry)->next;
}

const void* YangModel::with_keys(const std::vector<StateEntry>& entries,
                                 const yang_list_keys& keys) {
  link_entries(entries);
  for (const StateEntry& entry : entries) {
    if (std::equal(entry.keys.begin(), entry.keys.end(), keys.key, keys.key + keys.num)) {
      return &entry;
    }
  }
  return nullptr;
}

// frr_yang_module_info ends in a flexible array, which C++ cannot initialise.
void YangModel::install() {
  using Node = std::remove_const_t<std::remove_extent_t<decltype(frr_yang_module_info::nodes)>>;
  info_.resize(sizeof(frr_yang_module_info) + (nodes_.size() + 1) * sizeof(Node));
  auto* info = reinterpret_cast<frr_yang_module_info*>(info_.data());
  info->name = name_;
  auto* slot = const_cast<Node*>(info->nodes);
  for (const auto& [path, callbacks] : nodes_) {
    slot->xpath = path.c_str();
    slot->cbs = callbacks;
    ++slot;
  }
  frr_yang_module_add(info);
}

StateEntry& add_numbered(std::vector<StateEntry>& list) {
  StateEntry& entry = list.emplace_back();
  entry.key("index", std::to_string(list.size()));
  return entry;
}

const lyd_node* find_node(const lyd_node& parent, const char* path) {
  return yang_dnode_get(&parent, path);
}

std::optional<std::uint32_t> find_number(const lyd_node& parent, const char* path) {
  const lyd_node* leaf = find_node(parent, path);
  if (leaf == nullptr) {
    return std::nullopt;
  }
  return std::strtoul(lyd_get_value(leaf), nullptr, 10);
}

std::vector<const lyd_node*> find_entries(const lyd_node& parent, const char* list_name) {
  std::vector<const lyd_node*> entries;
  for (const lyd_node* child = lyd_child(&parent); child != nullptr; child = child->next) {
    if (std::strcmp(child->schema->name, list_name) == 0) {
      entries.push_back(child);
    }
  }
  return entries;
}

void send_notification(const std::string& path, const StateEntry& content) {
  list* arguments = yang_data_list_new();
  for (const auto& [name, value] : content.leaves) {
    char leaf_path[XPATH_MAXLEN];
    std::snprintf(leaf_path, sizeof(leaf_path), "%s/%s", path.c_str(), name.c_str());
    listnode_add(arguments, yang_data_new(leaf_path, value.c_str()));
  }
  nb_notification_send(path.c_str(), arguments);
}

}  // namespace detour::frr
