#include "base/format.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

namespace haof::inline base {
namespace {

struct TimeUnit {
    std::string_view symbol;
    double seconds;
};

constexpr std::array<TimeUnit, 7> time_units{{{"y", year.count()},
                                              {"d", 86400},
                                              {"h", 3600},
                                              {"min", 60},
                                              {"s", 1},
                                              {"ms", 1e-3},
                                              {"us", 1e-6}}};

/// Returns the length of the UTF-8 character that `text` starts with, or 0 if it is not printable.
std::size_t printable_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) {
        return lead >= 0x20 && lead != 0x7f ? 1 : 0;
    }
    const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc2 || lead > 0xf4 || text.size() < length) {
        return 0;
    }
    char32_t code = lead & (0x7fU >> length);
    for (const char byte : text.substr(1, length - 1)) {
        if ((byte & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6U | (byte & 0x3fU);
    }
    // Starting at U+00A0 also refuses the C1 controls, which some terminals obey.
    constexpr std::array<char32_t, 3> first_of_length{0xa0, 0x800, 0x10000};
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= first_of_length[length - 2] && code <= 0x10ffff && !surrogate ? length : 0;
}

}  // namespace

std::string three_digits(double value, double exponent_from) {
    const bool plain = std::abs(value) >= 999.5 && std::abs(value) < exponent_from;
    return plain ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

std::string readable(Seconds time) {
    const double seconds = time.count();
    if (std::isinf(seconds)) {
        return "infinity";
    }
    for (const TimeUnit& unit : time_units) {
        if (std::abs(seconds) >= unit.seconds * 0.9995) {
            return fmt::format("{} {}", three_digits(seconds / unit.seconds), unit.symbol);
        }
    }
    return seconds == 0 ? "0 s" : three_digits(seconds * 1e9) + " ns";
}

std::string readable(Kilohertz frequency) {
    return fmt::format("{} MHz", frequency.mhz());
}

std::string readable(Kelvin temperature) {
    return fmt::format("{:.1f} C", temperature.celsius());
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(std::span<const std::string> items, std::string_view conjunction) {
    std::string text;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (i > 0) {
            text += i + 1 == items.size() ? fmt::format(" {} ", conjunction) : ", ";
        }
        text += items[i];
    }
    return text;
}

std::string printable(std::string_view text) {
    std::string safe;
    while (!text.empty()) {
        const std::size_t length = printable_length(text);
        if (length == 0) {
            safe += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
        }
        safe += text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return safe;
}

}  // namespace haof::base
