// `haofctl plan` plans a configuration, or evaluates a given plan, and prints the plan with its
// modelled MTTFs and its reasons. It needs no board.
#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/config_options.hpp"
#include "common/flux_options.hpp"
#include "common/listings.hpp"
#include "common/plan_details.hpp"
#include "control/planning/admitted_plan.hpp"
#include "control/planning/plan_change.hpp"
#include "plan/plan_file.hpp"
#include "policy/bound/upper_bound.hpp"

namespace haof::ctl {
namespace {

/// Describes what would run after the loss of one core.
struct LossPlan {
    Cpu cpu = 0;
    Seconds mttf{};
    Json tasks;
    std::size_t moved_tasks = 0;
    std::size_t shed_tasks = 0;
};

struct PlanResult {
    std::string policy;
    MttfEstimate estimate;
    Seconds bound{};
    SeriesEstimate series;
    Plan plan;
    std::vector<Event> notes;
    std::vector<Decision> decisions;
    std::vector<LossPlan> losses;
};

LossPlan loss_of(const System& system, const Plan& before, CoreIndex lost,
                 const AdmittedPlan& fallback) {
    const auto& [active, proposal] = fallback;
    const Plan after = active.widen(proposal.plan, system);
    return {.cpu = system.cores[lost].cpu,
            .mttf = active.cores.empty() ? Seconds{}
                                         : evaluate(active.part_of(system), proposal.plan).mttf,
            .tasks = detailed_plan_json(system, after),
            .moved_tasks = moved_tasks(before, after),
            .shed_tasks = system.tasks.size() - active.tasks.size()};
}

std::vector<LossPlan> find_losses(const Config& config, const Plan& plan) {
    std::vector<LossPlan> losses;
    for (const AdmittedPlan& fallback :
         fallback_plans(config.system, every_core(config.system), plan, config.policy)) {
        losses.push_back(loss_of(config.system, plan, losses.size(), fallback));
    }
    return losses;
}

PlanResult find_result(const Config& config, const Arguments& arguments) {
    const System& system = config.system;
    const std::optional<std::string> plan_file = arguments.text("--evaluate");
    const Proposal proposal = plan_file
                                  ? Proposal{read_plan_file(*plan_file, system)}
                                  : policy_named(config.policy.name).plan(system, config.policy);
    const MttfEstimate estimate = evaluate(system, proposal.plan);
    return {
        plan_file ? "given" : config.policy.name,
        estimate,
        mttf_upper_bound(system),
        series_estimate(system, estimate, config.repair_time),
        proposal.plan,
        plan_notes(system, proposal.plan, plan_file ? PlanOrigin::given : PlanOrigin::policy),
        proposal.decisions,
        arguments.has("--losses") ? find_losses(config, proposal.plan) : std::vector<LossPlan>{}};
}

Listing loss_listing(std::span<const LossPlan> losses) {
    Listing listing{{{"cpu", "WITHOUT CPU", Unit::count},
                     {"mttf_s", "MTTF", Unit::seconds},
                     {"moved_tasks", "MOVED", Unit::count},
                     {"shed_tasks", "SHED", Unit::count},
                     {"tasks"}}};
    for (const LossPlan& loss : losses) {
        listing.rows.push_back(
            {loss.cpu, loss.mttf, loss.moved_tasks, loss.shed_tasks, loss.tasks});
    }
    return listing;
}

Listing planned_core_listing(const System& system, const MttfEstimate& estimate) {
    Listing listing{std::vector<Column>{{"cpu", "CPU", Unit::count},
                                        {"cluster", "CLUSTER"},
                                        {"utilization", "LOAD", Unit::share},
                                        {"celsius", "TEMP", Unit::celsius}} +
                    mttf_columns()};
    for (CoreIndex index = 0; index < estimate.cores.size(); ++index) {
        const CoreEstimate& core = estimate.cores[index];
        listing.rows.push_back(Row{core.cpu, cluster_of(system, index).name, core.utilization,
                                   celsius_of(core.temperature)} +
                               mttf_cells(&core));
    }
    return listing;
}

Listing decision_listing(std::span<const Decision> decisions) {
    Listing listing{std::vector<Column>{{"kind", "DECISION"}, {"cpu"}, {"task"}} +
                    change_columns() + std::vector<Column>{{"reason", "REASON"}}};
    for (const Decision& decision : decisions) {
        listing.rows.push_back(
            Row{name_of(decision.kind), decision.cpu, text_or_null(decision.task)} +
            change_cells(decision.change) + Row{Json(decision.reason)});
    }
    return listing;
}

Json result_json(const System& system, const PlanResult& result) {
    const SeriesEstimate& series = result.series;
    return Json::Object{{"policy", result.policy},
                        {"profile", system.profile.name},
                        {"mttf_s", result.estimate.mttf},
                        {"mttf_bound_s", result.bound},
                        {"too_hot", result.estimate.hottest() > system.max_temperature},
                        {"soft_errors", soft_errors_json(system)},
                        {"series", Json::Object{{"mttf_s", series.mttf},
                                                {"mttf_transient_s", series.mttf_transient},
                                                {"mttf_permanent_s", series.mttf_permanent},
                                                {"availability", series.availability},
                                                {"downtime_per_year_s", series.downtime_per_year}}},
                        {"cores", planned_core_listing(system, result.estimate).json()},
                        {"tasks", detailed_plan_json(system, result.plan)},
                        {"notes", notes_json(result.notes)},
                        {"decisions", decision_listing(result.decisions).json()},
                        {"losses", loss_listing(result.losses).json()}};
}

void print_summary(const System& system, const PlanResult& result) {
    fmt::print("Plan       {}, on {} at {} ambient\n", result.policy,
               printable(system.profile.name), readable(system.ambient));
    fmt::print("Faults     {}\n", describe_soft_errors(system));
    fmt::print("MTTF       {} (modelled)\n", describe_mttf(result.estimate));
    fmt::print("Bound      no plan can pass {}, and this one reaches {:.1f}% of that\n",
               readable(result.bound), 100 * (result.estimate.mttf / result.bound));
    fmt::print("In series  {} to the first failure of any core, and {} of downtime a year\n",
               readable(result.series.mttf), readable(result.series.downtime_per_year));
    if (result.estimate.hottest() > system.max_temperature) {
        fmt::print("Too hot    it reaches {}, over max_celsius = {:g}\n",
                   readable(result.estimate.hottest()), system.max_temperature.celsius());
    }
}

void print_result(const System& system, const PlanResult& result) {
    print_summary(system, result);
    fmt::print("\n");
    planned_core_listing(system, result.estimate).print_table();
    if (!system.tasks.empty()) {
        fmt::print("\n");
        print_plan(planned_tasks(system, result.plan));
    }
    print_notes(result.notes);
    if (!result.losses.empty()) {
        fmt::print("\n");
        loss_listing(result.losses).print_table();
    }
    if (!result.decisions.empty()) {
        fmt::print("\n");
        decision_listing(result.decisions).print_table();
    }
}

int run_plan(const Arguments& arguments) {
    if (arguments.has("--evaluate") && (arguments.has("--policy") || arguments.has("--seed"))) {
        throw InputError{"--evaluate scores the plan as it is; leave out --policy and --seed"};
    }
    Config config = read_configuration(arguments);
    resolve_flux(config, read_flux_option(arguments, flux_option.name));
    const PlanResult result = find_result(config, arguments);
    if (arguments.format() == Format::json) {
        print_json(result_json(config.system, result));
    } else {
        print_result(config.system, result);
    }
    return 0;
}

}  // namespace

Command plan_command() {
    return {"plan",
            "Plan a configuration, or score a given plan, without a board",
            "haofctl plan --config examples/table2.toml --policy haof",
            {config_option,
             policy_option,
             seed_option,
             flux_option,
             {"--evaluate", "PLAN.json", "Score the tasks of this file instead of planning"},
             {"--losses", "", "Also plan for the loss of each core"},
             json_option},
            run_plan};
}

}  // namespace haof::ctl
