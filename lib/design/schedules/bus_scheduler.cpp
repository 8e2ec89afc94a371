#include "design/schedules/bus_scheduler.hpp"

#include <algorithm>

namespace haof::design {
namespace {

/// Returns whether both mappings can be active at once, given that at most one processor is lost.
bool coexist(const JobMapping& one, const JobMapping& other) {
    if (one.is_virtual() && other.is_virtual()) {
        return one.after_loss_of == other.after_loss_of;
    }
    return one.processor != other.after_loss_of && other.processor != one.after_loss_of;
}

}  // namespace

void BusScheduler::begin(const Design& design) {
    bus_.clear();
    mappings_.clear();
    first_mapping_.clear();
    for (JobIndex job = 0; job < problem_.job_count(); ++job) {
        first_mapping_.push_back(mappings_.size());
        const Gene& gene = design[job];
        const Nanos release = problem_.jobs[job].release;
        for (std::uint8_t r = 0; r < gene.count; ++r) {
            if (r > 0 && gene.storage[r].processor == mappings_.back().processor) {
                ++mappings_.back().replicas;
            } else {
                mappings_.push_back({release, gene.storage[r].processor, no_processor, r});
            }
        }
        if (gene.fallback != no_processor) {
            mappings_.push_back({release, gene.fallback, gene.storage[0].processor});
        }
    }
    first_mapping_.push_back(mappings_.size());
}

void BusScheduler::send(JobIndex job, const JobMapping& from, Nanos local, Nanos settled,
                        std::vector<Message>& messages) {
    for (const TransferIndex output : problem_.jobs[job].outputs) {
        const Transfer& transfer = problem_.transfers[output];
        const Message* message = nullptr;
        for (JobMapping& to : mappings(transfer.to)) {
            if (!coexist(from, to)) {
                continue;
            }
            if (to.processor == from.processor) {
                to.ready = std::max(to.ready, local);
                continue;
            }
            if (message == nullptr) {
                Nanos start = settled;
                if (transfer.bus_time > Nanos{}) {
                    start = bus_.find(settled, transfer.bus_time);
                    bus_.take(start, start + transfer.bus_time);
                }
                messages.push_back(
                    {start, start + transfer.bus_time, output, from.processor, from.after_loss_of});
                message = &messages.back();
            }
            to.ready = std::max(to.ready, message->finish);
        }
    }
}

}  // namespace haof::design
