#include "worker/resident_protocol.hpp"

#include "posix/sysfs_io.hpp"

namespace haof::inline worker {

std::optional<AnswerLine> parse_answer_line(std::string_view line) {
    const auto words = words_of(line, " ");
    const bool shaped = words.size() == 3 && words[0] == "done";
    const auto status = shaped ? integer_in(words[1]) : std::nullopt;
    const auto size = shaped ? integer_in(words[2]) : std::nullopt;
    if (!status || !size || *size < 0 || *status != static_cast<int>(*status)) {
        return std::nullopt;
    }
    return AnswerLine{static_cast<int>(*status), *size};
}

}  // namespace haof::worker
