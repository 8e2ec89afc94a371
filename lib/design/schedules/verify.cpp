#include "design/schedules/verify.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace haof::design {
namespace {

using BusySpans = std::vector<std::pair<Nanos, Nanos>>;  ///< start and finish

bool overlaps_in_some_cycle(BusySpans spans, Nanos cycle) {
    std::erase_if(spans, [](const auto& span) { return span.first == span.second; });
    for (auto& [start, finish] : spans) {
        finish -= start / cycle * cycle;
        start %= cycle;
    }
    std::ranges::sort(spans);
    for (std::size_t i = 0; i < spans.size(); ++i) {
        if (spans[i].second >
            (i + 1 < spans.size() ? spans[i + 1].first : spans[0].first + cycle)) {
            return true;
        }
    }
    return false;
}

/// Checks one table: the normal one, or an emergency schedule.
class TableVerifier {
public:
    TableVerifier(const Problem& problem, const Schedule& table, std::string when,
                  std::vector<std::string>& violations)
        : problem_(problem),
          table_(table),
          when_(std::move(when)),
          violations_(violations),
          owned_(problem.jobs.size()),
          sent_(problem.transfers.size()) {
        for (const Slot& slot : table.slots) {
            if (slot.is_owned()) {
                owned_[slot.job].push_back(&slot);
            }
        }
        for (const Message& message : table.messages) {
            if (message.after_loss_of == no_processor) {
                sent_[message.transfer].push_back(&message);
            }
        }
    }

    void check() {
        for (JobIndex job = 0; job < problem_.job_count(); ++job) {
            require(std::ranges::count(owned_[job], Purpose::run, &Slot::purpose) > 0, job,
                    "never runs");
        }
        std::ranges::for_each(table_.slots, [&](const Slot& slot) { check_slot(slot); });
        for (TransferIndex transfer = 0; transfer < sent_.size(); ++transfer) {
            check_transfer(transfer);
        }
        for (ProcessorIndex processor = 0; processor < problem_.processor_count(); ++processor) {
            check_processor(processor);
        }
        BusySpans bus;
        for (const Message& message : table_.messages) {
            bus.emplace_back(message.start, message.finish);
        }
        if (overlaps_in_some_cycle(bus, problem_.hyper_period)) {
            violations_.push_back(when_ + "messages overlap on the bus");
        }
    }

private:
    void require(bool holds, JobIndex job, std::string_view violation) {
        if (!holds) {
            violations_.push_back(
                fmt::format("{}{} {}", when_, job_name(problem_, job), violation));
        }
    }

    [[nodiscard]] bool is_flexible() const {
        return problem_.rules.scheme == Scheme::flexible_slack;
    }

    void check_fit(JobIndex job, const Slot& slot, DetectorIndex detector) {
        require(includes(problem_.jobs[job].eligible, slot.processor), job,
                "is on a processor that cannot run it");
        require(slot.length() >= problem_.cost(job, slot.processor, detector).time, job,
                "has a slot that is too short");
    }

    void check_window(JobIndex job, const Slot& slot) {
        require(slot.start >= problem_.jobs[job].release, job, "starts before its release");
        require(std::max(slot.finish, slot.latest_finish) <= problem_.jobs[job].deadline, job,
                "misses its deadline");
    }

    void check_slot(const Slot& slot) {
        if (slot.is_owned()) {
            check_fit(slot.job, slot, slot.detector);
            check_window(slot.job, slot);
        }
        for (const JobIndex guest : slot.guests) {
            check_fit(guest, slot, 0);
            require(std::ranges::count(owned_[guest], slot.processor, &Slot::processor) > 0, guest,
                    "is a guest on a processor that it is not mapped to");
            if (!is_flexible()) {
                check_window(guest, slot);
            }
        }
    }

    /// Whichever of a job's slots succeeds, each slot that waits for it must get the result.
    void check_transfer(TransferIndex t) {
        const Transfer& transfer = problem_.transfers[t];
        for (const Message* message : sent_[t]) {
            require(message->finish - message->start >= transfer.bus_time, transfer.from,
                    "has a message that is too short");
        }
        for (const Slot* to : owned_[transfer.to]) {
            for (const Slot* from : owned_[transfer.from]) {
                require(from->processor == to->processor ? from->finish <= to->start
                                                         : is_delivered(t, *from, *to),
                        transfer.to, "starts before an input is there");
            }
        }
    }

