// Tests the history over long times: summaries, the size limit, checkpoints, schema upgrades and
// recovery from corruption.
#include <doctest/doctest.h>

#include <fstream>
#include <map>

#include "base/errors.hpp"
#include "history/schema_scripts.hpp"
#include "history/writer.hpp"
#include "status/prometheus.hpp"
#include "support/program.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

namespace fs = std::filesystem;

constexpr Instant origin{100s};
constexpr WallTime noon{1'800'000'000s};

SessionInfo session_at(WallTime wall = noon, std::int64_t cap = 256'000'000,
                       std::string boot = "boot") {
    return {Source::simulated,
            std::move(boot),
            "jetson-tx2",
            "haof",
            "/haof.toml",
            24h,
            wall,
            origin,
            cap};
}

Record sample_at(Nanos elapsed, double celsius) {
    const Kelvin temperature = Kelvin::from_celsius(celsius);
    return {origin + elapsed,
            Sample{{{1, temperature, Kilohertz{500'000}, 0.5}, {2, temperature}}}};
}

/// Returns a record of wear whose damage grows by one millionth a second.
Record wear_at(Nanos elapsed, Nanos before = {}) {
    const Seconds observed = before + elapsed;
    return {origin + elapsed, Wear{{{.cpu = 1,
                                     .damage = {.em = 1e-6 * observed.count()},
                                     .observed = observed,
                                     .residue_kelvin = {300.1, 1.0 / 3},
                                     .quarantine_reason = "a; b"}}}};
}

/// Returns the counts for one job a second, where every second job is uncompared and every third is
/// unpublished.
Record progress_at(Nanos elapsed) {
    const auto jobs = static_cast<std::uint64_t>(elapsed / 1s);
    const JobCounts counts{
        .released = jobs, .ok = jobs, .uncompared = jobs / 2, .unpublished = jobs / 3};
    return {origin + elapsed, JobTotals{{{"a", counts}}}};
}

std::vector<std::pair<RecordStamp, Summary>> summaries_of(const fs::path& file, Nanos span,
                                                          const Filter& filter = {}) {
    std::vector<std::pair<RecordStamp, Summary>> found;
    HistoryReader{file}.summaries(filter, span, [&](const RecordStamp& at, const Summary& summary) {
        found.emplace_back(at, summary);
    });
    return found;
}

std::int64_t samples_summed(const fs::path& file, Nanos span) {
    std::int64_t samples = 0;
    for (const auto& [at, summary] : summaries_of(file, span)) {
        samples += summary.cores.at(0).load_ppm.terms;
    }
    return samples;
}

std::int64_t bytes_in(const TemporaryFolder& folder) {
    std::uintmax_t bytes = 0;
    for (const fs::directory_entry& file : fs::directory_iterator{folder.path()}) {
        bytes += file.file_size();
    }
    return static_cast<std::int64_t>(bytes);
}

/// Writes a sample a minute, wear and job counts every ten minutes, and an event an hour.
void write_days(
    HistoryWriter& writer, int days, const std::function<void()>& after_each = [] {}) {
    for (int day = 0; day < days; ++day) {
        std::vector<Record> batch;
        for (Nanos time = day * 24h; time < (day + 1) * 24h; time += 1min) {
            batch.push_back(sample_at(time, 40 + day));
            if (time % 10min == Nanos{}) {
                batch.insert(batch.end(), {wear_at(time), progress_at(time)});
            }
            if (time % 1h == Nanos{}) {
                batch.push_back(
                    {origin + time, Event{.kind = "note", .message = std::string(500, 'x')}});
            }
        }
        writer.write(batch);
        after_each();
    }
}

void overwrite(const fs::path& file, std::streamoff from, std::size_t bytes) {
    std::fstream{file, std::ios::in | std::ios::out | std::ios::binary}.seekp(from)
        << std::string(bytes, 'Z');
}

}  // namespace

TEST_CASE("summaries of any length say what their samples do, however they were batched") {
    const TemporaryFolder folder;
    TestRng rng{7};
    std::map<Nanos, double> readings;
    HistoryWriter writer{folder / "h.db", session_at()};
    for (Nanos time{}; time < 50h;) {
        std::vector<Record> batch;
        for (int i = rng.between(1, 200); i > 0; --i, time += 1s * rng.between(1, 200)) {
            batch.push_back(sample_at(time, readings[time] = rng.between(-20, 90)));
        }
        writer.write(batch);
    }
    for (const Nanos span : std::initializer_list<Nanos>{1min, 7min, 1h, 5h, 24h, 48h}) {
        for (const auto& [at, summary] : summaries_of(folder / "h.db", span)) {
            double sum = 0;
            double most = -1e9;
            const auto from = readings.lower_bound(at.elapsed);
            const auto to = readings.lower_bound(at.elapsed + span);
            for (auto reading = from; reading != to; ++reading) {
                sum += reading->second;
                most = std::max(most, reading->second);
            }
            REQUIRE(summary.cores.at(0).millicelsius.terms == std::distance(from, to));
            REQUIRE(summary.cores.at(0).millicelsius.total == std::llround(sum * 1e3));
            REQUIRE(summary.cores.at(0).most_millicelsius == std::llround(most * 1e3));
            REQUIRE_FALSE(summary.cores.at(1).khz.mean());
        }
        CHECK(samples_summed(folder / "h.db", span) == std::ssize(readings));
    }
    const auto last = summaries_of(folder / "h.db", 5h, {.last = 3});
    CHECK(last.size() == 3);
    CHECK(last.back().first.elapsed == readings.rbegin()->first / 5h * 5h);
}

TEST_CASE("the files stay under the cap, and every sample stays in exactly one summary") {
    const TemporaryFolder folder;
    const fs::path file = folder / "h.db";
    constexpr int days = 40;
    {
        HistoryWriter writer{file, session_at(noon, 4'000'000)};
        write_days(writer, days, [&] { REQUIRE(bytes_in(folder) <= 4'000'000); });
    }
    const HistoryReader reader{file};
    CHECK(reader.samples_pruned_until() > noon + 24h);
    CHECK(summaries_of(file, 1min).front().second.span >= 1h);
    CHECK(summaries_of(file, 1min).back().second.span == 1min);
    CHECK(samples_summed(file, 1min) == days * 1440);
    int checkpoints = 0;
    reader.wear_over_time({}, 24h, [&](const RecordStamp&, const Wear&) { ++checkpoints; });
    CHECK(checkpoints == days);

    SUBCASE("and a lower cap shrinks them") {
        HistoryWriter writer{file, session_at(noon, 1'000'000)};
        for (int batch = 0; batch < 500 && bytes_in(folder) > 1'000'000; ++batch) {
            writer.write({});
        }
        CHECK(bytes_in(folder) <= 1'000'000);
        CHECK(samples_summed(file, 1h) == days * 1440);
    }
}

TEST_CASE("after two hours one sample in 10 s is listed, and the summaries still count all") {
    const TemporaryFolder folder;
    const fs::path file = folder / "h.db";
    std::vector<Record> records;
    for (Nanos elapsed = 2h - 3s; elapsed < 2h + 25s; elapsed += 1s) {
        records.push_back(sample_at(elapsed, 40));
    }
    HistoryWriter{file, session_at()}.write(records);
    std::vector<std::int64_t> listed;
    HistoryReader{file}.samples({}, [&](const RecordStamp& at, const Sample&) {
        listed.push_back((at.elapsed - 2h) / 1s);
    });
    CHECK(listed == std::vector<std::int64_t>{-3, -2, -1, 0, 10, 20, 24});
    CHECK(samples_summed(file, 1min) == 28);
}

TEST_CASE("a daemon that keeps restarting does not push out the long sessions") {
    const TemporaryFolder folder;
    const fs::path file = folder / "h.db";
    {
        HistoryWriter writer{file, session_at(noon, 1'000'000)};
        write_days(writer, 2);
    }
    JobTotals many;
    for (int task = 0; task < 100; ++task) {
        many.tasks.push_back({std::string(100, 't') + std::to_string(task)});
    }
    for (int session = 0; session < 100; ++session) {
        HistoryWriter{file, session_at(noon, 1'000'000)}.write(
            std::vector{sample_at(1s, 40), Record{origin + 1s, many}});
    }
    CHECK(bytes_in(folder) <= 1'000'000);
    const HistoryReader reader{file};
    CHECK(reader.sessions({}).size() < 100);
    CHECK(reader.progress(1).tasks.at(0).jobs.ok > 170'000);
    CHECK(summaries_of(file, 24h, {.session = 1}).size() == 2);
    CHECK(reader.last_session().id == 101);
}

TEST_CASE("a reader that never lets go stops the writing before the log passes the cap") {
    const TemporaryFolder folder;
    HistoryWriter writer{folder / "h.db", session_at(noon, 4'000'000)};
    writer.write({});
    std::optional<Database> reader = Database::for_reading(folder / "h.db");
    reader->execute("BEGIN; SELECT * FROM runs");
    CHECK_THROWS_WITH_AS(write_days(writer, 40), doctest::Contains("reading it for too long"),
                         StorageError);
    CHECK(bytes_in(folder) <= 4'000'000);
    reader.reset();
    CHECK_NOTHROW(writer.write(std::vector{sample_at(50 * 24h, 40)}));
}

TEST_CASE("times and boots choose the same samples as a search of them all") {
    const TemporaryFolder folder;
    TestRng rng{11};
    std::vector<std::pair<WallTime, std::string>> written;
    for (int session = 0; session < 12; ++session) {
        const WallTime wall = noon + 1min * rng.between(-100, 100);
        const std::string boot = std::to_string(session / 3);
        std::vector<Record> batch;
        for (int minute = 0, end = rng.between(0, 60); minute < end; ++minute) {
            batch.push_back(sample_at(minute * 1min + 500us, 40));
            written.emplace_back(wall + minute * 1min, boot);
        }
        HistoryWriter{folder / "h.db", session_at(wall, 256'000'000, boot)}.write(batch);
    }
    const HistoryReader reader{folder / "h.db"};
    for (int trial = 0; trial < 200; ++trial) {
        Filter filter{.since = noon + 1min * rng.between(-120, 120), .last = rng.between(1, 300)};
        filter.until = *filter.since + 1min * rng.between(0, 120);
        filter.boot_id =
            trial % 2 == 0 ? std::optional{std::to_string(rng.between(0, 3))} : std::nullopt;
        std::vector<WallTime> expected;
        for (const auto& [time, boot] : written) {
            if (time >= filter.since && time <= filter.until &&
                filter.boot_id.value_or(boot) == boot) {
                expected.push_back(time);
            }
        }
        expected.erase(expected.begin(),
                       expected.end() - std::min(*filter.last, std::ssize(expected)));
        std::vector<WallTime> found;
        reader.samples(filter,
                       [&](const RecordStamp& at, const Sample&) { found.push_back(at.time); });
        REQUIRE(found == expected);
    }
}

TEST_CASE("jobs are counted between the checkpoints around a period") {
    const TemporaryFolder folder;
    for (const WallTime wall : {noon, WallTime{noon + 48h}}) {
        HistoryWriter writer{folder / "h.db", session_at(wall)};
        write_days(writer, 1);
    }
    const auto ok = [reader =
                         std::make_shared<HistoryReader>(folder / "h.db")](const Filter& filter) {
        const JobTotals progress = reader->progress_within(filter);
        return progress.tasks.empty() ? 0s : 1s * static_cast<int>(progress.tasks[0].jobs.ok);
    };
    CHECK(ok({}) == 2 * (24h - 10min));
    CHECK(ok({.since = noon + 1h, .until = noon + 3h}) == 2h);
    CHECK(ok({.since = noon + 65min, .until = noon + 66min}) == 10min);
    CHECK(ok({.since = noon + 23h, .until = noon + 49h}) == 110min);
    CHECK(ok({.since = noon + 30h, .until = noon + 40h}) == 0s);
    const JobTotals two_hours =
        HistoryReader{folder / "h.db"}.progress_within({.since = noon + 1h, .until = noon + 3h});
    CHECK(two_hours.tasks.at(0).jobs.uncompared == 3600);
    CHECK(two_hours.tasks.at(0).jobs.unpublished == 2400);
}

TEST_CASE("a day's wear is checkpointed by its first record, however late in the day that comes") {
    const TemporaryFolder folder;
    HistoryWriter{folder / "h.db", session_at()}.write(
        std::vector{wear_at(2h), wear_at(5h), wear_at(31h), wear_at(32h)});
    std::vector<Nanos> checkpoints;
    HistoryReader{folder / "h.db"}.wear_over_time(
        {}, 24h, [&](const RecordStamp& at, const Wear&) { checkpoints.push_back(at.elapsed); });
    CHECK(checkpoints == std::vector<Nanos>{2h, 31h});
}

TEST_CASE("a history of version 1 reads the same before and after its upgrade") {
    const TemporaryFolder folder;
    const fs::path file = folder / "h.db";
    Database::for_writing(file).execute(upgrade_script(0) + R"sql(
        PRAGMA application_id = 0x48414f46; PRAGMA user_version = 1;
        INSERT INTO runs VALUES (1, 'simulated', 'b', 'jetson-tx2', 'haof', '/c', 1, 5000, 0);
        INSERT INTO samples VALUES (1, 1e9, 6000, 1, 40000, 500000, 250000, NULL),
                                   (1, 2e9, 7000, 1, 50000, NULL, 750000, NULL),
                                   (1, 61e9, 66000, 1, NULL, 500000, 0, NULL);
        INSERT INTO epochs VALUES (1, 2e9, 7000, 1, 50, 0.5, 1e-9, 9e999, 7, 7);
        INSERT INTO jobs VALUES (1, 'a', 0, 5, 4, 1, 0, 0, 0, 5, 1, 2, 1, 0.5);
        INSERT INTO wear VALUES (1, 0, 0.25, 0, 0, 0, 0, 61, '[300]', ''))sql");
    const std::string before = contents_of(file);
    const auto check = [&] {
        const auto minutes = summaries_of(file, 1min, {.session = 1});
        REQUIRE(minutes.size() == 2);
        CHECK(minutes[0].first.time == WallTime{5s});
        CHECK(minutes[0].second.cores.at(0).millicelsius.mean() == 45'000);
        CHECK(minutes[0].second.cores.at(0).least_mttf == 7s);
        CHECK(summaries_of(file, 24h, {.session = 1}).at(0).second.cores.at(0).khz.terms == 2);
        CHECK(HistoryReader{file}.wear().at(0).total() == 0.25);
        CHECK(HistoryReader{file}.progress_within({.since = WallTime{6s}}).tasks.at(0).jobs ==
              JobCounts{.released = 5, .ok = 4, .recovered = 1});
        Statement totals = HistoryReader{file}.query("SELECT ok + uncompared FROM task_totals");
        CHECK((totals.next() && totals.integer() == 4));
        Statement hottest = HistoryReader{file}.query("SELECT max(celsius) FROM sample_log");
        CHECK((hottest.next() && hottest.real() == 50));
    };
    check();
    CHECK(contents_of(file) == before);
    HistoryWriter{file, session_at()}.write({});
    CHECK(Database::for_reading(file).integer("PRAGMA user_version") == newest_schema);
    check();
}

TEST_CASE("a corrupt history is moved aside whole, and its wear goes on") {
    const TemporaryFolder folder;
    const fs::path file = folder / "h.db";
    {
        HistoryWriter writer{file, session_at()};
        write_days(writer, 1);
    }
    const std::vector<CoreWear> wear = HistoryReader{file}.wear();
    folder.write("h.db.damaged-1", "an earlier one");
    SUBCASE("in its header") {
        overwrite(file, 0, 100);
    }
    SUBCASE("in old pages that nothing reads") {
        overwrite(file, static_cast<std::streamoff>(fs::file_size(file) / 3), 8192);
    }
    SUBCASE("cut short") {
        fs::resize_file(file, fs::file_size(file) / 2);
    }
    const std::string corrupt = contents_of(file);
    HistoryWriter writer{file, session_at()};
    CHECK(writer.stored_wear() == wear);
    std::optional<Event> event;
    REQUIRE(eventually([&] { return (event = writer.write({})).has_value(); }));
    CHECK(contains(event->message, "h.db.damaged-2"));
    CHECK(contents_of(folder / "h.db.damaged-2") == corrupt);
    CHECK(contents_of(folder / "h.db.damaged-1") == "an earlier one");
    CHECK(HistoryReader{file}.wear() == wear);
}

TEST_CASE("a history that is deleted under the writer is made again") {
    const TemporaryFolder folder;
    HistoryWriter writer{folder / "h.db", session_at()};
    writer.write(std::vector{wear_at(1h)});
    fs::remove(folder / "h.db");
    writer.write({});
    CHECK(HistoryReader{folder / "h.db"}.wear().at(0).observed == 1h);
}

TEST_CASE("the later of the history's wear and its backup's counts, and never a corrupt backup") {
    const TemporaryFolder folder;
    const fs::path file = folder / "h.db";
    HistoryWriter{file, session_at()}.write(std::vector{wear_at(1h)});
    const std::string older = contents_of(file);
    HistoryWriter{file, session_at()}.write(std::vector{wear_at(1h, 1h)});
    folder.write("h.db", older);
    CHECK(HistoryWriter{file, session_at()}.stored_wear().at(0).observed == 2h);

    const std::string backup = contents_of(folder / "h.wear");
    for (std::size_t place = 0; place < backup.size(); ++place) {
        std::string flipped = backup;
        flipped[place] ^= 1;
        REQUIRE_FALSE(parse_wear_backup(flipped));
        REQUIRE_FALSE(parse_wear_backup(backup.substr(0, place)));
    }
    fs::remove(file);
    SessionInfo real = session_at();
    real.source = Source::board;
    CHECK_THROWS_AS(HistoryWriter(file, real), InputError);
}

TEST_CASE("a user's query can only read") {
    const TemporaryFolder folder;
    HistoryWriter{folder / "h.db", session_at()}.write({});
    const std::string other = (folder / "other.db").string();
    for (const std::string& sql : std::vector<std::string>{
             "DELETE FROM wear", "ATTACH '" + other + "' AS o", "VACUUM INTO '" + other + "'",
             "PRAGMA user_version = 9", "CREATE TEMP TABLE t (a)", "SELECT 1; SELECT 2", "-- none",
             "BEGIN", "SELECT nothing"}) {
        INFO(sql);
        CHECK_THROWS_AS(std::ignore = HistoryReader{folder / "h.db"}.query(sql), InputError);
    }
    CHECK_FALSE(exists(folder / "other.db"));
    CHECK(HistoryReader{folder / "h.db"}
              .query("SELECT * FROM core_wear, daily; -- all")
              .column_names()
              .size() > 10);
}

TEST_CASE(
    "the latest records make a serialized history that gives metrics, whatever a task is called") {
    const std::string name = "a\"b\\c\n\x1b";
    const std::vector records{sample_at(1s, 41.5), wear_at(1s),
                              Record{origin, JobTotals{{{name, {3, 2, 0, 1}}}}},
                              Record{origin, Epoch{{{{.cpu = 1}}}}}};
    const std::string text = prometheus_text(read_snapshot(HistoryReader::from_serialized(
                                                 serialize_history({7, session_at()}, records))),
                                             {true});
    CHECK(contains(text, "\nhaof_core_temperature_celsius{cpu=\"1\"} 41.5\n"));
    CHECK(contains(text, "\nhaof_mttf_seconds +Inf\n"));
    CHECK(contains(text, R"(haof_jobs_total{task="a\"b\\\\c\\x0a\\x1b",outcome="failed"} 1)"));
    CHECK_FALSE(contains(text, "haof_cpu_power_watts"));
}

}  // namespace haof::test
