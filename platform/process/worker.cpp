#include "process/worker.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>

#include <csignal>

#include "posix/small_file.hpp"
#include "process/deferred_closer.hpp"
#include "process/resident.hpp"
#include "process/worker_cgroup.hpp"
#include "process/worker_spec.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

/// Drops what the worker inherited from the daemon, and returns the socket.
Descriptor leave_home() {
    ::prctl(PR_SET_NAME, worker_name.data());
    for (const std::filesystem::path& entry : entries_of("/proc/self/fd")) {
        const std::int64_t number = integer_in(entry.filename().native()).value_or(0);
        if (number > worker_socket_number) {
            ::close(static_cast<int>(number));
        }
    }
    // Only the daemon ends a worker, by closing the socket, because the worker must outlast its
    // task.
    sigset_t signals;
    ::sigemptyset(&signals);
    for (const int signal : {SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGPIPE}) {
        ::sigaddset(&signals, signal);
    }
    ::sigprocmask(SIG_SETMASK, &signals, nullptr);
    // A task must not share the daemon's immunity from the out-of-memory killer.
    if (read_integer("/proc/self/oom_score_adj").value_or(0) < 0) {
        write_small_file("/proc/self/oom_score_adj", "0");
    }
    ::fcntl(worker_socket_number, F_SETFD, FD_CLOEXEC);
    return Descriptor{worker_socket_number};
}

class Worker {
public:
    Worker(WorkerSpec spec, Descriptor socket) : spec_(std::move(spec)), vigil_(std::move(socket)) {
        const Program& program = spec_.program;
        account_ = task_account(program.user);
        take_on_environment(spec_, account_);
        if (account_ && ::geteuid() != 0 && account_->user == ::geteuid()) {
            account_.reset();
        }
        if (!program.builtin.empty()) {
            Spawn spawn = spawn_of({std::string{workload_name}, program.builtin});
            spawn.file = "/proc/self/exe";
            resident_.emplace(program, std::move(spawn), vigil_);
        } else if (program.resident) {
            resident_.emplace(program, spawn_of(program.command), vigil_);
        }
    }

    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    ~Worker() {
        vigil_.resident.reset();
        vigil_.successor.reset();
        vigil_.clear_away();
    }

    [[noreturn]] void serve() {
        for (bool announced = false;;) {
            if (resident_) {
                resident_->tend();
            }
            if (!announced && (!resident_ || resident_->settled())) {
                vigil_.report({WorkerReport::Kind::ready});
                announced = true;
            }
            if (std::optional<Assigned> assigned = vigil_.wait_for_order()) {
                obey(*assigned);
            }
        }
    }

private:
    void obey(Assigned& assigned) {
        if (assigned.order.ticket) {
            if (!tickets_) {
                tickets_.emplace(std::move(assigned.input));
            }
            make_run(assigned.order, {});
        } else if (assigned.order.kind == WorkerOrder::Kind::start) {
            make_run(assigned.order, std::move(assigned.input));
        } else if (assigned.order.kind == WorkerOrder::Kind::replace && resident_) {
            resident_->replace();
        }
    }

    void make_run(const WorkerOrder& order, Descriptor input) {
        const Program& program = spec_.program;
        WorkerReport report{WorkerReport::Kind::ended, order.job};
        Gate gate{order, tickets_ ? &*tickets_ : nullptr};
        std::optional<Result> result;
        try {
            result.emplace(program.max_result_bytes,
                           !program.output.empty() || !program.check.empty());
            report.result.cpu_time = resident_
                                         ? resident_->run(order, spec_.run, gate, input, *result)
                                         : run_command(order, gate, input, *result);
            report.result.cpu_time += program.check.empty() ? Nanos{} : run_check(order, *result);
            report.result.digest = result->digest();
        } catch (const RunFault& fault) {
            report.result.fault = fault.fault;
            report.detail = Detail{fault.detail};
        } catch (const std::exception& error) {
            report.result.fault = Fault::not_started;
            report.detail = Detail{printable(error.what())};
        }
        report.upset = vigil_.injector.disarm();
        end_transient();
        input = {};  // The daemon's copy must be the last, as freeing a large one takes long.
        // A fault in making ready is also reported no sooner than the release.
        if (!gate.pass()) {
            report.result.fault = gate.withdrawn() ? Fault::unfinished : Fault::not_started;
            report.detail = Detail{"the cpu is offline"};
        } else if (resident_) {
            resident_->rest(report.result.fault, order.age_limit);
        }
        send_report(report, result ? &result->seal() : nullptr);
    }

