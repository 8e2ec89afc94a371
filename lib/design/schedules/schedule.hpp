// The static, time-triggered schedule of a design: slots on the processors, and messages on one
// shared bus. A slot belongs to one job, and its guests are other jobs that may run in it when that
// job does not need it. These tables are results of haof-design, and the daemon does not run them.

#pragma once

#include "design/schedules/design.hpp"

namespace haof::design {

using SlotIndex = std::uint32_t;  ///< into Schedule::slots

enum class Purpose : std::uint8_t {
    run,
    /// Its job runs in it only if the job has not yet succeeded.
    retry,
    /// Under TT-FS, any guest may use this time to run again, wherever its run is before the slot.
    slack,
    /// It is kept for its job after a processor's loss. Until then its guests may use it.
    reserve,
};
inline constexpr std::array<std::string_view, 4> purpose_names{"run", "retry", "slack", "reserve"};

struct Slot {
    Nanos start{};
    Nanos finish{};
    Nanos latest_finish{};  ///< later than `finish` only under TT-FS, where faults move a run
    JobIndex job = 0;
    ProcessorIndex processor = 0;
    DetectorIndex detector = 0;
    Purpose purpose = Purpose::run;
    /// These jobs may use the slot when its own job does not. The most urgent comes first.
    std::vector<JobIndex> guests;

    [[nodiscard]] Nanos length() const { return finish - start; }
    /// Returns whether the slot's job may run in it while every processor works.
    [[nodiscard]] bool is_owned() const {
        return purpose == Purpose::run || purpose == Purpose::retry;
    }
};

/// A slot on the bus, which every processor hears.
struct Message {
    Nanos start{};
    Nanos finish{};
    TransferIndex transfer = 0;
    ProcessorIndex sender = 0;
    /// This is set if a migrated job sends the message, only after the loss of that processor.
    ProcessorIndex after_loss_of = no_processor;
};

/// Where a job goes when its processor is lost.
struct Migration {
    JobIndex job = 0;
    ProcessorIndex lost = 0;
    DetectorIndex detector = 0;
    SlotIndex slot = 0;
};

/// A table that repeats every hyper-period. Times count from the start of the hyper-period that
/// released the job, so they pass its end where a deadline does. The lists are in no order.
struct Schedule {
    std::vector<Slot> slots;
    std::vector<Message> messages;
    std::vector<Migration> migrations;
};

/// Returns the sum of the slots' lengths.
Nanos processor_time(const Schedule& schedule);

/// Returns the time at which the last job finishes in the worst case.
Nanos length_of(const Schedule& schedule);

/// Returns the slots' indices, sorted by start time.
std::vector<SlotIndex> in_time_order(const Schedule& schedule);

/// Returns the table to switch to when a processor is lost. No slot or message moves.
Schedule emergency_schedule(const Problem& problem, const Schedule& schedule, ProcessorIndex lost);

}  // namespace haof::design
