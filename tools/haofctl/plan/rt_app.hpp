// Converts the threads of an rt-app file into periodic tasks, for `haofctl import`. rt-app is a
// load generator for testing Linux schedulers, whose JSON files describe each thread as a sequence
// of events.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/units.hpp"

namespace haof::ctl {

struct ImportedTask {
    std::string name;
    Nanos period{};
    Nanos wcet{};
    Nanos deadline{};
    std::optional<Cpu> home;
};

/// Describes something in the file that a configuration cannot express.
struct Omission {
    std::string task;         ///< empty for the whole file
    bool whole_task = false;  ///< whether the task itself is left out
    std::string what;
};

struct RtAppImport {
    std::vector<ImportedTask> tasks;
    std::vector<Omission> omissions;
};

/// Returns the periodic, independent threads of an rt-app description as tasks, and lists what was
/// left out. Throws InputError.
RtAppImport import_rt_app(std::string_view text, std::string_view file);

}  // namespace haof::ctl
