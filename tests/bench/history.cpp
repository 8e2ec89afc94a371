// Measures what years of history cost to read, and what a day of it costs to write.

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <fstream>
#include <thread>

#include "bench/benchmarks.hpp"
#include "board/linux/detect.hpp"
#include "files/load.hpp"
#include "files/text_file.hpp"
#include "history/async_writer.hpp"
#include "history/writer.hpp"
#include "posix/clock.hpp"
#include "posix/descriptor.hpp"
#include "simulation/simulation.hpp"
#include "worker/spawn.hpp"

namespace haof::bench {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr const char* five_cores = "history/five-cores.toml";
constexpr Nanos day = 24h;
constexpr Nanos session_length = 73 * day;

/// Generates the records of a board that goes on as it did in its first simulated minute, except
/// for daily and yearly swings of temperature. It plans again every half hour, with five decisions
/// each time.
class RecordGenerator {
public:
    RecordGenerator() {
        LatestRecords latest;
        simulate(load_config(five_cores, detect_profile_or_tx2), {.duration = 1min},
                 {[&](const std::vector<Record>& records) { latest.add(records); }});
        for (const Record& record : latest.records()) {
            const auto* event = std::get_if<Event>(&record.what);
            if (event == nullptr || (event->change && decisions_++ < 5)) {
                pattern_.push_back(record);
            }
        }
    }

    /// `age` is that of the board at `elapsed`.
    void add(std::vector<Record>& batch, Nanos elapsed, Nanos age, bool with_totals) const {
        for (const Record& like : pattern_) {
            const bool routine = std::holds_alternative<Sample>(like.what) ||
                                 std::holds_alternative<Epoch>(like.what);
            const bool total = std::holds_alternative<Wear>(like.what) ||
                               std::holds_alternative<JobTotals>(like.what);
            if (routine || (total ? with_totals : elapsed % 30min == Nanos{})) {
                Record& record = batch.emplace_back(Record{Instant{elapsed}, like.what});
                std::visit([&](auto& what) { advance_to(what, elapsed, age); }, record.what);
            }
        }
    }

private:
    static void advance_to(auto& /*record*/, Nanos /*elapsed*/, Nanos /*age*/) {}

    static void advance_to(Sample& sample, Nanos /*elapsed*/, Nanos age) {
        for (CoreSample& core : sample.cores) {
            core.temperature->value += 8 * std::sin(6.2832 * (Seconds{age} / day)) +
                                       10 * std::sin(6.2832 * (Seconds{age} / year));
        }
    }

    static void advance_to(Wear& wear, Nanos /*elapsed*/, Nanos age) {
        for (CoreWear& core : wear.cores) {
            const double times = Seconds{age} / core.observed;
            core.damage = {core.damage.em * times, core.damage.tddb * times,
                           core.damage.sm * times};
            core.observed = age;
        }
    }

    static void advance_to(JobTotals& progress, Nanos elapsed, Nanos /*age*/) {
        for (TaskTotals& task : progress.tasks) {
            task.jobs.ok = task.jobs.released *= elapsed / 1min;
        }
    }

