#include "design/schedules/schedule.hpp"

#include <algorithm>

#include "base/vectors.hpp"

namespace haof::design {

Nanos processor_time(const Schedule& schedule) {
    Nanos sum{};
    for (const Slot& slot : schedule.slots) {
        sum += slot.length();
    }
    return sum;
}

Nanos length_of(const Schedule& schedule) {
    Nanos length{};
    for (const Slot& slot : schedule.slots) {
        length = slot.purpose == Purpose::slack ? length : std::max(length, slot.latest_finish);
    }
    return length;
}

std::vector<SlotIndex> in_time_order(const Schedule& schedule) {
    std::vector<SlotIndex> order = indices_below<SlotIndex>(schedule.slots.size());
    std::ranges::sort(order, {}, [&](SlotIndex s) {
        return std::pair{schedule.slots[s].start, s};
    });
    return order;
}

Schedule emergency_schedule(const Problem& problem, const Schedule& schedule, ProcessorIndex lost) {
    Schedule emergency{schedule.slots, schedule.messages};
    for (const Migration& migration : schedule.migrations) {
        if (migration.lost == lost) {
            Slot& slot = emergency.slots[migration.slot];
            slot.purpose = Purpose::run;
            slot.job = migration.job;
            slot.detector = migration.detector;
        }
    }
    // Drawing on flexible slack would push a migrated job out of the time that is kept for it.
    const bool flexible = problem.rules.scheme == Scheme::flexible_slack;
    std::erase_if(emergency.slots, [&](const Slot& slot) {
        return slot.processor == lost || (!slot.is_owned() && (flexible || slot.guests.empty()));
    });
    if (flexible) {
        for (Slot& slot : emergency.slots) {
            slot.latest_finish = slot.finish;
            slot.guests.clear();
        }
    }
    std::erase_if(emergency.messages, [&](const Message& message) {
        return message.sender == lost ||
               (message.after_loss_of != no_processor && message.after_loss_of != lost);
    });
    for (Message& message : emergency.messages) {
        message.after_loss_of = no_processor;
    }
    return emergency;
}

}  // namespace haof::design
