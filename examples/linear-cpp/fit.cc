// Minimise 10 x0 + 11 x1 under three constraints.
#include <fitzroy/fitzroy.h>

fitzroy::Result Evaluate(const std::vector<double>& x, const fitzroy::Context& /*context*/) {
  const double cost = 10 * x[0] + 11 * x[1];
  return {{cost}, {11 - (x[0] + x[1]), x[0] - x[1] - 5, 35 - (7 * x[0] + 12 * x[1])}};
}

int main(int argc, char** argv) {
  fitzroy::Fitness fitness;
  fitness.evaluate = Evaluate;
  fitness.variables = {fitzroy::Range{"x0", 0, 10, 1}, fitzroy::Range{"x1", 0, 10, 1}};
  fitness.objectives = {{"cost"}};
  return fitzroy::Serve(fitness, argc, argv);
}
