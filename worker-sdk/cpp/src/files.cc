#include "files.h"

#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>

#include "errors.h"
#include "platform.h"

namespace fitzroy::internal {

void ReadChunks(const std::filesystem::path& path, const std::string& source,
                const std::function<void(std::string_view)>& take) {
  std::ifstream file(path, std::ios::binary);
  std::string chunk(65536, '\0');
  while (file.read(chunk.data(), static_cast<std::streamsize>(chunk.size())) || file.gcount() > 0) {
    take({chunk.data(), static_cast<std::size_t>(file.gcount())});
  }
  if (!file.eof()) {
    const std::string reason = std::generic_category().message(errno);
    throw BadInput(source + ": cannot read " + path.string() + ": " + reason + ".");
  }
}

std::string ReadWhole(const std::filesystem::path& path, const std::string& source) {
  std::string content;
  ReadChunks(path, source, [&](std::string_view chunk) { content += chunk; });
  return content;
}

ScratchDir::ScratchDir() : path_(Environment("FITZROY_SCRATCH_DIR")), owned_(path_.empty()) {
  if (!owned_) return;
  try {
    const auto parent = std::filesystem::absolute(std::filesystem::temp_directory_path());
    std::random_device random;
    do {
      path_ = parent / ("fitzroy-" + std::to_string(random()));
    } while (!std::filesystem::create_directory(path_));
    std::filesystem::permissions(path_, std::filesystem::perms::owner_all);
  } catch (const std::filesystem::filesystem_error& error) {
    throw BadInput("Cannot make a scratch folder: " + error.code().message() + ". Set FITZROY_SCRATCH_DIR.");
  }
}

ScratchDir::~ScratchDir() {
  std::error_code ignored;
  if (owned_) std::filesystem::remove_all(path_, ignored);
}

}  // namespace fitzroy::internal
