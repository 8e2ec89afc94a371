// Turns a design into its schedule. The search calls this for every design that it scores, so each
// thread reuses a Scheduler of its own.

#pragma once

#include "design/schedules/bus_scheduler.hpp"

namespace haof::design {

/// A list scheduler: it takes the jobs by priority, and puts each slot and message in the first gap
/// that holds it. It keeps its memory between designs.
class Scheduler {
public:
    explicit Scheduler(const Problem& problem);

    /// Returns the slots and messages, without TT-SP's guests. The schedule is valid until the next
    /// call.
    Schedule& lay_out(const Design& design);

private:
    /// A slot that its processor can do without after another's loss.
    struct SpareSlot {
        SlotIndex slot = 0;
        ProcessorSet used_after_loss = 0;  ///< the losses for which a migration already uses it
    };

    void lay_out_fixed(const Design& design);
    void place_replicas(JobIndex job, const Gene& gene, const JobMapping& mapping);
    void place_attempts(JobIndex job, const Gene& gene, const JobMapping& mapping);
    SlotIndex place_retry(JobIndex job, const Gene& gene, const JobMapping& mapping,
                          Nanos earliest);
    void place_migration(JobIndex job, const Gene& gene, const JobMapping& mapping);
    SlotIndex add_slot(JobIndex job, Replica replica, Purpose purpose, Nanos earliest);
    template <class Suits>
    SpareSlot* spare_for(JobIndex job, Replica replica, Nanos earliest, bool waits_to_combine,
                         Suits suits);

    const Problem& problem_;
    BusScheduler bus_scheduler_;
    std::vector<Timeline> timelines_;
    std::vector<std::vector<SpareSlot>> spares_;
    Schedule schedule_;
};

/// Returns the sum of the times by which the schedule misses deadlines or runs into its own next
/// repetition. It is zero for a schedule that is on time.
Seconds lateness_of(const Problem& problem, const Schedule& schedule);

/// Returns the complete schedule of one design, including the guests.
Schedule schedule_of(const Problem& problem, const Design& design);

}  // namespace haof::design
