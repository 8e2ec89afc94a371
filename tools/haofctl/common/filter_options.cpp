#include "common/filter_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "cli/rows.hpp"
#include "parse/parse_time.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::ctl {
namespace {

constexpr std::int64_t table_records = 20;
constexpr Bounds<std::int64_t> count_bounds{1, 1'000'000'000};
/// A shorter value of --boot is taken as a boot's number.
constexpr std::size_t shortest_boot_id = 8;

bool limited_by_default(const Arguments& arguments) {
    return arguments.format() == Format::table && !arguments.has("--since") &&
           !arguments.has("--limit");
}

std::string without_dashes(std::string id) {
    std::erase(id, '-');
    return id;
}

}  // namespace

std::vector<Option> period_options() {
    return {{"--since", "TIME", "Only from then on: 2h, yesterday or 2026-01-31T12:00 (UTC)"},
            {"--until", "TIME", "Only up to then"},
            {"--boot", "N|ID", "Only this boot: 0 is the latest, -1 the one before, 1 the first"},
            {"--run", "N", "Only the daemon's Nth run"}};
}

bool names_a_period(const Arguments& arguments) {
    return std::ranges::any_of(period_options(),
                               [&](const Option& option) { return arguments.has(option.name); });
}

std::vector<Option> filter_options() {
    return period_options() +
           std::vector<Option>{
               cpu_filter,
               {"--limit", "N", "Only the newest N records (20 in a table without --since)"},
               json_option,
               csv_option};
}

Filter read_filter(const Arguments& arguments) {
    const auto now = std::chrono::floor<UtcTime::duration>(std::chrono::system_clock::now());
    const auto time_in = [&](std::string_view text) { return parse_time(text, now); };
    Filter filter{.session = arguments.integer("--run", count_bounds),
                  .since = arguments.parsed("--since", time_in),
                  .until = arguments.parsed("--until", time_in),
                  .cpu = arguments.cpu("--cpu"),
                  .task = arguments.text("--task"),
                  .kind = arguments.text("--kind"),
                  .last = limited_by_default(arguments)
                              ? table_records
                              : arguments.integer("--limit", count_bounds)};
    if (filter.since && filter.until && *filter.since > *filter.until) {
        throw InputError{"--since is later than --until; 2h means two hours ago"};
    }
    return filter;
}

std::optional<std::string> chosen_boot(const Arguments& arguments, const HistoryReader& reader) {
    const std::optional<std::string> typed = arguments.text("--boot");
    if (!typed) {
        return std::nullopt;
    }
    const std::vector<std::string> boots = boots_of(reader);
    if (typed->size() >= shortest_boot_id) {
        for (const std::string& boot : boots) {
            if (without_dashes(boot).starts_with(without_dashes(*typed))) {
                return boot;
            }
        }
    } else if (const std::optional<std::int64_t> number = integer_in(*typed)) {
        const std::int64_t place = *number - 1 + (*number > 0 ? 0 : std::ssize(boots));
        if (place >= 0 && place < std::ssize(boots)) {
            return boots[place];
        }
    }
    throw InputError{
        fmt::format("--boot: the history has {} and none is {}; haofctl history runs lists them",
                    counted(boots.size(), "boot"), in_quotes(*typed))};
}

std::vector<std::string> boots_of(const HistoryReader& reader) {
    std::vector<std::string> boots;
    std::set<std::string> seen;
    for (const StoredSession& session : reader.sessions({})) {
        if (seen.insert(session.info.boot_id).second) {
            boots.push_back(session.info.boot_id);
        }
    }
    return boots;
}

void mention_limit(const Arguments& arguments, std::int64_t records) {
    if (limited_by_default(arguments) && records == table_records) {
        fmt::print("\nThese are the newest {} records; --since and --limit show more.\n", records);
    }
}

}  // namespace haof::ctl
