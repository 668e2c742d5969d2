// SPDX-License-Identifier: GPL-2.0-or-later
// Builds json-c documents without counting references by hand.
#pragma once

#include <cstdint>
#include <string_view>

struct json_object;
struct vty;

namespace detour::frr {

// An object or array that belongs to its parent.
class Json {
 public:
  explicit Json(json_object* node) : node_(node) {}

  // For an object.
  Json text(const char* key, std::string_view value) const;
  Json number(const char* key, std::int64_t value) const;
  Json flag(const char* key, bool value) const;
  [[nodiscard]] Json new_object(const char* key) const;
  [[nodiscard]] Json new_array(const char* key) const;

  // For an array.
  void append_text(std::string_view value) const;
  void append_number(std::int64_t value) const;
  [[nodiscard]] Json append_object() const;
  // Appends it as finished text, which takes a tenth of the memory.
  void append_finished(const Json& object) const;

  // With no white space. It lasts until the value changes or goes.
  [[nodiscard]] const char* compact() const;
  [[nodiscard]] json_object* node() const { return node_; }

 private:
  json_object* node_;
};

// A value that prints as this text, which is JSON already.
json_object* new_verbatim(const char* text);

// The outermost object.
class JsonDocument : public Json {
 public:
  JsonDocument();
  JsonDocument(const JsonDocument&) = delete;
  JsonDocument& operator=(const JsonDocument&) = delete;
  ~JsonDocument();

  // Gives CMD_SUCCESS.
  int print(vty& out) const;
};

}  // namespace detour::frr
