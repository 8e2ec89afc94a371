#include "plan/loose_json.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "base/suggest.hpp"

namespace haof::ctl {
namespace {

constexpr int max_depth = 32;

/// Finds the structure, and leaves strings and numbers to the strict parser.
class LooseJsonParser {
public:
    LooseJsonParser(std::string_view text, std::string_view file) : text_(text), file_(file) {}

    Json document() {
        Json json = value(0);
        if (skip_blanks(); position_ < text_.size()) {
            refuse("there is more after the last brace");
        }
        return json;
    }

private:
    [[noreturn]] void refuse(std::string_view cause) const {
        throw InputError{fmt::format(
            "{}:{}: {}", file_, 1 + std::ranges::count(text_.substr(0, position_), '\n'), cause)};
    }

    void skip_blanks() {
        while (true) {
            position_ = std::min(text_.find_first_not_of(" \t\r\n", position_), text_.size());
            const std::string_view start = text_.substr(position_, 2);
            if (start != "/*" && start != "//") {
                return;
            }
            const std::string_view end = start == "/*" ? "*/" : "\n";
            const std::size_t found = text_.find(end, position_ + 2);
            if (found == std::string_view::npos && start == "/*") {
                refuse("this comment is not closed");
            }
            position_ = found == std::string_view::npos ? text_.size() : found + end.size();
        }
    }

    bool take(char mark) {
        skip_blanks();
        const bool there = position_ < text_.size() && text_[position_] == mark;
        position_ += there ? 1 : 0;
        return there;
    }

    void items_until(char end, const auto& read_item) {
        while (!take(end)) {
            read_item();
            if (take(end)) {
                return;
            }
            if (!take(',')) {
                refuse(fmt::format("a comma or {} is missing", end));
            }
        }
    }

    Json value(int depth) {
        if (depth > max_depth) {
            refuse(fmt::format("this is nested more than {} deep", max_depth));
        }
        if (take('[')) {
            Json::List items;
            items_until(']', [&] { items.push_back(value(depth + 1)); });
            return items;
        }
        if (take('{')) {
            Json::Object members;
            items_until('}', [&] {
                std::string name = key();
                members.emplace_back(std::move(name), take(':') ? value(depth + 1) : Json());
            });
            return members;
        }
        return scalar();
    }

    std::string key() {
        const Json name = scalar();
        if (!std::holds_alternative<std::string>(name.value)) {
            refuse("a key must be in double quotes");
        }
        return std::get<std::string>(name.value);
    }

    Json scalar() {
        skip_blanks();
        std::size_t end = text_.find_first_of(" \t\r\n,:{}[]/", position_);
        if (text_.substr(position_).starts_with('"')) {
            for (end = position_ + 1; end < text_.size() && text_[end] != '"';) {
                end += text_[end] == '\\' ? 2 : 1;
            }
            ++end;
        }
        const std::string_view word = text_.substr(position_, end - position_);
        try {
            Json json = parse_json(word, file_);
            position_ += word.size();
            return json;
        } catch (const InputError&) {
            refuse(word.empty() ? "a value is missing"
                                : fmt::format("{} is not a JSON value", in_quotes(word)));
        }
    }

    std::string_view text_;
    std::string_view file_;
    std::size_t position_ = 0;
};

}  // namespace

Json parse_loose_json(std::string_view text, std::string_view file) {
    return LooseJsonParser{text, file}.document();
}

}  // namespace haof::ctl
