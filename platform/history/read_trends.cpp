// The methods of HistoryReader that read what is kept for years: summaries and wear.

#include <fmt/core.h>

#include <deque>

#include "history/query.hpp"
#include "history/schema.hpp"

namespace haof::inline history {
namespace {

namespace chrono = std::chrono;

Sum take_sum(Statement& row) {
    return {row.integer(), row.integer()};
}

std::optional<Seconds> take_mttf(Statement& row) {
    return row.skip_null() ? std::nullopt : std::optional{take_seconds(row)};
}

void add_totals_row(Statement& row, Summary& summary) {
    summary.cores.push_back({take_cpu(row), take_sum(row), row.optional_integer(),
                             row.optional_integer(), take_sum(row), take_sum(row), take_sum(row),
                             take_mttf(row), take_mttf(row), take_mttf(row)});
}

void add_wear_row(Statement& row, Wear& wear) {
    wear.cores.push_back(
        {take_cpu(row), row.real(), Damage{row.real(), row.real(), row.real(), row.real()}});
}

/// Returns an SQL condition for the rows of a tier that are older than all that the next finer tier
/// still holds.
std::string older_than_finer_tier(std::size_t tier) {
    return fmt::format(
        "(run, elapsed_ns) < (SELECT run, elapsed_ns / {0} * {0} FROM {1} "
        "ORDER BY run, elapsed_ns LIMIT 1)",
        tiers.at(tier).span.count(), tiers.at(tier - 1).table);
}

void read_tier(const Database& database, std::size_t tier, std::string_view extra_condition,
               Filter filter, const Visitor<Summary>& visit) {
    const auto span = chrono::floor<chrono::milliseconds>(tiers.at(tier).span);
    if (filter.since) {
        *filter.since -= span - chrono::milliseconds{1};
    }
    const std::string condition = fmt::format("(?4 IS NULL OR cpu = ?4) AND {}", extra_condition);
    const RecordTable table{
        tiers.at(tier).table,
        "cpu, readings, sum_millicelsius, least_millicelsius, most_millicelsius, "
        "online, sum_khz, samples, sum_load_ppm, metered, sum_cpu_milliwatts, "
        "mttf_transient_s, mttf_permanent_s, mttf_s",
        condition};
    visit_by_core(select(database, table, filter), add_totals_row, visit);
}

/// Joins summaries into longer ones, and passes all of them or only the last few to a visitor.
class SummaryMerger {
public:
    SummaryMerger(std::optional<std::int64_t> last, const Visitor<Summary>& visit)
        : last_(last), visit_(visit) {}

    void add(RecordStamp stamp, const Summary& part, Nanos span) {
        const Nanos late = stamp.elapsed % span;
        stamp.elapsed -= late;
        stamp.time -= chrono::floor<chrono::milliseconds>(late);
        if (held_.empty() || held_.back().first.session != stamp.session ||
            held_.back().first.elapsed != stamp.elapsed) {
            if (!last_) {
                finish();
            } else if (std::ssize(held_) == *last_) {
                held_.pop_front();
            }
            held_.emplace_back(stamp, Summary{span});
        }
        held_.back().second.add(part);
    }

    void finish() {
        for (const auto& [stamp, summary] : std::exchange(held_, {})) {
            visit_(stamp, summary);
        }
    }

private:
    std::optional<std::int64_t> last_;
    const Visitor<Summary>& visit_;
    std::deque<std::pair<RecordStamp, Summary>> held_;
};

}  // namespace

void HistoryReader::summaries(const Filter& filter, Nanos span,
                              const Visitor<Summary>& visit) const {
    std::size_t finest = tiers.size() - 1;
    while (finest > 0 && span % tiers.at(finest).span != Nanos{}) {
        --finest;
    }
    SummaryMerger merger{filter.last, visit};
    for (std::size_t tier = tiers.size(); tier-- > finest;) {
        const Nanos own = tiers.at(tier).span;
        const Nanos joined = (span + own - Nanos{1}) / own * own;
        Filter parts = filter;
        if (filter.last) {
            parts.last = *filter.last * (joined / own);
        }
        read_tier(database_, tier, tier == finest ? "1" : older_than_finer_tier(tier), parts,
                  [&](const RecordStamp& stamp, const Summary& part) {
                      merger.add(stamp, part, joined);
                  });
    }
    merger.finish();
}

void HistoryReader::wear_over_time(const Filter& filter, Nanos finest,
                                   const Visitor<Wear>& visit) const {
    const auto rows_of = [](std::string_view table) {
        return fmt::format(
            "SELECT run, hour * 3600000000000, time_ms, cpu, initial, em, tddb, sm, cycling "
            "FROM clocks CROSS JOIN {} ON run = of_run WHERE {} AND time_ms BETWEEN ?2 AND ?3 "
            "AND hour >= (?2 - most_offset_ms) / 3600000 - 1 AND (?4 IS NULL OR cpu = ?4)",
            table, matching_sessions);
    };
    Statement rows =
        database_.prepare(rows_of("daily_wear") +
                          (finest < chrono::hours{24} ? " UNION " + rows_of("hourly_wear") : "") +
                          " ORDER BY 1, 2, 4 LIMIT ?9");
    with_filter(rows, filter, -1);
    visit_by_core(std::move(rows), add_wear_row, visit);
}

}  // namespace haof::history
