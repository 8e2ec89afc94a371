// Generates random applications, problems and designs for the tests and benchmarks of the design
// search.

#pragma once

#include "design/search/repair.hpp"

namespace haof::test {

/// The parameters of random graphs after those of Huang et al.: RISC processors and DSPs, on each
/// of which a task takes 100 to 1000 ms.
struct GraphParams {
    std::size_t tasks = 5;
    design::Platform platform{1, 1};
    double deadline = 2;  ///< in critical paths, with each task's mean time
    double period = 1;    ///< in deadlines
    /// These bound the probability that a run of the mean time is faulty.
    double least_fault = 1e-7;
    double most_fault = 1e-5;
    Nanos longest_message = std::chrono::milliseconds{50};
    std::size_t second_graph = 0;  ///< the tasks in a second graph, of half the period
};

design::Application random_application(const GraphParams& params, Rng& rng);

/// Returns a small problem with frequent faults, under random rules with the given scheme.
/// Deadlines may pass periods.
design::Problem random_problem(design::Scheme scheme, std::size_t most_tasks, Rng& rng);

design::Design random_design(const design::Problem& problem, Rng& rng);

}  // namespace haof::test
