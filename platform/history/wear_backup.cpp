#include "history/wear_backup.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/index_of.hpp"
#include "base/split.hpp"
#include "files/text_file.hpp"

namespace haof::inline history {
namespace {

constexpr std::string_view heading =
    "haof wear 1: cpu initial em tddb sm closed_cycling open_cycling observed_s residue_kelvin";
constexpr std::size_t fixed_numbers = 8;

constexpr double most_mean_lives = 1e9;
constexpr Seconds longest_observation = std::chrono::years{100'000};
constexpr double most_kelvin = 1e4;

std::string format_core(const CoreWear& core) {
    const Damage& damage = core.damage;
    return fmt::format("{} {} {} {} {} {} {} {} {};{}\n", core.cpu, core.initial_damage, damage.em,
                       damage.tddb, damage.sm, damage.cycling, core.open_cycling,
                       core.observed.count(), fmt::join(core.residue_kelvin, " "),
                       printable(core.quarantine_reason));
}

std::string checksum_line(std::string_view text) {
    return fmt::format("xxh3 {:016x}\n", XXH3_64bits(text.data(), text.size()));
}

std::optional<CoreWear> parse_core(std::string_view line) {
    const std::size_t mark = line.find(';');
    std::vector<double> numbers;
    for (const std::string_view word : words_of(line.substr(0, mark))) {
        const auto [end, error] = std::from_chars(word.begin(), word.end(), numbers.emplace_back());
        if (error != std::errc{} || end != word.end() || !std::isfinite(numbers.back())) {
            return std::nullopt;
        }
    }
    if (mark == std::string_view::npos || numbers.size() < fixed_numbers ||
        !(numbers[0] >= 0 && numbers[0] < 1e6)) {
        return std::nullopt;
    }
    return CoreWear{static_cast<Cpu>(numbers[0]),
                    numbers[1],
                    {numbers[2], numbers[3], numbers[4], numbers[5]},
                    numbers[6],
                    Seconds{numbers[7]},
                    {numbers.begin() + fixed_numbers, numbers.end()},
                    std::string{line.substr(mark + 1)}};
}

}  // namespace

std::filesystem::path wear_backup_path(std::filesystem::path history) {
    return history.replace_extension(".wear");
}

std::string format_wear_backup(const WearBackup& backup) {
    std::string text = fmt::format("{}\n{}\n", heading, name_of(backup.source));
    for (const CoreWear& core : backup.cores) {
        text += format_core(core);
    }
    return text + checksum_line(text);
}

std::optional<WearBackup> parse_wear_backup(std::string_view text) {
    const std::string_view body =
        text.substr(0, text.size() - std::min(text.size(), checksum_line({}).size()));
    const std::vector<std::string_view> lines = words_of(body, "\n");
    if (text.substr(body.size()) != checksum_line(body) || lines.size() < 2 ||
        lines[0] != heading) {
        return std::nullopt;
    }
    const std::optional<Source> source = index_of<Source>(source_names, lines[1]);
    std::vector<CoreWear> cores;
    for (const std::string_view line : std::span{lines}.subspan(2)) {
        std::optional<CoreWear> core = parse_core(line);
        if (!core) {
            return std::nullopt;
        }
        cores.push_back(std::move(*core));
    }
    return source ? std::optional{WearBackup{*source, std::move(cores)}} : std::nullopt;
}

std::optional<WearBackup> read_wear_backup(const std::filesystem::path& history) {
    try {
        std::optional<WearBackup> backup =
            parse_wear_backup(read_text_file(wear_backup_path(history), std::size_t{16} << 20U));
        if (backup) {
            std::erase_if(backup->cores, is_out_of_range);
        }
        return backup;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::int64_t wear_checksum(const CoreWear& core) {
    const std::string line = format_core(core);
    return static_cast<std::int64_t>(XXH3_64bits(line.data(), line.size()));
}

bool is_out_of_range(const CoreWear& core) {
    const auto up_to = [](double most) {
        return [most](double value) { return value >= 0 && value <= most; };
    };
    const Damage& damage = core.damage;
    const std::array damages{core.initial_damage, damage.em,      damage.tddb,
                             damage.sm,           damage.cycling, core.open_cycling};
    return !std::ranges::all_of(damages, up_to(most_mean_lives)) ||
           !std::ranges::all_of(core.residue_kelvin, up_to(most_kelvin)) ||
           !up_to(longest_observation.count())(core.observed.count());
}

void merge_later_wear(std::vector<CoreWear>& cores, const std::vector<CoreWear>& other) {
    for (const CoreWear& core : other) {
        const auto place = std::ranges::lower_bound(cores, core.cpu, {}, &CoreWear::cpu);
        if (place == cores.end() || place->cpu != core.cpu) {
            cores.insert(place, core);
        } else if (core.observed >= place->observed) {
            *place = core;
        }
    }
}

}  // namespace haof::history
