#include "plan/perfetto.hpp"

#include <fmt/core.h>

#include <cstring>

#include "base/errors.hpp"
#include "common/listings.hpp"

namespace haof::ctl {
namespace {

double microseconds(Nanos time) {
    return std::chrono::duration<double, std::micro>{time}.count();
}

/// Returns the thread id of a core's track. It is offset because 0 would stand for the idle
/// process.
int track_of(Cpu cpu) {
    return cpu + 1000;
}

}  // namespace

PerfettoTrace::PerfettoTrace(std::filesystem::path path, const System& system)
    : path_(std::move(path)), system_(system), file_(path_), open_(system.cores.size()) {
    if (!file_) {
        throw InputError{fmt::format("{}: cannot write: {}", path_.string(), std::strerror(errno))};
    }
    file_ << R"({"displayTimeUnit":"ms","traceEvents":[)";
    write({{"ph", "M"},
           {"name", "process_name"},
           {"args", Json::Object{{"name", system.profile.name}}}});
    for (const Core& core : system.cores) {
        write({{"ph", "M"},
               {"name", "thread_name"},
               {"tid", track_of(core.cpu)},
               {"args", Json::Object{{"name", fmt::format("cpu {}", core.cpu)}}}});
    }
}

void PerfettoTrace::add(const ExecutionSlice& slice) {
    std::optional<ExecutionSlice>& open = open_[slice.core];
    if (open && open->run == slice.run && open->step == slice.step && open->to == slice.from) {
        open->to = slice.to;
    } else if (const std::optional<ExecutionSlice> ended = std::exchange(open, slice)) {
        write_run(*ended);
    }
}

void PerfettoTrace::add(const Record& record) {
    const double time = microseconds(record.at.time_since_epoch());
    if (const auto* event = std::get_if<Event>(&record.what)) {
        write({{"ph", "i"},
               {"s", "p"},
               {"ts", time},
               {"name", event->kind},
               {"args", Json::Object{{"message", event->message}}}});
    } else if (const auto* sample = std::get_if<Sample>(&record.what)) {
        for (const CoreSample& core : sample->cores) {
            write({{"ph", "C"},
                   {"ts", time},
                   {"name", fmt::format("cpu {}", core.cpu)},
                   {"args", Json::Object{{"celsius", celsius_of(core.temperature)},
                                         {"mhz", core.frequency.value_or(Kilohertz{}).mhz()}}}});
        }
    }
}

void PerfettoTrace::finish() {
    for (const std::optional<ExecutionSlice>& open : open_) {
        if (open) {
            write_run(*open);
        }
    }
    file_ << "\n]}\n";
    file_.close();
    if (!file_) {
        throw std::runtime_error{
            fmt::format("{}: cannot write: {}", path_.string(), std::strerror(errno))};
    }
}

void PerfettoTrace::write_run(const ExecutionSlice& slice) {
    const Kilohertz frequency = cluster_of(system_, slice.core).steps[slice.step].frequency;
    write(
        {{"ph", "X"},
         {"name", system_.tasks[position_of(slice.run.task)].name},
         {"tid", track_of(system_.cores[slice.core].cpu)},
         {"ts", microseconds(slice.from.time_since_epoch())},
         {"dur", microseconds(slice.to - slice.from)},
         {"args",
          Json::Object{{"job", slice.run.job}, {"run", slice.run.run}, {"mhz", frequency.mhz()}}}});
}

void PerfettoTrace::write(Json::Object event) {
    event.emplace_back("pid", 1);
    file_ << (std::exchange(first_, false) ? "\n" : ",\n") << to_text(std::move(event));
}

}  // namespace haof::ctl
