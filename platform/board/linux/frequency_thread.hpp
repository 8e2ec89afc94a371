// Runs the daemon's frequency thread, which writes to cpufreq what the dispatch thread asks for and
// checks that the hardware obeyed. LinuxBoard owns it.
#pragma once

#include <atomic>
#include <deque>
#include <map>
#include <thread>

#include "control/reading.hpp"
#include "posix/wakeup.hpp"

namespace haof::inline board {

/// Sets the worker cores' frequencies on a thread of its own: a write can stall for as long as
/// any core is being switched on or off, and dispatch must not.
class FrequencyThread {
public:
    explicit FrequencyThread(const System& system);
    FrequencyThread(const FrequencyThread&) = delete;
    FrequencyThread& operator=(const FrequencyThread&) = delete;
    ~FrequencyThread();

    /// Asks for a step, and never waits. The dispatch thread calls it.
    void set_step(CoreIndex domain, StepIndex step);

    /// No later write takes the core's clock above this step, whatever is asked for.
    void set_ceiling(CoreIndex core, StepIndex step) { domains_[core].ceiling = step; }

    /// Checks that each clock is where it was put, and repairs it if not. A clock that ignores
    /// writes narrows the reading's limits to the step that it is stuck at. The caller waits while
    /// the frequency thread does this.
    ///
    /// Writes go only through cores that an audit found usable, since their governors must have
    /// been saved. Returns the governors that something else has set since the last audit, by CPU.
    std::map<Cpu, std::string> audit(BoardReading& reading);

private:
    static constexpr StepIndex no_step = std::numeric_limits<StepIndex>::max();

    struct Domain {
        const Cluster* cluster = nullptr;
        std::vector<CoreIndex> cores;  ///< empty unless this index stands for a domain
        std::atomic<StepIndex> wanted = no_step;
        std::atomic<StepIndex> ceiling = no_step;
        StepIndex written = no_step;
        std::vector<Cpu> policy_cpus;  ///< a usable CPU of each of its policies
        bool write_failed = false;     ///< whether a write failed since the last audit
        std::map<Cpu, std::string> foreign_governors;  ///< those found since the last audit
        std::optional<StepIndex> stuck_at;
    };

    void run_thread();
    void apply(Domain& domain);
    static void reclaim_governor(Domain& domain, Cpu cpu);
    void audit_domain(Domain& domain, BoardReading& reading);
    void check_for_stuck_clock(Domain& domain, StepRange open, BoardReading& reading);

    System system_;
    std::deque<Domain> domains_;  ///< by CoreIndex
    std::atomic<BoardReading*> audited_ = nullptr;
    std::map<Cpu, std::string> audited_governors_;  ///< written only while audit() waits
    std::atomic<bool> closing_ = false;
    Wakeup work_;
    Wakeup audit_done_;
    std::thread thread_;
};

}  // namespace haof::board
