#include "common/listings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/format.hpp"
#include "history/schema.hpp"

namespace haof::ctl {
namespace {

std::string_view limit_of(const CoreEstimate& core) {
    return core.limited_by_wear() ? "wear" : "soft errors";
}

Row run_time_cells(const RunTimes& times) {
    // A run that was killed or failed has no CPU time here, but it held its core all the same.
    if (times.runs == 0) {
        return Row(3) + Row{times.worst_share > 0 ? Json(times.worst_share) : Json()};
    }
    const auto mean = [&](Nanos sum) { return Seconds{sum} / static_cast<double>(times.runs); };
    return {mean(times.measured), Seconds{times.longest}, mean(times.declared), times.worst_share};
}

/// Returns text such as "1113.6 MHz", "2 x 1113.6 MHz" or "-".
std::string copies_on(Cpu cpu, const PlannedTask& task) {
    std::vector<std::string> speeds;
    for (const PlannedCopy& copy : task.copies) {
        if (copy.cpu == cpu) {
            speeds.push_back(fmt::format("{:.1f}", copy.frequency.mhz()));
        }
    }
    if (speeds.size() > 1 && std::ranges::count(speeds, speeds.front()) == std::ssize(speeds)) {
        return fmt::format("{} x {} MHz", speeds.size(), speeds.front());
    }
    return speeds.empty() ? "-" : fmt::format("{} MHz", fmt::join(speeds, " + "));
}

}  // namespace

Json celsius_of(std::optional<Kelvin> temperature) {
    return temperature ? Json(std::round(temperature->celsius() * 1e10) / 1e10) : Json();
}

Json mhz_of(std::optional<Kilohertz> frequency) {
    return frequency ? Json(frequency->mhz()) : Json();
}

std::vector<Column> mttf_columns() {
    return {{"mttf_transient_s", "MTTF_T", Unit::seconds},
            {"mttf_permanent_s", "MTTF_P", Unit::seconds},
            {"mttf_s", "MTTF", Unit::seconds},
            {"limited_by", "LIMITED BY"}};
}

Row mttf_cells(const CoreEstimate* core) {
    if (core == nullptr) {
        return Row(4);
    }
    return {core->mttf_transient, core->mttf_permanent, core->mttf, limit_of(*core)};
}

std::vector<Column> change_columns() {
    return {{"mttf_before_s", "MTTF BEFORE", Unit::seconds},
            {"mttf_after_s", "AFTER", Unit::seconds},
            {"mttf_transient_before_s"},
            {"mttf_transient_after_s"},
            {"mttf_permanent_before_s"},
            {"mttf_permanent_after_s"}};
}

Row change_cells(const std::optional<MttfChange>& change) {
    if (!change) {
        return Row(6);
    }
    return {change->system_before,   change->system_after,     change->transient_before,
            change->transient_after, change->permanent_before, change->permanent_after};
}

std::string describe_mttf(const MttfEstimate& estimate) {
    const auto weakest = std::ranges::min_element(estimate.cores, {}, &CoreEstimate::mttf);
    if (weakest == estimate.cores.end() || estimate.mttf == forever) {
        return readable(estimate.mttf);
    }
    return fmt::format("{}, limited by {} on cpu {}", readable(estimate.mttf), limit_of(*weakest),
                       weakest->cpu);
}

std::vector<Column> event_columns() {
    return std::vector<Column>{{"severity", "LEVEL"}, {"kind", "KIND"}, {"cpu"}, {"task"}} +
           change_columns() + std::vector<Column>{{"message", "MESSAGE"}};
}

Row event_cells(const Event& event) {
    return Row{severity_names.at(static_cast<std::size_t>(event.severity)), event.kind, event.cpu,
               text_or_null(event.task)} +
           change_cells(event.change) + Row{Json(event.message)};
}

Listing core_listing(const Snapshot& snapshot) {
    Listing listing{std::vector<Column>{{"cpu", "CPU", Unit::count},
                                        {"state", "STATE"},
                                        {"load", "LOAD", Unit::share},
                                        {"mhz", "FREQUENCY", Unit::mhz},
                                        {"celsius", "TEMP", Unit::celsius},
                                        {"damage", "DAMAGE", Unit::number},
                                        {"quarantine_reason"}} +
                    mttf_columns()};
    for (const auto& [cpu, state, sample, estimate, wear] : cores_of(snapshot)) {
        listing.rows.push_back(
            Row{cpu, state} +
            (sample == nullptr
                 ? Row(3)
                 : Row{sample->load, mhz_of(sample->frequency), celsius_of(sample->temperature)}) +
            (wear == nullptr ? Row(2) : Row{wear->total(), text_or_null(wear->quarantine_reason)}) +
            mttf_cells(estimate));
    }
    return listing;
}

Listing job_listing(const JobTotals& progress) {
    Listing listing{{{"name", "TASK"},
                     {"released", "RELEASED", Unit::count},
                     {"ok", "OK", Unit::count},
                     {"recovered", "RECOVERED", Unit::count},
                     {"failed", "FAILED", Unit::count},
                     {"missed", "MISSED", Unit::count},
                     {"shed", "SHED", Unit::count},
                     {"mean_run_s", "MEAN RUN", Unit::seconds},
                     {"longest_run_s", "LONGEST", Unit::seconds},
                     {"declared_run_s", "DECLARED", Unit::seconds},
                     {"worst_share", "WORST", Unit::share},
                     {"uncompared", "UNCOMPARED", Unit::count},
                     {"unpublished", "UNPUBLISHED", Unit::count}}};
    for (const auto& [name, jobs, times] : progress.tasks) {
        listing.rows.push_back(
            Row{name, jobs.released, jobs.ok, jobs.recovered, jobs.failed, jobs.missed, jobs.shed} +
            run_time_cells(times) + Row{jobs.uncompared, jobs.unpublished});
    }
    return listing;
}

std::string describe_results(const JobCounts& jobs) {
    return fmt::format("{} uncompared, {} unpublished", jobs.uncompared, jobs.unpublished);
}

Listing wear_listing(std::span<const CoreWear> cores) {
    Listing listing{{{"cpu", "CPU", Unit::count},
                     {"observed_s", "OBSERVED", Unit::seconds},
                     {"damage.initial", "INITIAL", Unit::number},
                     {"damage.em", "EM", Unit::number},
                     {"damage.tddb", "TDDB", Unit::number},
                     {"damage.sm", "SM", Unit::number},
                     {"damage.cycling", "CYCLING", Unit::number},
                     {"damage.total", "TOTAL", Unit::number},
                     {"quarantine_reason", "QUARANTINE"}}};
    for (const CoreWear& core : cores) {
        listing.rows.push_back({core.cpu, core.observed, core.initial_damage, core.damage.em,
                                core.damage.tddb, core.damage.sm, core.cycling(), core.total(),
                                text_or_null(core.quarantine_reason)});
    }
    return listing;
}

Json plan_json(std::span<const PlannedTask> tasks) {
    Json::List list;
    for (const PlannedTask& task : tasks) {
        Json::List copies;
        for (const PlannedCopy& copy : task.copies) {
            copies.emplace_back(Json::Object{{"cpu", copy.cpu}, {"mhz", copy.frequency.mhz()}});
        }
        list.emplace_back(
            Json::Object{{"name", task.name}, {"mode", name_of(task.mode)}, {"copies", copies}});
    }
    return list;
}

std::string describe_places(const PlannedTask& task) {
    std::vector<std::string> places;
    for (const auto& [cpu, frequency] : task.copies) {
        places.push_back(fmt::format("cpu {} at {}", cpu, readable(frequency)));
    }
    return places.empty() ? "shed" : listed(places);
}

void print_plan(std::span<const PlannedTask> tasks) {
    std::set<Cpu> cpus;
    for (const PlannedTask& task : tasks) {
        std::ranges::transform(task.copies, std::inserter(cpus, cpus.end()), &PlannedCopy::cpu);
    }
    std::vector<Table::Heading> headings{{"TASK"}, {"MODE"}};
    for (const Cpu cpu : cpus) {
        headings.push_back({fmt::format("CPU {}", cpu), true});
    }
    Table table{headings};
    for (const PlannedTask& task : tasks) {
        std::vector cells{task.name,
                          std::string{task.copies.empty() ? "shed" : name_of(task.mode)}};
        for (const Cpu cpu : cpus) {
            cells.push_back(copies_on(cpu, task));
        }
        table.add(cells);
    }
    table.print();
}

}  // namespace haof::ctl
