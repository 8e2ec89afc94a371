#include "status/prometheus.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/format.hpp"
#include "status/conditions.hpp"

namespace haof::inline status {
namespace {

/// Formats name="value". Where control characters have to be spelt out, backslashes are doubled
/// first, so that two different values stay different.
std::string label(std::string_view name, std::string_view value) {
    std::string doubled;
    for (const char letter : value) {
        doubled.append(letter == '\\' && printable(value) != value ? 2 : 1, letter);
    }
    std::string escaped;
    for (const char letter : printable(doubled)) {
        escaped +=
            letter == '\\' || letter == '"' ? std::string{'\\', letter} : std::string{letter};
    }
    return fmt::format("{}=\"{}\"", name, escaped);
}

/// Builds text in Prometheus's exposition format.
class Exposition {
public:
    /// Starts a metric family, to which the following values belong. A family that gets no value is
    /// left out.
    Exposition& family(std::string_view name, std::string_view help) {
        name_ = name;
        heading_ = fmt::format("# HELP haof_{0} {1}\n# TYPE haof_{0} {2}\n", name, help,
                               name.ends_with("_total") ? "counter" : "gauge");
        return *this;
    }

    void add(std::optional<double> value, const std::vector<std::string>& labels = {}) {
        if (value) {
            text_ +=
                fmt::format("{}haof_{}{} {}\n", std::exchange(heading_, {}), name_,
                            labels.empty() ? "" : fmt::format("{{{}}}", fmt::join(labels, ",")),
                            std::isinf(*value) ? "+Inf" : fmt::to_string(*value));
        }
    }

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    std::string text_;
    std::string heading_;
    std::string_view name_;
};

std::string cpu_label(Cpu cpu) {
    return label("cpu", std::to_string(cpu));
}

void add_daemon(Exposition& out, const Snapshot& snapshot, DaemonHealth daemon) {
    const SessionInfo& session = snapshot.session.info;
    out.family("up", "Whether haofd runs and answers.").add(daemon.running ? 1 : 0);
    out.family("info", "What haofd runs on and under.")
        .add(1, {label("source", name_of(session.source)), label("profile", session.profile),
                 label("policy", snapshot.policy())});
    out.family("start_time_seconds", "When haofd started, in Unix time.")
        .add(unix_seconds(start_of(session)));
    out.family("last_record_time_seconds", "When the board was last sampled, in Unix time.")
        .add(unix_seconds(snapshot.newest.time));
    out.family("history_failing", "Whether the history cannot be written.")
        .add(daemon.history_failing ? 1 : 0);
    const bool unclean = std::ranges::any_of(
        snapshot.latest_events,
        [](const StampedEvent& latest) { return latest.event.kind == "unclean_stop"; });
    out.family("unclean_stop", "Whether haofd last started after a crash, a kill or a power cut.")
        .add(unclean ? 1 : 0);
    out.family("plan_waiting", "Whether a new plan is waiting for jobs in flight.")
        .add(std::ranges::count(conditions_of(snapshot), "plan_waiting", &Event::kind));
    if (const std::optional<Seconds> mttf = snapshot.mttf()) {
        out.family("mttf_seconds", "The board's modelled mean time to failure.").add(mttf->count());
    }
    out.family("cpu_power_watts", "The power of all CPUs.").add(snapshot.sample.cpu_watts);
}

void add_samples(Exposition& out, const Sample& sample) {
    out.family("core_temperature_celsius", "The core's temperature.");
    for (const CoreSample& core : sample.cores) {
        if (core.temperature) {
            out.add(std::round(core.temperature->celsius() * 1e3) / 1e3, {cpu_label(core.cpu)});
        }
    }
    out.family("core_frequency_hertz", "The core's mean frequency since the sample before.");
    for (const CoreSample& core : sample.cores) {
        if (core.frequency) {
            out.add(1e3 * static_cast<double>(core.frequency->value), {cpu_label(core.cpu)});
        }
    }
    out.family("core_load_ratio", "The core's busy share since the sample before.");
    for (const CoreSample& core : sample.cores) {
        out.add(core.load, {cpu_label(core.cpu)});
    }
}

void add_cores(Exposition& out, const Snapshot& snapshot) {
    const std::vector<CoreSnapshot> cores = cores_of(snapshot);
    out.family("core_in_service", "Whether the plan may use the core.");
    for (const CoreSnapshot& core : cores) {
        out.add(core.state == "in service" ? 1 : 0, {cpu_label(core.cpu)});
    }
    out.family("core_quarantined", "Whether the core was taken out as faulty, or by the operator.");
    for (const CoreSnapshot& core : cores) {
        out.add(core.state == "quarantined" ? 1 : 0, {cpu_label(core.cpu)});
    }
    out.family("core_mttf_seconds",
               "The core's modelled mean time to a soft error or to wear-out.");
    for (const CoreEstimate& core : snapshot.estimate.value_or(MttfEstimate{}).cores) {
        out.add(core.mttf_transient.count(), {cpu_label(core.cpu), label("cause", "transient")});
        out.add(core.mttf_permanent.count(), {cpu_label(core.cpu), label("cause", "permanent")});
    }
    out.family("core_damage_ratio", "The core's modelled damage, in mean lives.");
    for (const CoreWear& core : snapshot.wear) {
        for (const auto& [mechanism, damage] :
             {std::pair{"initial", core.initial_damage}, std::pair{"em", core.damage.em},
              std::pair{"tddb", core.damage.tddb}, std::pair{"sm", core.damage.sm},
              std::pair{"cycling", core.cycling()}}) {
            out.add(damage, {cpu_label(core.cpu), label("mechanism", mechanism)});
        }
    }
}

void add_tasks(Exposition& out, const Snapshot& snapshot) {
    const std::vector<TaskTotals>& tasks = snapshot.progress.tasks;
    out.family("jobs_released_total", "Jobs released since haofd started.");
    for (const TaskTotals& task : tasks) {
        out.add(task.jobs.released, {label("task", task.name)});
    }
    out.family("jobs_total", "Jobs that have ended since haofd started.");
    for (const auto& [name, jobs, times] : tasks) {
        const std::array counts{jobs.ok, jobs.recovered, jobs.failed, jobs.missed};
        for (std::size_t i = 0; i < counts.size(); ++i) {
            out.add(counts.at(i), {label("task", name), label("outcome", outcome_names.at(i))});
        }
    }
    out.family("task_cpu_seconds_total", "The CPU time of the task's sound runs.");
    for (const TaskTotals& task : tasks) {
        out.add(Seconds{task.times.measured}.count(), {label("task", task.name)});
    }
    out.family(
        "task_worst_run_ratio",
        "The largest share of its budget for which a run held its core; at least 1 after a kill.");
    for (const TaskTotals& task : tasks) {
        out.add(task.times.worst_share, {label("task", task.name)});
    }
    out.family("task_copies", "How many copies of the task the plan runs; 0 while it is shed.");
    for (const PlannedTask& task : snapshot.plan.value_or(PlanRecord{}).tasks) {
        out.add(task.copies.size(), {label("task", task.name)});
    }
}

void add_results(Exposition& out, const Snapshot& snapshot) {
    const std::vector<TaskTotals>& tasks = snapshot.progress.tasks;
    out.family("jobs_uncompared_total",
               "Jobs of a comparing mode whose result was accepted from one run alone.");
    for (const TaskTotals& task : tasks) {
        out.add(task.jobs.uncompared, {label("task", task.name)});
    }
    out.family("jobs_unpublished_total", "Jobs whose accepted result did not reach the output.");
    for (const TaskTotals& task : tasks) {
        out.add(task.jobs.unpublished, {label("task", task.name)});
    }
    const std::vector<Event> conditions = conditions_of(snapshot);
    const auto add_condition = [&](std::string_view kind) {
        for (const TaskTotals& task : tasks) {
            const bool holds = std::ranges::any_of(conditions, [&](const Event& began) {
                return began.kind == kind && began.task == task.name;
            });
            out.add(holds ? 1 : 0, {label("task", task.name)});
        }
    };
    out.family("task_comparison_failing", "Whether the task's results keep going uncompared.");
    add_condition("uncompared");
    out.family("task_output_failing", "Whether the task's latest results went unpublished.");
    add_condition("unpublished");
}

}  // namespace

std::string prometheus_text(const Snapshot& snapshot, DaemonHealth daemon) {
    Exposition out;
    add_daemon(out, snapshot, daemon);
    add_samples(out, snapshot.sample);
    add_cores(out, snapshot);
    add_tasks(out, snapshot);
    add_results(out, snapshot);
    return out.text();
}

}  // namespace haof::status
