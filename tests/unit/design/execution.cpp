#include "unit/design/execution.hpp"

#include <algorithm>

namespace haof::test {
namespace {

using namespace design;

class Execution {
public:
    Execution(const Problem& problem, const Schedule& schedule, const FaultOracle& is_faulty)
        : problem_(problem),
          schedule_(schedule),
          is_faulty_(is_faulty),
          done_(problem.jobs.size() * problem.processors.size(), Nanos::max()) {}

    void run_fixed() {
        for (const SlotIndex s : in_time_order(schedule_)) {
            const Slot& slot = schedule_.slots[s];
            const auto pending = [&](JobIndex job) {
                return is_ready(job, slot.processor, slot.start) &&
                       !is_known_done(job, slot.processor, slot.start);
            };
            const auto guest = std::ranges::find_if(slot.guests, pending);
            if (slot.is_owned() && pending(slot.job)) {
                attempt(slot.job, slot.processor, slot.start, slot.finish);
            } else if (guest != slot.guests.end()) {
                attempt(*guest, slot.processor, slot.start, slot.finish);
            }
        }
    }

    void run_flexible() {
        const std::vector<SlotIndex> order = in_time_order(schedule_);
        std::vector<Nanos> clocks(problem_.processors.size());
        std::vector<std::size_t> retries(problem_.processors.size());
        for (std::size_t i = 0; i < order.size(); ++i) {
            const Slot& slot = schedule_.slots[order[i]];
            Nanos& clock = clocks[slot.processor];
            std::size_t& used = retries[slot.processor];
            if (!slot.is_owned()) {
                used = 0;
                continue;
            }
            clock = std::max(clock, slot.start);
            for (bool again = is_ready(slot.job, slot.processor, clock); again;) {
                again = !attempt(slot.job, slot.processor, clock, clock + slot.length()) &&
                        used < slack_ahead(std::span{order}.subspan(i));
                used += again ? 1 : 0;
                clock += slot.length();
            }
        }
    }

    [[nodiscard]] bool succeeded() {
        for (JobIndex job = 0; job < problem_.job_count(); ++job) {
            const std::span times{&done(job, 0), problem_.processors.size()};
            if (std::ranges::min(times) > problem_.jobs[job].deadline) {
                return false;
            }
        }
        return true;
    }

private:
    Nanos& done(JobIndex job, ProcessorIndex processor) {
        return done_[job * problem_.processors.size() + processor];
    }

    bool attempt(JobIndex job, ProcessorIndex processor, Nanos start, Nanos finish) {
        const bool good = !is_faulty_(job, processor, start);
        done(job, processor) = good ? finish : Nanos::max();
        return good;
    }

    bool has_brought_result(const Message& message, Nanos now) {
        return message.finish <= now &&
               done(problem_.transfers[message.transfer].from, message.sender) <= message.start;
    }

    bool is_ready(JobIndex job, ProcessorIndex processor, Nanos now) {
        return problem_.jobs[job].release <= now &&
               std::ranges::all_of(problem_.jobs[job].inputs, [&](TransferIndex input) {
                   return done(problem_.transfers[input].from, processor) <= now ||
                          std::ranges::any_of(schedule_.messages, [&](const Message& message) {
                              return message.transfer == input && has_brought_result(message, now);
                          });
               });
    }

    bool is_known_done(JobIndex job, ProcessorIndex processor, Nanos now) {
        return done(job, processor) <= now ||
               std::ranges::any_of(schedule_.messages, [&](const Message& message) {
                   return problem_.transfers[message.transfer].from == job &&
                          has_brought_result(message, now);
               });
    }

    /// Counts the next unbroken series of slack slots on the processor of the first of `rest`.
    [[nodiscard]] std::size_t slack_ahead(std::span<const SlotIndex> rest) const {
        std::size_t slack = 0;
        for (const SlotIndex s : rest) {
            const Slot& slot = schedule_.slots[s];
            if (slot.processor == schedule_.slots[rest[0]].processor) {
                if (slot.is_owned() && slack > 0) {
                    break;
                }
                slack += slot.is_owned() ? 0 : 1;
            }
        }
        return slack;
    }

    const Problem& problem_;
    const Schedule& schedule_;
    const FaultOracle& is_faulty_;
    std::vector<Nanos> done_;  ///< the time of success, by job and processor
};

}  // namespace

bool execute(const Problem& problem, const Schedule& schedule, const FaultOracle& is_faulty) {
    Execution execution{problem, schedule, is_faulty};
    problem.rules.scheme == Scheme::flexible_slack ? execution.run_flexible()
                                                   : execution.run_fixed();
    return execution.succeeded();
}

}  // namespace haof::test
