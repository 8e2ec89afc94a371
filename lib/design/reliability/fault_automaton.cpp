#include "design/reliability/fault_automaton.hpp"

#include <algorithm>
#include <utility>

#include "base/errors.hpp"

namespace haof::design {
namespace {

using Fact = std::uint32_t;
constexpr std::uint32_t never = ~std::uint32_t{0};
constexpr std::size_t max_mask_words = (std::size_t{256} << 20U) / sizeof(Word);

/// Collects the attempts in terms of facts, and then gives each fact a bit from its first use to
/// its last read.
class AutomatonBuilder {
public:
    explicit AutomatonBuilder(std::size_t facts) : last_read_(facts, never) {
        uses_.reserve(4 * facts);
    }

    void begin_level() {
        automaton_.levels.push_back({automaton_.faults.size(), automaton_.faults.size()});
    }

    void begin_attempt(double fault) {
        automaton_.faults.push_back(fault);
        ++automaton_.levels.back().end_attempt;
    }

    void use(FaultAutomaton::MaskKind kind, Fact fact) {
        uses_.push_back(
            {fact, level(), static_cast<std::uint32_t>(automaton_.faults.size() - 1), kind});
        if (kind == FaultAutomaton::needs || kind == FaultAutomaton::blockers) {
            last_read_[fact] = level();
        }
    }

    /// Requires the fact to hold after the last level at which this is called for it.
    void require(Fact fact) { last_read_[fact] = level(); }

    /// The facts below `required` are the ones given to require().
    FaultAutomaton finish(Fact required) && {
        std::erase_if(uses_, [&](const Use& one) {
            return last_read_[one.fact] == never || one.level > last_read_[one.fact];
        });
        const std::vector<std::uint32_t> bits = assign_bits();
        const std::size_t words = automaton_.words;
        if (automaton_.faults.size() * FaultAutomaton::mask_kinds * words > max_mask_words) {
            throw InputError{
                "too many results wait at once for the tree analysis, which would need over 256 "
                "MiB; "
                "use fewer jobs or --replicas, or --scheme voting"};
        }
        automaton_.attempt_masks.resize(automaton_.faults.size() * FaultAutomaton::mask_kinds *
                                        words);
        automaton_.required.resize(automaton_.levels.size() * words);
        automaton_.expired.resize(automaton_.levels.size() * words);
        const auto set = [&](std::vector<Word>& masks, std::size_t mask, Fact fact) {
            masks[mask * words + bits[fact] / 64] |= Word{1} << (bits[fact] % 64);
        };
        for (const Use& one : uses_) {
            set(automaton_.attempt_masks, one.attempt * FaultAutomaton::mask_kinds + one.kind,
                one.fact);
        }
        for (Fact fact = 0; fact < bits.size(); ++fact) {
            if (bits[fact] != never) {
                set(automaton_.expired, last_read_[fact], fact);
                if (fact < required) {
                    set(automaton_.required, last_read_[fact], fact);
                }
            }
        }
        return std::move(automaton_);
    }

private:
    struct Use {
        Fact fact;
        std::uint32_t level;
        std::uint32_t attempt;
        FaultAutomaton::MaskKind kind;
    };

    [[nodiscard]] std::uint32_t level() const {
        return static_cast<std::uint32_t>(automaton_.levels.size() - 1);
    }

    std::vector<std::uint32_t> assign_bits() {
        std::vector<std::uint32_t> bits(last_read_.size(), never);
        // The bits that each level frees, and those that are free now, form lists linked through
        // `next`.
        std::vector<std::uint32_t> freed_after(automaton_.levels.size(), never);
        std::vector<std::uint32_t> next;
        std::uint32_t free = never;
        std::uint32_t passed = 0;
        for (const Use& one : uses_) {
            for (; passed < one.level; ++passed) {
                for (std::uint32_t bit = freed_after[passed]; bit != never;) {
                    bit = std::exchange(next[bit], std::exchange(free, bit));
                }
            }
            if (bits[one.fact] != never) {
                continue;
            }
            if (free == never) {
                free = static_cast<std::uint32_t>(next.size());
                next.push_back(never);
            }
            const std::uint32_t bit = bits[one.fact] = std::exchange(free, next[free]);
            next[bit] = std::exchange(freed_after[last_read_[one.fact]], bit);
        }
        automaton_.words = std::max<std::size_t>(1, (next.size() + 63) / 64);
        return bits;
    }

    FaultAutomaton automaton_;
    std::vector<Use> uses_;
    std::vector<std::uint32_t> last_read_;  ///< the last level that reads each fact
};

/// Translates a schedule slot by slot, following Eq. 5 to 8 of Huang et al.
class ScheduleTranslator {
public:
    ScheduleTranslator(const Problem& problem, const Schedule& schedule)
        : problem_(problem),
          schedule_(schedule),
          flexible_(problem.rules.scheme == Scheme::flexible_slack),
          hosts_(problem.jobs.size()),
          first_message_(problem.jobs.size(), never),
          next_message_(schedule.messages.size()),
          slack_(flexible_ ? problem.jobs.size() : 0),
          builder_(spent(static_cast<SlotIndex>(schedule.slots.size()))) {
        for (SlotIndex s = 0; s < schedule.slots.size(); ++s) {
            const Slot& slot = schedule.slots[s];
            hosts_[slot.job] |= slot.is_owned() ? processor_bit(slot.processor) : 0;
            if (slot.is_owned() || !flexible_) {
                events_.push_back({2 * slot.start.count() + 1, s});
            }
            for (std::size_t g = 0; flexible_ && g < slot.guests.size(); ++g) {
                slack_[slot.guests[g]].push_back(s);
            }
        }
        for (std::uint32_t m = 0; m < schedule.messages.size(); ++m) {
            const Message& message = schedule.messages[m];
            if (message.after_loss_of == no_processor) {
                events_.push_back({2 * message.finish.count(), m});
                const JobIndex from = problem.transfers[message.transfer].from;
                next_message_[m] = std::exchange(first_message_[from], m);
            }
        }
        std::ranges::sort(events_);
    }

