// Fuzz targets for what haof's own programs exchange: the control socket's messages, a resident
// task's answers and the wear backup.
#include <fmt/core.h>
#include <xxhash.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "fuzz/targets.hpp"
#include "history/wear_backup.hpp"
#include "ipc/flux_report.hpp"
#include "ipc/protocol.hpp"
#include "worker/resident_protocol.hpp"

namespace haof::fuzz {

void try_control(std::string_view bytes) {
    from_hex(bytes);
    require(from_hex(to_hex(bytes)) == bytes, "hex keeps every byte");
    if (const std::optional<CoreRequest> request = parse_core_request(bytes)) {
        const std::string reason = request->quarantine_reason.value_or("");
        require(printable(reason) == reason, "a reason is printable");
    } else if (const std::optional<Reply> reply = parse_reply(bytes)) {
        const std::optional<Reply> again = parse_reply(format_reply(*reply));
        require(again && format_reply(*again) == format_reply(*reply), "a reply reads back");
        parse_flux_report(*reply);
    } else {
        throw InputError{"neither a request nor a reply"};
    }
}

void try_task(std::string_view bytes) {
    const std::optional<AnswerLine> answer = parse_answer_line(bytes);
    if (!answer) {
        throw InputError{"no answer"};
    }
    require(answer->bytes >= 0, "a size is not negative");
    const std::optional<AnswerLine> again =
        parse_answer_line(fmt::format("done {} {}", answer->status, answer->bytes));
    require(again && again->status == answer->status && again->bytes == answer->bytes,
            "an answer reads back");
}

/// The input is given a matching checksum, since no random input would get past that check.
void try_wear_backup(std::string_view bytes) {
    parse_wear_backup(bytes);
    const std::optional<WearBackup> copy = parse_wear_backup(
        fmt::format("{}xxh3 {:016x}\n", bytes, XXH3_64bits(bytes.data(), bytes.size())));
    if (!copy) {
        throw InputError{"no copy"};
    }
    for (const CoreWear& core : copy->cores) {
        for (const double amount : {core.initial_damage, core.damage.em, core.damage.tddb,
                                    core.damage.sm, core.damage.cycling, core.observed.count()}) {
            require(std::isfinite(amount), "wear is finite");
        }
    }
    const std::string written = format_wear_backup(*copy);
    const std::optional<WearBackup> again = parse_wear_backup(written);
    require(again && format_wear_backup(*again) == written, "a copy reads back as it was written");
}

}  // namespace haof::fuzz
