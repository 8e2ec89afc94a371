#include "fuzz/targets.hpp"

#include <array>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "config/parse_profile.hpp"
#include "files/text_file.hpp"

namespace haof::fuzz {

std::span<const Target> all_targets() {
    static constexpr std::array<Target, 17> targets{{{"caliper", try_caliper},
                                                     {"config", try_config},
                                                     {"control", try_control},
                                                     {"csv", try_csv},
                                                     {"flux", try_flux},
                                                     {"graphs", try_graphs},
                                                     {"hotspot", try_hotspot},
                                                     {"layers", try_layers},
                                                     {"log", try_log},
                                                     {"model", try_model},
                                                     {"profile", try_profile},
                                                     {"rt_app", try_rt_app},
                                                     {"steps", try_steps},
                                                     {"task", try_task},
                                                     {"tgff", try_tgff},
                                                     {"times", try_times},
                                                     {"wear_copy", try_wear_backup}}};
    return targets;
}

bool accepts(const Target& target, std::string_view bytes) {
    try {
        target.parse(bytes);
        return true;
    } catch (const InputError& refusal) {
        const std::string_view reason = refusal.what();
        if (reason.empty() || printable(reason) != reason) {
            throw std::logic_error{"a refusal is not one printable line: " + printable(reason)};
        }
        return false;
    }
}

void require(bool holds, const char* claim) {
    if (!holds) {
        throw std::logic_error{std::string{"it does not hold that "} + claim};
    }
}

BoardProfile the_profile(const std::string& /*name*/) {
    static const BoardProfile profile = parse_profile(
        read_text_file(HAOF_SOURCE_DIR "/platform/files/builtin/jetson-tx2.toml"), "tx2");
    return profile;
}

}  // namespace haof::fuzz
