// Writes the schedule of `haofctl simulate --trace` to a file that a trace viewer can open.
#pragma once

#include <filesystem>
#include <fstream>

#include "cli/json.hpp"
#include "simulation/exact_engine.hpp"

namespace haof::ctl {

/// Writes a schedule in the JSON trace format that Perfetto and chrome://tracing open: a track
/// of runs for each core, counters for temperature and frequency, and a mark for each event.
class PerfettoTrace {
public:
    /// Throws InputError where the file cannot be made.
    PerfettoTrace(std::filesystem::path path, const System& system);

    void add(const ExecutionSlice& slice);
    void add(const Record& record);
    /// Throws std::runtime_error where not all could be written.
    void finish();

private:
    void write_run(const ExecutionSlice& slice);
    void write(Json::Object event);

    std::filesystem::path path_;
    const System& system_;
    std::ofstream file_;
    bool first_ = true;
    std::vector<std::optional<ExecutionSlice>> open_;  ///< the last slice, by CoreIndex
};

}  // namespace haof::ctl
