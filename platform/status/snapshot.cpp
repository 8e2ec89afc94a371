#include "status/snapshot.hpp"

#include <algorithm>
#include <set>

#include "history/row_writer.hpp"

namespace haof::inline status {
namespace {

template <class T>
const T* of_cpu(const std::vector<T>& cores, Cpu cpu) {
    const auto found = std::ranges::find(cores, cpu, &T::cpu);
    return found == cores.end() ? nullptr : &*found;
}

/// Returns the CPUs to show. The wear also has the cores of earlier configurations, so it is used
/// only while there is no sample or epoch.
std::set<Cpu> cpus_of(const Snapshot& snapshot) {
    std::set<Cpu> cpus;
    const auto add = [&](const auto& cores) {
        std::ranges::for_each(cores, [&](const auto& core) { cpus.insert(core.cpu); });
    };
    add(snapshot.sample.cores);
    if (snapshot.estimate) {
        add(snapshot.estimate->cores);
    }
    if (cpus.empty()) {
        add(snapshot.wear);
    }
    return cpus;
}

std::string_view state_of(const CoreSnapshot& core, bool planned) {
    if (core.wear != nullptr && !core.wear->quarantine_reason.empty()) {
        return "quarantined";
    }
    if (core.sample != nullptr && !core.sample->frequency) {
        return "offline";
    }
    return planned && core.estimate == nullptr ? "set aside" : "in service";
}

}  // namespace

JobCounts Snapshot::all_jobs() const {
    JobCounts sum;
    for (const TaskTotals& task : progress.tasks) {
        sum += task.jobs;
    }
    return sum;
}

std::optional<Seconds> Snapshot::mttf() const {
    if (estimate) {
        return estimate->mttf;
    }
    return plan ? std::optional{plan->mttf} : std::nullopt;
}

Snapshot read_snapshot(const HistoryReader& reader) {
    Snapshot latest{.session = reader.last_session(), .wear = reader.wear()};
    latest.newest.time = start_of(latest.session.info);
    latest.progress = reader.progress(latest.session.id);
    const auto keep = [&](const RecordStamp& stamp, auto& place, const auto& record) {
        latest.newest = std::ranges::max(latest.newest, stamp, {}, &RecordStamp::elapsed);
        place = record;
    };
    const Filter last{.session = latest.session.id, .last = 1};
    reader.samples(last, [&](auto& at, auto& sample) { keep(at, latest.sample, sample); });
    reader.epochs(last, [&](auto& at, auto& epoch) { keep(at, latest.estimate, epoch.estimate); });
    reader.plans(last, [&](auto& at, auto& plan) { keep(at, latest.plan, plan); });
    reader.latest_events(latest.session.id, [&](const RecordStamp& at, const Event& event) {
        latest.latest_events.push_back({at, event});
    });
    return latest;
}

Snapshot snapshot_of(const StoredSession& session, std::span<const Record> records) {
    Snapshot latest{.session = session, .newest = {session.id, {}, start_of(session.info)}};
    for (const auto& [at, what] : records) {
        const Nanos elapsed = at - session.info.start;
        const RecordStamp stamp{
            session.id, elapsed,
            std::chrono::floor<WallTime::duration>(start_of(session.info) + elapsed)};
        const auto keep = [&](auto& place, const auto& record) {
            latest.newest = std::ranges::max(latest.newest, stamp, {}, &RecordStamp::elapsed);
            place = record;
        };
        if (const auto* sample = std::get_if<Sample>(&what)) {
            keep(latest.sample, *sample);
        } else if (const auto* epoch = std::get_if<Epoch>(&what)) {
            keep(latest.estimate, epoch->estimate);
        } else if (const auto* plan = std::get_if<PlanRecord>(&what)) {
            keep(latest.plan, *plan);
        } else if (const auto* wear = std::get_if<Wear>(&what)) {
            latest.wear = wear->cores;
        } else if (const auto* totals = std::get_if<JobTotals>(&what)) {
            latest.progress = *totals;
        } else if (const auto* event = std::get_if<Event>(&what)) {
            latest.latest_events.push_back({stamp, *event});
        }
    }
    return latest;
}

std::vector<CoreSnapshot> cores_of(const Snapshot& snapshot) {
    std::vector<CoreSnapshot> cores;
    for (const Cpu cpu : cpus_of(snapshot)) {
        CoreSnapshot& core = cores.emplace_back(CoreSnapshot{
            .cpu = cpu,
            .sample = of_cpu(snapshot.sample.cores, cpu),
            .estimate = snapshot.estimate ? of_cpu(snapshot.estimate->cores, cpu) : nullptr,
            .wear = of_cpu(snapshot.wear, cpu)});
        core.state = state_of(core, snapshot.estimate.has_value());
    }
    return cores;
}

std::string serialize_history(const StoredSession& session, std::span<const Record> records) {
    // Making the tables is most of the work, and is the same each time.
    static const std::string empty = [] {
        Database database = Database::in_memory();
        upgrade_schema(database, {});
        return database.serialize();
    }();
    Database database = Database::in_memory(empty);
    database.execute("BEGIN");
    SessionCursor state = insert_session(database, session.info, session.id);
    insert_records(database, state, session.info.start, start_of(session.info), records);
    database.execute("COMMIT");
    return database.serialize();
}

}  // namespace haof::status
