#include "history/present.hpp"

#include <algorithm>
#include <set>

#include "history/inserter.hpp"

namespace haof {
namespace {

template <class T>
const T* of_cpu(const std::vector<T>& cores, Cpu cpu) {
    const auto found = std::ranges::find(cores, cpu, &T::cpu);
    return found == cores.end() ? nullptr : &*found;
}

/// Returns the CPUs to show. The wear also has the cores of earlier configurations, so it is used
/// only while there is no sample or epoch.
std::set<Cpu> cpus_of(const Present& present) {
    std::set<Cpu> cpus;
    const auto add = [&](const auto& cores) {
        std::ranges::for_each(cores, [&](const auto& core) { cpus.insert(core.cpu); });
    };
    add(present.sample.cores);
    if (present.outlook) {
        add(present.outlook->cores);
    }
    if (cpus.empty()) {
        add(present.wear);
    }
    return cpus;
}

std::string_view state_of(const CorePresent& core, bool planned) {
    if (core.wear != nullptr && !core.wear->quarantine_reason.empty()) {
        return "quarantined";
    }
    if (core.sample != nullptr && !core.sample->frequency) {
        return "offline";
    }
    return planned && core.outlook == nullptr ? "set aside" : "in service";
}

}  // namespace

JobCounts Present::all_jobs() const {
    JobCounts sum;
    for (const TaskProgress& task : progress.tasks) {
        sum += task.jobs;
    }
    return sum;
}

std::optional<Seconds> Present::mttf() const {
    if (outlook) {
        return outlook->mttf;
    }
    return plan ? std::optional{plan->mttf} : std::nullopt;
}

Present read_present(const HistoryReader& reader) {
    Present latest{.run = reader.last_run(), .wear = reader.wear()};
    latest.newest.time = start_of(latest.run.info);
    latest.progress = reader.progress(latest.run.id);
    const auto keep = [&](const Stamp& stamp, auto& place, const auto& record) {
        latest.newest = std::ranges::max(latest.newest, stamp, {}, &Stamp::elapsed);
        place = record;
    };
    const Filter last{.run = latest.run.id, .last = 1};
    reader.samples(last, [&](auto& at, auto& sample) { keep(at, latest.sample, sample); });
    reader.epochs(last, [&](auto& at, auto& epoch) { keep(at, latest.outlook, epoch.outlook); });
    reader.plans(last, [&](auto& at, auto& plan) { keep(at, latest.plan, plan); });
    reader.latest_events(latest.run.id, [&](const Stamp& at, const Event& event) {
        latest.latest_events.push_back({at, event});
    });
    return latest;
}

std::vector<CorePresent> cores_of(const Present& present) {
    std::vector<CorePresent> cores;
    for (const Cpu cpu : cpus_of(present)) {
        CorePresent& core = cores.emplace_back(
            CorePresent{.cpu = cpu,
                        .sample = of_cpu(present.sample.cores, cpu),
                        .outlook = present.outlook ? of_cpu(present.outlook->cores, cpu) : nullptr,
                        .wear = of_cpu(present.wear, cpu)});
        core.state = state_of(core, present.outlook.has_value());
    }
    return cores;
}

std::string history_image(const StoredRun& run, std::span<const Record> records) {
    // Making the tables is most of the work, and is the same each time.
    static const std::string empty = [] {
        Database database = Database::in_memory();
        upgrade_schema(database, {});
        return database.serialize();
    }();
    Database database = Database::in_memory(empty);
    database.execute("BEGIN");
    RunCursor state = enter_run(database, run.info, run.id);
    insert_records(database, state, run.info.start, start_of(run.info), records);
    database.execute("COMMIT");
    return database.serialize();
}

}  // namespace haof
