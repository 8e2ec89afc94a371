#include "lifetime/recorded_wear.hpp"

#include <fmt/core.h>

#include <map>

#include "base/errors.hpp"
#include "common/history_view.hpp"
#include "common/listings.hpp"

namespace haof::ctl {
namespace {

constexpr std::chrono::hours day{24};

/// Returns the damage that was added from the last checkpoint before the filter's period to the
/// first checkpoint after it.
std::vector<CoreWear> wear_within(const HistoryReader& reader, const Filter& filter) {
    const std::vector<StoredSession> sessions = reader.sessions(filter);
    if (sessions.empty()) {
        return {};
    }
    std::map<Cpu, CoreWear> before;
    std::map<Cpu, CoreWear> after;
    const Filter nearby{.since = filter.since ? std::optional{*filter.since - day} : std::nullopt};
    reader.wear_over_time(nearby, {}, [&](const RecordStamp& at, const Wear& checkpoint) {
        const bool past =
            at.session > sessions.back().id ||
            (at.session == sessions.back().id && filter.until && at.time >= *filter.until);
        for (const CoreWear& core : checkpoint.cores) {
            if (past) {
                after.try_emplace(core.cpu, core);
            } else if (at.session >= sessions.front().id &&
                       (!before.contains(core.cpu) || (filter.since && at.time <= *filter.since))) {
                before[core.cpu] = core;
            }
        }
    });
    for (const CoreWear& core : reader.wear()) {
        after.try_emplace(core.cpu, core);
    }
    std::vector<CoreWear> added;
    for (const auto& [cpu, from] : before) {
        const CoreWear& to = after[cpu];
        added.push_back(
            {.cpu = cpu,
             .damage = {to.damage.em - from.damage.em, to.damage.tddb - from.damage.tddb,
                        to.damage.sm - from.damage.sm, to.cycling() - from.cycling()}});
    }
    return added;
}

/// Lists only the CPU and the damage, since a checkpoint holds no more of a core.
Listing damage_listing(std::span<const CoreWear> cores) {
    const Listing whole = wear_listing(cores);
    Listing listing{{}, std::vector<Row>(cores.size())};
    for (std::size_t i = 0; i < whole.columns.size(); ++i) {
        if (whole.columns[i].key == "cpu" || whole.columns[i].key.starts_with("damage.")) {
            listing.columns.push_back(whole.columns[i]);
            for (std::size_t row = 0; row < cores.size(); ++row) {
                listing.rows[row].push_back(whole.rows[row][i]);
            }
        }
    }
    return listing;
}

void print_wear_over_time(const HistoryView& history, Format format, const Filter& filter,
                          Nanos every) {
    RowPrinter rows = history.printer(format, "rows", stamp_columns() + damage_listing({}).columns);
    std::optional<RecordStamp> last;
    history.reader.wear_over_time(
        filter, every, [&](const RecordStamp& at, const Wear& checkpoint) {
            if (!last || last->session != at.session ||
                last->elapsed / every != at.elapsed / every) {
                for (const Row& row : damage_listing(checkpoint.cores).rows) {
                    rows.add(stamp_cells(at) + row);
                }
                last = at;
            }
        });
    rows.finish();
}

}  // namespace

std::vector<Option> recorded_wear_options() {
    return period_options() +
           std::vector<Option>{cpu_filter,
                               {"--every", "DURATION", "Its course over time, at 1h or longer"},
                               json_option,
                               csv_option};
}

void print_recorded_wear(const Arguments& arguments) {
    Filter filter = read_filter(arguments);
    filter.last.reset();
    const std::optional<Nanos> every = arguments.duration("--every");
    if (every && *every < std::chrono::hours{1}) {
        throw InputError{"--every: wear is marked once an hour; give 1h or more"};
    }
    const HistoryView history = open_history(arguments);
    filter = history.in_boot(filter, arguments);
    if (every) {
        print_wear_over_time(history, arguments.format(), filter, *every);
        return;
    }
    const bool period = names_a_period(arguments);
    std::vector<CoreWear> cores =
        period ? wear_within(history.reader, filter) : history.reader.wear();
    std::erase_if(cores,
                  [&](const CoreWear& core) { return filter.cpu.value_or(core.cpu) != core.cpu; });
    history.print(arguments.format(), "cores",
                  period ? damage_listing(cores) : wear_listing(cores));
    if (period && arguments.format() == Format::table) {
        fmt::print("\nThis is what the period added, widened to the hourly or daily marks.\n");
    }
}

}  // namespace haof::ctl
