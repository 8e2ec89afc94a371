#include "workloads/stringsearch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "workloads/checksum.hpp"
#include "workloads/inputs.hpp"

namespace haof::workloads {
namespace {

constexpr int pattern_count = 57;
constexpr std::size_t text_bytes = 4 * 1024;

std::uint8_t folded(char letter) {
    return static_cast<std::uint8_t>(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

/// Returns how far the window may move, by the letter at its end.
std::array<std::size_t, 256> shifts_for(std::string_view word) {
    std::array<std::size_t, 256> shifts{};
    shifts.fill(word.size());
    for (std::size_t i = 0; i + 1 < word.size(); ++i) {
        shifts[folded(word[i])] = word.size() - 1 - i;
    }
    return shifts;
}

/// Returns a text in which one word in four is from `words`, and is capitalised.
std::string random_text(Generator& generator, const std::vector<std::string>& words) {
    std::string text;
    while (text.size() < text_bytes) {
        std::string sought = words[generator.below(pattern_count)];
        sought[0] = static_cast<char>(sought[0] - 'a' + 'A');
        text += generator.below(4) == 0 ? sought : random_word(generator);
        text += ' ';
    }
    text.resize(text_bytes);
    return text;
}

}  // namespace

std::vector<std::size_t> find_all(std::string_view text, std::string_view word) {
    if (word.empty()) {
        return {};
    }
    const auto shifts = shifts_for(word);
    const auto same = [](char a, char b) { return folded(a) == folded(b); };
    std::vector<std::size_t> starts;
    for (std::size_t end = word.size(); end <= text.size(); end += shifts[folded(text[end - 1])]) {
        if (std::equal(word.rbegin(), word.rend(), text.substr(0, end).rbegin(), same)) {
            starts.push_back(end - word.size());
        }
    }
    return starts;
}

Computation prepare_stringsearch() {
    Generator generator{5};
    std::vector<std::string> words(pattern_count);
    std::ranges::generate(words, [&] { return random_word(generator); });

    return [words, text = random_text(generator, words)] {
        std::size_t matches = 0;
        std::uint64_t sum = 0;
        for (const std::string& word : words) {
            const std::vector<std::size_t> starts = find_all(text, word);
            matches += starts.size();
            sum = checksum(starts, sum);
        }
        return fmt::format("words={} matches={} checksum={:016x}", words.size(), matches, sum);
    };
}

}  // namespace haof::workloads
