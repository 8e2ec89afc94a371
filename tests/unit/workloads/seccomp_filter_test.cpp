// Tests the seccomp filter of the built-in workloads, in a child process.
#include "workloads/seccomp_filter.hpp"

#include <doctest/doctest.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/program.hpp"
#include "support/skip.hpp"

namespace haof::test {

TEST_CASE("a confined workload can remove no file, and signal only itself") {
    constexpr int no_seccomp = 77;
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.write("file", "kept");
    const pid_t parent = ::getpid();
    const pid_t child = ::fork();
    if (child == 0) {
        if (!restrict_system_calls()) {
            ::_exit(no_seccomp);
        }
        ::unlink(file.c_str());
        const auto can_signal = [](pid_t pid) { return ::syscall(SYS_tgkill, pid, pid, 0) == 0; };
        // Before _exit a sanitizer would make calls that are now refused.
        ::syscall(SYS_exit_group, can_signal(::getpid()) && !can_signal(parent) ? 0 : 1);
    }
    int status = 0;
    REQUIRE(::waitpid(child, &status, 0) == child);
    if (WEXITSTATUS(status) == no_seccomp) {
        report_skipped("this kernel has no seccomp filters");
        return;
    }
    CHECK(status == 0);
    CHECK(contents_of(file) == "kept");
}

}  // namespace haof::test
