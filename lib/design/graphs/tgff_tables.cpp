#include "design/graphs/tgff_tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"

namespace haof::design {
namespace {

bool is_about_arcs(const TgffTable& table) {
    const std::string label = table.block().label();
    return label.starts_with("commun") || label.starts_with("trans") || label.starts_with("arc");
}

/// Rounds up, since the time is a worst case, but ignores the error in the last bit of a decimal
/// fraction.
Nanos rounded_up(Seconds time) {
    return Nanos{static_cast<std::int64_t>(std::ceil(time.count() * 1e9 * (1 - 1e-15) - 1e-6))};
}

/// Returns the bus time of one unit of an arc's quantity.
Seconds bit_time_of(const std::vector<TgffTable>& tables, const TgffOptions& options,
                    Application& application) {
    if (options.bit_time) {
        return *options.bit_time;
    }
    std::optional<double> fastest;
    std::string_view chosen;
    for (const TgffTable& table : tables) {
        const std::optional<double> bit_time = table.attribute("bit_time");
        const bool wanted = !options.link || table.block().index() == *options.link;
        if (bit_time && wanted && (!fastest || *bit_time < *fastest)) {
            fastest = bit_time;
            chosen = table.block().index();
        }
    }
    if (!fastest) {
        application.notes.emplace_back(
            "The file gives no speed for the bus, so messages take no time; --bit-time sets one.");
        return {};
    }
    const Seconds bit_time = *fastest * options.time_unit;
    application.notes.push_back(
        fmt::format("The bus is link {}, at {:.3g} s a bit.", chosen, bit_time.count()));
    return bit_time;
}

void require_link(const std::vector<TgffTable>& tables, const std::string& link,
                  std::string_view file) {
    std::vector<std::string> links;
    for (const TgffTable& table : tables) {
        if (table.attribute("bit_time")) {
            links.emplace_back(table.block().index());
        }
    }
    if (std::ranges::count(links, link) == 0) {
        throw InputError{printable(
            fmt::format("{} has no link {}; {}", file, in_quotes(link),
                        links.empty() ? "use --bit-time" : "choose " + listed(links, "or")))};
    }
}

}  // namespace

Seconds tgff_time(const TgffLine& line, std::size_t word, Seconds unit) {
    const Seconds time = line.amount(word) * unit;
    if (time > longest_time) {
        line.refuse(fmt::format("{} makes {}, past the limit of {}", in_quotes(line.words[word]),
                                readable(time), readable(longest_time)),
                    "if the file's times are not seconds, give --time-unit");
    }
    return time;
}

TgffCatalogue::TgffCatalogue(const std::vector<TgffTable>& tables, const TgffOptions& options,
                             Application& application)
    : time_unit_(options.time_unit) {
    if (options.link) {
        require_link(tables, *options.link, application.file);
    }
    // TGFF's own first example labels its processors COMMUN, and has no other table.
    const bool labels_are_reliable = std::ranges::any_of(tables, [](const TgffTable& table) {
        return table.time_column() && !is_about_arcs(table);
    });
    for (const TgffTable& table : tables) {
        const std::optional<std::size_t> time = table.time_column();
        if (time && !(labels_are_reliable && is_about_arcs(table))) {
            add_processor(table, application);
        } else if (is_about_arcs(table) && arc_types_.empty()) {
            const std::size_t quantity = table.column("version") ? 2 : 1;
            add_arcs(table, time.value_or(table.column("quantity").value_or(quantity)),
                     time ? time_unit_ : bit_time_of(tables, options, application));
        }
    }
    if (arc_types_.empty()) {
        application.notes.emplace_back("The file gives arcs no size, so messages take no time.");
    }
}

void TgffCatalogue::add_processor(const TgffTable& table, Application& application) {
    const TgffBlock& block = table.block();
    const std::string name = block.label() + std::string{block.index()};
    if (std::ranges::count(application.kinds, name, &ProcessorKind::name) > 0) {
        block.opening.refuse("there is already a table " + in_quotes(name),
                             "give it another index");
    }
    if (kinds_ == max_kinds) {
        block.opening.refuse(fmt::format("there are more than {} processor tables", max_kinds),
                             "remove those that are not needed");
    }
    application.kinds.push_back({.name = name,
                                 .description = std::string{block.description},
                                 .price = table.attribute("price").value_or(0)});
    const std::optional<std::size_t> valid = table.column("valid");
    const std::size_t time = table.time_column().value();
    for (const TgffLine& row : table.typed_rows()) {
        std::map<KindIndex, Nanos>& times = task_types_[row.whole(0)];
        if (!valid || row.amount(*valid) != 0) {
            const Nanos wcet = std::max(Nanos{1}, rounded_up(tgff_time(row, time, time_unit_)));
            Nanos& fastest_version = times.try_emplace(kinds_, wcet).first->second;
            fastest_version = std::min(fastest_version, wcet);
        }
    }
    ++kinds_;
}

void TgffCatalogue::add_arcs(const TgffTable& table, std::size_t column, Seconds each) {
    for (const TgffLine& row : table.typed_rows()) {
        arc_types_[row.whole(0)] = rounded_up(tgff_time(row, column, each));
    }
}

std::vector<std::optional<Nanos>> TgffCatalogue::wcet(const TgffLine& line,
                                                      std::size_t word) const {
    const std::int64_t type = line.whole(word);
    const auto found = task_types_.find(type);
    if (found == task_types_.end()) {
        line.refuse(fmt::format("task {} has the unknown type {}", in_quotes(line.words[1]), type),
                    kinds_ == 0 ? "add a processor table, with a comment such as '# type version "
                                  "task_time' above its rows"
                                : "add a row for that type to a processor table");
    }
    if (found->second.empty()) {
        line.refuse(fmt::format("no processor can run task {}: every table marks type {} not valid",
                                in_quotes(line.words[1]), type),
                    "make it valid on one");
    }
    std::vector<std::optional<Nanos>> by_kind(kinds_);
    for (const auto& [kind, time] : found->second) {
        by_kind[kind] = time;
    }
    return by_kind;
}

Nanos TgffCatalogue::bus_time(const TgffLine& line, std::size_t word) const {
    const std::int64_t type = line.whole(word);
    if (arc_types_.empty()) {
        return {};
    }
    const auto found = arc_types_.find(type);
    if (found == arc_types_.end()) {
        line.refuse(fmt::format("arc {} has the unknown type {}", in_quotes(line.words[1]), type),
                    "add a row for that type to the table of communication quantities");
    }
    return found->second;
}

}  // namespace haof::design
