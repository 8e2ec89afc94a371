// The only file that includes toml++.

// toml++ 3.3 asserts things of its input, such as that a key follows "[", just before it reports
// them as errors. With NDEBUG it would assume them instead.
#undef NDEBUG
#define TOML_ASSERT(condition) static_assert(true)
#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 16
#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "config/setting.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"
#include "text/suggest.hpp"

namespace haof {
namespace {

constexpr int max_depth = 8;
constexpr std::size_t max_path_bytes = 200;

[[noreturn]] void refuse_line(std::string_view file, std::size_t line, std::string_view fault) {
    throw InputError{printable(fmt::format("{}:{}: {}", file, line, fault))};
}

/// toml++ limits nested values but not dotted keys, and frees the tables of those by recursion.
void refuse_endless_keys(std::string_view text, std::string_view file) {
    constexpr int max_dots = 500;
    std::size_t line = 1;
    int dots = 0;
    for (const char letter : text) {
        if (letter == '\n') {
            ++line;
            dots = 0;
        } else if (letter == '.' && ++dots > max_dots) {
            refuse_line(
                file, line,
                fmt::format("over {} dots on one line can nest too deeply; shorten it", max_dots));
        }
    }
}

std::string_view line_at(std::string_view text, std::size_t line) {
    for (; line > 1; --line) {
        const std::size_t end = text.find('\n');
        text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
    }
    return text.substr(0, text.find('\n'));
}

void fill(Setting& setting, const toml::node& node, int depth);

void add_child(Setting& parent, std::string_view key, std::string_view path, const toml::node& node,
               int depth) {
    Setting child{.file = parent.file,
                  .line = node.source().begin.line,
                  .key = std::string{key},
                  .path = std::string{path.substr(0, max_path_bytes)}};
    if (depth > max_depth) {
        child.refuse("this is nested too deeply", "remove it");
    }
    fill(child, node, depth + 1);
    parent.children.push_back(std::move(child));
}

void fill(Setting& setting, const toml::node& node, int depth) {
    if (const toml::table* table = node.as_table()) {
        setting.value = Setting::Table{};
        const std::string prefix = depth == 0 ? "" : setting.path + ".";
        for (const auto& [key, child] : *table) {
            add_child(setting, key.str(), prefix + std::string{key.str()}, child, depth);
        }
        std::ranges::stable_sort(setting.children, {}, &Setting::line);
    } else if (const toml::array* list = node.as_array()) {
        setting.value = Setting::List{};
        for (const toml::node& child : *list) {
            add_child(setting, "", setting.path, child, depth);
        }
    } else if (node.is_string()) {
        setting.value = node.as_string()->get();
    } else if (node.is_integer()) {
        setting.value = node.as_integer()->get();
    } else if (node.is_floating_point()) {
        setting.value = node.as_floating_point()->get();
    } else if (node.is_boolean()) {
        setting.value = node.as_boolean()->get();
    } else {
        setting.value = Setting::Date{};
    }
}

std::string_view remedy_for(std::string_view cause) {
    if (cause.find("utf-8") != std::string_view::npos) {
        return "save the file as UTF-8";
    }
    if (cause.find("redefine") != std::string_view::npos) {
        return "give it only once";
    }
    return "correct the TOML, where text and durations stand in straight quotes";
}

}  // namespace

Setting parse_toml(std::string_view text, std::string_view file) {
    refuse_endless_keys(text, file);
    Setting document{.file = file};
    try {
        fill(document, toml::parse(text), 0);
    } catch (const toml::parse_error& error) {
        const std::size_t line = error.source().begin.line;
        refuse_line(file, line,
                    fmt::format("{}: {}; {}", in_quotes(line_at(text, line)), error.description(),
                                remedy_for(error.description())));
    }
    return document;
}

}  // namespace haof
