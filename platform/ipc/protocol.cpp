#include "ipc/protocol.hpp"

#include <fmt/core.h>

#include <boost/algorithm/hex.hpp>
#include <utility>

#include "base/format.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline ipc {
namespace {

/// Takes a line from `text`, which ends with a line feed, and splits it at its first space.
std::pair<std::string, std::string> take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const std::size_t space = line.find(' ');
    return {std::string{line.substr(0, space)},
            space == std::string_view::npos ? "" : std::string{line.substr(space + 1)}};
}

}  // namespace

std::optional<CoreRequest> parse_core_request(std::string_view line) {
    const std::vector<std::string_view> words = words_of(line);
    const bool well_formed =
        words.size() >= 3 && words[0] == "core" && (words[1] == "out" || words[1] == "in");
    const std::optional<std::int64_t> cpu = well_formed ? integer_in(words[2]) : std::nullopt;
    if (!cpu || *cpu != static_cast<Cpu>(*cpu)) {
        return std::nullopt;
    }
    const std::string_view reason =
        words.size() > 3 ? line.substr(words[3].data() - line.data()) : "";
    return CoreRequest{static_cast<Cpu>(*cpu),
                       words[1] == "out" ? std::optional{printable(reason)} : std::nullopt};
}

std::string format_reply(const Reply& reply) {
    std::string text = reply.error ? fmt::format("error {}\n", printable(*reply.error)) : "ok\n";
    for (const auto& [key, value] : reply.values) {
        text += fmt::format("{} {}\n", key, printable(value));
    }
    return text;
}

std::optional<Reply> parse_reply(std::string_view text) {
    if (!text.ends_with('\n')) {
        return std::nullopt;
    }
    auto [status, message] = take_line(text);
    Reply reply;
    if (status == "error") {
        reply.error = std::move(message);
    } else if (status != "ok") {
        return std::nullopt;
    }
    while (!text.empty()) {
        reply.values.insert(take_line(text));
    }
    return reply;
}

std::string to_hex(std::string_view bytes) {
    std::string digits;
    boost::algorithm::hex(bytes, std::back_inserter(digits));
    return digits;
}

std::optional<std::string> from_hex(std::string_view digits) {
    try {
        std::string bytes;
        boost::algorithm::unhex(digits, std::back_inserter(bytes));
        return bytes;
    } catch (const boost::algorithm::hex_decode_error&) {
        return std::nullopt;
    }
}

}  // namespace haof::ipc
