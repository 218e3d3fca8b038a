#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace fitzroy::internal {

/// Turns each byte that is not UTF-8 into "?": one such byte would make a whole message unreadable.
std::string ValidUtf8(std::string_view text, std::size_t max_bytes = SIZE_MAX);

/// One line on standard error, whole even when threads write at once.
void Say(const std::string& line);

}  // namespace fitzroy::internal
