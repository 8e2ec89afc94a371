#include "plan/rt_app.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "config/config.hpp"
#include "plan/loose_json.hpp"

namespace haof::ctl {
namespace {

/// The name's length is limited because each instance and each remark repeats it.
constexpr std::size_t longest_thread_name = 255;
constexpr double longest_us = 30 * 86'400e6;

/// Reports why a thread cannot become a task.
struct Inexpressible : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Returns whether the key is one of these events. rt-app recognises an event by how its key
/// begins.
bool is_any(std::string_view key, std::initializer_list<std::string_view> events) {
    return std::ranges::any_of(events, [&](std::string_view one) { return key.starts_with(one); });
}

const Json::Object& members_of(const Json& json, std::string_view what) {
    const auto* members = std::get_if<Json::Object>(&json.value);
    if (members == nullptr) {
        throw Inexpressible{fmt::format("{} is not an object", what)};
    }
    return *members;
}

Nanos microseconds(const Json& json, std::string_view key) {
    const std::optional<double> number = json.number();
    if (!number || !(*number >= 0 && *number <= longest_us)) {
        throw Inexpressible{
            fmt::format("{} is not a time in microseconds, up to 30 days", in_quotes(key))};
    }
    return Nanos{std::llround(*number * 1e3)};
}

Nanos within_limit(Nanos work) {
    if (Seconds{work}.count() > longest_us / 1e6) {
        throw Inexpressible{"a job of it runs for over 30 days"};
    }
    return work;
}

double count_in(const Json& owner, std::string_view key, double otherwise) {
    if (owner[key].is_null()) {
        return otherwise;
    }
    const std::optional<double> count = owner[key].number();
    if (!count || *count != std::trunc(*count)) {
        throw Inexpressible{fmt::format("{} is not a whole number", in_quotes(key))};
    }
    return *count;
}

/// Gathers the work of one thread, event by event.
class RtAppThread {
public:
    RtAppThread(const Json& description, bool reserved) : reserved_(reserved) {
        read(description);
        if (const Json& phases = description["phases"]; !phases.is_null()) {
            read_phases(members_of(phases, "phases"));
        } else {
            wrap_around();
        }
        // "runtime" is the older name of the reservation's "dl-runtime", and is an event too.
        if (const Json& runtime = description["runtime"]; reserved && !runtime.is_null()) {
            reservation_.try_emplace("runtime", microseconds(runtime, "runtime"));
        }
    }

    [[nodiscard]] ImportedTask task() {
        if (reservation_.contains("runtime")) {
            const Nanos runtime = reservation_["runtime"];
            const Nanos period = reservation_.try_emplace("period", runtime).first->second;
            const Nanos deadline = reservation_.try_emplace("deadline", period).first->second;
            if (periods_.empty() || longest_job_ == Nanos{}) {
                return checked({"", period, runtime, deadline});
            }
            if (*periods_.begin() == period) {
                return checked({"", period, std::max(runtime, longest_job_), deadline});
            }
            remarks.emplace(
                "its reservation has another period than its timer; the timer's is used");
        }
        if (periods_.empty()) {
            throw Inexpressible{
                sleeps_ ? "it sleeps between runs without a timer, so it has no fixed period"
                        : "it has no timer, so it is not periodic"};
        }
        if (periods_.size() > 1 || jobs_differ_) {
            remarks.emplace("its jobs differ; the longest is taken with the shortest period");
        }
        return checked({"", *periods_.begin(), longest_job_, *periods_.begin()});
    }

    std::set<std::string> remarks;
    std::set<std::string> shared_timers;

private:
    ImportedTask checked(const ImportedTask& task) {
        if (task.wcet == Nanos{} || task.period == Nanos{} || task.deadline == Nanos{}) {
            throw Inexpressible{"its run time, period or deadline is zero"};
        }
        if (task.deadline > 100 * task.period) {
            throw Inexpressible{"its deadline is over 100 periods"};
        }
        if (task.wcet > std::min(task.period, task.deadline)) {
            remarks.emplace("it runs for longer than its period or deadline, so no plan exists");
        }
        return task;
    }

