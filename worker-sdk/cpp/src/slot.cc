#include "slot.h"

#include <algorithm>
#include <chrono>
#include <iterator>
#include <stdexcept>

#include "description.h"
#include "text.h"

namespace fitzroy::internal {
namespace {

constexpr std::size_t kFailureBytes = 4000;

UserError Attempt(const std::function<void()>& call) {
  try {
    call();
    return std::nullopt;
  } catch (const std::exception& error) {
    return error.what();
  } catch (const std::string& error) {
    return error;
  } catch (const char* error) {
    return error;
  } catch (...) {
    return "The fitness threw something that is not a std::exception.";
  }
}

}  // namespace

Slot::Slot(const Fitness& fitness, const std::filesystem::path& scratch_dir) : fitness_(fitness) {
  context_.scratch_dir = scratch_dir;
}

UserError Slot::SetUp(const v1::EvaluateRequest& request) {
  if (is_set_up_) return std::nullopt;
  std::vector<Variable> given;
  std::transform(request.variables().begin(), request.variables().end(), std::back_inserter(given),
                 VariableFromWire);
  context_.variables = given.empty() ? fitness_.variables : given;
  context_.rank = request.first_rank();
  UserError error = fitness_.setup ? Attempt([&] { fitness_.setup(context_); }) : std::nullopt;
  is_set_up_ = !error;
  return error;
}

v1::Result Slot::Evaluate(const v1::Candidate& candidate) {
  v1::Result wire;
  wire.set_id(candidate.id());
  context_.seed = candidate.seed();
  const std::vector<double> x(candidate.x().begin(), candidate.x().end());
  const auto started = std::chrono::steady_clock::now();
  const UserError error = Attempt([&] {
    // The user's code would read past the end of x.
    if (!context_.variables.empty() && x.size() != context_.variables.size()) {
      throw std::length_error("The candidate has " + std::to_string(x.size()) + " values for " +
                              std::to_string(context_.variables.size()) + " variables.");
    }
    const Result result = fitness_.evaluate(x, context_);
    wire.mutable_objectives()->Add(result.objectives.begin(), result.objectives.end());
    wire.mutable_inequalities()->Add(result.inequalities.begin(), result.inequalities.end());
    wire.mutable_equalities()->Add(result.equalities.begin(), result.equalities.end());
  });
  wire.set_seconds(std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count());
  if (error) {
    wire.mutable_failure()->set_kind(v1::FAILURE_KIND_ERROR);
    wire.mutable_failure()->set_message(ValidUtf8(*error, kFailureBytes));
  }
  return wire;
}

UserError Slot::TearDown() const {
  return is_set_up_ && fitness_.teardown ? Attempt(fitness_.teardown) : std::nullopt;
}

}  // namespace fitzroy::internal
