#include "config/model_file.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/split.hpp"
#include "parse/toml_value.hpp"

namespace haof::inline config {
namespace {

constexpr std::string_view model_format = "haof-soft-errors";
constexpr std::int64_t model_version = 1;

constexpr Bounds<double> any_weight{-1e15, 1e15};

/// Formats all that predictions depend on in one canonical way, so that the checksum survives a
/// change of line ends or comments. Each number has a decimal point, since TOML would read -0 as
/// the integer 0.
std::string numbers_of(const LearnedModel& model) {
    std::string text = "[range]\n";
    const auto add_range = [&](std::string_view key, const TrainedRange& range) {
        text += fmt::format("{} = [{:#}, {:#}]\n", key, range.low, range.high);
    };
    add_range("volts", model.volts);
    add_range("celsius", model.celsius);
    add_range("flux", model.flux);
    add_range("charge_fc", model.charge_fc);
    text += fmt::format("\n[charge]\ncoefficients = [\n  {:#},\n]\n",
                        fmt::join(model.charge_coefficients, ",\n  "));
    text += fmt::format("\n[network]\noutput_bias = {:#}\nunits = [\n", model.network.output_bias);
    for (const Network::Unit& unit : model.network.units) {
        text += fmt::format("  [{:#}, {:#}, {:#}],\n", fmt::join(unit.weights, ", "), unit.bias,
                            unit.output_weight);
    }
    return text + "]\n";
}

std::string checksum_of(std::string_view numbers) {
    boost::crc_32_type crc;
    crc.process_bytes(numbers.data(), numbers.size());
    return fmt::format("{:08x}", crc.checksum());
}

std::span<const TomlValue> exactly(std::size_t count, const TomlValue& list) {
    if (list.items().size() != count) {
        list.refuse(
            fmt::format("it has {} instead of {}", counted(list.items().size(), "item"), count));
    }
    return list.items();
}

template <std::size_t count>
std::array<double, count> numbers_in(const TomlValue& list) {
    std::array<double, count> numbers{};
    std::ranges::transform(exactly(count, list), numbers.begin(),
                           [](const TomlValue& item) { return item.number(any_weight); });
    return numbers;
}

TrainedRange range_in(const TomlValue& list) {
    const auto [low, high] = numbers_in<2>(list);
    if (low > high) {
        list.refuse("its ends are in the wrong order");
    }
    return {low, high};
}

Network network_in(const TomlValue& table) {
    Network network{.output_bias = table.require("output_bias").number(any_weight)};
    std::ranges::transform(exactly(Network::unit_count, table.require("units")),
                           network.units.begin(), [](const TomlValue& row) {
                               const auto [volts, celsius, flux, charge, bias, output] =
                                   numbers_in<6>(row);
                               return Network::Unit{{volts, celsius, flux, charge}, bias, output};
                           });
    return network;
}

LearnedModel model_in(const TomlValue& document) {
    document.allow_only({"format", "version", "checksum", "range", "charge", "network"});
    const TomlValue& ranges = document.require("range");
    const LearnedModel model{
        range_in(ranges.require("volts")),
        range_in(ranges.require("celsius")),
        range_in(ranges.require("flux")),
        range_in(ranges.require("charge_fc")),
        numbers_in<ChargeTerms{}.size()>(document.require("charge").require("coefficients")),
        network_in(document.require("network"))};
    if (model.flux.low <= 0) {
        ranges.require("flux").refuse("it must start above 0");
    }
    if (const TomlValue& checksum = document.require("checksum");
        checksum.text() != checksum_of(numbers_of(model))) {
        checksum.refuse("it does not match the numbers below");
    }
    return model;
}

/// Replaces the remedy of any error from `read`, since advice on editing does not suit a generated
/// file.
template <class Read>
auto or_report_corrupt(Read read) {
    try {
        return read();
    } catch (const InputError& error) {
        const std::string_view message = error.what();
        throw InputError{
            fmt::format("{}; this is no soft-error model, or a damaged one: restore it, or make it "
                        "with haof-design soft-errors train",
                        message.substr(0, message.rfind("; ")))};
    }
}

}  // namespace

std::string format_model(const LearnedModel& model, std::string_view remarks) {
    std::string text;
    for_each_line(remarks, [&](std::size_t /*number*/, std::string_view line) {
        text += fmt::format("# {}\n", printable(line));
    });
    const std::string numbers = numbers_of(model);
    return fmt::format("{}format = \"{}\"\nversion = {}\nchecksum = \"{}\"\n\n{}", text,
                       model_format, model_version, checksum_of(numbers), numbers);
}

LearnedModel parse_model(std::string_view text, std::string_view file) {
    const TomlValue document = or_report_corrupt([&] { return parse_toml(text, file); });
    const std::int64_t version = or_report_corrupt([&] {
        if (const TomlValue& format = document.require("format"); format.text() != model_format) {
            format.refuse(fmt::format("it is not {}", model_format));
        }
        return document.require("version").integer({1, 1'000'000});
    });
    if (version != model_version) {
        document.require("version").refuse(
            fmt::format("this haof reads version {}, not {}", model_version, version),
            "upgrade haof, or train the model again with this one");
    }
    return or_report_corrupt([&] { return model_in(document); });
}

}  // namespace haof::config
