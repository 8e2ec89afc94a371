#include "control/phase_format.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/split.hpp"
#include "parse/number.hpp"

namespace haof::inline control {
namespace {

constexpr std::string_view phases_header = "haof phases 1";

/// Several times within this bound can be added without overflow.
constexpr Nanos longest_span = Nanos::max() / 8;

[[noreturn]] void refuse_as_damaged() {
    throw InputError{"it is damaged, or of a newer version"};
}

/// Each of these letters in a name is written as a backslash and the letter at its place below.
constexpr std::string_view escaped_letters = "\\\n\r";
constexpr std::string_view escape_codes = "\\nr";

std::string escape_name(std::string_view name) {
    std::string text;
    for (const char letter : name) {
        const std::size_t place = escaped_letters.find(letter);
        text += place == std::string_view::npos ? std::string{letter}
                                                : std::string{'\\', escape_codes[place]};
    }
    return text;
}

std::string unescape_name(std::string_view text) {
    std::string name;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\\') {
            name += text[i];
        } else if (++i < text.size() && escape_codes.find(text[i]) != std::string_view::npos) {
            name += escaped_letters[escape_codes.find(text[i])];
        } else {
            refuse_as_damaged();
        }
    }
    return name;
}

/// Takes the first word off the line.
std::string_view take_word(std::string_view& line) {
    const std::string_view word = line.substr(0, line.find(' '));
    line.remove_prefix(std::min(word.size() + 1, line.size()));
    return word;
}

Nanos take_nanos(std::string_view& line, Nanos lowest, Nanos highest) {
    const std::optional<Nanos::rep> count = parse_number<Nanos::rep>(take_word(line));
    if (!count || Nanos{*count} < lowest || Nanos{*count} > highest) {
        refuse_as_damaged();
    }
    return Nanos{*count};
}

Nanos time_since_writing(std::string_view line, const ClockReading& now) {
    if (take_word(line) != "written") {
        refuse_as_damaged();
    }
    const bool same_boot = take_word(line) == now.boot_id && !now.boot_id.empty();
    const Nanos since_boot = take_nanos(line, {}, same_boot ? now.since_boot : Nanos::max());
    const Nanos wall = take_nanos(line, {}, Nanos::max());
    if (same_boot) {
        return now.since_boot - since_boot;
    }
    if (now.wall <= wall) {
        throw InputError{"the wall clock has not gone forward since the last boot"};
    }
    return now.wall - wall;
}

}  // namespace

std::string format_phases(const Phases& phases, const ClockReading& now) {
    std::string text = fmt::format("{}\nwritten {} {} {}\n", phases_header, now.boot_id,
                                   now.since_boot.count(), now.wall.count());
    if (phases.released_until) {
        text +=
            fmt::format("released_until {}\n", (*phases.released_until - now.monotonic).count());
    }
    for (const auto& [name, phase] : phases.tasks) {
        text += fmt::format("task {} {} {}\n", (phase.release - now.monotonic).count(),
                            phase.period.count(), escape_name(name));
    }
    return text + "end\n";
}

Phases parse_phases(std::string_view text, const ClockReading& now) {
    const std::vector<std::string_view> lines = words_of(text, "\r\n");
    if (lines.size() < 3 || lines.front() != phases_header || lines.back() != "end") {
        refuse_as_damaged();
    }
    const Instant written = now.monotonic - time_since_writing(lines[1], now);
    Phases phases;
    for (std::string_view line : std::span{lines}.subspan(2, lines.size() - 3)) {
        const std::string_view key = take_word(line);
        if (key == "released_until") {
            phases.released_until = written + take_nanos(line, -longest_span, longest_span);
        } else if (key == "task") {
            const Instant release = written + take_nanos(line, -longest_span, Nanos{});
            const Nanos period = take_nanos(line, Nanos{1}, longest_span);
            phases.tasks[unescape_name(line)] = {release, period};
        } else {
            refuse_as_damaged();
        }
    }
    return phases;
}

}  // namespace haof::control
