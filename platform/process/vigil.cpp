#include "process/vigil.hpp"

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include <csignal>

#include "posix/clock.hpp"
#include "posix/failure.hpp"
#include "process/command_time.hpp"
#include "process/process_tree.hpp"
#include "text/format.hpp"

namespace haof {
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

Vigil::Vigil(Descriptor socket) : socket_(std::move(socket)), child_signals_(watch_children()) {}

void Vigil::wait(Child& child, Interest interest) {
    if (!sleep(&child, interest, injector.tend(child))) {
        return;
    }
    const std::optional<Assigned> assigned = receive();
    discredited |= assigned && assigned->order.kind == WorkerOrder::Kind::replace;
    if (!assigned || assigned->order.job != run_.job) {
        return;
    }
    if (assigned->order.kind == WorkerOrder::Kind::stop) {
        throw RunFault{Fault::unfinished};
    }
    if (assigned->order.kind == WorkerOrder::Kind::review && !child.ended()) {
        run_.budget = assigned->order.budget;
        review();
    }
}

std::optional<Assigned> Vigil::wait_for_order() {
    const Interest interest{.output = true, .successor_output = true};
    return sleep(resident ? &*resident : nullptr, interest) ? receive() : std::nullopt;
}

void Vigil::begin_run(const WorkerOrder& order, Nanos resident_cpu_time) {
    run_ = order;
    began_ = std::max(monotonic_now(), order.release);
    resident_cpu_time_ = resident_cpu_time;
}

void Vigil::clear_away() {
    if (transient && !transient->ended()) {
        ::kill(-transient->pid(), SIGSTOP);  // It must not fork while its family is traced.
    }
    if (reap()) {
        kill_descendants([this](const ProcessStatus& child) {
            return (resident && child.session == resident->pid()) ||
                   (successor && child.session == successor->pid());
        });
    }
}

void Vigil::report(const WorkerReport& report, int attached) const {
    if (!send_message(socket_, report, attached)) {
        throw Dismissed{};
    }
}

/// Returns whether the daemon has sent a message.
bool Vigil::sleep(const Child* child, Interest interest, std::optional<Nanos> limit) {
    std::array<pollfd, 8> watched{
        {{socket_.get(), POLLIN},
         {child_signals_.get(), POLLIN},
         {errors_of(transient), POLLIN},
         {errors_of(resident), POLLIN},
         {errors_of(successor), POLLIN},
         {successor && interest.successor_output ? successor->from_output.get() : -1, POLLIN},
         {child != nullptr && interest.output ? child->from_output.get() : -1, POLLIN},
         {child != nullptr && interest.input ? child->to_input.get() : -1, POLLOUT}}};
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

std::optional<Assigned> Vigil::receive() {
    Assigned assigned;
    const Receipt receipt = receive_message(socket_, assigned.order, assigned.input);
    if (receipt == Receipt::closed) {
        throw Dismissed{};
    }
    return receipt == Receipt::message ? std::optional{std::move(assigned)} : std::nullopt;
}

bool Vigil::reap() {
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

void Vigil::reap(pid_t zombie) {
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
void Vigil::review() {
    Child& child = transient ? *transient : *resident;
    const std::vector<ProcessStatus> family = family_of(child.pid());
    const Nanos used = cpu_time(family) - (transient ? Nanos{} : resident_cpu_time_);
    if (used >= run_.budget) {
        throw RunFault{Fault::overran, child.with_last_words("it computed for " + readable(used))};
    }
    const bool starting = !transient && resident_cpu_time_ == Nanos::max();
    const Nanos excused = transient ? time_kept_waiting(child.pid()) : Nanos{};
    if (monotonic_now() - began_ - excused >= run_.budget && !any_active(family)) {
        throw RunFault{Fault::overran, child.with_last_words(starting ? "it has not said \"ready\""
                                                                      : "it was asleep")};
    }
}

}  // namespace haof
