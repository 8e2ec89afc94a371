#include "record_sink.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <utility>

#include "base/format.hpp"
#include "history/retrials.hpp"
#include "posix/clock.hpp"
#include "posix/sysfs_io.hpp"

namespace haof {
namespace {

SessionInfo describe_session(const Options& options, const Config& config) {
    return {.source = options.emulate ? Source::emulated : Source::board,
            .boot_id = read_small_file("/proc/sys/kernel/random/boot_id").value_or(""),
            .profile = config.system.profile.name,
            .policy = options.observe ? "observe" : config.policy.name,
            .config = std::filesystem::absolute(options.config.value_or(default_config)),
            .repair_time = config.repair_time,
            .wall_start = std::chrono::system_clock::now(),
            .start = monotonic_now(),
            .max_history_bytes = config.history.max_bytes};
}

std::string_view prefix_for(Severity severity) {
    static const bool journal = std::getenv("NOTIFY_SOCKET") != nullptr;
    switch (severity) {
        case Severity::info:
            return journal ? "<6>" : "haofd: ";
        case Severity::warning:
            return journal ? "<4>" : "haofd: warning: ";
        case Severity::error:
            break;
    }
    return journal ? "<3>" : "haofd: error: ";
}

/// Prints one line, with its severity in the form that the journal reads.
void print_line(Severity severity, std::string_view message) {
    write_all(STDERR_FILENO, fmt::format("{}{}\n", prefix_for(severity), printable(message)));
}

}  // namespace

RecordSink::RecordSink(const Options& options, const Config& config)
    : session_{.info = describe_session(options, config)},
      marker_(options.state_dir),
      plan_lines_(4, std::chrono::hours{8}),
      writer_(std::in_place, options.state_dir / history_file_name, session_.info) {
    session_.id = writer_->session_id();
    persisted_ = {writer_->stored_wear(), writer_->rebooted()};
    persisted_.retrials = stored_retrials(options.state_dir / history_file_name);
    unclean_stop_ = marker_.unclean_stop(writer_->previous_session(), writer_->rebooted());
}

RecordSink::~RecordSink() {
    if (!stopped_) {
        return;
    }
    marker_.mark_stopped();
    // A disk that does not answer must not keep the daemon from ending.
    if (async_writer_->flush()) {
        marker_.sync();
    }
}

void RecordSink::write(std::vector<Record> records) {
    if (std::optional<Event> event = std::exchange(unclean_stop_, std::nullopt)) {
        records.insert(records.begin(), {session_.info.start, std::move(*event)});
    }
    add_result_events(records);
    for (const Record& record : records) {
        print(record);
        const auto* event = std::get_if<Event>(&record.what);
        stopped_ = stopped_ || (event != nullptr && event->kind == "stop");
    }
    remember(records);
    if (writer_) {
        start_recording();
    }
    async_writer_->add(std::move(records));
}

void RecordSink::start_recording() {
    marker_.mark_running();
    async_writer_.emplace(std::move(*writer_), [this](const Event& event) {
        print_line(event.severity, event.message);
        remember(std::array{Record{monotonic_now(), event}});
    });
    writer_.reset();
}

void RecordSink::add_result_events(std::vector<Record>& records) {
    for (std::size_t i = 0; i < records.size(); ++i) {
        if (const auto* progress = std::get_if<JobTotals>(&records[i].what)) {
            const Instant at = records[i].at;
            for (Event& event : results_.review(at, *progress)) {
                records.insert(records.begin() + static_cast<std::ptrdiff_t>(++i),
                               {at, std::move(event)});
            }
        }
    }
}

bool RecordSink::flush() {
    return async_writer_ && async_writer_->flush();
}

void RecordSink::remember(std::span<const Record> records) {
    const std::lock_guard lock{latest_mutex_};
    latest_.add(records);
}

std::vector<Record> RecordSink::latest_records() {
    const std::lock_guard lock{latest_mutex_};
    return latest_.records();
}

StoredSession RecordSink::session() const {
    StoredSession dated = session_;
    SessionInfo& info = dated.info;
    info.wall_start = std::chrono::system_clock::now() - (monotonic_now() - info.start);
    const bool clock_was_set =
        abs(info.wall_start - session_.info.wall_start) >= std::chrono::milliseconds{500};
    return clock_was_set ? dated : session_;
}

// A healthy board replans as the weather changes, with a decision for each task that moves.
void RecordSink::print(const Record& record) {
    if (const auto* event = std::get_if<Event>(&record.what)) {
        if (!event->change || event->severity != Severity::info) {
            print_line(event->severity, event->message);
        }
    } else if (const auto* plan = std::get_if<PlanRecord>(&record.what);
               plan != nullptr && plan_lines_.take(record.at)) {
        print_line(Severity::info, fmt::format("a plan with a modelled MTTF of {}: {}",
                                               readable(plan->mttf), plan->reason));
    }
}

}  // namespace haof
