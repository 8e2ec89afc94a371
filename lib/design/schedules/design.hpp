// A design is what the evolutionary search varies: for each job, its replicas with their processors
// and detectors. It holds no times, which the Scheduler derives from it.

#pragma once

#include <span>

#include "design/graphs/problem.hpp"

namespace haof::design {

inline constexpr ProcessorIndex no_processor = 255;

struct Replica {
    ProcessorIndex processor = 0;
    DetectorIndex detector = 0;

    auto operator<=>(const Replica&) const = default;
};

/// The choices for one job. A second replica on the same processor is a re-execution, or under
/// TT-FS a slot of slack.
struct Gene {
    /// Only the first `count` entries are in use.
    std::array<Replica, replica_limit> storage{};
    std::uint8_t count = 0;
    /// This is the job's virtual mapping: where it moves if the one processor with its replicas is
    /// lost.
    ProcessorIndex fallback = no_processor;
    /// If this is true, the job accepts a later slot for a re-execution or a migration, so as to
    /// combine it with another job's.
    bool waits_to_combine = false;

    /// Returns the replicas, which are sorted and never empty in a valid design.
    [[nodiscard]] std::span<const Replica> replicas() const { return {storage.data(), count}; }
    [[nodiscard]] std::span<Replica> replicas() { return {storage.data(), count}; }

    void add(Replica replica) { storage[count++] = replica; }

    [[nodiscard]] ProcessorSet hosts() const {
        ProcessorSet set = 0;
        for (const Replica& replica : replicas()) {
            set |= processor_bit(replica.processor);
        }
        return set;
    }
    [[nodiscard]] ProcessorSet hosts_and_fallback() const {
        return hosts() | (fallback == no_processor ? 0 : processor_bit(fallback));
    }
};

/// The genes by JobIndex. This is the first step of the two-step encoding, and the Scheduler takes
/// the second.
using Design = std::vector<Gene>;

}  // namespace haof::design
