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

/// Wear also knows the cores of earlier configurations, so it counts only until there is more.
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
    Present now{.run = reader.last_run(), .wear = reader.wear()};
    now.newest.time = start_of(now.run.info);
    now.progress = reader.progress(now.run.id);
    const auto keep = [&](const Stamp& stamp, auto& place, const auto& record) {
        now.newest = std::ranges::max(now.newest, stamp, {}, &Stamp::elapsed);
        place = record;
    };
    const Filter last{.run = now.run.id, .last = 1};
    reader.samples(last, [&](auto& at, auto& sample) { keep(at, now.sample, sample); });
    reader.epochs(last, [&](auto& at, auto& epoch) { keep(at, now.outlook, epoch.outlook); });
    reader.plans(last, [&](auto& at, auto& plan) { keep(at, now.plan, plan); });
    reader.latest_events(now.run.id, [&](const Stamp& at, const Event& event) {
        now.latest_events.push_back({at, event});
    });
    return now;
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
        return database.image();
    }();
    Database database = Database::in_memory(empty);
    database.execute("BEGIN");
    RunCursor state = enter_run(database, run.info, run.id);
    insert_records(database, state, run.info.start, start_of(run.info), records);
    database.execute("COMMIT");
    return database.image();
}

}  // namespace haof