    std::vector<Record> pattern_;
    int decisions_ = 0;
};

SessionInfo session_from(Nanos ago) {
    return {Source::simulated,
            std::to_string(ago / day),
            "jetson-tx2",
            "haof+",
            five_cores,
            day,
            std::chrono::system_clock::now() - ago};
}

/// Samples that would be pruned anyway are left out: they come every 10 s in the last 45 days, once
/// a minute in the last two sessions, and twice an hour before.
void write_history(const RecordGenerator& generator, const fs::path& file, Nanos length) {
    for (Nanos start{}; start < length; start += session_length) {
        HistoryWriter writer{file, session_from(length - start)};
        std::vector<Record> batch;
        for (Nanos elapsed{}; elapsed < session_length;) {
            generator.add(batch, elapsed, start + elapsed, elapsed % 10min == Nanos{});
            const Nanos left = length - start - elapsed;
            elapsed += left <= 45 * day ? 10s : left <= 2 * session_length ? 1min : 30min;
            if (batch.size() > 20'000 || elapsed >= session_length) {
                writer.write(std::exchange(batch, {}));
            }
        }
    }
}

struct Cost {
    double seconds = 0;
    double megabytes = 0;
};

/// Runs haofctl five times, and returns the cost of the median run.
Cost cost_of(std::vector<std::string> words, const fs::path& file) {
    words.insert(words.begin(), {HAOFCTL, "--state-dir", file});
    posix_spawn_file_actions_t quiet;
    ::posix_spawn_file_actions_init(&quiet);
    ::posix_spawn_file_actions_addopen(&quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    std::array<Cost, 5> costs;
    for (Cost& cost : costs) {
        const Instant began = monotonic_now();
        pid_t child = 0;
        int status = -1;
        rusage usage{};
        if (::posix_spawn(&child, HAOFCTL, &quiet, nullptr, pointers_to(words).data(), environ) !=
                0 ||
            ::wait4(child, &status, 0, &usage) != child || status != 0) {
            throw std::runtime_error{fmt::format("{} failed", fmt::join(words, " "))};
        }
        cost = {Seconds{monotonic_now() - began}.count(),
                static_cast<double>(usage.ru_maxrss) / 1e3};
    }
    ::posix_spawn_file_actions_destroy(&quiet);
    std::ranges::sort(costs, {}, &Cost::seconds);
    return costs.at(costs.size() / 2);
}

double megabytes_written() {
    std::ifstream counters{"/proc/self/io"};
    std::string name;
    double bytes = 0;
    while (counters >> name >> bytes && name != "write_bytes:") {
    }
    return bytes / 1e6;
}

/// Writes a day in the daemon's batches onto a full history, so that pruning counts too.
double megabytes_for_a_day(const RecordGenerator& generator, const fs::path& file, Nanos age) {
    HistoryWriter writer{file, session_from({})};
    writer.write({});
    // The check at the start reads for a few seconds, which would be hours of this day.
    while (Database::for_writing(file).integer("PRAGMA wal_checkpoint(TRUNCATE)") != 0) {
        std::this_thread::sleep_for(100ms);
    }
    // Between real batches the kernel has time to write the log's index back too.
    const Descriptor index{::open((file.string() + "-shm").c_str(), O_RDONLY | O_CLOEXEC)};
    const double before = megabytes_written();
    std::vector<Record> batch;
    for (Nanos elapsed{}; elapsed < day; elapsed += 1s) {
        const bool commits =
            elapsed % AsyncWriterTiming{}.routine == Nanos{} || elapsed % 30min == 1s;
        generator.add(batch, elapsed, age + elapsed, commits);
        if (commits) {
            writer.write(std::exchange(batch, {}));
            ::fdatasync(index.get());
        }
    }
    return megabytes_written() - before;
}

/// Writes the history in a process of its own, since a child's peak memory starts at its parent's.
void write_in_child(const RecordGenerator& generator, const fs::path& file, Nanos length) {
    const pid_t child = ::fork();
    if (child == 0) {
        write_history(generator, file, length);
        ::_exit(0);
    }
    ::waitpid(child, nullptr, 0);
}

}  // namespace

void history(Targets& targets) {
    const fs::path folder = "history";
    fs::remove_all(folder);
    fs::create_directory(folder);
    std::string table2 = read_text_file(HAOF_SOURCE_DIR "/examples/table2.toml");
    std::ofstream{five_cores} << table2.insert(table2.find("cores = "), "# ");
    const RecordGenerator generator;
    const std::array files{folder / "year.db", folder / "decade.db"};
    write_in_child(generator, files[0], 365 * day);
    write_in_child(generator, files[1], 3650 * day);
    fmt::print("A year takes {:.0f} MB, and ten {:.0f} MB\n",
               static_cast<double>(fs::file_size(files[0])) / 1e6,
               static_cast<double>(fs::file_size(files[1])) / 1e6);

    const std::vector<std::vector<std::string>> queries{
        {"status"},
        {"tasks"},
        {"tasks", "--since", "30d"},
        {"jobs", "--failed"},
        {"history"},
        {"history", "--since", "10min"},
        {"history", "--every", "1d"},
        {"events"},
        {"events", "--kind", "missed"},
        {"wear"},
        {"metrics"},
        {"top"},
        {"explain"},
        {"report", "--output", folder / "report.html"}};
    for (const std::vector<std::string>& query : queries) {
        const Cost one = cost_of(query, files[0]);
        const Cost ten = cost_of(query, files[1]);
        const std::string name = fmt::format("{}", fmt::join(query, " "));
        targets.at_most(name + ", a year, s", one.seconds, query.front() == "report" ? 2 : 0.1);
        targets.at_most("  ten years over one", ten.seconds / one.seconds, 2);
        targets.at_most("  MB of memory", std::max(one.megabytes, ten.megabytes), 50);
    }
    targets.at_most("MB written in a day", megabytes_for_a_day(generator, files[0], 365 * day),
                    100);
}

}  // namespace haof::bench
