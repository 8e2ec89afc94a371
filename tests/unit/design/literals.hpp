// Lets the tests write applications and designs as short literals.

#pragma once

#include <doctest/doctest.h>

#include "base/errors.hpp"
#include "design/graphs/graph_toml.hpp"
#include "design/schedules/scheduler.hpp"
#include "support/program.hpp"

namespace haof::test {

inline design::Application literal_application(std::string_view toml) {
    return design::parse_graph_toml(toml, "a.toml", [](const std::string&) -> BoardProfile {
        throw InputError{"there is no such profile"};
    });
}

/// Parses one word for each job, in the order of priority: a digit for each replica's processor,
/// and after a '>' the fallback's. A '+' sets `waits_to_combine`.
inline design::Design literal_design(std::initializer_list<std::string_view> words) {
    design::Design genes;
    for (const std::string_view word : words) {
        design::Gene& gene = genes.emplace_back();
        for (std::size_t i = 0; i < word.size(); ++i) {
            if (word[i] == '+') {
                gene.waits_to_combine = true;
            } else if (word[i] == '>') {
                gene.fallback = static_cast<design::ProcessorIndex>(word[++i] - '0');
            } else {
                gene.add({static_cast<design::ProcessorIndex>(word[i] - '0')});
            }
        }
    }
    return genes;
}

inline void check_input_error(const std::function<void()>& read, std::string_view expected) {
    std::string message = "it was accepted";
    try {
        read();
    } catch (const InputError& error) {
        message = error.what();
    }
    INFO("expected: ", expected, "\ngot: ", message);
    CHECK(contains(message, expected));
}

}  // namespace haof::test
