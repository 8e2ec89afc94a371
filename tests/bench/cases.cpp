#include "bench/cases.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "bench/synthetic.hpp"
#include "files/load.hpp"

namespace haof::bench {
namespace {

using namespace std::chrono_literals;

void add_a8_cases(Rng& rng, std::vector<Case>& cases) {
    for (const std::size_t cores : {2, 4, 8}) {
        for (const int percent : {35, 55}) {
            System system = drawn_tasks_on_a8(rng, cores, 5 * cores, percent / 100.0, {});
            set_coverage(system, percent == 35 ? 1 : 0.7);
            cases.push_back({fmt::format("a8-{}-load{}", cores, percent), system});
        }
    }
    System worn = drawn_tasks_on_a8(rng, 4, 20, 0.4, {});
    worn.cores[0].damage = between(rng, 0.5, 0.9);
    worn.cores[2].damage = between(rng, 0.1, 0.5);
    cases.push_back({"a8-4-worn", worn});
}

void add_exact_cases(Rng& rng, std::vector<Case>& cases) {
    for (const int percent : {25, 45}) {
        System system = drawn_tasks_on_a8(rng, 2, 3, percent / 100.0, {});
        std::vector<OperatingPoint>& steps = system.profile.clusters[0].steps;
        steps = {steps[0], steps[2], steps[4]};
        system.soft_errors.rate_per_s = 1e-7;
        set_coverage(system, percent == 25 ? 0.8 : 1);
        cases.push_back({fmt::format("exact-load{}", percent), system});
    }
}

System drawn_tx2(Rng& rng, const std::vector<Cpu>& cpus, double ratio, double coverage) {
    System system = table2_on_tx2(rng, cpus, {500ms + static_cast<int>(rng.below(4)) * 100ms});
    system.mttr_ratio = ratio;
    set_coverage(system, coverage);
    return system;
}

void add_tx2_cases(Rng& rng, std::vector<Case>& cases) {
    for (const int ratio : {10, 100, 1000}) {
        const double coverage = rng.pick(std::array{0.6, 0.9, 1.0});
        cases.push_back({fmt::format("tx2-five-ratio{}", ratio),
                         drawn_tx2(rng, {1, 2, 3, 4, 5}, ratio, coverage)});
    }
    for (const int ratio : {10, 100, 1000, 10000}) {
        for (const int percent : {60, 100}) {
            cases.push_back({fmt::format("tx2-pair-ratio{}-cover{}", ratio, percent),
                             drawn_tx2(rng, {1, 3}, ratio, percent / 100.0)});
        }
    }
    System urgent = drawn_tx2(rng, {1, 3}, 100, 0.9);
    for (Task& task : urgent.tasks) {
        task.deadline = std::chrono::ceil<Nanos>(task.period * between(rng, 0.6, 1));
        task.repeatable = !rng.one_in(5);
    }
    cases.push_back({"tx2-pair-deadlines", urgent});
    System worn = drawn_tx2(rng, {1, 3}, 1000, 1);
    worn.cores[rng.below(2)].damage = between(rng, 0.3, 0.8);
    cases.push_back({"tx2-pair-worn", worn});
}

}  // namespace

std::vector<Case> stored_cases() {
    std::vector<Case> cases;
    for (std::filesystem::path path :
         std::filesystem::directory_iterator{HAOF_SOURCE_DIR "/tests/data/planning"}) {
        if (path.extension() == ".toml") {
            Case& stored = cases.emplace_back(Case{path.stem(), load_config(path, {}).system});
            std::ifstream best{path.replace_extension(".best.json")};
            stored.best_known = Seconds{nlohmann::json::parse(best).at("mttf_s").get<double>()};
        }
    }
    std::ranges::sort(cases, {}, &Case::name);
    return cases;
}

std::vector<Case> fresh_cases(std::uint64_t seed) {
    Rng rng{seed};
    std::vector<Case> cases;
    add_a8_cases(rng, cases);
    add_exact_cases(rng, cases);
    add_tx2_cases(rng, cases);
    for (Case& fresh : cases) {
        fresh.name += fmt::format("/{}", seed);
    }
    return cases;
}

}  // namespace haof::bench
