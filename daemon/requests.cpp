#include "requests.hpp"

#include "posix/small_file.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace haof {

void carry_out(std::string_view request, bool privileged, Controller& controller, Instant now) {
    const std::vector<std::string_view> words = words_of(request);
    const bool shaped =
        words.size() >= 3 && words[0] == "core" && (words[1] == "out" || words[1] == "in");
    const std::optional<std::int64_t> cpu = shaped ? integer_in(words[2]) : std::nullopt;
    if (!cpu || *cpu != static_cast<Cpu>(*cpu)) {
        throw InputError{
            R"(unknown request; use "sync", "core out CPU [REASON]" or "core in CPU")"};
    }
    if (!privileged) {
        throw InputError{"only root or the daemon's own user may do that"};
    }
    if (words[1] == "in") {
        controller.put_back(now, static_cast<Cpu>(*cpu));
        return;
    }
    const std::string_view reason =
        words.size() > 3 ? request.substr(words[3].data() - request.data()) : "";
    controller.take_out(now, static_cast<Cpu>(*cpu), printable(reason));
}

}  // namespace haof
