#include "analysis/logs/tegrastats.hpp"

#include "base/ascii.hpp"
#include "base/split.hpp"
#include "parse/number.hpp"

namespace haof::inline analysis {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Returns the number in `text` if it is in range. A zone that is powered down reads -256.
std::optional<double> number_in(std::string_view text, double low, double high) {
    const std::optional<CellNumber> cell = parse_cell_number(text);
    return cell && cell->unit.empty() && cell->value >= low && cell->value <= high
               ? std::optional{cell->value}
               : std::nullopt;
}

/// Returns the text up to the next `separator`, and consumes both. The parts are too short for
/// memchr to be faster.
std::string_view take_part(std::string_view& text, char separator) {
    const std::string_view part{text.begin(), std::ranges::find(text, separator)};
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    return part;
}

/// Parses an entry of the CPU list, such as "off" or "12%@2035".
std::optional<TegrastatsCore> parse_core(std::string_view word) {
    if (equal_ignoring_case(word, "off")) {
        return TegrastatsCore{};
    }
    const std::optional<double> percent = number_in(take_part(word, '%'), 0, 100);
    const std::optional<double> mhz =
        word.starts_with('@') ? number_in(word.substr(1), 0, 100'000) : std::nullopt;
    if (!percent || !mhz) {
        return std::nullopt;
    }
    return TegrastatsCore{*percent / 100, Kilohertz::from_mhz(*mhz)};
}

/// Parses a rail's reading. "1838/1740" gives the milliwatts now and their mean so far.
std::optional<double> parse_watts(std::string_view word) {
    const std::optional<double> milliwatts =
        word.find('/') == nowhere ? std::nullopt
                                  : number_in(word.substr(0, word.find_first_of("m/")), 0, 1e6);
    return milliwatts ? std::optional{*milliwatts / 1000} : std::nullopt;
}

void read_zones_and_rails(std::string_view text, TegrastatsLine& line) {
    while (!text.empty()) {
        std::string_view word = take_part(text, ' ');
        if (equal_ignoring_case(word, "VDD_CPU") || equal_ignoring_case(word, "VDD_SYS_CPU")) {
            line.cpu_watts = parse_watts(take_part(text, ' '));
        } else if (equal_ignoring_case(word, "VDD_IN")) {
            line.module_watts = parse_watts(take_part(text, ' '));
        } else if (word.ends_with('C') || word.ends_with('c')) {
            word.remove_suffix(1);
            const std::string_view zone = take_part(word, '@');
            if (const std::optional<double> celsius = number_in(word, -70, 150)) {
                line.zones.emplace_back(zone, Kelvin::from_celsius(*celsius));
            }
        }
    }
}

/// Returns the position of the bracket in the last "CPU [". There can be several, because a line
/// that a power cut broke off runs into the next.
std::size_t cpu_list_in(std::string_view line) {
    std::size_t last = nowhere;
    for (std::size_t at = line.find('[', 4); at != nowhere; at = line.find('[', at + 1)) {
        last = equal_ignoring_case(line.substr(at - 4, 4), "CPU ") ? at : last;
    }
    return last;
}

std::string_view before_ram(std::string_view text) {
    std::size_t at = 0;
    while (at < text.size() && !equal_ignoring_case(text.substr(at, 4), "RAM ")) {
        ++at;
    }
    return text.substr(0, at);
}

/// Parses into `parsed` so as to reuse its memory, and returns false on failure.
bool parse_tegrastats_into(std::string_view line, TegrastatsLine& parsed) {
    const std::size_t open = cpu_list_in(line);
    const std::size_t close = line.find(']', open);
    if (close == nowhere || line.starts_with('#')) {
        return false;
    }
    parsed.cores.clear();
    parsed.zones.clear();
    parsed.cpu_watts = parsed.module_watts = std::nullopt;
    for (std::string_view list = line.substr(open + 1, close - open - 1); !list.empty();) {
        const std::optional<TegrastatsCore> core = parse_core(take_part(list, ','));
        if (!core) {
            return false;
        }
        parsed.cores.push_back(*core);
    }
    parsed.prefix = before_ram(line.substr(0, open - 4));
    read_zones_and_rails(line.substr(close + 1), parsed);
    return !parsed.cores.empty();
}

}  // namespace

std::optional<Kelvin> TegrastatsLine::temperature(std::string_view zone_type) const {
    const std::string_view wanted = zone_type.substr(0, zone_type.find_first_of("-_"));
    for (const auto& [name, temperature] : zones) {
        if (equal_ignoring_case(name, wanted)) {
            return temperature;
        }
    }
    return std::nullopt;
}

std::optional<TegrastatsLine> parse_tegrastats(std::string_view line) {
    TegrastatsLine parsed;
    return parse_tegrastats_into(line, parsed) ? std::optional{std::move(parsed)} : std::nullopt;
}

TegrastatsReader::Result TegrastatsReader::read(const Line& line) {
    if (!parse_tegrastats_into(line.text, parsed_)) {
        return line.has_line_feed ? Result::other_text : Result::truncated;
    }
    cpus_ = cpus_ == 0 ? parsed_.cores.size() : cpus_;
    if (parsed_.cores.size() != cpus_) {
        return line.has_line_feed ? Result::other_cpu_count : Result::truncated;
    }
    const std::string_view rest = line.text.substr(parsed_.prefix.size());
    if (!line.has_line_feed && words_of(rest).size() < words_of(last_sample_).size()) {
        return Result::truncated;
    }
    last_sample_ = rest;
    return Result::sample;
}

}  // namespace haof::analysis
