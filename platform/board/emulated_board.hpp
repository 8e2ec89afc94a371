#pragma once

#include "board/board.hpp"
#include "simulation/modelled_board.hpp"

namespace haof {

/// A modelled board's frequencies and temperatures, over this machine's CPUs. It changes no
/// setting of the machine.
class EmulatedBoard final : public Board {
public:
    /// The worker cores are dealt out over `host_cpus`, in that order.
    EmulatedBoard(const System& system, std::vector<Cpu> host_cpus, Instant now)
        : model_(system, now), host_cpus_(std::move(host_cpus)) {}

    BoardReading read(const Tally& tally) override { return model_.read(tally); }
    void set_step(CoreIndex /*domain*/, StepIndex /*step*/) override {}
    [[nodiscard]] Cpu host_cpu(CoreIndex core) const override {
        return host_cpus_[core % host_cpus_.size()];
    }

private:
    ModelledBoard model_;
    std::vector<Cpu> host_cpus_;
};

}  // namespace haof
