// Tests what the daemon reports of uncompared and unpublished results, and of unclean stops.

#include <doctest/doctest.h>

#include "control/result_monitor.hpp"
#include "history/session_marker.hpp"
#include "status/conditions.hpp"
#include "status/prometheus.hpp"
#include "support/program.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

/// Simulates one task whose jobs are reviewed as they end, a second apart.
struct WatchedTask {
    ResultMonitor watch;
    JobCounts jobs;
    Instant now;
    std::string kinds;  ///< the kinds of the events so far, each followed by a space

    void add(std::uint64_t results, std::uint64_t uncompared, std::uint64_t unpublished = 0) {
        jobs += {.ok = results, .uncompared = uncompared, .unpublished = unpublished};
        for (const Event& event : watch.review(now += 1s, {{{"a", jobs}}})) {
            kinds += event.kind + " ";
        }
    }

    void add_good(int results) {
        for (int i = 0; i < results; ++i) {
            add(1, 0);
        }
    }
};

std::string conditions_after(const std::vector<Event>& events) {
    LatestRecords latest;
    Instant now;
    latest.add(std::array{Record{now, PlanRecord{.tasks = {{"a"}, {"b"}}}}});
    for (const Event& event : events) {
        latest.add(std::array{Record{now += 1s, event}});
    }
    std::string found;
    const auto reader = HistoryReader::from_serialized(serialize_history({1}, latest.records()));
    for (const Event& began : conditions_of(read_snapshot(reader))) {
        found += began.kind + ":" + began.task + " ";
    }
    return found;
}

}  // namespace

TEST_CASE("the metrics are the same from the daemon's records as from a history of them") {
    const StoredSession session{1, {.profile = "board", .policy = "haof+"}};
    const CoreEstimate core{.cpu = 3, .mttf_transient = 10s, .mttf_permanent = 20s, .mttf = 20s};
    const std::vector<Record> records{
        {Instant{1s}, PlanRecord{"haof+", "a test", 20s, {{"a", {}, {{3, Kilohertz{500'000}}}}}}},
        {Instant{2s}, Event{Severity::error, "unpublished", "a test", {}, "a"}},
        {Instant{3s}, Sample{{{3, Kelvin::from_celsius(40), Kilohertz{500'000}, 0.25}}, 1.5}},
        {Instant{3s}, Epoch{{.cores = {core}, .mttf = 20s}}},
        {Instant{3s}, JobTotals{{{"a", {.released = 9, .ok = 7, .failed = 2, .unpublished = 1}}}}},
        {Instant{3s}, Wear{{{.cpu = 3, .damage = {.em = 0.125}, .observed = 3s}}}}};
    const auto reader = HistoryReader::from_serialized(serialize_history(session, records));
    const std::string metrics = prometheus_text(snapshot_of(session, records), {.running = true});
    CHECK(metrics == prometheus_text(read_snapshot(reader), {.running = true}));
    CHECK(contains(metrics, "haof_task_output_failing{task=\"a\"} 1"));
    CHECK(contains(metrics, "haof_core_damage_ratio{cpu=\"3\",mechanism=\"em\"} 0.125"));
}

TEST_CASE("three uncompared results in twenty are a condition, which twenty compared ones end") {
    WatchedTask task;
    task.add(2, 2);
    task.add_good(10);
    CHECK(task.kinds == "");
    task.add(1, 1);
    task.add_good(19);
    CHECK(task.kinds == "uncompared ");
    task.add_good(1);
    CHECK(task.kinds == "uncompared compared ");
}

TEST_CASE("the odd uncompared result is no condition, however the counts are batched") {
    for (const std::uint64_t batch : {1, 7, 500}) {
        WatchedTask task;
        while (task.jobs.ok < 5000) {
            task.add(batch, (task.jobs.ok + batch) / 25 - task.jobs.uncompared);
        }
        CHECK(task.jobs.uncompared == 200);
        CHECK(task.kinds == "");
    }
}

TEST_CASE("one unpublished result is a condition, though it is counted after its job") {
    WatchedTask task;
    for (int job = 0; job < 50; ++job) {
        task.add(1, 0);
        task.add(0, 0, 1);
    }
    CHECK(task.kinds == "unpublished ");
    task.add_good(3);
    CHECK(task.kinds == "unpublished published ");
}

TEST_CASE("a condition that comes and goes all day gives few events") {
    WatchedTask task;
    while (task.now < Instant{24h}) {
        task.add(1, 0, 1);
        task.add_good(9);
    }
    CHECK(std::ranges::count(task.kinds, ' ') <= 2 * (5 + 24 * 6) + 1);
}

TEST_CASE("each task's condition outlasts a flood of events, until its own end") {
    std::vector<Event> events{{.kind = "uncompared", .task = "a"},
                              {.kind = "uncompared", .task = "b"},
                              {.kind = "uncompared", .task = "removed"},
                              {.kind = "too_hot"},
                              {.kind = "compared", .task = "b"}};
    events.insert(events.end(), 200, {.kind = "recovered", .task = "a"});
    CHECK(conditions_after(events) == "uncompared:a too_hot: ");
    events.insert(events.end(), {{.kind = "cooled"}, {.kind = "uncompared", .task = "b"}});
    CHECK(conditions_after(events) == "uncompared:a uncompared:b ");
}

TEST_CASE("the marker tells an unclean stop, and without one the history does") {
    const TemporaryFolder folder;
    const SessionMarker marker{folder.path()};
    const PreviousSession stopped{.has_stop_event = true};
    const PreviousSession broken_off{.session = {.id = 7}};
    CHECK_FALSE(marker.unclean_stop(std::nullopt, false));
    CHECK_FALSE(marker.unclean_stop(stopped, true));
    CHECK(contains(marker.unclean_stop(broken_off, false).value().message, "was killed"));
    CHECK(contains(marker.unclean_stop(broken_off, true).value().message, "lost power"));

    // A session that could not write its history leaves the marker alone as evidence.
    marker.mark_running();
    CHECK(marker.unclean_stop(std::nullopt, false));
    CHECK(marker.unclean_stop(stopped, false));
    marker.mark_stopped();
    CHECK_FALSE(marker.unclean_stop(broken_off, false));
    marker.mark_running();
    CHECK(marker.unclean_stop(broken_off, false));
}

}  // namespace haof::test
