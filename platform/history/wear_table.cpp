#include "history/wear_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "history/query.hpp"
#include "history/wear_backup.hpp"

namespace haof::inline history {
namespace {

/// No row without a checksum is believed to have used a mean life faster than this.
constexpr Seconds shortest_life = std::chrono::minutes{1};
/// The same holds for what such a row adds to the backup, which is the wear of a few minutes.
constexpr Seconds shortest_life_since_backup = std::chrono::hours{24};

/// The rows are never further ahead than this of a backup that can be written.
constexpr Seconds longest_lead = std::chrono::hours{1};

/// Parses "[300.5,290]".
std::optional<std::vector<double>> parse_numbers(std::string_view list) {
    if (!list.starts_with('[') || !list.ends_with(']')) {
        return std::nullopt;
    }
    std::vector<double> numbers;
    const char* const end = list.data() + list.size();
    for (const char* mark = list.data(); end - mark > 2;) {
        const auto [rest, error] = std::from_chars(mark + 1, end, numbers.emplace_back());
        if (error != std::errc{}) {
            return std::nullopt;
        }
        mark = rest;
    }
    return numbers;
}

/// Returns the damage of the mechanisms that go on for as long as time passes.
double ageing_of(const CoreWear& core) {
    return core.damage.em + core.damage.tddb + core.damage.sm;
}

/// Returns whether a board could have gone on from the backup to the row. Time and ageing only ever
/// grow together, so a flipped bit in either does not pass for progress.
bool follows_from(const CoreWear& backup, const CoreWear& row) {
    const Seconds elapsed = std::max<Seconds>(row.observed - backup.observed, longest_lead);
    const double gain = (ageing_of(row) + row.cycling()) - (ageing_of(backup) + backup.cycling());
    return ageing_of(row) > ageing_of(backup) && gain > 0 &&
           gain <= elapsed / shortest_life_since_backup;
}

bool is_plausible(const CoreWear& row, std::span<const CoreWear> backup) {
    const auto backed_up = std::ranges::find(backup, row.cpu, &CoreWear::cpu);
    if (backed_up == backup.end()) {
        // A flipped bit in a key makes up a core. The backup has every core that was seen since it
        // began, so only a row from well before that, as in a restored history, can be of another
        // core.
        const auto is_much_younger = [&](const CoreWear& core) {
            return core.observed + longest_lead < row.observed;
        };
        return std::ranges::all_of(backup, is_much_younger) &&
               ageing_of(row) <= row.observed / shortest_life;
    }
    if (row.observed == backed_up->observed) {
        return ageing_of(row) == ageing_of(*backed_up);
    }
    return row.observed < backed_up->observed || follows_from(*backed_up, row);
}

}  // namespace

// A session that could not read the history began from less wear than is stored, and must not
// overwrite it.
void insert_wear(const Database& database, std::span<const CoreWear> cores) {
    Statement replace = database.prepare(
        "REPLACE INTO wear SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11 "
        "WHERE NOT EXISTS (SELECT 1 FROM wear WHERE cpu = ?1 AND observed_s > ?8)");
    for (const CoreWear& core : cores) {
        const Damage& damage = core.damage;
        replace.execute(core.cpu, core.initial_damage, damage.em, damage.tddb, damage.sm,
                        damage.cycling, core.open_cycling, core.observed.count(),
                        fmt::format("[{}]", fmt::join(core.residue_kelvin, ",")),
                        core.quarantine_reason, wear_checksum(core));
    }
}

WearRows read_wear_rows(const Database& database, std::span<const CoreWear> backup) {
    // The columns go by position, which also serves where a column's name is corrupt. Before
    // schema 3 the NULL stands in the checksum's place.
    Statement rows = database.prepare("SELECT *, NULL FROM wear ORDER BY 1");
    WearRows found;
    while (rows.next()) {
        CoreWear core{take_cpu(rows), rows.real(),
                      Damage{rows.real(), rows.real(), rows.real(), rows.real()}, rows.real(),
                      take_seconds(rows)};
        const std::optional<std::vector<double>> residue = parse_numbers(rows.text());
        core.residue_kelvin = residue.value_or(std::vector<double>{});
        core.quarantine_reason = rows.text();
        const std::optional<std::int64_t> checksum = rows.optional_integer();
        if (residue && !is_out_of_range(core) &&
            (checksum ? *checksum == wear_checksum(core) : is_plausible(core, backup))) {
            found.valid.push_back(std::move(core));
        } else {
            found.has_corrupt_row = true;
        }
    }
    return found;
}

}  // namespace haof::history
