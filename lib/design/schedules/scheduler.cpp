#include "design/schedules/scheduler.hpp"

#include "design/schedules/tt_fs.hpp"
#include "design/schedules/tt_sp.hpp"

namespace haof::design {

Scheduler::Scheduler(const Problem& problem)
    : problem_(problem),
      bus_scheduler_(problem),
      timelines_(problem.processors.size(), {problem.hyper_period, problem.horizon}),
      spares_(problem.processors.size()) {}

Schedule& Scheduler::lay_out(const Design& design) {
    lay_out_fixed(design);
    if (problem_.rules.scheme == Scheme::flexible_slack) {
        convert_to_tt_fs(problem_, design, bus_scheduler_, schedule_);
    }
    return schedule_;
}

void Scheduler::lay_out_fixed(const Design& design) {
    schedule_.slots.clear();
    schedule_.messages.clear();
    schedule_.migrations.clear();
    for (ProcessorIndex p = 0; p < problem_.processor_count(); ++p) {
        timelines_[p].clear();
        spares_[p].clear();
    }
    bus_scheduler_.begin(design);
    for (JobIndex job = 0; job < problem_.job_count(); ++job) {
        for (const JobMapping& mapping : bus_scheduler_.mappings(job)) {
            if (mapping.is_virtual()) {
                place_migration(job, design[job], mapping);
            } else if (problem_.rules.scheme == Scheme::voting) {
                place_replicas(job, design[job], mapping);
            } else {
                place_attempts(job, design[job], mapping);
            }
        }
    }
}

// The voter needs every replica's result, so each has its own messages.
void Scheduler::place_replicas(JobIndex job, const Gene& gene, const JobMapping& mapping) {
    for (const Replica replica : gene.replicas().subspan(mapping.first, mapping.replicas)) {
        const Nanos finish =
            schedule_.slots[add_slot(job, replica, Purpose::run, mapping.ready)].finish;
        bus_scheduler_.send(job, mapping, finish, finish, schedule_.messages);
    }
}

void Scheduler::place_attempts(JobIndex job, const Gene& gene, const JobMapping& mapping) {
    SlotIndex last = add_slot(job, {mapping.processor}, Purpose::run, mapping.ready);
    for (int retry = 1; retry < mapping.replicas; ++retry) {
        last = place_retry(job, gene, mapping, schedule_.slots[last].finish);
    }
    const Nanos finish = schedule_.slots[last].finish;
    bus_scheduler_.send(job, mapping, finish, finish, schedule_.messages);
}

SlotIndex Scheduler::place_retry(JobIndex job, const Gene& gene, const JobMapping& mapping,
                                 Nanos earliest) {
    const auto is_reserve = [&](const SpareSlot& spare) {
        return schedule_.slots[spare.slot].purpose == Purpose::reserve;
    };
    if (const SpareSlot* spare =
            spare_for(job, {mapping.processor}, earliest, gene.waits_to_combine, is_reserve)) {
        schedule_.slots[spare->slot].purpose = Purpose::retry;
        schedule_.slots[spare->slot].job = job;
        return spare->slot;
    }
    const SlotIndex slot = add_slot(job, {mapping.processor}, Purpose::retry, earliest);
    if (problem_.rules.survival == Survival::virtual_mapping) {
        spares_[mapping.processor].push_back({slot});
    }
    return slot;
}

// Only one processor is lost at a time, so jobs from different ones can count on the same slot.
void Scheduler::place_migration(JobIndex job, const Gene& gene, const JobMapping& mapping) {
    const Replica replica{mapping.processor, gene.storage[0].detector};
    SpareSlot* spare =
        spare_for(job, replica, mapping.ready, gene.waits_to_combine, [&](const SpareSlot& other) {
            return !includes(other.used_after_loss, mapping.after_loss_of);
        });
    if (spare == nullptr) {
        const SlotIndex slot = add_slot(job, replica, Purpose::reserve, mapping.ready);
        spares_[mapping.processor].push_back({slot});
        spare = &spares_[mapping.processor].back();
    }
    spare->used_after_loss |= processor_bit(mapping.after_loss_of);
    schedule_.migrations.push_back({job, mapping.after_loss_of, replica.detector, spare->slot});
    const Nanos finish = schedule_.slots[spare->slot].finish;
    bus_scheduler_.send(job, mapping, finish, finish, schedule_.messages);
}

/// Returns the earliest spare slot that `suits` accepts, or null. Unless the job
/// `waits_to_combine`, the slot must finish no later than a new one would.
template <class Suits>
Scheduler::SpareSlot* Scheduler::spare_for(JobIndex job, Replica replica, Nanos earliest,
                                           bool waits_to_combine, Suits suits) {
    if (spares_[replica.processor].empty()) {
        return nullptr;
    }
    const Nanos length = problem_.cost(job, replica.processor, replica.detector).time;
    Nanos latest = waits_to_combine ? problem_.jobs[job].deadline
                                    : timelines_[replica.processor].find(earliest, length) + length;
    SpareSlot* best = nullptr;
    for (SpareSlot& spare : spares_[replica.processor]) {
        const Slot& slot = schedule_.slots[spare.slot];
        if (slot.start >= earliest && slot.finish <= latest && slot.length() >= length &&
            suits(spare)) {
            best = &spare;
            latest = slot.finish;
        }
    }
    return best;
}

SlotIndex Scheduler::add_slot(JobIndex job, Replica replica, Purpose purpose, Nanos earliest) {
    const Nanos length = problem_.cost(job, replica.processor, replica.detector).time;
    Timeline& timeline = timelines_[replica.processor];
    const Nanos start = timeline.find(earliest, length);
    timeline.take(start, start + length);
    schedule_.slots.push_back(
        {start, start + length, start + length, job, replica.processor, replica.detector, purpose});
    return static_cast<SlotIndex>(schedule_.slots.size() - 1);
}

Seconds lateness_of(const Problem& problem, const Schedule& schedule) {
    Seconds lateness{};
    const auto add = [&](Nanos excess) {
        if (excess > Nanos{}) {
            lateness += excess;
        }
    };
    for (const Slot& slot : schedule.slots) {
        add(slot.is_owned() ? slot.latest_finish - problem.jobs[slot.job].deadline : Nanos{});
        add(slot.length() - problem.hyper_period);
    }
    for (const Migration& migration : schedule.migrations) {
        add(schedule.slots[migration.slot].finish - problem.jobs[migration.job].deadline);
    }
    if (problem.horizon > problem.hyper_period) {
        for (const Message& message : schedule.messages) {
            add(message.finish - message.start - problem.hyper_period);
        }
    }
    if (problem.rules.scheme == Scheme::flexible_slack) {
        lateness += tt_fs_overrun(problem, schedule);
    }
    return lateness;
}

Schedule schedule_of(const Problem& problem, const Design& design) {
    Schedule schedule = Scheduler{problem}.lay_out(design);
    share_slots(problem, schedule);
    return schedule;
}

}  // namespace haof::design
