// The columns, rows and phrases that several commands show, such as those of cores, jobs, wear,
// events and plans. They are defined once, so that every command names them alike.
#pragma once

#include <span>

#include "cli/rows.hpp"
#include "status/snapshot.hpp"

namespace haof::ctl {

/// Returns degrees Celsius, rounded to remove the noise that the conversion from kelvin leaves in
/// the last digits.
Json celsius_of(std::optional<Kelvin> temperature);
Json mhz_of(std::optional<Kilohertz> frequency);

/// These two give a core's MTTFs and which of them limits it. All cells are null if `core` is null.
std::vector<Column> mttf_columns();
Row mttf_cells(const CoreEstimate* core);

/// These two give the MTTFs before and after a decision. All cells are null without a `change`.
std::vector<Column> change_columns();
Row change_cells(const std::optional<MttfChange>& change);

/// Returns text such as "41.2 y, limited by wear on cpu 1".
std::string describe_mttf(const MttfEstimate& estimate);

Listing core_listing(const Snapshot& snapshot);
Listing job_listing(const JobTotals& progress);
Listing wear_listing(std::span<const CoreWear> cores);

/// Returns text such as "3 uncompared, 0 unpublished".
std::string describe_results(const JobCounts& jobs);

/// These two give the columns of an event that follow those of its stamp.
std::vector<Column> event_columns();
Row event_cells(const Event& event);

/// Returns the tasks in the form that `plan --evaluate` reads.
Json plan_json(std::span<const PlannedTask> tasks);

/// Returns text such as "cpu 1 at 345.6 MHz and cpu 2 at 499.2 MHz", or "shed".
std::string describe_places(const PlannedTask& task);

/// Prints a table with a line for each task and a column for each core.
void print_plan(std::span<const PlannedTask> tasks);

}  // namespace haof::ctl
