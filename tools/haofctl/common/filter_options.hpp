// The options that select records from a history, such as --since, --cpu and --limit, and their
// conversion to a Filter. The commands that list records share them.
#pragma once

#include "cli/command.hpp"
#include "history/reader.hpp"

namespace haof::ctl {

inline constexpr Option cpu_filter{"--cpu", "CPU", "Only this core"};
inline constexpr Option task_filter{"--task", "NAME", "Only this task"};

/// Returns the options --since, --until, --boot and --run.
std::vector<Option> period_options();
/// Returns whether any of the period options was given.
bool names_a_period(const Arguments& arguments);

/// Returns the period options, --limit, --cpu, --json and --csv.
std::vector<Option> filter_options();

/// Reads all filter options except --boot, which needs the history. A table without --since or
/// --limit is limited to the newest records.
Filter read_filter(const Arguments& arguments);

/// Returns the id of the boot that --boot names, or std::nullopt without that option. Throws
/// InputError if the history has no such boot.
std::optional<std::string> chosen_boot(const Arguments& arguments, const HistoryReader& reader);

/// Returns the ids of the boots that the daemon has run in, oldest first.
std::vector<std::string> boots_of(const HistoryReader& reader);

/// Prints a note if the default limit may have cut short a table of this many records.
void mention_limit(const Arguments& arguments, std::int64_t records);

}  // namespace haof::ctl
