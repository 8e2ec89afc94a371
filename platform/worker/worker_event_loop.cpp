#include "worker/worker_event_loop.hpp"

#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include <csignal>

#include "base/format.hpp"
#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "process/command_time.hpp"
#include "process/process_tree.hpp"

namespace haof::inline worker {
namespace {

Descriptor watch_children() {
    // Orphans come to the worker, so nothing that a task forks can slip away.
    or_throw(::prctl(PR_SET_CHILD_SUBREAPER, 1), "becoming a subreaper");
    sigset_t signals;
    ::sigemptyset(&signals);
    ::sigaddset(&signals, SIGCHLD);
    ::sigprocmask(SIG_BLOCK, &signals, nullptr);
    return Descriptor{
        or_throw(::signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK), "watching for children")};
}

int errors_of(const std::optional<Child>& child) {
    return child ? child->from_errors.get() : -1;
}

}  // namespace

WorkerEventLoop::WorkerEventLoop(Descriptor socket)
    : socket_(std::move(socket)), child_signals_(watch_children()) {}

void WorkerEventLoop::wait(Child& child, PollMask mask) {
    if (!sleep(&child, mask, injector.poll(child))) {
        return;
    }
    const std::optional<ReceivedCommand> received = receive();
    outvoted |= received && received->command.kind == WorkerCommand::Kind::replace;
    if (!received || received->command.job != run_.job) {
        return;
    }
    if (received->command.kind == WorkerCommand::Kind::stop) {
        throw RunFault{Fault::unfinished};
    }
    if (received->command.kind == WorkerCommand::Kind::check_budget && !child.ended()) {
        run_.budget = received->command.budget;
        check_budget();
    }
}

std::optional<ReceivedCommand> WorkerEventLoop::wait_for_command() {
    const PollMask mask{.output = true, .successor_output = true};
    return sleep(resident ? &*resident : nullptr, mask) ? receive() : std::nullopt;
}

void WorkerEventLoop::begin_run(const WorkerCommand& command, Nanos resident_cpu_time) {
    run_ = command;
    began_ = std::max(monotonic_now(), command.release);
    resident_cpu_time_ = resident_cpu_time;
}

void WorkerEventLoop::kill_children() {
    if (transient && !transient->ended()) {
        ::kill(-transient->pid(), SIGSTOP);  // It must not fork while its descendants are listed.
    }
    if (reap()) {
        kill_descendants([this](const ProcessStatus& child) {
            return (resident && child.session == resident->pid()) ||
                   (successor && child.session == successor->pid());
        });
    }
}

void WorkerEventLoop::report(const WorkerReport& report, int attached) const {
    if (!send_message(socket_, report, attached)) {
        throw DaemonGone{};
    }
}

/// Returns whether the daemon has sent a message.
bool WorkerEventLoop::sleep(const Child* child, PollMask mask, std::optional<Nanos> limit) {
    std::array<pollfd, 8> watched{
        {{socket_.get(), POLLIN},
         {child_signals_.get(), POLLIN},
         {errors_of(transient), POLLIN},
         {errors_of(resident), POLLIN},
         {errors_of(successor), POLLIN},
         {successor && mask.successor_output ? successor->from_output.get() : -1, POLLIN},
         {child != nullptr && mask.output ? child->from_output.get() : -1, POLLIN},
         {child != nullptr && mask.input ? child->to_input.get() : -1, POLLOUT}}};
    const auto [seconds, nanos] = std::div(limit.value_or(Nanos{}).count(), std::nano::den);
    const timespec timeout{seconds, nanos};
    ::ppoll(watched.data(), watched.size(), limit ? &timeout : nullptr, nullptr);
    if (watched[1].revents != 0) {
        signalfd_siginfo signal{};
        while (::read(child_signals_.get(), &signal, sizeof signal) > 0) {
        }
        reap();
    }
    if (watched[2].revents != 0) {
        transient->read_errors();
    }
    if (watched[3].revents != 0) {
        resident->read_errors();
    }
    if (watched[4].revents != 0) {
        successor->read_errors();
    }
    return watched[0].revents != 0;
}

std::optional<ReceivedCommand> WorkerEventLoop::receive() {
    ReceivedCommand received;
    const ReceiveStatus outcome = receive_message(socket_, received.command, received.input);
    if (outcome == ReceiveStatus::closed) {
        throw DaemonGone{};
    }
    return outcome == ReceiveStatus::message ? std::optional{std::move(received)} : std::nullopt;
}

bool WorkerEventLoop::reap() {
    while (true) {
        siginfo_t ended{};
        if (::waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT) != 0) {
            return false;
        }
        if (ended.si_pid == 0) {
            return true;
        }
        reap(ended.si_pid);
    }
}

void WorkerEventLoop::reap(pid_t zombie) {
    if (transient && transient->pid() == zombie) {
        const Exit exit = reap_command(zombie, std::max(began_, transient->started()));
        transient->reaped(exit.status, exit.cpu_time);
        return;
    }
    int status = 0;
    ::waitpid(zombie, &status, 0);
    for (std::optional<Child>* child : {&resident, &successor}) {
        if (*child && (*child)->pid() == zombie) {
            (*child)->reaped(status, {});
        }
    }
}

// The dispatcher counts wall time. A run that was kept from its CPU may go on; one that has
// computed or slept through its budget may not.
void WorkerEventLoop::check_budget() {
    Child& child = transient ? *transient : *resident;
    const std::vector<ProcessStatus> tree = process_tree_of(child.pid());
    const Nanos used = cpu_time(tree) - (transient ? Nanos{} : resident_cpu_time_);
    if (used >= run_.budget) {
        throw RunFault{Fault::overran, child.with_stderr_tail("it computed for " + readable(used))};
    }
    const bool starting = !transient && resident_cpu_time_ == Nanos::max();
    const Nanos excused = transient ? time_kept_waiting(child.pid()) : Nanos{};
    if (monotonic_now() - began_ - excused >= run_.budget && !any_active(tree)) {
        throw RunFault{Fault::overran, child.with_stderr_tail(starting ? "it has not said \"ready\""
                                                                       : "it was asleep")};
    }
}

}  // namespace haof::worker
