#include "design/mitigation/layered_model.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/system.hpp"
#include "parse/toml_value.hpp"

namespace haof::design {
namespace {

constexpr Bounds<double> amount_bounds{0, 1e12};
constexpr Bounds<Nanos> overhead_bounds{Nanos{0}, Nanos::max()};

Layer read_layer(const TomlValue& table) {
    table.allow_only(
        {"name", "masking", "coverage", "time_overhead", "area_overhead", "power_overhead"});
    Layer layer{table.require("name").text()};
    table.read("masking", layer.masking, share_bounds);
    table.read("coverage", layer.coverage, share_bounds);
    table.read("time_overhead", layer.time_overhead, {0, 100});
    table.read("area_overhead", layer.area_overhead, {0, 100});
    table.read("power_overhead", layer.power_overhead, {0, 100});
    return layer;
}

Protection read_protection(const TomlValue& table) {
    Protection protection;
    if (const TomlValue* method = table.find("method")) {
        protection.method = static_cast<Method>(method->choice("method", method_names));
    }
    const auto key_of = [&](Method method, std::string_view key) {
        const TomlValue* setting = table.find(key);
        if (setting != nullptr && protection.method != method) {
            setting->refuse("this key is for another method",
                            fmt::format("remove it, or set method = \"{}\"",
                                        method_names[static_cast<std::size_t>(method)]));
        }
        return setting;
    };
    const auto overhead = [&](Method method, std::string_view key) -> Seconds {
        const TomlValue* setting = key_of(method, key);
        return setting == nullptr ? Nanos{} : setting->duration(overhead_bounds);
    };
    protection.vote = overhead(Method::tmr, "vote");
    protection.validate = overhead(Method::checkpoint, "validate");
    protection.save = overhead(Method::checkpoint, "save");
    if (const TomlValue* intervals = key_of(Method::checkpoint, "intervals")) {
        protection.intervals = intervals->integer({1, max_intervals});
    }
    if (const TomlValue* coverage = key_of(Method::checkpoint, "coverage")) {
        protection.coverage = coverage->number(share_bounds);
    }
    return protection;
}

std::vector<PartKind> kinds_within(PartKind kind) {
    switch (kind) {
        case PartKind::application:
            return {PartKind::task};
        case PartKind::task:
            return {PartKind::module, PartKind::accelerator};
        case PartKind::module:
            return {PartKind::instruction};
        default:
            return {};
    }
}

std::string_view key_for(PartKind kind) {
    return part_kind_names[static_cast<std::size_t>(kind)];
}

void allow_keys_of(const TomlValue& table, PartKind kind) {
    std::vector<std::string_view> keys{"name",  "rate",     "vulnerability", "area",
                                       "watts", "method",   "intervals",     "validate",
                                       "save",  "coverage", "vote"};
    const bool is_whole = kind == PartKind::application;
    keys.emplace_back(is_whole ? "deadline" : "time");
    keys.emplace_back(is_whole ? "layer" : "count");
    std::ranges::transform(kinds_within(kind), std::back_inserter(keys), key_for);
    table.allow_only(keys);
}

std::size_t parts_within(const Part& part) {
    std::size_t count = part.parts.size();
    for (const Part& inner : part.parts) {
        count += parts_within(inner);
    }
    return count;
}

bool holds_checkpoints(const Part& part) {
    return part.protection.method == Method::checkpoint ||
           std::ranges::any_of(part.parts, holds_checkpoints);
}

void read_time(const TomlValue& table, Part& part) {
    if (part.parts.empty() && part.kind == PartKind::application) {
        table.section("task").refuse("there is no task", "add a [[task]] with a name and a time");
    }
    if (part.parts.empty()) {
        const TomlValue& time = table.require("time");
        part.time = time.seconds();
        if (part.time > 1000 * year) {
            time.refuse("the time is too long", "give at most 1000 y");
        }
    } else if (const TomlValue* time = table.find("time")) {
        time->refuse("its time is that of its parts", "remove this key, or the parts");
    }
}

Part read_part(const TomlValue& table, PartKind kind, const Part& above) {
    allow_keys_of(table, kind);
    Part part{.name = std::string{key_for(kind)},
              .kind = kind,
              .protection = read_protection(table),
              .faults_per_s = above.faults_per_s,
              .vulnerability = above.vulnerability,
              .area = above.area,
              .watts = above.watts};
    if (kind != PartKind::application || table.find("name") != nullptr) {
        part.name = table.require("name").text();
    }
    table.read("rate", part.faults_per_s, amount_bounds);
    table.read("vulnerability", part.vulnerability, share_bounds);
    table.read("area", part.area, amount_bounds);
    table.read("watts", part.watts, amount_bounds);
    if (const TomlValue* count = table.find("count")) {
        part.count = count->integer({1, 1'000'000'000'000});
    }
    std::size_t within = 0;
    for (const PartKind inner : kinds_within(kind)) {
        if (const TomlValue* list = table.find(key_for(inner))) {
            for (const TomlValue& item : list->tables()) {
                part.parts.push_back(read_part(item, inner, part));
                within += 1 + parts_within(part.parts.back());
                if (within > max_parts) {
                    item.refuse(fmt::format("there are more than {} parts", max_parts),
                                "give equal ones once, with a count");
                }
            }
        }
    }
    read_time(table, part);
    if (part.protection.method == Method::checkpoint &&
        std::ranges::any_of(part.parts, holds_checkpoints)) {
        table.require("method").refuse("checkpoints within checkpoints are not modelled",
                                       "keep those of one level");
    }
    return part;
}

}  // namespace

LayeredModel parse_layered_model(std::string_view text, std::string_view file) {
    const TomlValue root = parse_toml(text, file);
    if (const TomlValue* board = root.find("board")) {
        board->refuse("this looks like a configuration of haofd", "give it with --config");
    }
    LayeredModel model{.application = read_part(root, PartKind::application,
                                                {.faults_per_s = SoftErrors{}.rate_per_s})};
    root.read("deadline", model.deadline);
    if (const TomlValue* layers = root.find("layer")) {
        std::ranges::transform(layers->tables(), std::back_inserter(model.layers), read_layer);
    }
    return model;
}

}  // namespace haof::design
