// How to serve, from the flags and the environment.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "address.h"
#include "crypto.h"

namespace fitzroy::internal {

struct Settings {
  Address listen;
  std::optional<Address> manager;
  std::string join_file;
  std::optional<Tls> tls;
  bool supervised = false;
};

extern const char* const kUsage;

Settings ReadSettings(const std::vector<std::string>& arguments);

}  // namespace fitzroy::internal
