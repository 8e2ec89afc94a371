// Provides the Board of `haofd --emulate`, which runs real tasks on any Linux machine while the
// model supplies the readings.
#pragma once

#include "board/board.hpp"
#include "simulation/modelled_board.hpp"

namespace haof::inline board {

/// Models a board's frequencies and temperatures on top of this machine's CPUs. It changes no
/// setting of the machine.
class EmulatedBoard final : public Board {
public:
    /// The worker cores are mapped onto `host_cpus` in turn, starting again if there are fewer of
    /// those.
    EmulatedBoard(const System& system, std::vector<Cpu> host_cpus, Instant now)
        : model_(system, now), host_cpus_(std::move(host_cpus)) {}

    BoardReading read(const Counters& counters) override { return model_.read(counters); }
    void set_step(CoreIndex /*domain*/, StepIndex /*step*/) override {}
    [[nodiscard]] Cpu host_cpu(CoreIndex core) const override {
        return host_cpus_[core % host_cpus_.size()];
    }

private:
    ModelledBoard model_;
    std::vector<Cpu> host_cpus_;
};

}  // namespace haof::board