    // No budget covers what follows the report, so the daemon frees a large result.
    void send_report(const WorkerReport& report, const Descriptor* result) const {
        const bool publishable =
            report.result.fault == Fault::none && !spec_.program.output.empty();
        if (report.result.fault != Fault::unfinished) {
            vigil_.report(report, publishable ? result->get() : -1);
        }
        if (!publishable && result != nullptr && is_large_file(*result)) {
            vigil_.report({WorkerReport::Kind::discarded}, result->get());
        }
    }

    Nanos run_command(const WorkerOrder& order, Gate& gate, const Descriptor& input,
                      Result& result) {
        vigil_.begin_run(order, {});
        Child& child = run_to_end(spec_.program.command, order, input, &result, &gate);
        if (std::optional<RunFault> fault = child.fault_in_exit(spec_.program.ok_exit_codes)) {
            throw RunFault{*fault};
        }
        return child.final_cpu_time();
    }

    Nanos run_check(const WorkerOrder& order, Result& result) {
        Child& child = run_to_end(spec_.program.check, order, result.seal(), nullptr);
        if (const std::optional<RunFault> fault = child.fault_in_exit(std::array{0})) {
            throw RunFault{Fault::failed_check, fault->detail};
        }
        return child.final_cpu_time();
    }

    /// A run is over when its first process is. Whatever that leaves behind is killed.
    Child& run_to_end(const std::vector<std::string>& command, const WorkerOrder& order,
                      const Descriptor& input, Result* result, Gate* gate = nullptr) {
        Spawn spawn = spawn_of(command);
        spawn.priority = order.priority;
        spawn.gate = gate;
        spawn.more_environment = {
            fmt::format("HAOF_JOB={}", order.job), fmt::format("HAOF_CPU={}", order.cpu),
            fmt::format("HAOF_RELEASE_NS={}", order.release.time_since_epoch().count())};
        Child& child = vigil_.transient.emplace(std::move(spawn), reopen(input));
        if (result != nullptr) {  // A check is not under test.
            vigil_.injector.arm(order.upset, child);
        }
        const auto take_output = [&] {
            const std::string_view bytes = child.read_output();
            if (result != nullptr) {
                result->append(bytes);
            }
            return !bytes.empty();
        };
        while (!child.ended()) {
            vigil_.wait(child, {.output = true});
            take_output();
        }
        vigil_.clear_away();
        while (take_output()) {
        }
        return child;
    }

    void end_transient() {
        if (vigil_.transient && !vigil_.transient->ended()) {
            vigil_.clear_away();
        }
        vigil_.transient.reset();
    }

    [[nodiscard]] Spawn spawn_of(const std::vector<std::string>& command) const {
        return {.file = command.front(),
                .fallback_file = spec_.program.fallback_for(command.front()),
                .arguments = command,
                .directory = spec_.program.directory,
                .account = account_};
    }

    WorkerSpec spec_;
    Vigil vigil_;
    std::optional<Account> account_;
    std::optional<Resident> resident_;
    std::optional<Tickets> tickets_;
};

}  // namespace

int run_worker(std::span<char* const> arguments) {
    try {
        Descriptor socket = leave_home();
        enter_worker_cgroup();
        Worker{own_spec(arguments), std::move(socket)}.serve();
    } catch (const Dismissed&) {
        return 0;
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}: {}\n", worker_name, printable(error.what()));
        return 1;
    }
}

}  // namespace haof
