#pragma once

// The things that several commands show, so that each has one spelling.

#include <span>

#include "cli/rows.hpp"
#include "history/present.hpp"

namespace haof::ctl {

/// Without the last digits' noise that the way through kelvin leaves.
Json celsius_of(std::optional<Kelvin> temperature);
Json mhz_of(std::optional<Kilohertz> frequency);

/// A core's MTTFs and which of them limits it. All are null without a `core`.
std::vector<Column> mttf_columns();
Row mttf_cells(const CoreOutlook* core);

/// The MTTFs around a decision. All are null without a `change`.
std::vector<Column> change_columns();
Row change_cells(const std::optional<MttfChange>& change);

/// "41.2 y, limited by wear on cpu 1"
std::string describe_mttf(const Outlook& outlook);

Listing core_listing(const Present& present);
Listing job_listing(const Progress& progress);
Listing wear_listing(std::span<const CoreWear> cores);

/// "3 uncompared, 0 unpublished"
std::string describe_results(const JobCounts& jobs);

/// What follows an event's stamp.
std::vector<Column> event_columns();
Row event_cells(const Event& event);

/// As `plan --evaluate` reads it.
Json plan_json(std::span<const PlannedTask> tasks);

/// "cpu 1 at 345.6 MHz and cpu 2 at 499.2 MHz", or "shed"
std::string describe_places(const PlannedTask& task);

/// A line for each task and a column for each core.
void print_plan(std::span<const PlannedTask> tasks);

}  // namespace haof::ctl
