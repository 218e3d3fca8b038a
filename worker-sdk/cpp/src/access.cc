#include "access.h"

#include <google/protobuf/struct.pb.h>
#include <google/protobuf/util/json_util.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "errors.h"
#include "files.h"
#include "platform.h"
#include "text.h"

namespace fitzroy::internal {
namespace {

constexpr std::chrono::milliseconds kJoinFilePoll{500};

std::string CheckedToken(std::string token) {
  token.erase(token.find_last_not_of(" \t\r\n") + 1);
  token.erase(0, token.find_first_not_of(" \t\r\n"));
  if (std::any_of(token.begin(), token.end(), [](char c) { return c < '!' || c > '~'; })) {
    throw BadInput("The token may hold only printable ASCII characters, and no spaces.");
  }
  return token;
}

}  // namespace

Access::Access(const std::optional<Address>& manager, const std::string& join_file)
    : given_manager_(manager),
      join_file_(join_file),
      manager_(manager),
      token_(CheckedToken(Environment("FITZROY_TOKEN"))) {
  if (join_file_.empty() || ReadJoinFile()) return;
  Say("Waiting for the join file " + join_file_);
  while (!ReadJoinFile()) std::this_thread::sleep_for(kJoinFilePoll);
}

std::optional<Address> Access::manager() const {
  const std::lock_guard lock(mutex_);
  return manager_;
}

std::string Access::token() const {
  const std::lock_guard lock(mutex_);
  return token_;
}

void Access::Refresh() {
  try {
    if (!join_file_.empty()) ReadJoinFile();
  } catch (const BadInput&) {
    // The next refresh tries again.
  }
}

bool Access::ReadJoinFile() {
  std::error_code ignored;
  const std::string text =
      std::filesystem::exists(join_file_, ignored) ? ReadWhole(join_file_, "--join-file") : "";
  if (text.empty()) return false;
  google::protobuf::Struct json;
  const bool parsed = google::protobuf::util::JsonStringToMessage(text, &json).ok();
  auto& fields = *json.mutable_fields();
  const std::string secret = CheckedToken(fields["token"].string_value());
  if (!parsed || fields["version"].number_value() != 1 || !fields["address"].has_string_value() ||
      secret.empty()) {
    throw BadInput(join_file_ + " is not a version 1 join file. Use the one that the manager writes.");
  }
  const std::lock_guard lock(mutex_);
  manager_ = given_manager_ ? *given_manager_ : ParseAddress(fields["address"].string_value(), join_file_);
  token_ = secret;
  return true;
}

}  // namespace fitzroy::internal
