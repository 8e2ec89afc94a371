// Reproduces Table 3 and Figures 5 to 7 of the HAOF paper under this model, and compares haof+ with
// the paper's policies. Each goes to a CSV file in the working directory, which paper.gnuplot
// plots.

#include <fmt/os.h>

#include <algorithm>
#include <array>

#include "bench/benchmarks.hpp"
#include "bench/cases.hpp"
#include "bench/results.hpp"
#include "bench/synthetic.hpp"

namespace haof::bench {
namespace {

using namespace std::chrono_literals;

struct PolicyColumn {
    const char* heading;
    const char* policy;
    bool extra_modes = true;
};

constexpr std::array<PolicyColumn, 7> policy_columns{{{"haof+", "haof+"},
                                                      {"haof+ (two modes)", "haof+", false},
                                                      {"haof", "haof"},
                                                      {"ofa", "ofa"},
                                                      {"ra", "ra"},
                                                      {"fsa", "fsa"},
                                                      {"fra", "fra"}}};
constexpr std::size_t haof_column = 2;
constexpr std::size_t baseline_count = policy_columns.size() - haof_column - 1;

constexpr std::array<std::chrono::milliseconds, 4> shortest_periods{500ms, 600ms, 700ms, 800ms};
constexpr std::array mttr_ratios{10, 100, 1000, 10000};

/// Each figure is a geometric mean over this many drawn task sets.
constexpr std::uint64_t task_sets = 5;

/// The paper does not give its load. At this one, most tasks have room for a second copy.
constexpr double simulated_load = 0.35;

/// These are the published improvements of HAOF over OFA, RA, FSA and FRA, by period range.
constexpr std::array<std::array<double, baseline_count>, 4> published_table3{
    {{3.90, 4.34, 4.05, 3.45},
     {3.85, 4.18, 3.90, 5.56},
     {3.77, 4.26, 3.91, 5.58},
     {4.72, 6.80, 6.73, 5.35}}};

using Row = std::array<double, policy_columns.size()>;
using Estimates = std::array<std::vector<MttfEstimate>, policy_columns.size()>;

Estimates estimates_of(const std::vector<System>& systems,
                       InitialAssignment initial = InitialAssignment::balanced) {
    Estimates estimates;
    for (std::size_t column = 0; column < policy_columns.size(); ++column) {
        for (const System& system : systems) {
            const Plan plan =
                plan_under(system, {.name = policy_columns[column].policy,
                                    .initial = initial,
                                    .seed = 1 + estimates[column].size(),
                                    .extra_modes = policy_columns[column].extra_modes});
            estimates[column].push_back(evaluate(system, plan));
        }
    }
    return estimates;
}

/// Returns the mean MTTF of one core or, with std::nullopt, of the system.
Row mean_years(const Estimates& estimates, std::optional<CoreIndex> core = {}) {
    Row row{};
    std::ranges::transform(estimates, row.begin(), [&](const std::vector<MttfEstimate>& by_set) {
        std::vector<double> years(by_set.size());
        std::ranges::transform(by_set, years.begin(), [&](const MttfEstimate& estimate) {
            return (core ? estimate.cores[*core].mttf : estimate.mttf) / year;
        });
        return geometric_mean(years);
    });
    return row;
}

/// Writes a CSV file of MTTFs in years, with a column for each policy after the `keys`.
class CsvFile {
public:
    CsvFile(const char* file, std::string_view keys) : out_(fmt::output_file(file)) {
        out_.print("{}", keys);
        for (const PolicyColumn& policy_column : policy_columns) {
            out_.print(",{}", policy_column.heading);
        }
        out_.print("\n");
    }

