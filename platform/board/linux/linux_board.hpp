// Implements Board for real hardware under Linux. LinuxBoard takes over the governors and switches
// cores on, and puts everything back when it is destroyed. ObservedBoard only reads.
#pragma once

#include <functional>
#include <set>

#include "board/board.hpp"
#include "board/linux/board_reader.hpp"
#include "board/linux/frequency_thread.hpp"
#include "board/linux/power_mode.hpp"
#include "board/linux/settings_journal.hpp"
#include "config/config.hpp"

namespace haof::inline board {

/// Controls a real board for as long as this object lives.
///
/// A worker core is switched on only once: at the start, or under a power mode that caps the clocks
/// when the tasks come to need it. One that goes offline later was taken by the operator or by
/// nvpmodel, and is planned around rather than switched on again. Frequency limits are respected in
/// the same way.
class LinuxBoard final : public Board {
public:
    /// Measures a run's overhead on a CPU of the cluster, as at its top step. It may throw.
    using OverheadMeter = std::function<Nanos(const Cluster&, Cpu)>;

    /// Throws if another daemon controls the machine, or no worker core can be controlled.
    LinuxBoard(const Config& config, const OverheadMeter& meter);

    BoardReading read(const Counters& counters) override;
    bool prepare_for(const Config& config) override;
    void set_step(CoreIndex domain, StepIndex step) override {
        frequency_thread_.set_step(domain, step);
    }
    [[nodiscard]] Cpu host_cpu(CoreIndex core) const override { return system().cores[core].cpu; }

private:
    /// Holds what decides whether the tasks need a core that was left off.
    struct Capacity {
        std::vector<std::optional<StepIndex>> ceilings;  ///< by CoreIndex; unset if unusable
        std::optional<RtThrottle> rt_throttle;
        std::optional<Kilohertz> cap;

        bool operator==(const Capacity&) const = default;
    };

    [[nodiscard]] const System& system() const { return config_.system; }
    /// Restores the settings that a crashed daemon left. It returns the profile so that it can run
    /// in the initialiser of mode_, which must see the machine as it is afterwards.
    const BoardProfile& restore_after_crash();
    void lift_rt_throttling();
    void switch_cpu(Cpu cpu, bool online);
    /// Returns whether it has tried to switch any core on.
    bool switch_on_needed_cores(BoardReading reading);
    void require_a_worker_core();
    void power_off_unused();
    /// Takes over the governor of an online core. Returns why tasks cannot run there, or an empty
    /// string if they can.
    std::string claim(CoreIndex core);
    void measure_overhead(const OverheadMeter& meter);
    void choose_planned_overhead(const BoardReading& reading);
    /// Reads the board and repairs its settings. The events go to events_.
    BoardReading read_and_repair();
    void follow_power_mode();
    void renew_claims(BoardReading& reading);

    Config config_;
    std::set<Cpu> governed_;  ///< the policies whose governors are saved, by policy_of()
    std::vector<Event> events_;
    /// Holds the result of claim() by CoreIndex, or std::nullopt while the core is offline.
    std::vector<std::optional<std::string>> claims_;
    std::vector<CoreIndex> left_off_;  ///< the cores that have been offline since the start
    std::optional<Capacity> checked_capacity_;  ///< the capacity when left_off_ was last considered
    Nanos measured_overhead_{};
    std::optional<Nanos> planned_overhead_;  ///< as much of it as the tasks have room for
    std::vector<StepIndex> mode_ceilings_;   ///< by ClusterIndex, as last reported
    SettingsJournal settings_;
    PowerMode mode_;
    BoardReader reader_;
    FrequencyThread
        frequency_thread_;  ///< declared after settings_, so it stops before they are restored
};

/// Reads a real board that something else controls.
class ObservedBoard final : public Board {
public:
    explicit ObservedBoard(const System& system) : system_(system), reader_(system) {}

    BoardReading read(const Counters& counters) override;
    void set_step(CoreIndex /*domain*/, StepIndex /*step*/) override {}
    [[nodiscard]] Cpu host_cpu(CoreIndex core) const override { return system_.cores[core].cpu; }

private:
    System system_;
    BoardReader reader_;
};

}  // namespace haof::board