    void read_phases(const Json::Object& phases) {
        for (const auto& [name, phase] : phases) {
            if (const double loops = count_in(phase, "loop", 1); loops != 0) {
                read(phase);
                end_phase(loops);
            }
        }
        wrap_around();
    }

    void read(const Json& description) {
        for (const auto& [key, value] : members_of(description, "it, or a phase of it,")) {
            if (!read_reservation(key, value)) {
                read_event(key, value);
            }
        }
    }

    bool read_reservation(const std::string& key, const Json& value) {
        const std::string part = key.starts_with("dl-") ? key.substr(3) : key;
        const bool names_one = part == "period" || part == "deadline" || key == "dl-runtime";
        if (names_one && reserved_) {
            reservation_[part] = microseconds(value, key);
        } else if (names_one) {
            remarks.insert(fmt::format("{} counts only under SCHED_DEADLINE", key));
        }
        return names_one;
    }

    void read_event(const std::string& key, const Json& value) {
        if (key.starts_with("run")) {
            work_ = within_limit(work_ + microseconds(value, key));
            if (key.starts_with("runtime")) {
                remarks.emplace(
                    "runtime is elapsed time; it is taken as work at the top frequency");
            }
        } else if (key.starts_with("timer")) {
            read_timer(value);
        } else if (key.starts_with("sleep")) {
            // A run is charged for the time that it holds the core, asleep or not.
            if (const Nanos sleep = microseconds(value, key); sleep > Nanos{}) {
                work_ = within_limit(work_ + sleep);
                sleeps_ = true;
                remarks.emplace("a sleep within a job is counted in its wcet");
            }
        } else if (is_any(key, {"lock", "unlock", "wait", "signal", "broad", "sync", "barrier",
                                "suspend", "resume", "fork", "sem_"})) {
            throw Inexpressible{
                fmt::format("it depends on other threads through {}", in_quotes(key))};
        } else if (is_any(key, {"mem", "iorun"})) {
            remarks.insert(fmt::format("{} is given in bytes, so its time is not in the wcet",
                                       in_quotes(key)));
        } else if (key == "delay" && value.number() != 0) {
            remarks.emplace("its delay is dropped: all tasks begin together");
        } else if (key == "priority") {
            remarks.emplace("its priority is dropped: the earliest deadline runs first");
        } else if (!is_any(key, {"instance", "loop", "phases", "policy", "cpus", "delay"})) {
            remarks.insert(fmt::format("{} is dropped", in_quotes(key)));
        }
    }

    void read_timer(const Json& timer) {
        periods_.insert(microseconds(timer["period"], "period"));
        const auto* name = std::get_if<std::string>(&timer["ref"].value);
        if (name != nullptr && !name->starts_with("unique")) {
            shared_timers.insert(*name);
        }
        if (!first_job_) {
            first_job_ = work_;
        } else {
            count_job(work_);
        }
        if (!phase_head_) {
            phase_head_ = work_ - phase_start_;
        }
        work_ = {};
    }

    /// Accounts for the phase's further loops.
    void end_phase(double loops) {
        if (phase_head_ && loops != 1) {
            count_job(work_ + *phase_head_);
        } else if (!phase_head_ && work_ > phase_start_) {
            const double work = Seconds{work_ - phase_start_}.count() * loops;
            if (loops < 0 || work > longest_us / 1e6) {
                throw Inexpressible{"a phase of it runs for ever without a timer"};
            }
            work_ = within_limit(phase_start_ + std::chrono::round<Nanos>(Seconds{work}));
        }
        phase_head_.reset();
        phase_start_ = work_;
    }

    /// Work after the last timer belongs to the first job of the next round.
    void wrap_around() {
        if (first_job_) {
            count_job(work_ + *first_job_);
        }
    }

    void count_job(Nanos work) {
        jobs_differ_ |= longest_job_ > Nanos{} && work != longest_job_;
        longest_job_ = std::max(longest_job_, within_limit(work));
    }

