// This is the only file of the tools that includes nlohmann-json.

#include "cli/json.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/errors.hpp"

namespace haof::inline cli {
namespace {

using LibraryJson = nlohmann::ordered_json;

constexpr int max_depth = 32;

struct ToLibrary {
    LibraryJson operator()(std::monostate /*null*/) const { return nullptr; }

    LibraryJson operator()(const Json::List& items) const {
        LibraryJson list = LibraryJson::array();
        for (const Json& item : items) {
            list.push_back(std::visit(*this, item.value));
        }
        return list;
    }

    LibraryJson operator()(const Json::Object& members) const {
        LibraryJson object = LibraryJson::object();
        for (const auto& [key, member] : members) {
            object[key] = std::visit(*this, member.value);
        }
        return object;
    }

    LibraryJson operator()(const auto& scalar) const { return scalar; }
};

Json from_library(const LibraryJson& json) {
    if (json.is_array()) {
        Json::List items;
        std::ranges::transform(json, std::back_inserter(items), from_library);
        return items;
    }
    if (json.is_object()) {
        Json::Object members;
        for (const auto& member : json.items()) {
            members.emplace_back(member.key(), from_library(member.value()));
        }
        return members;
    }
    if (json.is_string()) {
        return json.get<std::string>();
    }
    if (json.is_number()) {
        return json.get<double>();
    }
    return json.is_boolean() ? Json(json.get<bool>()) : Json();
}

/// Returns the error's message without the library's prefix, such as
/// "[json.exception.parse_error.101] ".
std::string_view cause_of(const LibraryJson::exception& error) {
    const std::string_view message = error.what();
    return message.substr(message.find(' ') + 1, 200);
}

}  // namespace

// These are defined out of line, since a recursive variant's members are slow to compile in every
// command.
Json::Json(const Json& other) = default;
Json::Json(Json&& other) noexcept = default;
Json::~Json() = default;

Json& Json::operator=(Json other) noexcept {
    value = std::move(other.value);
    return *this;
}

std::optional<double> Json::number() const {
    if (const auto* whole = std::get_if<std::int64_t>(&value)) {
        return static_cast<double>(*whole);
    }
    const auto* real = std::get_if<double>(&value);
    return real != nullptr ? std::optional{*real} : std::nullopt;
}

const Json& Json::operator[](std::string_view key) const {
    static const Json null;
    if (const auto* members = std::get_if<Object>(&value)) {
        for (const auto& [name, member] : *members) {
            if (name == key) {
                return member;
            }
        }
    }
    return null;
}

Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

std::string to_text(const Json& json) {
    return std::visit(ToLibrary{}, json.value)
        .dump(-1, ' ', true, LibraryJson::error_handler_t::replace);
}

void print_json(const Json& json) {
    fmt::print("{}\n", to_text(json));
}

Json parse_json(std::string_view text, std::string_view file) {
    const auto limit_depth = [&](int depth, LibraryJson::parse_event_t, LibraryJson&) {
        if (depth > max_depth) {
            throw InputError{fmt::format(
                "{}: it is nested too deeply; check that this is the right file", file)};
        }
        return true;
    };
    try {
        return from_library(LibraryJson::parse(text, limit_depth, true, true));
    } catch (const LibraryJson::exception& error) {
        throw InputError{fmt::format("{}: {}; correct the JSON", file, cause_of(error))};
    }
}

}  // namespace haof::cli
