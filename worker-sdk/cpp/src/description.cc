#include "description.h"

#include "crypto.h"
#include "text.h"

namespace fitzroy::internal {
namespace {

void WriteDomain(const Range& range, v1::Variable& wire) {
  wire.mutable_range()->set_min(range.min);
  wire.mutable_range()->set_max(range.max);
  wire.mutable_range()->set_step(range.step);
}

void WriteDomain(const Values& list, v1::Variable& wire) {
  wire.mutable_values()->mutable_values()->Add(list.values.begin(), list.values.end());
}

void WriteDomain(const Choices& list, v1::Variable& wire) {
  auto* choices = wire.mutable_choices();
  for (const auto& choice : list.choices) choices->add_names(ValidUtf8(choice));
}

}  // namespace

v1::DescribeResponse DescribeFitness(const Fitness& fitness) {
  v1::DescribeResponse description;
  for (const auto& variable : fitness.variables) {
    std::visit(
        [wire = description.add_variables()](const auto& declared) {
          wire->set_name(ValidUtf8(declared.name));
          WriteDomain(declared, *wire);
        },
        variable);
  }
  for (const auto& objective : fitness.objectives) {
    auto* wire = description.add_objectives();
    wire->set_name(ValidUtf8(objective.name));
    wire->set_maximize(objective.goal == Goal::kMax);
  }
  for (const auto& name : fitness.inequalities) description.add_inequalities(ValidUtf8(name));
  for (const auto& name : fitness.equalities) description.add_equalities(ValidUtf8(name));
  description.set_slots(1);
  description.set_fingerprint(fitness.fingerprint.empty() ? DefaultFingerprint(fitness.files)
                                                          : ValidUtf8(fitness.fingerprint));
  return description;
}

Variable VariableFromWire(const v1::Variable& wire) {
  if (wire.has_values()) {
    return Values{wire.name(), {wire.values().values().begin(), wire.values().values().end()}};
  }
  if (wire.has_choices()) {
    return Choices{wire.name(), {wire.choices().names().begin(), wire.choices().names().end()}};
  }
  return Range{wire.name(), wire.range().min(), wire.range().max(), wire.range().step()};
}

}  // namespace fitzroy::internal
