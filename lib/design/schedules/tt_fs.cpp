#include "design/schedules/tt_fs.hpp"

#include <algorithm>

namespace haof::design {
namespace {

struct Segment {
    std::vector<JobIndex> jobs;
    Nanos longest_run{};
    std::int64_t slack_slots = 0;
};

std::vector<JobIndex> jobs_by_first_run(const Problem& problem, const Schedule& schedule) {
    std::vector<JobIndex> order;
    std::vector<bool> seen(problem.jobs.size());
    for (const SlotIndex s : in_time_order(schedule)) {
        const Slot& slot = schedule.slots[s];
        if (slot.purpose == Purpose::run && !seen[slot.job]) {
            seen[slot.job] = true;
            order.push_back(slot.job);
        }
    }
    return order;
}

/// A run's worst case depends on the slack that comes after it, so the order of all slots is
/// settled before any has a time.
class FlexibleLayout {
public:
    FlexibleLayout(const Problem& problem, BusScheduler& bus_scheduler, Schedule& schedule)
        : problem_(problem),
          bus_scheduler_(bus_scheduler),
          schedule_(schedule),
          rows_(problem.processors.size()) {}

    void arrange(JobIndex job, const Gene& gene) {
        for (const JobMapping& mapping : bus_scheduler_.mappings(job)) {
            Row& row = rows_[mapping.processor];
            if (!mapping.is_virtual()) {
                arrange_run(job, mapping, row);
            } else if (gene.waits_to_combine && row.last &&
                       slot(*row.last).purpose == Purpose::slack) {
                slot(*row.last).purpose = Purpose::reserve;
                slot(*row.last).job = job;
            } else {
                append(job, mapping.processor, Purpose::reserve);
            }
        }
    }

    /// Gives times to the slots up to the job's own. A combined slot waits for the inputs of its
    /// migrating job, so each processor is advanced as far as this job needs, and no further.
    void time(JobIndex job) {
        for (const JobMapping& mapping : bus_scheduler_.mappings(job)) {
            const SlotIndex own = time_up_to(job, mapping);
            const Slot& placed = slot(own);
            if (mapping.is_virtual()) {
                schedule_.migrations.push_back({job, mapping.after_loss_of, 0, own});
            }
            bus_scheduler_.send(job, mapping, placed.finish, placed.latest_finish,
                                schedule_.messages);
        }
    }

    void time_last_slack() {
        for (Row& row : rows_) {
            while (row.timed < row.slots.size()) {
                time_next(row, Nanos{});
            }
        }
    }

private:
    /// The slots of one processor, and how many of them have their times.
    struct Row {
        std::vector<SlotIndex> slots;
        std::optional<SlotIndex> last;
        std::size_t timed = 0;
        Nanos free_from{};
        Nanos free_at_worst{};
    };

    Slot& slot(SlotIndex s) { return schedule_.slots[s]; }

    void arrange_run(JobIndex job, const JobMapping& mapping, Row& row) {
        append(job, mapping.processor, Purpose::run);
        Segment& segment = segments_[segment_of_[*row.last]];
        segment.jobs.push_back(job);
        segment.longest_run =
            std::max(segment.longest_run, problem_.cost(job, mapping.processor).time);
        for (int slack = 1; slack < mapping.replicas; ++slack) {
            append(job, mapping.processor, Purpose::slack);
        }
    }

    void append(JobIndex job, ProcessorIndex processor, Purpose purpose) {
        Row& row = rows_[processor];
        const bool is_run = purpose == Purpose::run;
        if (!row.last || (is_run && slot(*row.last).purpose != Purpose::run)) {
            segment_of_.push_back(segments_.size());
            segments_.emplace_back();
        } else {
            segment_of_.push_back(segment_of_[*row.last]);
        }
        segments_[segment_of_.back()].slack_slots += is_run ? 0 : 1;
        row.last = static_cast<SlotIndex>(schedule_.slots.size());
        row.slots.push_back(*row.last);
        schedule_.slots.push_back({.job = job, .processor = processor, .purpose = purpose});
    }

    SlotIndex time_up_to(JobIndex job, const JobMapping& mapping) {
        Row& row = rows_[mapping.processor];
        while (slot(row.slots[row.timed]).job != job ||
               slot(row.slots[row.timed]).purpose == Purpose::slack) {
            time_next(row, Nanos{});
        }
        return time_next(row, mapping.ready);
    }

    SlotIndex time_next(Row& row, Nanos ready) {
        const SlotIndex s = row.slots[row.timed++];
        Slot& next = slot(s);
        const Segment& segment = segments_[segment_of_[s]];
        const Nanos own =
            next.purpose == Purpose::slack ? Nanos{} : problem_.cost(next.job, next.processor).time;
        next.start = std::max(row.free_from, ready);
        if (next.purpose == Purpose::run) {
            // The worst case is that all the faults strike one run: this, or an earlier one.
            next.finish = next.start + own;
            next.latest_finish =
                std::max(row.free_at_worst + own, next.finish + segment.slack_slots * own);
            row.free_at_worst = next.latest_finish;
        } else {
            next.latest_finish = next.finish = next.start + std::max(own, segment.longest_run);
            next.guests = segment.jobs;
        }
        row.free_from = next.finish;
        return s;
    }

    const Problem& problem_;
    BusScheduler& bus_scheduler_;
    Schedule& schedule_;
    std::vector<Row> rows_;
    std::vector<Segment> segments_;
    std::vector<std::size_t> segment_of_;  ///< by SlotIndex
};

}  // namespace

void convert_to_tt_fs(const Problem& problem, const Design& design, BusScheduler& bus_scheduler,
                      Schedule& schedule) {
    const std::vector<JobIndex> order = jobs_by_first_run(problem, schedule);
    schedule.slots.clear();
    schedule.messages.clear();
    schedule.migrations.clear();
    bus_scheduler.begin(design);
    FlexibleLayout layout{problem, bus_scheduler, schedule};
    for (const JobIndex job : order) {
        layout.arrange(job, design[job]);
    }
    for (const JobIndex job : order) {
        layout.time(job);
    }
    layout.time_last_slack();
}

Seconds tt_fs_overrun(const Problem& problem, const Schedule& schedule) {
    std::vector<Nanos> first(problem.processors.size(), Nanos::max());
    std::vector<Nanos> last(problem.processors.size());
    for (const Slot& slot : schedule.slots) {
        first[slot.processor] = std::min(first[slot.processor], slot.start);
        last[slot.processor] = std::max(last[slot.processor], slot.finish);
    }
    Seconds overrun{};
    for (std::size_t p = 0; p < first.size(); ++p) {
        if (last[p] > first[p]) {
            overrun += std::max(Nanos{}, last[p] - first[p] - problem.hyper_period);
        }
    }
    return overrun;
}

}  // namespace haof::design
