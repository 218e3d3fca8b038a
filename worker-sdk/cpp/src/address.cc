#include "address.h"

#include <algorithm>

#include "errors.h"

namespace fitzroy::internal {
namespace {

bool MadeOf(const std::string& text, const std::string& characters) {
  return !text.empty() && text.find_first_not_of(characters) == std::string::npos;
}

bool IsHost(const std::string& host) {
  const std::string name = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-";
  const bool bracketed = host.size() > 2 && host.front() == '[' && host.back() == ']';
  return bracketed ? MadeOf(host.substr(1, host.size() - 2), name + ":%") : MadeOf(host, name);
}

}  // namespace

bool Address::IsLoopback() const {
  const bool is_ipv4 = MadeOf(host, "0123456789.") && std::count(host.begin(), host.end(), '.') == 3;
  return host == "localhost" || host == "[::1]" || (is_ipv4 && host.compare(0, 4, "127.") == 0);
}

Address ParseAddress(const std::string& text, const std::string& source) {
  const auto colon = text.rfind(':');
  const bool has_host = colon != std::string::npos && colon > 0;
  const std::string host = has_host ? text.substr(0, colon) : "127.0.0.1";
  const std::string port = colon == std::string::npos ? text : text.substr(colon + 1);
  if (!IsHost(host) || !MadeOf(port, "0123456789") || port.size() > 5 || std::stoi(port) > 65535) {
    throw BadInput(source + ": \"" + text +
                   "\" is not host:port. Write it like 127.0.0.1:5000 or [::1]:5000.");
  }
  return {host, std::stoi(port)};
}

}  // namespace fitzroy::internal
