#include "design/schedules/tt_sp.hpp"

#include <algorithm>

namespace haof::design {
namespace {

/// The slots that one job may use on one processor.
struct Window {
    Nanos opens{};         ///< the earliest time at which the job may be ready
    Nanos first_finish{};  ///< the finish of the first of those slots
    Nanos last_start{};
};

class SlotSharing {
public:
    SlotSharing(const Problem& problem, Schedule& schedule)
        : problem_(problem),
          schedule_(schedule),
          rows_(problem.processors.size()),
          hosts_(problem.jobs.size()),
          windows_(problem.jobs.size() * replica_limit),
          first_arrival_(problem.transfers.size(), Nanos::max()),
          departures_(problem.transfers.size() * replica_limit) {
        for (const SlotIndex s : in_time_order(schedule)) {
            Slot& slot = schedule.slots[s];
            rows_[slot.processor].push_back(&slot);
            hosts_[slot.job] |= slot.is_owned() ? processor_bit(slot.processor) : 0;
        }
        for (const Message& message : schedule.messages) {
            if (message.after_loss_of == no_processor) {
                Nanos& arrival = first_arrival_[message.transfer];
                arrival = std::min(arrival, message.finish);
                departure(message.transfer, message.sender) = message.start;
            }
        }
    }

    void share() {
        for (JobIndex job = 0; job < problem_.job_count(); ++job) {
            for (ProcessorSet rest = hosts_[job]; rest != 0; rest &= rest - 1) {
                open_window(job, first_of(rest));
            }
        }
        for (JobIndex job = problem_.job_count(); job-- > 0;) {
            for (ProcessorSet rest = hosts_[job]; rest != 0; rest &= rest - 1) {
                add_as_guest(job, first_of(rest));
            }
        }
        for (Slot& slot : schedule_.slots) {
            std::ranges::sort(slot.guests, {}, [&](JobIndex guest) {
                return std::pair{window(guest, slot.processor).last_start, guest};
            });
        }
    }

private:
    Window& window(JobIndex job, ProcessorIndex processor) {
        return windows_[job * replica_limit + rank_in(hosts_[job], processor)];
    }

    Nanos& departure(TransferIndex transfer, ProcessorIndex sender) {
        const ProcessorSet senders = hosts_[problem_.transfers[transfer].from];
        return departures_[transfer * replica_limit + rank_in(senders, sender)];
    }

    [[nodiscard]] std::span<Slot* const> slots_from(ProcessorIndex processor, Nanos time) const {
        const std::vector<Slot*>& row = rows_[processor];
        return {std::ranges::lower_bound(row, time, {}, &Slot::start), row.end()};
    }

    void open_window(JobIndex job, ProcessorIndex processor) {
        Nanos opens = problem_.jobs[job].release;
        for (const TransferIndex input : problem_.jobs[job].inputs) {
            const JobIndex from = problem_.transfers[input].from;
            const Nanos local = includes(hosts_[from], processor)
                                    ? window(from, processor).first_finish
                                    : Nanos::max();
            opens = std::max(opens, std::min(local, first_arrival_[input]));
        }
        const Nanos length = problem_.cost(job, processor).time;
        const Slot* first =
            *std::ranges::find_if(slots_from(processor, opens),
                                  [&](const Slot* slot) { return slot->length() >= length; });
        window(job, processor) = {opens, first->finish};
    }

    /// Returns the last time at which a result on the processor still reaches every successor.
    Nanos useful_until(JobIndex job, ProcessorIndex processor) {
        Nanos until = problem_.jobs[job].deadline;
        for (const TransferIndex output : problem_.jobs[job].outputs) {
            const JobIndex to = problem_.transfers[output].to;
            const Nanos local =
                includes(hosts_[to], processor) ? window(to, processor).last_start : Nanos{};
            until = std::min(until, std::max(local, departure(output, processor)));
        }
        return until;
    }

    void add_as_guest(JobIndex job, ProcessorIndex processor) {
        Window& own = window(job, processor);
        const Nanos until = useful_until(job, processor);
        const Nanos length = problem_.cost(job, processor).time;
        usable_.clear();
        for (Slot* slot : slots_from(processor, own.opens)) {
            if (slot->finish > until) {
                break;
            }
            if (slot->length() >= length) {
                usable_.push_back(slot);
            }
        }
        const auto is_own = [&](const Slot* slot) { return slot->job == job && slot->is_owned(); };
        const std::ptrdiff_t run = std::ranges::find_if(usable_, is_own) - usable_.begin();
        for (std::ptrdiff_t i = 0; i < std::ssize(usable_); ++i) {
            Slot& slot = *usable_[i];
            if (slot.job == job) {
                own.last_start = slot.start;
            } else if (std::abs(i - run) <= guest_reach) {
                own.last_start = slot.start;
                slot.guests.push_back(job);
            }
        }
    }

    const Problem& problem_;
    Schedule& schedule_;
    std::vector<std::vector<Slot*>> rows_;  ///< by processor, in the order of time
    std::vector<ProcessorSet> hosts_;       ///< by job
    std::vector<Window> windows_;           ///< by job and host
    std::vector<Nanos> first_arrival_;      ///< by transfer
    std::vector<Nanos> departures_;         ///< by transfer and sender
    std::vector<Slot*> usable_;             ///< scratch space for one job
};

}  // namespace

void share_slots(const Problem& problem, Schedule& schedule) {
    if (problem.rules.scheme == Scheme::static_priority) {
        SlotSharing{problem, schedule}.share();
    }
}

}  // namespace haof::design
