// SPDX-License-Identifier: GPL-2.0-or-later
// Builds json-c documents without counting references by hand.
#include "frr/support/json.hpp"

#include "frr/frr.hpp"

namespace detour::frr {
namespace {

json_object* new_text(std::string_view value) {
  return json_object_new_string_len(value.empty() ? "" : value.data(),
                                    static_cast<int>(value.size()));
}

Json add(json_object* parent, const char* key, json_object* child) {
  json_object_object_add(parent, key, child);
  return Json(child);
}

int write_verbatim(json_object* value, printbuf* out, int /*level*/, int /*flags*/) {
  return printbuf_memappend(out, json_object_get_string(value), json_object_get_string_len(value));
}

}  // namespace

json_object* new_verbatim(const char* text) {
  json_object* value = json_object_new_string(text);
  json_object_set_serializer(value, write_verbatim, nullptr, nullptr);
  return value;
}

Json Json::text(const char* key, std::string_view value) const {
  add(node_, key, new_text(value));
  return *this;
}

Json Json::number(const char* key, std::int64_t value) const {
  add(node_, key, json_object_new_int64(value));
  return *this;
}

Json Json::flag(const char* key, bool value) const {
  add(node_, key, json_object_new_boolean(static_cast<json_bool>(value)));
  return *this;
}

Json Json::new_object(const char* key) const { return add(node_, key, json_object_new_object()); }

Json Json::new_array(const char* key) const { return add(node_, key, json_object_new_array()); }

void Json::append_text(std::string_view value) const {
  json_object_array_add(node_, new_text(value));
}

void Json::append_number(std::int64_t value) const {
  json_object_array_add(node_, json_object_new_int64(value));
}

Json Json::append_object() const {
  json_object* child = json_object_new_object();
  json_object_array_add(node_, child);
  return Json(child);
}

void Json::append_finished(const Json& object) const {
  json_object_array_add(node_, new_verbatim(object.compact()));
}

const char* Json::compact() const {
  return json_object_to_json_string_ext(node_,
                                        JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE);
}

JsonDocument::JsonDocument() : Json(json_object_new_object()) {}

JsonDocument::~JsonDocument() { json_object_put(node()); }

// vty_json gives up one reference.
int JsonDocument::print(vty& out) const { return vty_json(&out, json_object_get(node())); }

}  // namespace detour::frr
