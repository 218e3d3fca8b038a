// Runs one of pagmo's algorithms over the pipes to peer.ts, which describes the format.

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <stdexcept>
#include <string>
#include <utility>

#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/de1220.hpp>
#include <pagmo/algorithms/gaco.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/batch_evaluators/member_bfe.hpp>
#include <pagmo/bfe.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/rng.hpp>

namespace {

using pagmo::vector_double;

vector_double receive(std::size_t count) {
  vector_double values(count);
  // The benchmark closes the pipe when the budget is spent.
  if (std::fread(values.data(), sizeof(double), count, stdin) < count) std::exit(0);
  return values;
}

void send(const vector_double& values) {
  if (std::fwrite(values.data(), sizeof(double), values.size(), stdout) < values.size()) {
    throw std::runtime_error("cannot write to the benchmark");
  }
}

struct PipedProblem {
  std::size_t objectives = 1;
  std::size_t integers = 0;
  vector_double low;
  vector_double high;

  vector_double batch_fitness(const vector_double& designs) const {
    const std::size_t count = designs.size() / low.size();
    send({static_cast<double>(count)});
    send(designs);
    std::fflush(stdout);
    return receive(count * objectives);
  }
  vector_double fitness(const vector_double& design) const { return batch_fitness(design); }
  std::pair<vector_double, vector_double> get_bounds() const { return {low, high}; }
  std::size_t get_nobj() const { return objectives; }
  std::size_t get_nix() const { return integers; }

  // For an algorithm without integers: each whole number gets an equal share of a continuous range.
  void relax() {
    for (; integers > 0; --integers) {
      low[low.size() - integers] -= 0.5;
      high[high.size() - integers] += 0.5;
    }
  }
};

template <typename Algorithm>
pagmo::algorithm batched(Algorithm algorithm) {
  algorithm.set_bfe(pagmo::bfe{pagmo::member_bfe{}});
  return pagmo::algorithm{std::move(algorithm)};
}

// Each has pagmo's default settings, but for de1220's stopping tolerances and gaco's kernel size.
pagmo::algorithm choose(const std::string& name, unsigned budget, unsigned population) {
  // Repeats are free, so a run may need many more generations than its budget suggests.
  const unsigned generations = budget;
  if (name == "de1220") {
    return pagmo::algorithm{
        pagmo::de1220{generations, pagmo::de1220_statics<void>::allowed_variants, 1, 1e-12, 1e-12}};
  }
  if (name == "gaco") return batched(pagmo::gaco{generations, population * 63 / 100});
  if (name == "nsga2") return batched(pagmo::nsga2{generations});
  throw std::invalid_argument("usage: pagmo_peer de1220|gaco|nsga2");
}

[[noreturn]] void run(const std::string& name) {
  const auto next = [] { return static_cast<unsigned>(receive(1)[0]); };
  pagmo::random_device::set_seed(next());
  const unsigned budget = next();
  const unsigned population = next();
  PipedProblem problem;
  problem.objectives = next();
  const unsigned size = next();
  problem.integers = next();
  problem.low = receive(size);
  problem.high = receive(size);
  if (name == "de1220") problem.relax();
  const pagmo::algorithm algorithm = choose(name, budget, population);
  for (;;) algorithm.evolve(pagmo::population{problem, population});
}

}  // namespace

int main(int argc, char** argv) {
  try {
    run(argc == 2 ? argv[1] : "");
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
