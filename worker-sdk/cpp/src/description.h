#pragma once

#include "fitzroy/fitzroy.h"
#include "fitzroy/v1/fitness.pb.h"

namespace fitzroy::internal {

v1::DescribeResponse DescribeFitness(const Fitness& fitness);
Variable VariableFromWire(const v1::Variable& wire);

}  // namespace fitzroy::internal
