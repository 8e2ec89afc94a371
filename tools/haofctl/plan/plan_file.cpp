#include "plan/plan_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "cli/json.hpp"
#include "files/text_file.hpp"
#include "schedule/feasibility.hpp"

namespace haof::ctl {
namespace {

/// Pairs a JSON value with its place for error messages, such as "plan.json: tasks[2].mode".
struct Field {
    const Json* json;
    std::string place;

    [[noreturn]] void refuse(std::string_view fault) const {
        throw InputError{fmt::format("{}: {}", place, fault)};
    }

    template <class T>
    [[nodiscard]] const T& as(std::string_view wanted) const {
        const T* value = std::get_if<T>(&json->value);
        if (value == nullptr) {
            refuse(fmt::format("{}needs {}; write it as plan --json does",
                               json->is_null() ? "it is missing, and " : "", wanted));
        }
        return *value;
    }

    Field operator[](std::string_view key) const {
        return {&(*json)[key], fmt::format("{}.{}", place, key)};
    }

    [[nodiscard]] std::vector<Field> items() const {
        std::vector<Field> fields;
        for (const Json& item : as<Json::List>("a list")) {
            fields.push_back({&item, fmt::format("{}[{}]", place, fields.size())});
        }
        return fields;
    }

    /// Returns the position of this text among the names of `things`.
    [[nodiscard]] std::size_t choice(std::string_view kind, const auto& things, auto name) const {
        std::vector<std::string_view> names;
        std::ranges::transform(things, std::back_inserter(names), name);
        const auto& word = as<std::string>("text");
        const auto found = std::ranges::find(names, word);
        if (found == names.end()) {
            refuse(
                fmt::format("unknown {} {}; {}", kind, in_quotes(word), suggestion(word, names)));
        }
        return found - names.begin();
    }

    /// Returns the position of this number among the numbers of `things`.
    [[nodiscard]] std::size_t match(std::string_view kind, const auto& things, auto number) const {
        const double wanted = as<double>("a number");
        std::vector<std::string> known;
        for (const auto& thing : things) {
            if (std::abs(std::invoke(number, thing) - wanted) < 0.0005) {
                return known.size();
            }
            known.push_back(fmt::format("{}", std::invoke(number, thing)));
        }
        refuse(fmt::format("{} is not {}; choose {}", wanted, kind, listed(known, "or")));
    }
};

Copy read_copy(const Field& copy, const System& system) {
    const CoreIndex core = copy["cpu"].match("a worker core", system.cores, &Core::cpu);
    return {core,
            copy["mhz"].match("a step of that core", cluster_of(system, core).steps,
                              [](const OperatingPoint& step) { return step.frequency.mhz(); })};
}

Assignment read_assignment(const Field& task, const System& system) {
    Assignment assignment{all_modes.at(
        task["mode"].choice("mode", all_modes, [](RedundancyMode m) { return name_of(m); }))};
    const std::vector<Field> copies = task["copies"].items();
    if (copies.size() != copy_count(assignment.mode)) {
        task["copies"].refuse(fmt::format("mode {} needs {}, not {}", name_of(assignment.mode),
                                          copy_count(assignment.mode), copies.size()));
    }
    for (const Field& copy : copies) {
        assignment.copies.push_back(read_copy(copy, system));
    }
    return assignment;
}

Plan read_tasks(const Field& tasks, const System& system) {
    Plan plan{std::vector<Assignment>(system.tasks.size())};
    for (const Field& task : tasks.items()) {
        const TaskIndex index = task["name"].choice("task", system.tasks, &Task::name);
        if (!plan.tasks[index].copies.empty()) {
            task["name"].refuse(in_quotes(system.tasks[index].name) + " is there twice; keep one");
        }
        plan.tasks[index] = read_assignment(task, system);
    }
    for (TaskIndex index = 0; index < plan.tasks.size(); ++index) {
        if (plan.tasks[index].copies.empty()) {
            tasks.refuse(in_quotes(system.tasks[index].name) + " is missing; add it");
        }
    }
    return plan;
}

}  // namespace

Plan read_plan_file(const std::filesystem::path& path, const System& system) {
    const Json document = parse_json(read_text_file(path), path.string());
    Plan plan = read_tasks({&document["tasks"], path.string() + ": tasks"}, system);
    if (const std::optional<std::string> breach = broken_rule(system, plan)) {
        throw Infeasible{fmt::format("{}: this plan is not feasible: {}", path.string(), *breach)};
    }
    return plan;
}

}  // namespace haof::ctl
