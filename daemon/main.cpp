// The entry point of haofd. It checks the configuration, claims the state folder, and runs one
// session after another until the daemon is stopped.

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "board/linux/flash_wear.hpp"
#include "board/linux/settings_journal.hpp"
#include "executor/program_checks.hpp"
#include "executor/worker_pool.hpp"
#include "history/session.hpp"
#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "posix/resolved_path.hpp"
#include "posix/scheduling.hpp"
#include "process/worker_cgroup.hpp"
#include "session.hpp"
#include "startup_checks.hpp"
#include "worker/multicall.hpp"

namespace haof {
namespace {

void restore_machine() {
    remove_empty_worker_cgroups();
    if (SettingsJournal::left_over()) {
        if (const std::vector<std::string> failures = SettingsJournal{}.restore();
            !failures.empty()) {
            throw std::runtime_error{"the machine is not yet as it was"};
        }
    }
}

void check_config(const Options& options) {
    const Config config = load_runnable(options);
    check_users(config, 0);
    // These findings are only warnings: the configuration may be meant for another machine, and the
    // other tasks would run.
    std::vector<Finding> findings = examine_programs(config);
    std::ranges::move(examine_flash_wear(config), std::back_inserter(findings));
    for (const Finding& finding : findings) {
        if (finding.verdict != Verdict::ok) {
            fmt::print(stderr, "haofd: warning: {}: {}; {}\n", printable(finding.subject),
                       printable(finding.found), finding.remedy);
        }
    }
    fmt::print("{}: a plan exists for {} on {} of {}\n",
               printable(options.config.value_or(default_config).string()),
               counted(config.system.tasks.size(), "task"),
               counted(config.system.cores.size(), "worker core"),
               printable(config.system.profile.name));
}

// SQLite opens its files by their paths, so a link that is there already must be noticed here.
void refuse_foreign_links(const std::filesystem::path& folder) {
    try {
        resolve_path(folder / history_file_name);
    } catch (const std::system_error& error) {
        if (error.code() == std::errc::too_many_symbolic_link_levels) {
            throw std::runtime_error{fmt::format("cannot use {}: {}; choose another --state-dir",
                                                 folder.string(), error.what())};
        }
    }
}

/// Gives no lock where the disk is in trouble, since the tasks must run all the same.
std::optional<FileLock> claim_state_dir(const std::filesystem::path& folder) {
    refuse_foreign_links(folder);
    std::error_code error;
    if (create_directories(folder, error); error && is_disk_error(error)) {
        return std::nullopt;
    }
    if (error) {
        throw std::runtime_error{fmt::format("cannot make {}: {}; choose another --state-dir",
                                             folder.string(), error.message())};
    }
    std::optional<FileLock> lock;
    try {
        lock.emplace(folder / "haofd.lock");
    } catch (const std::system_error& failure) {
        if (!is_disk_error(failure.code())) {
            throw;
        }
    }
    if (const std::optional<pid_t> other_holder = lock ? lock->other_holder() : std::nullopt) {
        throw std::runtime_error{
            fmt::format("another haofd (process {}) is already running on {}; stop it, or choose "
                        "another --state-dir",
                        *other_holder, folder.string())};
    }
    return lock;
}

void run_daemon(Options options) {
    std::optional<Config> config = load_runnable(options);
    check_machine(options, *config);
    const std::optional<FileLock> lock = claim_state_dir(options.state_dir);

    const SignalQueue signals;
    const std::vector<Cpu> own_cpus = allowed_cpus();
    if (!options.observe) {
        lock_memory();
    }
    while (config) {
        const Instant began = monotonic_now();
        config = run_session(options, *config, signals, own_cpus);
        if (options.duration) {
            *options.duration -= monotonic_now() - began;
        }
    }
}

int run(int argc, char** argv) {
    try {
        const std::optional<Options> options = parse_options(argc, argv);
        if (options && options->restore) {
            restore_machine();
        } else if (options && options->check) {
            check_config(*options);
        } else if (options) {
            run_daemon(*options);
        }
        return 0;
    } catch (const std::exception& error) {
        fmt::print(stderr, "haofd: {}\n", printable(error.what()));
        return exit_status_for(error);
    }
}

}  // namespace
}  // namespace haof

int main(int argc, char** argv) {
    const std::optional<int> status = haof::run_multicall(argc, argv);
    return status ? *status : haof::run(argc, argv);
}
