#pragma once

#include <string>

namespace fitzroy::internal {

struct Address {
  /// An IPv6 host keeps its brackets.
  std::string host;
  int port = 0;

  std::string Text() const { return host + ":" + std::to_string(port); }
  bool IsLoopback() const;
};

/// A port alone is on loopback. `source` names the flag or file in the error.
Address ParseAddress(const std::string& text, const std::string& source);

}  // namespace fitzroy::internal
