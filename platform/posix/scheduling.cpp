#include "posix/scheduling.hpp"

#include <linux/capability.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>

namespace haof::inline posix {
namespace {

// Under a finite limit, locking would turn later allocations into failures.
bool may_lock_everything() {
    rlimit limit{};
    if (::getrlimit(RLIMIT_MEMLOCK, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY) {
        return true;
    }
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    std::array<__user_cap_data_struct, 2> sets{};
    return ::syscall(SYS_capget, &header, sets.data()) == 0 &&
           (sets[0].effective & (1U << CAP_IPC_LOCK)) != 0;
}

}  // namespace

int set_priority(pid_t thread, int priority) {
    const sched_param parameters{priority};
    const int policy = priority == normal_priority ? SCHED_OTHER : SCHED_FIFO;
    return ::sched_setscheduler(thread, policy, &parameters) == 0 ? 0 : errno;
}

int pin(pid_t thread, Cpu cpu) {
    cpu_set_t mask;
    CPU_ZERO(&mask);
    CPU_SET(cpu, &mask);
    return ::sched_setaffinity(thread, sizeof mask, &mask) == 0 ? 0 : errno;
}

std::vector<Cpu> allowed_cpus() {
    cpu_set_t mask;
    CPU_ZERO(&mask);
    ::sched_getaffinity(this_thread, sizeof mask, &mask);
    std::vector<Cpu> cpus;
    for (Cpu cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
        if (CPU_ISSET(cpu, &mask)) {
            cpus.push_back(cpu);
        }
    }
    return cpus;
}

int real_time_error() {
    const int error = set_priority(this_thread, frequency_priority);
    set_priority(this_thread, normal_priority);
    return error;
}

bool lock_memory() {
    return may_lock_everything() && ::mlockall(MCL_CURRENT) == 0 &&
           ::mlockall(MCL_FUTURE | MCL_ONFAULT) == 0;
}

}  // namespace haof::posix