    bool reserved_;
    std::map<std::string, Nanos> reservation_;
    std::set<Nanos> periods_;
    Nanos work_{};  ///< the work since the last timer
    Nanos phase_start_{};
    std::optional<Nanos> phase_head_;  ///< the phase's work before its first timer
    std::optional<Nanos> first_job_;
    Nanos longest_job_{};
    bool jobs_differ_ = false;
    bool sleeps_ = false;
};

bool under_deadline_policy(const Json& thread, const Json& file) {
    const Json& policy =
        thread["policy"].is_null() ? file["global"]["default_policy"] : thread["policy"];
    const auto* name = std::get_if<std::string>(&policy.value);
    return name != nullptr && *name == "SCHED_DEADLINE";
}

std::optional<Cpu> home_of(const Json& description, std::set<std::string>& remarks) {
    const auto* cpus = std::get_if<Json::List>(&description["cpus"].value);
    if (cpus == nullptr) {
        return std::nullopt;
    }
    remarks.emplace("its cpus do not bind the planner; a single worker core becomes its home");
    const double cpu = cpus->size() == 1 ? cpus->front().number().value_or(-1) : -1;
    return cpu >= 0 && cpu < 4096 ? std::optional{static_cast<Cpu>(cpu)} : std::nullopt;
}

class Importer {
public:
    explicit Importer(const Json& file) : file_(file) {}

    void add(const std::string& name, const Json& description) {
        try {
            add_thread(name, description);
        } catch (const Inexpressible& reason) {
            result.omissions.push_back({name, true, reason.what()});
        }
    }

    RtAppImport result;

private:
    void add_thread(const std::string& name, const Json& description) {
        RtAppThread thread{description, under_deadline_policy(description, file_)};
        ImportedTask task = thread.task();
        task.home = home_of(description, thread.remarks);
        const double instances = count_in(description, "instance", 1);
        if (!(instances >= 1) || instances > static_cast<double>(max_tasks - result.tasks.size())) {
            throw Inexpressible{instances < 1
                                    ? "it has no instance"
                                    : fmt::format("it would make over {} tasks", max_tasks)};
        }
        if (description["loop"].number().value_or(-1) >= 0) {
            thread.remarks.emplace("its loop count is dropped: a task runs for as long as haofd");
        }
        for (const std::string& timer : thread.shared_timers) {
            if (!timers_.insert(timer).second || instances > 1) {
                thread.remarks.insert(fmt::format(
                    "threads share the timer {} and take turns; each now gets every period",
                    in_quotes(timer)));
            }
        }
        for (int instance = 0; instance < instances; ++instance) {
            task.name = unused_name(instances > 1 ? fmt::format("{}-{}", name, instance) : name);
            result.tasks.push_back(task);
        }
        for (const std::string& remark : thread.remarks) {
            result.omissions.push_back({name, false, remark});
        }
    }

    std::string unused_name(const std::string& wanted) {
        std::string name = printable(wanted);
        while (name.empty() || !names_.insert(name).second) {
            name = fmt::format("{}-{}", wanted.empty() ? "task" : printable(wanted), ++renamed_);
        }
        return name;
    }

    const Json& file_;
    std::set<std::string> names_;
    std::set<std::string> timers_;
    int renamed_ = 0;
};

}  // namespace

RtAppImport import_rt_app(std::string_view text, std::string_view file) {
    const Json description = parse_loose_json(text, file);
    const auto* threads = std::get_if<Json::Object>(&description["tasks"].value);
    if (threads == nullptr) {
        throw InputError{
            fmt::format("{}: it has no object \"tasks\", so it is not rt-app's", file)};
    }
    if (threads->size() > max_tasks) {
        throw InputError{fmt::format("{}: it is over the limit of {} threads; import a part of it",
                                     file, max_tasks)};
    }
    Importer importer{description};
    for (const auto& [name, thread] : *threads) {
        if (name.size() > longest_thread_name) {
            throw InputError{fmt::format("{}: the name {} is over {} bytes; shorten it", file,
                                         in_quotes(name), longest_thread_name)};
        }
        importer.add(name, thread);
    }
    if (description["global"]["duration"].number().value_or(-1) > 0) {
        importer.result.omissions.push_back({"", false, "the duration is haofd's --duration"});
    }
    return std::move(importer.result);
}

}  // namespace haof::ctl
