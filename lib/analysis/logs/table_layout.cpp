#include "analysis/logs/table_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"

namespace haof::inline analysis {
namespace {

using Columns = std::vector<const TableColumn*>;

constexpr std::size_t most_titles_listed = 8;

template <class Test>
Columns columns_where(const Columns& columns, Test test) {
    Columns chosen;
    std::ranges::copy_if(columns, std::back_inserter(chosen),
                         [&](const TableColumn* column) { return test(*column); });
    return chosen;
}

std::string titles_of(const Columns& columns) {
    std::vector<std::string> titles;
    for (const TableColumn* column :
         std::span{columns}.first(std::min(columns.size(), most_titles_listed))) {
        titles.push_back(in_quotes(column->title));
    }
    if (columns.size() > titles.size()) {
        titles.push_back(fmt::format("{} more", columns.size() - titles.size()));
    }
    return listed(titles, "or");
}

const TableColumn* column_named(const Columns& columns, std::string_view typed,
                                std::string_view flag) {
    Columns found =
        columns_where(columns, [&](const TableColumn& column) { return column.title == typed; });
    if (found.empty()) {
        found = columns_where(columns, [&](const TableColumn& column) {
            return typed == std::to_string(column.index + 1) ||
                   ColumnName{column.title}.words() == ColumnName{typed}.words();
        });
    }
    if (found.size() != 1) {
        throw InputError{fmt::format("{} {} names {}; give {}, or a column's number", flag,
                                     in_quotes(typed), counted(found.size(), "column"),
                                     titles_of(columns))};
    }
    return found.front();
}

std::vector<LogTimestamp> stamps_of(const TableColumn& column) {
    std::vector<LogTimestamp> stamps = column.stamps;
    for (const double number : column.numbers) {
        stamps.push_back({number, number});
    }
    return stamps;
}

/// Returns the column's steps in one direction less those in the other. The finest clock scores
/// highest.
std::ptrdiff_t monotonicity(const TableColumn* column) {
    const std::vector<LogTimestamp> stamps = stamps_of(*column);
    std::ptrdiff_t steps = 0;
    for (std::size_t row = 1; row < stamps.size(); ++row) {
        const double before = std::fmin(stamps[row - 1].day_first_s, stamps[row - 1].month_first_s);
        const double after = std::fmin(stamps[row].day_first_s, stamps[row].month_first_s);
        steps += (after > before ? 1 : 0) - (after < before ? 1 : 0);
    }
    return std::abs(steps);
}

bool holds_time(const TableColumn& column) {
    return !column.stamps.empty() ||
           (!column.numbers.empty() && column.name.measure() == Measure::time);
}

/// Returns the column that holds the time, or null if there is none.
const TableColumn* time_column(const Columns& all, const TraceOptions& options) {
    if (!options.time_column.empty()) {
        return column_named(all, options.time_column, "--time-column");
    }
    if (const Columns named = columns_where(all, holds_time); !named.empty()) {
        return std::ranges::max(named, {}, monotonicity);
    }
    // In a table of two columns with no header, the first is the time if it is sorted.
    const Columns numbers =
        columns_where(all, [](const TableColumn& column) { return !column.numbers.empty(); });
    const bool is_pair = numbers.size() == 2 && numbers.front()->name.words().empty() &&
                         std::ranges::is_sorted(numbers.front()->numbers);
    return is_pair ? numbers.front() : nullptr;
}

TimeSource time_source(const TableColumn& column, const Columns& all, const TraceOptions& options,
                       std::vector<std::string>& notes) {
    if (column.stamps.empty()) {
        return {decoder_of(column, Measure::time, options, notes), {}, stamps_of(column)};
    }
    TimeSource source{.stamp_columns = {column.index}, .first_stamps = column.stamps};
    const LogTimestamp& own = column.stamps.front();
    const Columns halves = columns_where(all, [&](const TableColumn& other) {
        return !other.stamps.empty() && other.stamps.front().has_date != own.has_date &&
               other.stamps.front().has_time != own.has_time;
    });
    if (!halves.empty()) {
        const std::vector<LogTimestamp>& others = halves.front()->stamps;
        source.stamp_columns.push_back(halves.front()->index);
        source.first_stamps.resize(std::min(column.stamps.size(), others.size()));
        std::ranges::transform(source.first_stamps, others, source.first_stamps.begin(), joined);
    }
    return source;
}

const TableColumn* cpu_column(const Columns& numbers) {
    const Columns found = columns_where(numbers, [](const TableColumn& column) {
        return column.name.words().size() == 1 && column.name.has_any({"cpu", "core"}) &&
               std::ranges::all_of(column.numbers, [](double number) {
                   return number == std::round(number) && number >= 0 && number < 16;
               });
    });
    return found.empty() || numbers.size() == 1 ? nullptr : found.front();
}

bool is_sensor_of(const TableColumn& column, const Cluster& cluster) {
    const ColumnName sensor{cluster.sensor};
    return !sensor.words().empty() && column.name.has_any({sensor.words().front()});
}

/// Columns such as "core0" or "BCPU" name no quantity, and are temperatures if nothing else is.
Columns temperature_candidates(const Columns& numbers, const BoardProfile& profile) {
    const Columns named = columns_where(numbers, [](const TableColumn& column) {
        return column.name.measure() == Measure::temperature;
    });
    const Columns unknown = columns_where(
        numbers, [](const TableColumn& column) { return column.name.measure() == Measure::other; });
    const Columns zones = columns_where(unknown, [&](const TableColumn& column) {
        return column.name.words().size() == 1 &&
               std::ranges::any_of(profile.clusters, [&](const Cluster& cluster) {
                   return is_sensor_of(column, cluster);
               });
    });
    const bool has_own = std::ranges::any_of(named, [](const TableColumn* column) {
        return !column->name.has_any({"gpu", "ambient", "board", "room", "outside"});
    });
    Columns candidates = !zones.empty() ? zones : has_own ? Columns{} : unknown;
    candidates.insert(candidates.end(), named.begin(), named.end());
    return candidates;
}

/// Returns each core's own column among the `candidates`, or null for a core that has none. Returns
/// an empty list if the match is ambiguous.
Columns by_core(const Columns& candidates, const System& system) {
    const std::size_t cores = system.cores.size();
    const auto each_core = [&](auto fits) {
        Columns chosen;
        for (CoreIndex core = 0; core < cores; ++core) {
            const Columns own = columns_where(
                candidates, [&](const TableColumn& column) { return fits(column, core); });
            chosen.push_back(own.size() == 1 ? own.front() : nullptr);
        }
        return chosen;
    };
    const auto missing = [](const Columns& chosen) { return std::ranges::count(chosen, nullptr); };
    Columns numbered = columns_where(
        candidates, [](const TableColumn& column) { return column.name.cpu().has_value(); });
    Columns by_number = each_core([&](const TableColumn& column, CoreIndex core) {
        return column.name.cpu() == system.cores[core].cpu;
    });
    if (numbered.size() > 1 && missing(by_number) > 0 && numbered.size() == cores) {
        return numbered;
    }
    if (numbered.size() > 1 && std::cmp_less(missing(by_number), cores)) {
        return by_number;
    }
    Columns by_sensor = each_core([&](const TableColumn& column, CoreIndex core) {
        return is_sensor_of(column, cluster_of(system, core));
    });
    if (missing(by_sensor) == 0) {
        return by_sensor;
    }
    const Columns of_cpu = columns_where(candidates, [&](const TableColumn& column) {
        return candidates.size() == 1 || column.name.has_any({"cpu", "core"});
    });
    return of_cpu.size() == 1 ? Columns(cores, of_cpu.front()) : Columns{};
}

/// A quantity, and the flag that names its columns.
struct ColumnRequest {
    Measure measure = Measure::other;
    std::string_view noun;
    std::string_view flag;
    const std::vector<std::string>& typed;
};

Columns choose_columns(const ColumnRequest& request, const Columns& candidates, const Columns& all,
                       const System& system) {
    const auto& [measure, noun, flag, typed] = request;
    const std::size_t cores = system.cores.size();
    const bool is_optional = measure != Measure::temperature;
    if (is_optional &&
        (typed.empty() ? candidates.empty() : equal_ignoring_case(typed[0], "none"))) {
        return Columns(cores);
    }
    if (typed.size() > 1 && typed.size() != cores) {
        throw InputError{fmt::format("{} names {}; give one for all cores, or {}, one for each",
                                     flag, counted(typed.size(), "column"), cores)};
    }
    Columns chosen = typed.empty() ? by_core(candidates, system) : Columns{};
    for (CoreIndex core = 0; core < cores && !typed.empty(); ++core) {
        chosen.push_back(column_named(all, typed[core % typed.size()], flag));
    }
    if (chosen.empty()) {
        throw InputError{
            fmt::format("it is not clear which column has the cores' {}; name {} with {}{}", noun,
                        titles_of(candidates.empty() ? all : candidates), flag,
                        is_optional ? ", or none" : "")};
    }
    return chosen;
}

void add_groups(TableLayout& layout, const Columns& numbers, const Columns& all,
                const System& system, const TraceOptions& options) {
    const auto named = [&](Measure measure) {
        return columns_where(
            numbers, [&](const TableColumn& column) { return column.name.measure() == measure; });
    };
    const Columns temperatures = choose_columns(
        {Measure::temperature, "temperature", "--column", options.temperature_columns},
        temperature_candidates(numbers, system.profile), all, system);
    const Columns loads =
        choose_columns({Measure::load, "load", "--load-column", options.load_columns},
                       named(Measure::load), all, system);
    const Columns frequencies = choose_columns(
        {Measure::frequency, "frequency", "--frequency-column", options.frequency_columns},
        named(Measure::frequency), all, system);
    const auto decoder = [&](const TableColumn* column, Measure measure) {
        return column == nullptr
                   ? std::nullopt
                   : std::optional{decoder_of(*column, measure, options, layout.notes)};
    };
    // Cores with the same columns share a group, unless their steps differ or each has rows of its
    // own.
    std::map<std::tuple<Columns, std::size_t>, std::size_t> group_index;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        if (temperatures[core] == nullptr) {
            layout.notes.push_back(fmt::format("No column is that of cpu {}; --column names them.",
                                               system.cores[core].cpu));
            continue;
        }
        const std::size_t kind = layout.cpu_column              ? core
                                 : frequencies[core] != nullptr ? system.cores[core].cluster
                                                                : 0;
        const auto [entry, is_new] = group_index.try_emplace(
            {Columns{temperatures[core], loads[core], frequencies[core]}, kind},
            layout.groups.size());
        if (is_new) {
            layout.groups.push_back({{},
                                     *decoder(temperatures[core], Measure::temperature),
                                     decoder(loads[core], Measure::load),
                                     decoder(frequencies[core], Measure::frequency)});
        }
        layout.groups[entry->second].cores.push_back(core);
    }
}

}  // namespace

TableLayout table_layout(std::span<const TableColumn> columns, const System& system,
                         const TraceOptions& options) {
    Columns all(columns.size());
    std::ranges::transform(columns, all.begin(), [](const TableColumn& column) { return &column; });
    TableLayout layout;
    const TableColumn* const time = time_column(all, options);
    if (time == nullptr && !options.interval) {
        throw InputError{
            "no column is known to be the time; give the time between two rows with --interval "
            "(HotSpot's sampling_intvl), or name the column with --time-column"};
    }
    if (!options.interval) {
        layout.time = time_source(*time, all, options, layout.notes);
    }
    Columns numbers = columns_where(
        all, [&](const TableColumn& column) { return !column.numbers.empty() && &column != time; });
    if (const TableColumn* const cpu = cpu_column(numbers)) {
        layout.cpu_column = cpu->index;
        std::erase(numbers, cpu);
    }
    add_groups(layout, numbers, all, system, options);
    return layout;
}

}  // namespace haof::analysis
