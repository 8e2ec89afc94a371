#include "schedule/run.hpp"

namespace haof::inline schedule {

std::string_view name_of(Fault fault) {
    switch (fault) {
        case Fault::none:
            return "gave a result";
        case Fault::crashed:
            return "crashed";
        case Fault::bad_exit:
            return "had a bad exit status";
        case Fault::overran:
            return "overran its budget";
        case Fault::failed_check:
            return "failed its check";
        case Fault::too_large:
            return "passed max_result_bytes";
        case Fault::broke_protocol:
            return "broke the task protocol";
        case Fault::not_started:
            return "could not be started";
        case Fault::outvoted:
            return "was outvoted";
        case Fault::disputed:
            return "gave a disputed result";
        case Fault::unconfirmed:
            return "gave a result that no other run confirmed";
        case Fault::unfinished:
            break;
    }
    return "did not finish";
}

}  // namespace haof::schedule