    void add(std::string_view keys, const Row& years) {
        out_.print("{},{:.6g}\n", keys, fmt::join(years, ","));
    }

private:
    fmt::ostream out_;
};

std::string range_of(std::chrono::milliseconds shortest) {
    return fmt::format("{}-{}", shortest.count(), shortest.count() + 100);
}

std::vector<System> drawn_sets(const std::function<System(Rng&)>& draw) {
    std::vector<System> systems;
    for (std::uint64_t seed = 1; seed <= task_sets; ++seed) {
        Rng rng{seed};
        systems.push_back(draw(rng));
    }
    return systems;
}

std::vector<System> simulated_sets(std::size_t cores, Nanos shortest) {
    return drawn_sets([&](Rng& rng) {
        return drawn_tasks_on_a8(rng, cores, 5 * cores, simulated_load, {shortest});
    });
}

/// Returns the paper's I, which is HAOF's MTTF over the baseline's, less 1.
double improvement(const Row& years, std::size_t baseline) {
    return years[haof_column] / years[haof_column + 1 + baseline] - 1;
}

void print_improvements(std::string_view title, const Row& years) {
    fmt::print("{}: haof's improvement over", title);
    for (std::size_t baseline = 0; baseline < baseline_count; ++baseline) {
        fmt::print(" {} {:.3g}", policy_columns[haof_column + 1 + baseline].heading,
                   improvement(years, baseline));
    }
    fmt::print("\n");
}

/// Returns the system's MTTFs.
Row add_to_figure5(CsvFile& figure, std::chrono::milliseconds shortest, int ratio) {
    const Estimates estimates = estimates_of(drawn_sets([&](Rng& rng) {
        System system = table2_on_tx2(rng, {1, 3}, {shortest});
        system.mttr_ratio = ratio;
        return system;
    }));
    const std::string keys = fmt::format("{},{},", range_of(shortest), ratio);
    figure.add(keys + "Denver", mean_years(estimates, 0));
    figure.add(keys + "A57", mean_years(estimates, 1));
    figure.add(keys + "system", mean_years(estimates));
    return mean_years(estimates);
}

void figure5_and_table3() {
    CsvFile figure{"figure5.csv", "periods_ms,mttr_ratio,core"};
    fmt::ostream table = fmt::output_file("table3.csv");
    table.print("periods_ms,baseline,improvement,published\n");
    for (std::size_t range = 0; range < shortest_periods.size(); ++range) {
        std::array<double, baseline_count> means{};
        for (const int ratio : mttr_ratios) {
            const Row years = add_to_figure5(figure, shortest_periods[range], ratio);
            for (std::size_t baseline = 0; baseline < baseline_count; ++baseline) {
                means[baseline] += improvement(years, baseline) / mttr_ratios.size();
            }
        }
        const std::string periods = range_of(shortest_periods[range]);
        for (std::size_t baseline = 0; baseline < baseline_count; ++baseline) {
            table.print("{},{},{:.6g},{}\n", periods,
                        policy_columns[haof_column + 1 + baseline].heading, means[baseline],
                        published_table3[range][baseline]);
        }
        fmt::print("Table 3, {} ms: {:.3g} (published: {})\n", periods, fmt::join(means, " "),
                   fmt::join(published_table3[range], " "));
    }
}

void figure6() {
    CsvFile figure{"figure6.csv", "cores,periods_ms"};
    for (const std::size_t cores : {2, 4, 8}) {
        for (const std::chrono::milliseconds shortest : shortest_periods) {
            const Row years = mean_years(estimates_of(simulated_sets(cores, shortest)));
            figure.add(fmt::format("{},{}", cores, range_of(shortest)), years);
            print_improvements(fmt::format("Figure 6, {} cores, {} ms", cores, range_of(shortest)),
                               years);
        }
    }
}

void figure7() {
    CsvFile figure{"figure7.csv", "initial"};
    for (const auto& [name, initial] : {std::pair{"CTFA", InitialAssignment::ctfa},
                                        {"PTFA", InitialAssignment::ptfa},
                                        {"RTFA", InitialAssignment::rtfa}}) {
        const Row years = mean_years(estimates_of(simulated_sets(4, 600ms), initial));
        figure.add(name, years);
        print_improvements(fmt::format("Figure 7, {}", name), years);
    }
}

void haof_plus_by_case(Targets& targets) {
    CsvFile file{"cases.csv", "case"};
    std::array<std::vector<double>, 4> columns;
    fmt::print("haof+ over haof and over the best published policy; then the same in two modes\n");
    for (const Case& each : stored_cases()) {
        const Row years = mean_years(estimates_of({each.system}));
        file.add(each.name, years);
        const double best = *std::max_element(years.begin() + haof_column, years.end());
        const std::array gains{years[0] / years[haof_column], years[0] / best,
                               years[1] / years[haof_column], years[1] / best};
        fmt::print("{:<36} {:8.3g}\n", each.name, fmt::join(gains, " "));
        for (std::size_t column = 0; column < gains.size(); ++column) {
            columns[column].push_back(gains[column]);
        }
    }
    std::array<double, 4> means{};
    std::ranges::transform(columns, means.begin(), geometric_mean);
    fmt::print("{:<36} {:8.3g}\n", "geometric mean", fmt::join(means, " "));
    targets.at_least("haof+ over the best published policy, worst case",
                     std::min(std::ranges::min(columns[1]), std::ranges::min(columns[3])), 1);
}

}  // namespace

void paper(Targets& targets) {
    figure5_and_table3();
    figure6();
    figure7();
    haof_plus_by_case(targets);
}

}  // namespace haof::bench
