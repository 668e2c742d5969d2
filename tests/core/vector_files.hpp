// SPDX-License-Identifier: GPL-2.0-or-later
// Reads the JSON files of networks in the directory that DETOUR_MRT_VECTORS names.
#pragma once

#include <glob.h>
#include <json-c/json.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

namespace detour::vectors {

// A directory without files gives the pattern itself, which cannot be opened.
inline std::vector<std::string> paths() {
  const char* directory = std::getenv("DETOUR_MRT_VECTORS");
  if (directory == nullptr) {
    return {};
  }
  glob_t found{};
  glob((std::string(directory) + "/*.json").c_str(), GLOB_NOCHECK, nullptr, &found);
  std::vector<std::string> all(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return all;
}

// For a benchmark. False, with a message, if a file cannot be read.
template <typename Visitor>
bool for_each_file(Visitor visit) {
  if (paths().empty()) {
    std::printf("  Set DETOUR_MRT_VECTORS to a directory of networks for these.\n");
  }
  for (const std::string& path : paths()) {
    json_object* file = json_object_from_file(path.c_str());
    if (file == nullptr) {
      std::fprintf(stderr, "%s cannot be read\n", path.c_str());
      return false;
    }
    visit(path, file);
    json_object_put(file);
  }
  return true;
}

inline json_object* field(json_object* object, const char* key) {
  return json_object_object_get(object, key);
}

inline std::vector<json_object*> items(json_object* array) {
  std::vector<json_object*> found;
  for (std::size_t i = 0; array != nullptr && i < json_object_array_length(array); ++i) {
    found.push_back(json_object_array_get_idx(array, i));
  }
  return found;
}

inline std::uint32_t number(json_object* value) {
  return static_cast<std::uint32_t>(json_object_get_int(value));
}

inline std::vector<std::uint32_t> numbers(json_object* array) {
  std::vector<std::uint32_t> found;
  for (json_object* item : items(array)) {
    found.push_back(number(item));
  }
  return found;
}

}  // namespace detour::vectors
