#include "logbook.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include "posix/clock.hpp"
#include "posix/small_file.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

RunInfo describe_run(const Options& options, const Config& config) {
    return {.source = options.emulate ? Source::emulated : Source::board,
            .boot_id = read_small_file("/proc/sys/kernel/random/boot_id").value_or(""),
            .profile = config.system.profile.name,
            .policy = options.observe ? "observe" : config.policy.name,
            .config = std::filesystem::absolute(options.config.value_or(default_config)),
            .repair_time = config.repair_time,
            .wall_start = std::chrono::system_clock::now(),
            .start = monotonic_now()};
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

}  // namespace

void print_event(const Event& event) {
    write_all(STDERR_FILENO,
              fmt::format("{}{}\n", prefix_for(event.severity), printable(event.message)));
}

Logbook::Logbook(const Options& options, const Config& config) {
    try {
        writer_.emplace(options.state_dir / history_file_name, describe_run(options, config));
        past_ = {writer_->stored_wear(), writer_->rebooted()};
    } catch (const StorageError& error) {
        print_event({Severity::error, "history",
                     fmt::format("{}; going on without a history, and without the wear in it",
                                 error.what())});
    }
}

void Logbook::write(std::vector<Record> records) {
    for (const Record& record : records) {
        if (const Event* event = std::get_if<Event>(&record.what)) {
            print_event(*event);
        }
    }
    if (writer_) {
        recorder_.emplace(std::move(*writer_), print_event);
        writer_.reset();
    }
    if (recorder_) {
        recorder_->add(std::move(records));
    }
}

void Logbook::flush() {
    if (recorder_) {
        recorder_->flush();
    }
}

}  // namespace haof