    FaultAutomaton translate() && {
        for (const auto& [moment, index] : events_) {
            moment % 2 == 0 ? add_arrival(index) : add_slot(schedule_.slots[index]);
        }
        return std::move(builder_).finish(problem_.job_count());
    }

private:
    // These functions number the facts, one kind after another.
    static Fact succeeded(JobIndex job) { return job; }
    [[nodiscard]] Fact settled(JobIndex job, std::size_t host) const {
        return static_cast<Fact>(problem_.jobs.size() + job * replica_limit + host);
    }
    [[nodiscard]] Fact available(std::size_t transfer, std::size_t host) const {
        return static_cast<Fact>(settled(problem_.job_count(), 0) + transfer * replica_limit +
                                 host);
    }
    [[nodiscard]] Fact carried(std::size_t message) const {
        return static_cast<Fact>(available(problem_.transfers.size(), 0) + message);
    }
    [[nodiscard]] Fact spent(SlotIndex slack) const {
        return carried(schedule_.messages.size()) + slack;
    }

    void add_arrival(std::uint32_t m) {
        const TransferIndex transfer = schedule_.messages[m].transfer;
        const auto [from, to, bus_time] = problem_.transfers[transfer];
        builder_.begin_level();
        builder_.begin_attempt(0);
        builder_.use(FaultAutomaton::needs, carried(m));
        std::size_t host = 0;
        for (ProcessorSet rest = hosts_[to]; rest != 0; rest &= rest - 1) {
            builder_.use(FaultAutomaton::gains, available(transfer, host++));
        }
        host = 0;
        for (ProcessorSet rest = flexible_ ? 0 : hosts_[from]; rest != 0; rest &= rest - 1) {
            builder_.use(FaultAutomaton::gains, settled(from, host++));
        }
    }

    void add_slot(const Slot& slot) {
        builder_.begin_level();
        if (slot.is_owned()) {
            add_attempt(slot.job, slot);
        }
        if (!flexible_) {
            for (const JobIndex guest : slot.guests) {
                add_attempt(guest, slot);
            }
            return;
        }
        for (const SlotIndex slack : slack_[slot.job]) {
            if (schedule_.slots[slack].processor == slot.processor) {
                builder_.begin_level();
                add_attempt(slot.job, slot);
                builder_.use(FaultAutomaton::blockers, spent(slack));
                builder_.use(FaultAutomaton::spends, spent(slack));
            }
        }
    }

    void add_attempt(JobIndex job, const Slot& slot) {
        const std::size_t host = rank_in(hosts_[job], slot.processor);
        builder_.begin_attempt(problem_.cost(job, slot.processor).fault);
        for (const TransferIndex input : problem_.jobs[job].inputs) {
            builder_.use(FaultAutomaton::needs, available(input, host));
        }
        builder_.use(FaultAutomaton::blockers, settled(job, host));
        builder_.use(FaultAutomaton::gains, settled(job, host));
        builder_.use(FaultAutomaton::gains, succeeded(job));
        builder_.require(succeeded(job));
        for (const TransferIndex output : problem_.jobs[job].outputs) {
            const ProcessorSet receivers = hosts_[problem_.transfers[output].to];
            if (includes(receivers, slot.processor)) {
                builder_.use(FaultAutomaton::gains,
                             available(output, rank_in(receivers, slot.processor)));
            }
        }
        for (std::uint32_t m = first_message_[job]; m != never; m = next_message_[m]) {
            const Message& message = schedule_.messages[m];
            if (message.sender == slot.processor && message.start >= slot.latest_finish) {
                builder_.use(FaultAutomaton::gains, carried(m));
            }
        }
    }

    const Problem& problem_;
    const Schedule& schedule_;
    bool flexible_;
    std::vector<ProcessorSet> hosts_;            ///< by job
    std::vector<std::uint32_t> first_message_;   ///< by job
    std::vector<std::uint32_t> next_message_;    ///< the same job's next message, by message
    std::vector<std::vector<SlotIndex>> slack_;  ///< by job
    /// Each event's key is twice its time, plus one for a slot. So a slot sorts after a message
    /// that ends as it starts.
    std::vector<std::pair<std::int64_t, std::uint32_t>> events_;
    AutomatonBuilder builder_;
};

}  // namespace

FaultAutomaton fault_automaton_of(const Problem& problem, const Schedule& schedule) {
    return ScheduleTranslator{problem, schedule}.translate();
}

}  // namespace haof::design
