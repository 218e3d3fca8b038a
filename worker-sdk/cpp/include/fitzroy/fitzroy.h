// Serves a C++ fitness function to the Fitzroy optimiser.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace fitzroy {

/// The values min + k * step up to max. A step of 0 means continuous.
struct Range {
  std::string name;
  double min = 0;
  double max = 0;
  double step = 0;
};

/// An ordered list. x holds the value.
struct Values {
  std::string name;
  std::vector<double> values;
};

/// An unordered list. x holds the index.
struct Choices {
  std::string name;
  std::vector<std::string> choices;
};

using Variable = std::variant<Range, Values, Choices>;

enum class Goal { kMin, kMax };

/// Return the true value whatever the goal: do not negate it.
struct Objective {
  std::string name;
  Goal goal = Goal::kMin;
};

struct Result {
  /// One number is short for a single objective with no constraints.
  // cppcheck-suppress noExplicitConstructor
  Result(double objective) : objectives{objective} {}
  // cppcheck-suppress noExplicitConstructor
  Result(std::vector<double> f, std::vector<double> g = {}, std::vector<double> h = {})
      : objectives(std::move(f)), inequalities(std::move(g)), equalities(std::move(h)) {}

  std::vector<double> objectives;
  /// Each holds at 0 or below.
  std::vector<double> inequalities;
  /// Each holds at 0.
  std::vector<double> equalities;
};

struct SetupContext {
  /// This process's number, which no other slot of the run has.
  std::uint32_t rank = 0;
  /// An empty folder for this process alone, removed when it ends.
  std::filesystem::path scratch_dir;
  /// The run's variables, wherever they were declared.
  std::vector<Variable> variables;
};

struct Context : SetupContext {
  /// Fixed by the run's seed and the candidate: seed a stochastic simulator with it.
  std::uint32_t seed = 0;
};

/// Throw to fail the one candidate.
using Evaluate = std::function<Result(const std::vector<double>& x, const Context& context)>;

/// Only `evaluate` is required. The functions run one at a time, on the thread that called Serve.
struct Fitness {
  Evaluate evaluate;
  /// Optional when a decision file gives them.
  std::vector<Variable> variables;
  /// Default: the count comes from the first result, and all are minimised.
  std::vector<Objective> objectives;
  /// A name for each constraint.
  std::vector<std::string> inequalities;
  std::vector<std::string> equalities;
  /// Runs once, before the first evaluation.
  std::function<void(const SetupContext&)> setup;
  /// Runs once if setup has succeeded, when the server ends in good order.
  std::function<void()> teardown;
  /// Data and shared libraries that results depend on. They become part of the fingerprint.
  std::vector<std::filesystem::path> files;
  /// Replaces the fingerprint. Default: a hash of the executable and `files`.
  std::string fingerprint;
};

/// Serves until told to stop. Returns the exit status: 0 stopped, 1 failed or refused, 2 bad usage.
[[nodiscard]] int Serve(const Fitness& fitness, int argc, const char* const* argv);
[[nodiscard]] int Serve(Evaluate evaluate, int argc, const char* const* argv);

}  // namespace fitzroy
