// Reproduces Figures 2 to 4 of Li, Wei, Zhou, Chen and Hu under this model, as one page and as CSV
// files.

#include <fmt/format.h>

#include "bench/radiation/benchmarks.hpp"
#include "bench/results.hpp"
#include "bench/synthetic.hpp"
#include "files/load.hpp"
#include "html/page.hpp"
#include "model/fault_rate.hpp"
#include "posix/atomic_file.hpp"
#include "support/scripted_task_model.hpp"

namespace haof::bench {
namespace {

using namespace std::chrono_literals;

constexpr int task_sets = 500;
constexpr int tasks_per_set = 6;
constexpr std::array<double, 3> chip_celsius{25, 50, 75};

/// The last is the paper's RVS, which does not look at deadlines.
constexpr std::array<const char*, 5> voltage_policies{"ce", "gvs", "rvs", "mvs", "blind rvs"};

using ByPolicy = std::array<double, voltage_policies.size()>;

/// Makes one core of 0.7 to 1.2 V and 1 to 2.25 GHz, held at one temperature.
System paper_processor(const LearnedModel& model, double celsius) {
    Cluster cluster{.name = "cpu", .cpus = {0}};
    for (int step = 0; step <= 5; ++step) {
        cluster.steps.push_back({Kilohertz::from_mhz(1000 + 250 * step), 0.7 + 0.1 * step});
    }
    System system{.profile = {.regular_frequency = cluster.steps.back().frequency},
                  .cores = {Core{}},
                  .soft_errors = {.rate_per_s = 1.02e-9 * sea_level_flux},
                  .ambient = Kelvin::from_celsius(celsius),
                  .max_utilization = 1,
                  .job_overhead = {}};
    system.profile.clusters.push_back(cluster);
    use_learned_model(system, model);
    return system;
}

void draw_paper_tasks(System& system, Rng& rng) {
    system.soft_errors.flux = between(rng, 0, 550);
    do {
        system.tasks.clear();
        for (int i = 0; i < tasks_per_set; ++i) {
            const Nanos period = static_cast<int>(250 + rng.below(1251)) * 1ms;
            const Nanos wcet = static_cast<int>(50 + rng.below(51)) * 1ms;
            system.tasks.push_back({std::to_string(i), period, period, {{wcet}}});
        }
    } while (!has_feasible_plan(system));
}

Plan plan_by(const System& system, std::string_view policy, Rng& rng) {
    if (policy != voltage_policies.back()) {
        return plan_under(system, {.name = std::string{policy}, .seed = rng.below(1'000'000)});
    }
    const Copy blind{0, rng.below(cluster_of(system, 0).steps.size())};
    return {std::vector(system.tasks.size(), Assignment{RedundancyMode::single, {blind}})};
}

/// Returns the share of the tasks that never miss a deadline under the daemon's dispatcher.
double share_on_time(const System& system, const Plan& plan) {
    test::ScriptedTaskModel task_model;
    VirtualCores cores{system, make_dispatch_table(system, plan), Instant{}, task_model};
    cores.run_until(Instant{30s});
    const auto on_time =
        std::ranges::count_if(cores.dispatcher().counters().tasks,
                              [](const TaskCounters& task) { return task.jobs.missed == 0; });
    return static_cast<double>(on_time) / tasks_per_set;
}

struct PaperMeans {
    ByPolicy on_time_percent{};
    ByPolicy years{};
};

PaperMeans means_at(const LearnedModel& model, double celsius) {
    System system = paper_processor(model, celsius);
    Rng rng{static_cast<std::uint64_t>(celsius)};
    PaperMeans means;
    for (int set = 0; set < task_sets; ++set) {
        draw_paper_tasks(system, rng);
        for (std::size_t i = 0; i < voltage_policies.size(); ++i) {
            const Plan plan = plan_by(system, voltage_policies[i], rng);
            means.on_time_percent[i] += 100 * share_on_time(system, plan) / task_sets;
            means.years[i] += evaluate(system, plan).mttf / year / task_sets;
        }
    }
    return means;
}

void add_figure2(Page& page, const LearnedModel& model) {
    Series simulated{"ngspice and Eq. 3", {}, Series::Style::dots};
    Series predicted{"network", {}, Series::Style::line};
    Series error{"error", {}, Series::Style::bars};
    std::string csv = "sample,volts,celsius,flux,simulated,predicted\n";
    const SampleSplit split = builtin_samples();
    for (int number = 1; number <= 20; ++number) {
        const auto& [at, truth] = split.test.at(number - 1);
        const double estimate = model.rate_per_s({at.volts, at.celsius, at.flux});
        simulated.points.emplace_back(number, truth);
        predicted.points.emplace_back(number, estimate);
        error.points.emplace_back(number, 100 * (estimate / truth - 1));
        csv += fmt::format("{},{},{},{},{},{}\n", number, at.volts, at.celsius, at.flux, truth,
                           estimate);
    }
    replace_file("ce-figure2.csv", csv);
    page.heading("Figure 2: the network on 20 samples that it was not trained on");
    const Axis samples{"sample", Axis::Scale::linear, 0, 20};
    page.chart(Chart{"Soft-error rate of the mean cell",
                     samples,
                     {"faults/s", Axis::Scale::logarithmic},
                     {simulated, predicted}});
    page.chart(Chart{"Relative error", samples, {"%"}, {error}});
}

void add_bars(Page& page, std::span<const PaperMeans> means, ByPolicy PaperMeans::*figure,
              const std::string& unit, const std::string& file) {
    std::string csv = fmt::format("celsius,{}\n", fmt::join(voltage_policies, ","));
    for (std::size_t panel = 0; panel < means.size(); ++panel) {
        const ByPolicy& values = means[panel].*figure;
        Series bars{unit, {}, Series::Style::bars};
        for (const double value : values) {
            bars.points.emplace_back(bars.points.size(), value);
        }
        page.chart(Chart{fmt::format("{} C", chip_celsius[panel]),
                         {},
                         {unit, Axis::Scale::linear, 0},
                         {bars},
                         {voltage_policies.begin(), voltage_policies.end()}});
        csv += fmt::format("{},{:.4g}\n", chip_celsius[panel], fmt::join(values, ","));
    }
    replace_file(file, csv);
    fmt::print("{}, in {}:\n{}", file, unit, csv);
}

}  // namespace

void ce_paper(Targets& targets) {
    const LearnedModel model = load_model(std::string{builtin_model_name});
    std::vector<PaperMeans> means;
    double least_on_time = 100;
    for (const double celsius : chip_celsius) {
        means.push_back(means_at(model, celsius));
        least_on_time = std::min(least_on_time, means.back().on_time_percent.front());
    }
    Page page{"The experiments of Li et al. under haof's model"};
    add_figure2(page, model);
    page.heading("Figure 3: tasks that meet every deadline");
    page.paragraph(
        fmt::format("Means over {} sets of {} tasks on one core. Blind rvs is the "
                    "paper's, which may draw a voltage that is too low.",
                    task_sets, tasks_per_set));
    add_bars(page, means, &PaperMeans::on_time_percent, "% on time", "ce-figure3.csv");
    page.heading("Figure 4: modelled system MTTF");
    page.paragraph("A missed deadline does not count as a failure here.");
    add_bars(page, means, &PaperMeans::years, "years", "ce-figure4.csv");
    replace_file("ce-paper.html", page.html());
    fmt::print("The charts are in {}\n", std::filesystem::absolute("ce-paper.html").string());
    targets.at_least("tasks on time under ce, %", least_on_time, 100 - 1e-9);
}

}  // namespace haof::bench
