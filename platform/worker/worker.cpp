#include "worker/worker.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>

#include <csignal>

#include "base/format.hpp"
#include "posix/sysfs_io.hpp"
#include "process/deferred_closer.hpp"
#include "process/worker_cgroup.hpp"
#include "worker/resident.hpp"
#include "worker/worker_spec.hpp"

namespace haof::inline worker {
namespace {

/// Drops what the worker inherited from the daemon, and returns the socket.
Descriptor detach_from_daemon() {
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
    Worker(WorkerSpec spec, Descriptor socket) : spec_(std::move(spec)), loop_(std::move(socket)) {
        const Program& program = spec_.program;
        credentials_ = task_credentials(program.user);
        set_task_environment(spec_, credentials_);
        if (credentials_ && ::geteuid() != 0 && credentials_->user == ::geteuid()) {
            credentials_.reset();
        }
        if (!program.builtin.empty()) {
            Spawn spawn = spawn_of({std::string{workload_name}, program.builtin});
            spawn.file = "/proc/self/exe";
            resident_.emplace(program, std::move(spawn), loop_);
        } else if (program.resident) {
            resident_.emplace(program, spawn_of(program.command), loop_);
        }
    }

    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    ~Worker() {
        loop_.resident.reset();
        loop_.successor.reset();
        loop_.kill_children();
    }

    [[noreturn]] void serve() {
        for (bool announced = false;;) {
            if (resident_) {
                resident_->poll();
            }
            if (!announced && (!resident_ || resident_->settled())) {
                loop_.report({WorkerReport::Kind::ready});
                announced = true;
            }
            if (std::optional<ReceivedCommand> received = loop_.wait_for_command()) {
                handle(*received);
            }
        }
    }

private:
    void handle(ReceivedCommand& received) {
        if (received.command.token) {
            if (!tokens_) {
                tokens_.emplace(std::move(received.input));
            }
            make_run(received.command, {});
        } else if (received.command.kind == WorkerCommand::Kind::start) {
            make_run(received.command, std::move(received.input));
        } else if (received.command.kind == WorkerCommand::Kind::replace && resident_) {
            resident_->replace();
        }
    }

    void make_run(const WorkerCommand& command, Descriptor input) {
        const Program& program = spec_.program;
        WorkerReport report{WorkerReport::Kind::ended, command.job};
        ReleaseBarrier barrier{command, tokens_ ? &*tokens_ : nullptr};
        std::optional<OutputBuffer> result;
        try {
            result.emplace(program.max_result_bytes,
                           !program.output.empty() || !program.check.empty());
            report.result.cpu_time =
                resident_ ? resident_->run(command, spec_.run, barrier, input, *result)
                          : run_command(command, barrier, input, *result);
            report.result.cpu_time += program.check.empty() ? Nanos{} : run_check(command, *result);
            report.result.digest = result->digest();
        } catch (const RunFault& fault) {
            report.result.fault = fault.fault;
            report.detail = FaultText{fault.detail};
        } catch (const std::exception& error) {
            report.result.fault = Fault::not_started;
            report.detail = FaultText{printable(error.what())};
        }
        report.upset = loop_.injector.disarm();
        end_transient();
        input = {};  // The daemon's copy must be the last, as freeing a large one takes long.
        // A fault in making ready is also reported no sooner than the release.
        if (!barrier.pass()) {
            report.result.fault = barrier.withdrawn() ? Fault::unfinished : Fault::not_started;
            report.detail = FaultText{"the cpu is offline"};
        } else if (resident_) {
            resident_->finish_run(report.result.fault, command.age_limit);
        }
        send_report(report, result ? &result->seal() : nullptr);
    }

    // No budget covers what follows the report, so the daemon frees a large result.
    void send_report(const WorkerReport& report, const Descriptor* result) const {
        const bool publishable =
            report.result.fault == Fault::none && !spec_.program.output.empty();
        if (report.result.fault != Fault::unfinished) {
            loop_.report(report, publishable ? result->get() : -1);
        }
        if (!publishable && result != nullptr && is_large_file(*result)) {
            loop_.report({WorkerReport::Kind::discarded}, result->get());
        }
    }

    Nanos run_command(const WorkerCommand& command, ReleaseBarrier& barrier,
                      const Descriptor& input, OutputBuffer& result) {
        loop_.begin_run(command, {});
        Child& child = run_to_end(spec_.program.command, command, input, &result, &barrier);
        if (std::optional<RunFault> fault = child.fault_in_exit(spec_.program.ok_exit_codes)) {
            throw RunFault{*fault};
        }
        return child.final_cpu_time();
    }

    Nanos run_check(const WorkerCommand& command, OutputBuffer& result) {
        Child& child = run_to_end(spec_.program.check, command, result.seal(), nullptr);
        if (const std::optional<RunFault> fault = child.fault_in_exit(std::array{0})) {
            throw RunFault{Fault::failed_check, fault->detail};
        }
        return child.final_cpu_time();
    }

    /// A run is over when its first process is. Whatever that leaves behind is killed.
    Child& run_to_end(const std::vector<std::string>& arguments, const WorkerCommand& command,
                      const Descriptor& input, OutputBuffer* result,
                      ReleaseBarrier* barrier = nullptr) {
        Spawn spawn = spawn_of(arguments);
        spawn.priority = command.priority;
        spawn.barrier = barrier;
        spawn.more_environment = {
            fmt::format("HAOF_JOB={}", command.job), fmt::format("HAOF_CPU={}", command.cpu),
            fmt::format("HAOF_RELEASE_NS={}", command.release.time_since_epoch().count())};
        Child& child = loop_.transient.emplace(std::move(spawn), reopen(input));
        if (result != nullptr) {  // A check is not under test.
            loop_.injector.arm(command.upset, child);
        }
        const auto take_output = [&] {
            const std::string_view bytes = child.read_output();
            if (result != nullptr) {
                result->append(bytes);
            }
            return !bytes.empty();
        };
        while (!child.ended()) {
            loop_.wait(child, {.output = true});
            take_output();
        }
        loop_.kill_children();
        while (take_output()) {
        }
        return child;
    }

    void end_transient() {
        if (loop_.transient && !loop_.transient->ended()) {
            loop_.kill_children();
        }
        loop_.transient.reset();
    }

    [[nodiscard]] Spawn spawn_of(const std::vector<std::string>& command) const {
        return {.file = command.front(),
                .fallback_file = spec_.program.fallback_for(command.front()),
                .arguments = command,
                .directory = spec_.program.directory,
                .credentials = credentials_};
    }

    WorkerSpec spec_;
    WorkerEventLoop loop_;
    std::optional<Credentials> credentials_;
    std::optional<Resident> resident_;
    std::optional<StartTokens> tokens_;
};

}  // namespace

int run_worker(std::span<char* const> arguments) {
    try {
        Descriptor socket = detach_from_daemon();
        enter_worker_cgroup();
        Worker{own_spec(arguments), std::move(socket)}.serve();
    } catch (const DaemonGone&) {
        return 0;
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}: {}\n", worker_name, printable(error.what()));
        return 1;
    }
}

}  // namespace haof::worker
