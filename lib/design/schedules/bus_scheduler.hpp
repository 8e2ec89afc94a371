// The part of the scheduler that handles data dependencies. It puts messages on the shared bus, and
// works out when each job's inputs are ready on each of its processors.

#pragma once

#include "design/schedules/schedule.hpp"
#include "design/schedules/timeline.hpp"

namespace haof::design {

/// The mapping of a job to one processor: its replicas there, or its virtual mapping.
struct JobMapping {
    Nanos ready{};  ///< the time at which its last input arrives
    ProcessorIndex processor = 0;
    ProcessorIndex after_loss_of = no_processor;  ///< set only for a virtual mapping
    std::uint8_t first = 0;                       ///< the index of its first replica in the Gene
    std::uint8_t replicas = 1;

    [[nodiscard]] bool is_virtual() const { return after_loss_of != no_processor; }
};

/// Carries results from each job's mappings to those of its successors. A mapping waits for every
/// sender, so that it does not matter which of them succeeded.
class BusScheduler {
public:
    explicit BusScheduler(const Problem& problem)
        : problem_(problem), bus_(problem.hyper_period, problem.horizon) {}

    /// Clears the bus and lists the mappings of a new design.
    void begin(const Design& design);

    /// Returns the job's mappings. A virtual one comes last.
    [[nodiscard]] std::span<JobMapping> mappings(JobIndex job) {
        return {mappings_.data() + first_mapping_[job], mappings_.data() + first_mapping_[job + 1]};
    }

    /// Delivers the job's result, and appends any messages. The result is ready on its own
    /// processor at `local`. It goes on the bus from `settled` on, after any recovery, so that no
    /// fault shows in another processor's timing.
    void send(JobIndex job, const JobMapping& from, Nanos local, Nanos settled,
              std::vector<Message>& messages);

private:
    const Problem& problem_;
    Timeline bus_;
    std::vector<JobMapping> mappings_;
    std::vector<std::size_t> first_mapping_;
};

}  // namespace haof::design
