#include "simulation/virtual_runtime.hpp"

namespace haof::inline simulation {

VirtualRuntime::VirtualRuntime(ControlLoop& loop, TaskModel& model)
    : loop_(loop),
      model_(model),
      cores_(loop.task_ids().config().system, loop.first_table(), Instant{}, *this) {}

DispatchStatus VirtualRuntime::poll(std::span<const TaskId> leaving) {
    const Dispatcher& dispatcher = cores_.dispatcher();
    DispatchStatus status{dispatcher.counters(), dispatcher.waiting_since()};
    std::ranges::copy_if(leaving, std::back_inserter(status.left),
                         [&](TaskId task) { return dispatcher.has_left(task); });
    return status;
}

void VirtualRuntime::job_ended(const Job& job, Instant now) {
    if (job.outcome != JobOutcome::ok) {
        loop_.job_faulted(now, job);
    }
    model_.job_ended(job, now);
}

void VirtualRuntime::table_adopted(std::uint64_t serial, Instant now) {
    loop_.controller().table_adopted(now, serial);
    model_.table_adopted(serial, now);
}

}  // namespace haof::simulation
