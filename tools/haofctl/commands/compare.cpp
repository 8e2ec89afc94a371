// `haofctl compare` plans one configuration under every policy, and prints their modelled MTTFs
// side by side.
#include <algorithm>

#include "commands/commands.hpp"
#include "configuration.hpp"
#include "listings.hpp"
#include "policy/bound.hpp"
#include "surroundings.hpp"

namespace haof::ctl {
namespace {

struct PolicyResult {
    std::string_view policy;
    Outlook outlook;
    std::size_t protected_tasks = 0;
};

PolicyResult result_of(const Policy& policy, const Config& config) {
    const Plan plan = policy.plan(config.system, config.policy).plan;
    return {policy.name, evaluate(config.system, plan),
            plan.tasks.size() - std::ranges::count(plan.tasks, Mode::single, &Assignment::mode)};
}

int run_compare(const Arguments& arguments) {
    const Format format = arguments.format();
    Config config = read_configuration(arguments);
    resolve_flux(config, read_flux_option(arguments, flux_option.name));
    std::vector<PolicyResult> results;
    for (const Policy& policy : all_policies()) {
        results.push_back(result_of(policy, config));
    }
    const Seconds bound = mttf_upper_bound(config.system);
    const Seconds haof = std::ranges::find(results, "haof", &PolicyResult::policy)->outlook.mttf;

    RowPrinter printer{format,
                       {{"mttf_bound_s", bound}},
                       "policies",
                       {{"policy", "POLICY"},
                        {"mttf_s", "MTTF", Unit::seconds},
                        {"over_haof", "x HAOF", Unit::number},
                        {"share_of_bound", "OF BOUND", Unit::share},
                        {"series_mttf_s", "IN SERIES", Unit::seconds},
                        {"celsius", "HOTTEST", Unit::celsius},
                        {"too_hot"},
                        {"protected_tasks", "PROTECTED", Unit::count},
                        {"limited_by", "LIMITED BY"}}};
    for (const auto& [policy, outlook, protected_tasks] : results) {
        const CoreOutlook weakest = std::ranges::min(outlook.cores, {}, &CoreOutlook::mttf);
        printer.add({policy, outlook.mttf, outlook.mttf / haof, outlook.mttf / bound,
                     series_outlook(config.system, outlook, config.repair_time).mttf,
                     celsius_of(outlook.hottest()),
                     outlook.hottest() > config.system.max_temperature, protected_tasks,
                     mttf_cells(&weakest).back()});
    }
    printer.finish();
    return 0;
}

}  // namespace

Command compare_command() {
    return {"compare",
            "Plan a configuration under every policy, and compare their modelled lives",
            "haofctl compare --config examples/table2.toml",
            {config_option, seed_option, flux_option, json_option, csv_option},
            run_compare};
}

}  // namespace haof::ctl
