#include "design/learning/rate_samples.hpp"

#include <fmt/core.h>

#include <cmath>
#include <initializer_list>

#include "base/vectors.hpp"
#include "math/latin_hypercube.hpp"
#include "model/flux.hpp"
#include "parse/numeric_csv.hpp"
#include "parse/toml_value.hpp"

namespace haof::inline learning {
namespace {

/// Finds one column of the samples by any of its headings, and checks the range of its numbers.
class SampleColumn {
public:
    SampleColumn(const NumericCsv& table, std::initializer_list<std::string_view> headings,
                 Bounds<double> bounds, std::string_view unit)
        : table_(table), name_(*headings.begin()), bounds_(bounds), unit_(unit) {
        for (const std::string_view heading : headings) {
            index_ = index_ ? index_ : table.column(heading);
        }
        if (index_ && bounds.high > 1000) {
            table.refuse_thousands(*index_, name_);
        }
    }

    [[nodiscard]] bool exists() const { return index_.has_value(); }

    void require() const {
        if (!index_) {
            table_.refuse_header(fmt::format(
                "there is no {} column; start with the line volts,celsius,flux,rate", name_));
        }
    }

    [[nodiscard]] double in(const CsvRow& row) const {
        const double number = table_.number(row, index_.value());
        if (number < bounds_.low || number > bounds_.high) {
            table_.refuse(row, fmt::format("{}: {:g} is not between {:g} and {:g}; give {}, or "
                                           "leave the row out",
                                           name_, number, bounds_.low, bounds_.high, unit_));
        }
        return number;
    }

private:
    const NumericCsv& table_;
    std::string_view name_;
    Bounds<double> bounds_;
    std::string_view unit_;
    std::optional<std::size_t> index_;
};

std::vector<bool> at_the_ends(std::span<const RateSample> samples) {
    std::vector<bool> ends(samples.size());
    const auto mark = [&](auto input) {
        const auto [least, most] = std::ranges::minmax_element(
            samples, {}, [&](const RateSample& sample) { return sample.at.*input; });
        ends[least - samples.begin()] = ends[most - samples.begin()] = true;
    };
    mark(&OperatingConditions::volts);
    mark(&OperatingConditions::celsius);
    mark(&OperatingConditions::flux);
    mark(&OperatingConditions::charge_fc);
    return ends;
}

}  // namespace

double RateSample::log_cross_section() const {
    return std::log(rate_per_s / at.flux);
}

std::vector<RateSample> parse_samples(std::string_view text, std::string_view file) {
    const NumericCsv table{text, file};
    const SampleColumn volts{table, {"volts", "voltage", "voltage_v", "vdd"}, {0.05, 20}, "volts"};
    const SampleColumn celsius{table,
                               {"celsius", "temperature", "temperature_c", "temp", "temp_c"},
                               celsius_bounds,
                               "degrees Celsius"};
    const SampleColumn flux{table, {"flux"}, {1e-12, highest_flux}, "particles per cm2 and second"};
    const SampleColumn rate{
        table, {"rate", "rate_per_s", "ser"}, {1e-100, 1e12}, "faults per second"};
    const SampleColumn charge{
        table, {"charge_fc", "critical_charge_fc", "qcrit_fc"}, {1e-3, 1000}, "femtocoulombs"};
    for (const SampleColumn* needed : {&volts, &celsius, &flux, &rate}) {
        needed->require();
    }
    std::vector<RateSample> samples;
    for (const CsvRow& row : table.rows()) {
        samples.push_back({{volts.in(row), celsius.in(row), flux.in(row),
                            charge.exists() ? std::optional{charge.in(row)} : std::nullopt},
                           rate.in(row)});
    }
    if (samples.empty()) {
        table.refuse_header("no sample follows the header; add a row for each");
    }
    return samples;
}

SampleSplit split_samples(std::span<const RateSample> samples, double test_share,
                          std::uint64_t seed) {
    std::vector<std::size_t> order = indices_below(samples.size());
    Rng rng{seed};
    shuffle(order, rng);
    const std::vector<bool> ends = at_the_ends(samples);
    const auto tests =
        static_cast<std::size_t>(std::lround(test_share * static_cast<double>(samples.size())));
    SampleSplit split;
    for (const std::size_t i : order) {
        (split.test.size() < tests && !ends[i] ? split.test : split.training).push_back(samples[i]);
    }
    return split;
}

}  // namespace haof::learning
