#include "trace/tegrastats.hpp"

#include <string>

#include "text/csv.hpp"
#include "text/split.hpp"

namespace haof {
namespace {

/// The number in `text`, where it is in range. A zone that is powered down reads -256.
std::optional<double> number_in(std::string_view text, double low, double high) {
    const std::optional<double> number = csv_number(std::string{text});
    return number && *number >= low && *number <= high ? number : std::nullopt;
}

/// "off" or "12%@2035"
std::optional<TegrastatsCore> parse_core(std::string_view word) {
    if (word == "off") {
        return TegrastatsCore{};
    }
    const auto parts = words_of(word, "%@");
    if (parts.size() != 2) {
        return std::nullopt;
    }
    const std::optional<double> percent = number_in(parts[0], 0, 100);
    const std::optional<double> mhz = number_in(parts[1], 0, 100'000);
    if (!percent || !mhz) {
        return std::nullopt;
    }
    return TegrastatsCore{*percent / 100, Kilohertz::from_mhz(*mhz)};
}

/// "1838/1740" is the milliwatts now and their mean so far.
std::optional<double> parse_watts(std::string_view word) {
    const std::optional<double> milliwatts =
        word.find('/') == std::string_view::npos
            ? std::nullopt
            : number_in(word.substr(0, word.find_first_of("m/")), 0, 1e6);
    return milliwatts ? std::optional{*milliwatts / 1000} : std::nullopt;
}

void read_zones_and_rails(std::string_view text, TegrastatsLine& line) {
    std::string_view previous;
    for (const std::string_view word : words_of(text)) {
        const std::size_t at = word.find('@');
        if (previous == "VDD_CPU" || previous == "VDD_SYS_CPU") {
            line.cpu_watts = parse_watts(word);
        } else if (previous == "VDD_IN") {
            line.module_watts = parse_watts(word);
        } else if (at != std::string_view::npos && word.ends_with('C')) {
            if (const auto celsius =
                    number_in(word.substr(at + 1, word.size() - at - 2), -70, 150)) {
                line.zones.emplace_back(word.substr(0, at), Kelvin::from_celsius(*celsius));
            }
        }
        previous = word;
    }
}

}  // namespace

std::optional<Kelvin> TegrastatsLine::temperature(std::string_view zone_type) const {
    const std::string_view wanted = zone_type.substr(0, zone_type.find_first_of("-_"));
    for (const auto& [name, temperature] : zones) {
        if (name == wanted) {
            return temperature;
        }
    }
    return std::nullopt;
}

std::optional<TegrastatsLine> parse_tegrastats(std::string_view line) {
    constexpr std::string_view opening = "CPU [";
    const std::size_t open = line.find(opening);
    const std::size_t close = line.find(']', open);
    if (close == std::string_view::npos || line.starts_with('#')) {
        return std::nullopt;
    }
    TegrastatsLine parsed;
    const std::size_t first = open + opening.size();
    for (const std::string_view word : words_of(line.substr(first, close - first), ",")) {
        const std::optional<TegrastatsCore> core = parse_core(word);
        if (!core) {
            return std::nullopt;
        }
        parsed.cores.push_back(*core);
    }
    read_zones_and_rails(line.substr(close + 1), parsed);
    return parsed;
}

}  // namespace haof
