// Tests that records come back from the history as they were written, and that wrong files and full
// disks do no harm.
#include <doctest/doctest.h>
#include <sys/resource.h>

#include <csignal>

#include "base/errors.hpp"
#include "history/writer.hpp"
#include "support/near.hpp"
#include "support/program.hpp"

using namespace haof;
using namespace haof::test;
using namespace std::chrono_literals;
using doctest::Contains;
namespace fs = std::filesystem;

namespace {

constexpr Instant start{100s};
constexpr WallTime noon{1'800'000'000s};

SessionInfo session_of(Source source, std::string boot_id = "boot", WallTime wall = noon) {
    return {source, std::move(boot_id), "jetson-tx2", "haof", "/etc/haof.toml", 24h, wall, start};
}

Record event_at(Nanos elapsed, std::string message, std::string kind = "note") {
    return {start + elapsed, Event{.kind = std::move(kind), .message = std::move(message)}};
}

template <class T>
std::vector<T> all(const HistoryReader& reader,
                   void (HistoryReader::*read)(const Filter&, const Visitor<T>&) const,
                   const Filter& filter = {}) {
    std::vector<T> records;
    (reader.*read)(filter, [&](const RecordStamp&, const T& record) { records.push_back(record); });
    return records;
}

std::string messages(const fs::path& file, const Filter& filter = {}) {
    std::string joined;
    for (const Event& event : all(HistoryReader{file}, &HistoryReader::events, filter)) {
        joined += event.message;
    }
    return joined;
}

HistoryReader stored(const TemporaryFolder& folder, const std::vector<Record>& records) {
    HistoryWriter{folder / "h.db", session_of(Source::board)}.write(records);
    return HistoryReader{folder / "h.db"};
}

std::ptrdiff_t files_in(const fs::path& folder) {
    return std::distance(fs::directory_iterator{folder}, {});
}

/// Makes this process's writes fail past a size, as they do on a full disk.
class FileSizeLimit {
public:
    explicit FileSizeLimit(rlim_t bytes) {
        std::signal(SIGXFSZ, SIG_IGN);
        ::getrlimit(RLIMIT_FSIZE, &before_);
        const rlimit limit{bytes, before_.rlim_max};
        ::setrlimit(RLIMIT_FSIZE, &limit);
    }
    ~FileSizeLimit() { ::setrlimit(RLIMIT_FSIZE, &before_); }

private:
    rlimit before_{};
};

}  // namespace

TEST_CASE("samples and epochs come back with their gaps and infinities") {
    const TemporaryFolder folder;
    const Sample sample{{{1, Kelvin::from_celsius(-12.5), Kilohertz{345'600}, 0.25}, {3}}, 1.5};
    const Epoch epoch{{{{1, Kelvin{330}, 0.5, 1e-9, forever, 2e8s, 2e8s}, {3}}, 2e8s}};
    const HistoryReader reader =
        stored(folder, {{start, sample}, {start + 1s, Sample{{{1}}}}, {start, epoch}});

    const auto samples = all(reader, &HistoryReader::samples);
    REQUIRE(samples.size() == 2);
    CHECK(samples[0].cores.at(0).temperature->celsius() == near(-12.5));
    CHECK(samples[0].cores.at(0).frequency == Kilohertz{345'600});
    CHECK(samples[0].cores.at(0).load == 0.25);
    CHECK(samples[0].cpu_watts == 1.5);
    CHECK_FALSE(samples[0].cores.at(1).temperature);
    CHECK_FALSE(samples[0].cores.at(1).frequency);
    CHECK_FALSE(samples[1].cpu_watts);
    CHECK(all(reader, &HistoryReader::samples, {.last = 2}).at(0).cores.size() == 2);
    CHECK(all(reader, &HistoryReader::samples, {.session = 1, .last = 1}).size() == 1);
    CHECK(all(reader, &HistoryReader::samples, {.cpu = 3, .last = 1}).at(0).cpu_watts == 1.5);

    const MttfEstimate estimate = all(reader, &HistoryReader::epochs).at(0).estimate;
    CHECK(estimate.mttf.count() == 2e8);
    CHECK(estimate.cores.at(0).temperature.value == near(330));
    CHECK(estimate.cores.at(0).utilization == 0.5);
    CHECK(estimate.cores.at(0).wear_per_s == 1e-9);
    CHECK(estimate.cores.at(0).mttf_transient == forever);
    CHECK(estimate.cores.at(0).mttf_permanent.count() == 2e8);
    CHECK(estimate.cores.at(1).mttf == forever);
}

TEST_CASE("plans and decisions come back, and their text stays text") {
    const TemporaryFolder folder;
    const std::string name = "x'); DROP TABLE events; --\xff";
    const PlanRecord plan{
        "haof",
        "start",
        5s,
        {{name, RedundancyMode::duplicate, {{3, {1000}}, {1, {2000}}}}, {"shed"}}};
    const Event decision{
        Severity::warning, "reassign", "why", 3, name, MttfChange{1s, 2s, 3s, forever, 5s, 6s}};
    const HistoryReader reader =
        stored(folder, {{start, plan}, {start, decision}, event_at(0s, "")});

    const PlanRecord read = all(reader, &HistoryReader::plans).at(0);
    CHECK(read.reason == "start");
    REQUIRE(read.tasks.size() == 2);
    CHECK(read.tasks[0].name == name);
    CHECK(read.tasks[0].mode == RedundancyMode::duplicate);
    CHECK(read.tasks[0].copies.at(0).cpu == 3);
    CHECK(read.tasks[0].copies.at(1).frequency == Kilohertz{2000});
    CHECK(read.tasks[1].copies.empty());

    const auto events = all(reader, &HistoryReader::events);
    CHECK(events.at(0).severity == Severity::warning);
    CHECK(events.at(0).cpu == 3);
    CHECK(events.at(0).change->system_after.count() == 2);
    CHECK(events.at(0).change->transient_after == forever);
    CHECK(events.at(0).change->permanent_before.count() == 5);
    CHECK_FALSE(events.at(1).change);
    CHECK_FALSE(events.at(1).cpu);
    CHECK(all(reader, &HistoryReader::events, {.task = name}).size() == 1);
}

TEST_CASE("wear carries over to the next session exactly, and job counts start again") {
    const TemporaryFolder folder;
    const CoreWear worn{1, 0.6, {1e-9, 2e-9, 1.0 / 3, 4e-9}, 5e-9, 60s, {1e3 / 3, 290}, "hot"};
    const TaskTotals task{"z", {9, 4, 3, 1, 1, 2, 6, 5}, {8, 10ms, 20ms, 3ms, 0.75}};
    stored(folder, {{start, Wear{{{.cpu = 1}, {.cpu = 3}}}},
                    {start, Wear{{worn}}},
                    {start, JobTotals{{task, {"a"}}}}});

    CHECK_FALSE(HistoryWriter{folder / "h.db", session_of(Source::board)}.rebooted());
    HistoryWriter next{folder / "h.db", session_of(Source::board, "another")};
    CHECK(next.rebooted());
    CHECK(next.stored_wear() == std::vector{worn, {.cpu = 3}});
    next.write({{{start, JobTotals{{task}}}}});

    const HistoryReader reader{folder / "h.db"};
    CHECK(reader.last_session().id == 2);
    CHECK(reader.last_session().info.boot_id == "another");
    CHECK(reader.last_session().info.wall_start == noon);
    CHECK(reader.progress(1).tasks.at(1).name == "a");
    CHECK(reader.progress(2).tasks.at(0).jobs == task.jobs);
    CHECK(reader.progress(2).tasks.at(0).times == task.times);
    CHECK(reader.progress(std::nullopt).tasks.at(0).jobs.released == 18);
}

TEST_CASE("order follows the session and the monotonic clock, though the wall clock goes back") {
    const TemporaryFolder folder;
    const fs::path file = folder / "h.db";
    stored(folder, {event_at(2s, "b", "odd"), event_at(1s, "a"), event_at(2s, "c")});
    HistoryWriter{file, session_of(Source::board, "next", WallTime{})}.write({{event_at(0s, "d")}});

    CHECK(messages(file) == "abcd");
    CHECK(messages(file, {.last = 2}) == "cd");
    CHECK(messages(file, {.last = 9}) == "abcd");
    CHECK(messages(file, {.session = 1, .last = 2}) == "bc");
    CHECK(messages(file, {.since = noon + 2s}) == "bc");
    CHECK(messages(file, {.until = noon + 1s}) == "ad");
    CHECK(messages(file, {.kind = "odd"}) == "b");
}

TEST_CASE("nothing is made or entered before the first write") {
    const TemporaryFolder folder;
    HistoryWriter writer{folder / "h.db", session_of(Source::board)};
    CHECK_FALSE(writer.rebooted());
    CHECK(files_in(folder.path()) == 0);
    CHECK_THROWS_WITH_AS(HistoryReader{folder / "h.db"}, Contains{"no history"}, InputError);
    writer.write({});
    CHECK(HistoryReader{folder / "h.db"}.last_session().info.profile == "jetson-tx2");
}

TEST_CASE("a history of another source, schema or program is refused untouched") {
    const TemporaryFolder folder;
    const fs::path file = folder / "h.db";
    stored(folder, {});
    const auto refused = [&](Source source, const char* cause) {
        const std::string before = contents_of(file) + contents_of(folder / "h.db-wal");
        CHECK_THROWS_WITH_AS(HistoryWriter(file, session_of(source)), Contains{cause}, InputError);
        CHECK(contents_of(file) + contents_of(folder / "h.db-wal") == before);
    };
    refused(Source::emulated, "history of a real board, and the wear of an emulated board");
    refused(Source::simulated, "a simulated board");
    Database::for_writing(file).execute("PRAGMA user_version = 999");
    refused(Source::board, "version 999");
    CHECK_THROWS_AS(HistoryReader{file}, InputError);
    Database::for_writing(file).execute("PRAGMA application_id = 0");
    refused(Source::board, "another program's");

    CHECK_THROWS_WITH_AS(HistoryReader{folder.write("text", std::string(999, 'x'))},
                         Contains{"not a database"}, StorageError);
}

TEST_CASE("a copy is read with or without its log, and gains no file") {
    const TemporaryFolder folder;
    const fs::path odd = folder.write("100% sure?#/file", "").parent_path();
    fs::remove(odd / "file");
    {
        HistoryWriter writer{folder / "h.db", session_of(Source::board)};
        writer.write({{event_at(0s, "a")}});
        fs::copy(folder / "h.db", odd / "live.db");
        fs::copy(folder / "h.db-wal", odd / "live.db-wal");
    }
    fs::copy(folder / "h.db", odd / "closed.db");
    CHECK(messages(odd / "live.db") == "a");
    CHECK(messages(odd / "closed.db") == "a");
    CHECK(files_in(odd) == 3);
}

TEST_CASE("a reader of a restored backup sees what is written to it") {
    const TemporaryFolder folder;
    stored(folder, {event_at(0s, "a")}).copy_to(folder / "restored.db");
    Database writer = Database::for_writing(folder / "restored.db");
    const Database reader = Database::for_reading(folder / "restored.db");
    const std::int64_t tables = reader.integer("SELECT count(*) FROM sqlite_master");
    writer.execute("CREATE TABLE later(x)");
    CHECK(reader.integer("SELECT count(*) FROM sqlite_master") == tables + 1);
}

TEST_CASE("a write that the disk refuses leaves nothing, and the next one succeeds") {
    const TemporaryFolder folder;
    HistoryWriter writer{folder / "h.db", session_of(Source::board)};
    writer.write({{event_at(0s, "a")}});
    {
        const FileSizeLimit limit{200'000};
        CHECK_THROWS_AS(
            writer.write({{event_at(1s, "b"), event_at(1s, std::string(500'000, 'c'))}}),
            StorageError);
    }
    writer.write({{event_at(2s, "d")}});
    CHECK(messages(folder / "h.db", {.session = 1}) == "ad");
}

TEST_CASE("a reader in the middle of a query does not hold up the writer") {
    const TemporaryFolder folder;
    HistoryWriter writer{folder / "h.db", session_of(Source::board)};
    writer.write({{event_at(0s, "a")}});
    HistoryReader{folder / "h.db"}.events(
        {}, [&](const RecordStamp&, const Event&) { writer.write({{event_at(1s, "b")}}); });
    CHECK(messages(folder / "h.db") == "ab");
}
