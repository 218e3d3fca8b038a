#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace fitzroy::internal {

/// PEM text. `ca` may be empty.
struct Tls {
  std::string cert;
  std::string key;
  std::string ca;
};

/// Checks the files, because gRPC reports a bad one only as a failure to listen.
Tls LoadTls(const std::string& cert_path, const std::string& key_path, const std::string& ca_path);

bool EqualInConstantTime(std::string_view shown, std::string_view secret);

/// A hash of the executable and the files, which is the same wherever they lie.
std::string DefaultFingerprint(const std::vector<std::filesystem::path>& files);

}  // namespace fitzroy::internal
