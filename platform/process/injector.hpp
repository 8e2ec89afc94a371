#pragma once

#include <optional>

#include "process/child.hpp"
#include "process/upset.hpp"

namespace haof {

/// In a worker: strikes the present run with its upset, if it has one, when that is due. The
/// worker shares the run's CPU, so the run stands still while its clock is read.
class Injector {
public:
    /// The run of `child` begins now.
    void arm(const std::optional<Upset>& upset, const Child& child);

    /// Strikes if it is time. Otherwise says how soon to come back, if at all.
    std::optional<Nanos> tend(Child& child);

    /// Ends the run.
    UpsetReport disarm();

private:
    std::optional<Upset> upset_;
    pid_t leader_ = 0;
    Nanos due_{};   ///< on the CPU clock of the leader's family
    Nanos left_{};  ///< at the last look
    Nanos pause_{};
    UpsetReport report_;
};

}  // namespace haof
