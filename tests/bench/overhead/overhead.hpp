// Declares the benchmarks of the daemon's overhead, and the helpers with which they start haofd.
#pragma once

#include <stdexcept>

#include "bench/measure.hpp"
#include "support/program.hpp"

namespace haof::bench {

// Each prints what it measures.
void start_latency(Targets& targets);
void footprint(Targets& targets);
void cost_per_job(Targets& targets);

using Command = std::vector<std::string>;

inline const std::string one_core = "[board]\nprofile = 'jetson-tx2'\ncores = [3]\n";

/// Returns a command line for haofd. The duration bounds its real-time processes, whatever becomes
/// of the benchmark.
inline Command haofd_in(const test::TemporaryFolder& folder, const std::string& configuration,
                        const std::string& duration) {
    return {HAOFD,         "--emulate",      "--config",   folder.write("haof.toml", configuration),
            "--state-dir", folder / "state", "--duration", duration};
}

inline std::string output_of(const test::ProgramResult& finished) {
    if (finished.status != 0) {
        throw std::runtime_error{"a program failed: " + finished.err};
    }
    return finished.out;
}

}  // namespace haof::bench
