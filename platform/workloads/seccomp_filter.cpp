#include "workloads/seccomp_filter.hpp"

#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace haof {

#if defined(__x86_64__) || defined(__aarch64__)
namespace {

#if defined(__x86_64__)
constexpr std::uint32_t architecture = AUDIT_ARCH_X86_64;
#else
constexpr std::uint32_t architecture = AUDIT_ARCH_AARCH64;
#endif

constexpr std::array allowed_calls{SYS_read,   SYS_write,  SYS_writev,        SYS_brk,
                                   SYS_mmap,   SYS_munmap, SYS_mremap,        SYS_mprotect,
                                   SYS_futex,  SYS_exit,   SYS_exit_group,    SYS_restart_syscall,
                                   SYS_getpid, SYS_gettid, SYS_rt_sigprocmask};

sock_filter load(std::uint32_t offset) {
    return {BPF_LD | BPF_W | BPF_ABS, 0, 0, offset};
}

sock_filter skip_if_equal(std::uint32_t value) {
    return {BPF_JMP | BPF_JEQ | BPF_K, 1, 0, value};
}

sock_filter skip_unless_equal(std::uint32_t value, std::uint8_t instructions = 1) {
    return {BPF_JMP | BPF_JEQ | BPF_K, 0, instructions, value};
}

constexpr sock_filter allow{BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW};
constexpr sock_filter refuse{BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ERRNO | EPERM};

}  // namespace

bool restrict_system_calls() {
    std::vector filter{load(offsetof(seccomp_data, arch)), skip_if_equal(architecture), refuse,
                       load(offsetof(seccomp_data, nr))};
    for (const int call : allowed_calls) {
        filter.push_back(skip_unless_equal(call));
        filter.push_back(allow);
    }
    // abort() signals the process itself.
    for (const sock_filter& step :
         {skip_unless_equal(SYS_tgkill, 3), load(offsetof(seccomp_data, args)),
          skip_unless_equal(::getpid()), allow, refuse}) {
        filter.push_back(step);
    }
    const sock_fprog program{static_cast<unsigned short>(filter.size()), filter.data()};
    return ::prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           ::prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}
#else
bool restrict_system_calls() {
    return false;
}
#endif

}  // namespace haof
