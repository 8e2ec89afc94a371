// Tests how AsyncWriter batches records, and how it copes with a full or stalled disk.
#include "history/async_writer.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <mutex>

#include "history/backlog.hpp"
#include "support/program.hpp"

using namespace haof;
using namespace haof::test;
using namespace std::chrono_literals;

namespace {

constexpr AsyncWriterTiming long_batches{.routine = 1h, .urgent = 1ms, .retry = 1ms};

Record sample(int second) {
    return {Instant{second * 1s}, Sample{{{1}}}};
}

Record wear(Cpu cpu, double em) {
    return {{}, Wear{{{.cpu = cpu, .damage = {.em = em}}}}};
}

/// Stands in for the file, and keeps what the writer reports about it.
struct FakeDisk {
    std::atomic<bool> full = false;
    std::atomic<bool> stalled = false;
    std::atomic<int> attempts = 0;
    std::mutex mutex;
    std::vector<Record> written;
    std::vector<Record> own_events;
    std::vector<Event> reports;

    void store(std::span<const Record> records) {
        ++attempts;
        eventually([&] { return !stalled; });
        if (full) {
            throw StorageError{"disk is full"};
        }
        const std::lock_guard lock{mutex};
        for (const Record& record : records) {
            const auto* event = std::get_if<Event>(&record.what);
            (event != nullptr && event->kind.starts_with("history_") ? own_events : written)
                .push_back(record);
        }
    }

    std::size_t size() {
        const std::lock_guard lock{mutex};
        return written.size();
    }
};

AsyncWriter writer_on(const std::shared_ptr<FakeDisk>& disk,
                      AsyncWriterTiming timing = long_batches) {
    return {[disk](std::span<const Record> records) { disk->store(records); },
            [disk](const Event& event) {
                const std::lock_guard lock{disk->mutex};
                disk->reports.push_back(event);
            },
            timing};
}

}  // namespace

TEST_CASE("samples wait for a batch, and an event takes them along") {
    const auto disk = std::make_shared<FakeDisk>();
    AsyncWriter writer = writer_on(disk);
    REQUIRE(writer.flush(30s));
    const int before = disk->attempts;
    for (int i = 0; i < 100; ++i) {
        writer.add({sample(i)});
    }
    writer.add({{{}, Event{}}});
    CHECK(eventually([&] { return disk->size() == 101; }));
    CHECK(disk->attempts == before + 1);
    CHECK(disk->reports.empty());
}

TEST_CASE("a half-full queue is written before its time") {
    const auto disk = std::make_shared<FakeDisk>();
    AsyncWriter writer = writer_on(disk);
    REQUIRE(writer.flush(30s));
    writer.add({Backlog::capacity / 2, sample(0)});
    CHECK(eventually([&] { return disk->size() == Backlog::capacity / 2; }));
}

TEST_CASE("a full disk is reported once, and writing resumes by itself with nothing lost") {
    const auto disk = std::make_shared<FakeDisk>();
    disk->full = true;
    AsyncWriter writer = writer_on(disk);
    writer.add({sample(1), sample(2)});
    CHECK_FALSE(writer.flush(30s));
    REQUIRE(eventually([&] { return disk->attempts > 5; }));
    disk->full = false;
    CHECK(eventually([&] { return disk->size() == 2; }));
    REQUIRE(writer.flush(30s));
    REQUIRE(disk->reports.size() == 2);
    CHECK(contains(disk->reports[0].message, "disk is full"));
    CHECK(contains(disk->reports[1].message, " 0 records were lost"));
    CHECK(disk->own_events.size() == 2);
}

TEST_CASE("a stalled disk loses the oldest samples, but no event and no core's latest wear") {
    const auto disk = std::make_shared<FakeDisk>();
    disk->stalled = true;
    AsyncWriter writer = writer_on(disk);
    REQUIRE(eventually([&] { return disk->attempts == 1; }));
    writer.add({wear(3, 0.5), {{}, Event{}}});
    for (int i = 0; i < int{Backlog::capacity} + 10; ++i) {
        writer.add({sample(i), wear(1, i)});
    }
    CHECK_FALSE(writer.flush(10ms));
    CHECK(disk->reports.size() == 1);

    disk->stalled = false;
    REQUIRE(writer.flush(30s));
    REQUIRE(disk->written.size() == Backlog::capacity + 2);
    CHECK(disk->written.front().at == Instant{10s});
    const std::vector<CoreWear>& cores = std::get<Wear>(disk->written.back().what).cores;
    CHECK(cores.at(0).damage.em == Backlog::capacity + 9);
    CHECK(cores.at(1).damage.em == 0.5);
    CHECK(contains(disk->reports.at(1).message, " 10 records were lost"));
}

TEST_CASE("wear that comes back from a failed write does not replace newer wear") {
    Backlog backlog;
    backlog.add(wear(1, 0.2));
    backlog.put_back({wear(1, 0.1)});
    CHECK(std::get<Wear>(backlog.take().at(0).what).cores ==
          std::vector<CoreWear>{{.cpu = 1, .damage = {.em = 0.2}}});
}

TEST_CASE("closing writes what is left, but does not wait for a dead disk") {
    const TemporaryFolder folder;
    AsyncWriter{HistoryWriter{folder / "h.db", {}}, nullptr, long_batches}.add({wear(1, 0.5)});
    CHECK(HistoryReader{folder / "h.db"}.wear().at(0).damage.em == 0.5);

    const auto disk = std::make_shared<FakeDisk>();
    disk->stalled = true;
    writer_on(disk, {.closing = 10ms}).add({sample(0)});
    CHECK(disk->size() == 0);
    CHECK(disk->reports.size() == 1);
    disk->stalled = false;
    CHECK(eventually([&] { return disk.use_count() == 1; }));
}
