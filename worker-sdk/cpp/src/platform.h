// All that differs between Linux, macOS and Windows.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace fitzroy::internal {

/// Empty when unset.
std::string Environment(const char* name);
void SetEnvironmentDefault(const char* name, const char* value);

std::filesystem::path ExecutablePath();

/// Calls `closed` on a thread of its own. Standard input reads as empty from now on, because a simulator
/// that asks for a key press would wait for ever on the supervisor's pipe.
void WatchStandardInput(const std::function<void()>& closed);

/// Handles Ctrl-C and SIGTERM in this process only: a child that the user's code forks still dies of them.
void HandleStopSignals(void (*handler)());

/// Ends this process at once, and the simulators it started if it leads their process group.
[[noreturn]] void KillSlot();

}  // namespace fitzroy::internal
