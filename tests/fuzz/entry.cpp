// The entry point for libFuzzer. The environment variable HAOF_FUZZ_TARGET names the parser to
// fuzz.

#include <algorithm>
#include <cstdlib>

#include "fuzz/targets.hpp"

namespace {

const haof::fuzz::Target& chosen_target() {
    const char* const name = std::getenv("HAOF_FUZZ_TARGET");
    const auto targets = haof::fuzz::all_targets();
    const auto target =
        std::ranges::find(targets, name == nullptr ? "" : name, &haof::fuzz::Target::name);
    haof::fuzz::require(target != targets.end(), "HAOF_FUZZ_TARGET names a target");
    return *target;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const haof::fuzz::Target target = chosen_target();
    haof::fuzz::accepts(target, {data, size});
    return 0;
}
