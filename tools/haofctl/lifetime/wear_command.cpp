// `haofctl wear` prints each core's damage. It only chooses the source: recorded_wear.cpp reads the
// history, and wear_of_trace.cpp reads the log that --trace names.
#include <fmt/core.h>

#include "base/errors.hpp"
#include "cli/rows.hpp"
#include "common/command_list.hpp"
#include "lifetime/lifetime_entry_points.hpp"
#include "lifetime/recorded_wear.hpp"

namespace haof::ctl {
namespace {

int run_wear(const Arguments& arguments) {
    if (is_about_a_trace(arguments)) {
        for (const Option& option : recorded_wear_options()) {
            if (!option.value.empty() && arguments.has(option.name)) {
                throw InputError{
                    fmt::format("{} is about the history, not a log; leave it out", option.name)};
            }
        }
        return wear_of_trace(arguments);
    }
    print_recorded_wear(arguments);
    if (arguments.format() == Format::table) {
        fmt::print("\nDamage is modelled, and a total of 1 is one mean life.\n");
    }
    return 0;
}

}  // namespace

Command wear_command() {
    return {"wear", "Each core's damage by mechanism, over the life of the board",
            "haofctl wear --json", recorded_wear_options() + trace_options(), run_wear};
}

}  // namespace haof::ctl