    /// Returns whether a message carries the result of `from` to `to` in time. Under voting the
    /// sender's later replicas must arrive too, each in a message of its own.
    [[nodiscard]] bool is_delivered(TransferIndex t, const Slot& from, const Slot& to) const {
        const auto in_time = std::ranges::count_if(sent_[t], [&](const Message* message) {
            return message->sender == from.processor && message->finish <= to.start &&
                   message->start >= std::max(from.finish, from.latest_finish);
        });
        const auto results = std::ranges::count_if(owned_[from.job], [&](const Slot* other) {
            return other->processor == from.processor && other->finish >= from.finish;
        });
        return in_time >= (problem_.rules.scheme == Scheme::voting ? results : 1);
    }

    void check_processor(ProcessorIndex processor) {
        std::vector<const Slot*> row;
        BusySpans spans;
        for (const SlotIndex s : in_time_order(table_)) {
            if (table_.slots[s].processor == processor) {
                row.push_back(&table_.slots[s]);
                spans.emplace_back(row.back()->start, row.back()->finish);
            }
        }
        const bool cycles_overlap = is_flexible() && !row.empty() &&
                                    row.back()->finish - row.front()->start > problem_.hyper_period;
        if (cycles_overlap || overlaps_in_some_cycle(spans, problem_.hyper_period)) {
            violations_.push_back(when_ + "slots overlap on " +
                                  problem_.processors[processor].name);
        }
        for (std::size_t first = 0; is_flexible() && first < row.size();) {
            first = check_segment(row, first);
        }
    }

    /// Tries every distribution of as many faults as the segment has slack slots. Returns the
    /// position after the segment.
    std::size_t check_segment(const std::vector<const Slot*>& row, std::size_t first) {
        std::size_t slack = first;
        while (slack < row.size() && row[slack]->is_owned()) {
            ++slack;
        }
        std::size_t end = slack;
        while (end < row.size() && !row[end]->is_owned()) {
            ++end;
        }
        std::vector<Nanos> after_faults(end - slack + 1);
        for (const Slot* run : std::span{row}.subspan(first, slack - first)) {
            for (std::size_t faults = 0; faults < after_faults.size(); ++faults) {
                const Nanos again = faults == 0 ? Nanos{} : after_faults[faults - 1];
                after_faults[faults] =
                    std::max({after_faults[faults], run->start, again}) + run->length();
            }
            require(after_faults.back() <= run->latest_finish, run->job,
                    "can finish later than its table says");
            require(after_faults.back() <= row[end - 1]->finish, run->job,
                    "can be pushed past its slack");
        }
        return end;
    }

    const Problem& problem_;
    const Schedule& table_;
    std::string when_;
    std::vector<std::string>& violations_;
    std::vector<std::vector<const Slot*>> owned_;    ///< by job
    std::vector<std::vector<const Message*>> sent_;  ///< by transfer
};

void verify_separation(const Problem& problem, const Schedule& schedule,
                       std::vector<std::string>& violations) {
    const auto places_of = [&](TaskKey key) {
        ProcessorSet places = 0;
        for (const Slot& slot : schedule.slots) {
            places |= slot.is_owned() && problem.jobs[slot.job].key == key
                          ? processor_bit(slot.processor)
                          : 0;
        }
        for (const Migration& move : schedule.migrations) {
            places |= problem.jobs[move.job].key == key
                          ? processor_bit(schedule.slots[move.slot].processor)
                          : 0;
        }
        return places;
    };
    for (const std::vector<TaskKey>& group : problem.application.separations) {
        ProcessorSet taken = 0;
        for (const TaskKey key : group) {
            if ((taken & places_of(key)) != 0) {
                violations.push_back(name_of(problem.application, key) +
                                     " shares a processor with a task that it must be kept from");
            }
            taken |= places_of(key);
        }
    }
}

}  // namespace

std::vector<std::string> verify_schedule(const Problem& problem, const Schedule& schedule) {
    std::vector<std::string> violations;
    TableVerifier{problem, schedule, "", violations}.check();
    verify_separation(problem, schedule, violations);
    if (problem.rules.survival == Survival::none) {
        return violations;
    }
    for (ProcessorIndex lost = 0; lost < problem.processor_count(); ++lost) {
        const Schedule table = emergency_schedule(problem, schedule, lost);
        const std::string when = "without " + problem.processors[lost].name + ", ";
        if (std::ranges::count(table.slots, lost, &Slot::processor) > 0 ||
            std::ranges::count(table.messages, lost, &Message::sender) > 0) {
            violations.push_back(when + "it still has work");
        }
        TableVerifier{problem, table, when, violations}.check();
    }
    return violations;
}

}  // namespace haof::design
