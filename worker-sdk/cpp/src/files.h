#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace fitzroy::internal {

/// `source` names the flag or option in the error.
void ReadChunks(const std::filesystem::path& path, const std::string& source,
                const std::function<void(std::string_view)>& take);
std::string ReadWhole(const std::filesystem::path& path, const std::string& source);

/// The supervisor's folder, or else a temporary one that lasts as long as this object.
class ScratchDir {
 public:
  ScratchDir();
  ~ScratchDir();
  ScratchDir(const ScratchDir&) = delete;
  ScratchDir& operator=(const ScratchDir&) = delete;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  bool owned_;
};

}  // namespace fitzroy::internal
