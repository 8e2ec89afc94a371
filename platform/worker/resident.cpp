#include "worker/resident.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <algorithm>

#include "base/format.hpp"
#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "posix/scheduling.hpp"
#include "worker/resident_protocol.hpp"

namespace haof::inline worker {
namespace {

constexpr std::size_t longest_line = 80;

/// A bad status can be the right answer to a bad input. A string of them more likely means that
/// the process is damaged.
constexpr int bad_statuses_to_replace = 3;

constexpr std::string_view greeting = "ready\n";

/// A process is replaced in place only if the next release leaves twice its start time and this.
constexpr Nanos restart_margin = std::chrono::milliseconds{10};

RunFault unexpected(std::string_view expected, std::string_view got) {
    return {Fault::broke_protocol, fmt::format("expected {}, got \"{}\"", expected,
                                               printable(got.substr(0, longest_line)))};
}

std::string request_line(std::uint64_t job, std::size_t run, off_t input_bytes) {
    return fmt::format("run {} {} {}\n", job, run, input_bytes);
}

void pass(ReleaseBarrier& barrier) {
    if (!barrier.pass()) {
        throw RunFault{Fault::unfinished};
    }
}

// Threads are pinned anew for every run, because the kernel forgets the pinning when a core goes
// offline.
void pin_all(std::span<const ProcessStatus> processes, Cpu cpu) {
    for (const ProcessStatus& process : processes) {
        for (const pid_t thread : process.threads) {
            pin(thread, cpu);
        }
    }
}

void set_priorities(std::span<const ProcessStatus> processes, int priority) {
    for (const ProcessStatus& process : processes) {
        for (const pid_t thread : process.threads) {
            set_priority(thread, priority);
        }
    }
}

}  // namespace

Resident::Resident(const Program& program, Spawn spawn, WorkerEventLoop& loop)
    : program_(program), spawn_(std::move(spawn)), loop_(loop) {}

void Resident::poll() {
    try {
        if (loop_.resident && loop_.resident->ended()) {
            replace();
        }
        poll_successor();
        // The old process may hold a lock or a device until it is gone.
        if (!loop_.resident && !loop_.reap() && std::exchange(may_start_, false)) {
            start();
            demote(list_processes());
        }
        if (loop_.resident) {
            read_greeting();
        }
        if (ready_) {
            expect_silence();
        }
    } catch (const RunFault& fault) {
        if (ready_) {
            loop_.report(
                {.kind = WorkerReport::Kind::stray_output, .detail = FaultText{fault.detail}});
        }
        replace();  // The next run tries again, and has a job to report the fault for.
    }
}

Nanos Resident::run(const WorkerCommand& command, std::size_t run, ReleaseBarrier& barrier,
                    const Descriptor& input, OutputBuffer& result) {
    std::optional<Nanos> before =
        barrier.closed() && ready_ ? begin_armed(command, run, barrier) : std::nullopt;
    if (!before) {
        pass(barrier);
        before = begin_now(command, run, input);
    }
    const int status = receive_answer(result);
    if (std::ranges::count(program_.ok_exit_codes, status) == 0) {
        throw RunFault{Fault::bad_exit,
                       loop_.resident->with_stderr_tail(fmt::format("status {}", status))};
    }
    const ProcessSet snapshot = list_processes();
    demote(snapshot);
    return std::max(snapshot.cpu_time - *before, Nanos::zero());
}

// This does all but three system calls ahead of the release. It returns std::nullopt for a task
// that is still busy, which could have other threads by then.
std::optional<Nanos> Resident::begin_armed(const WorkerCommand& command, std::size_t run,
                                           ReleaseBarrier& barrier) {
    const ProcessSet snapshot = list_processes();
    if (any_active(snapshot.tree)) {
        return std::nullopt;
    }
    const std::string request = request_line(command.job, run, 0);
    pin_all(snapshot.tree, command.host_cpu);
    loop_.injector.arm(command.upset, *loop_.resident);
    pass(barrier);
    spawn_.priority = command.priority;
    may_start_ = true;
    loop_.begin_run(command, snapshot.cpu_time);
    expect_silence();
    raise(snapshot, command.priority);
    request_bytes_ = 0;
    send(request);
    return snapshot.cpu_time;
}

Nanos Resident::begin_now(const WorkerCommand& command, std::size_t run, const Descriptor& input) {
    spawn_.priority = command.priority;
    may_start_ = ready_;
    if (!loop_.resident) {
        start();
    }
    // Starting up is no part of the task's work. It may take whatever time the core can spare.
    loop_.begin_run(command, Nanos::max());
    ProcessSet snapshot = list_processes();
    pin_all(snapshot.tree, command.host_cpu);
    raise(snapshot, command.priority);
    if (!ready_) {
        for (read_greeting(); !ready_; read_greeting()) {
            await({.output = true});
        }
        snapshot = list_processes();
    }
    may_start_ = true;
    loop_.begin_run(command, snapshot.cpu_time);
    expect_silence();
    loop_.injector.arm(command.upset, *loop_.resident);
    request_bytes_ = 0;
    send_request(command.job, run, input);
    return snapshot.cpu_time;
}

void Resident::finish_run(Fault fault, const std::optional<AgeLimit>& age_limit) {
    bad_statuses_ = fault == Fault::bad_exit ? bad_statuses_ + 1 : 0;
    // A process that is slow to start would never get there if each run killed it.
    const bool starting = !ready_ && (fault == Fault::overran || fault == Fault::unfinished);
    const bool excused = fault == Fault::bad_exit && program_.builtin.empty() &&
                         bad_statuses_ < bad_statuses_to_replace;
    const bool outvoted = std::exchange(loop_.outvoted, false);
    if (outvoted || (fault != Fault::none && !starting && !excused)) {
        replace();
    } else if (loop_.resident && raised_) {
        demote(list_processes());
    }
    if (age_limit && ready_) {
        check_age(*age_limit);
    }
}

void Resident::replace() {
    loop_.successor.reset();
    forget_process();
    loop_.resident.reset();
    loop_.kill_children();
}

void Resident::forget_process() {
    received_.clear();
    ready_ = false;
    bad_statuses_ = 0;
    successor_due_ = false;
}

// The process execs at the priority of its runs. The worker waits for the exec, and at normal
// priority would wait behind every task on the core.
void Resident::start() {
    aging_since_ = loop_.resident.emplace(spawn_, Descriptor{}).started();
}

// No job may be lost to the replacement. Where the time until the next release is too short for
// a start, the successor starts beside the old process, which serves until that one is ready.
void Resident::check_age(const AgeLimit& age_limit) {
    const Instant now = monotonic_now();
    if (loop_.successor && now - loop_.successor->started() > age_limit.limit + 4 * start_time_) {
        keep_old_process("its successor has not said \"ready\"");
    }
    if (loop_.successor || now - aging_since_ < age_limit.limit) {
        return;
    }
    if (age_limit.next_release - now > 2 * start_time_ + restart_margin) {
        replace();
    } else if (age_limit.may_overlap) {
        successor_due_ = true;
    } else {
        keep_old_process(fmt::format(
            "it takes {} to start, which is too long between two jobs, and only a repeatable task "
            "may have two processes at once",
            readable(start_time_)));
    }
}

void Resident::poll_successor() {
    try {
        if (std::exchange(successor_due_, false)) {
            successor_greeting_.clear();
            loop_.successor.emplace(spawn_, Descriptor{});
            set_priorities(descendants(), normal_priority);
        }
    } catch (const RunFault& fault) {
        keep_old_process("its successor could not be started: " + fault.detail);
    }
    if (!loop_.successor) {
        return;
    }
    Child& successor = *loop_.successor;
    successor_greeting_ += successor.read_output();
    if (successor.ended() || !greeting.starts_with(successor_greeting_)) {
        keep_old_process(successor.with_stderr_tail("its successor failed to start beside it"));
    } else if (successor_greeting_ == greeting) {
        forget_process();
        ready_ = true;
        aging_since_ = successor.started();
        loop_.resident = std::exchange(loop_.successor, std::nullopt);
        loop_.kill_children();
    }
}

void Resident::keep_old_process(std::string_view reason) {
    if (std::exchange(loop_.successor, std::nullopt)) {
        loop_.kill_children();
    }
    aging_since_ = monotonic_now();
    loop_.report({.kind = WorkerReport::Kind::not_replaced, .detail = FaultText{reason}});
}

// Whatever a process writes outside a run would be taken for the next job's answer.
void Resident::expect_silence() {
    take_output();
    if (!received_.empty()) {
        throw unexpected("nothing between runs", received_);
    }
}

// An answer that comes while the whole request is still in the pipe belongs to an earlier one.
void Resident::expect_request_read() const {
    int unread = 0;
    if (::ioctl(loop_.resident->to_input.get(), FIONREAD, &unread) == 0 &&
        static_cast<std::size_t>(unread) >= request_bytes_) {
        throw RunFault{Fault::broke_protocol, "it answered before it had read the request"};
    }
}

void Resident::take_output() {
    received_ += loop_.resident->read_output();
}

void Resident::read_greeting() {
    if (ready_) {
        return;
    }
    take_output();
    if (const std::optional<std::string> line = next_line()) {
        if (*line != "ready") {
            throw unexpected("\"ready\"", *line);
        }
        ready_ = true;
        start_time_ = monotonic_now() - loop_.resident->started();
    }
}

std::optional<std::string> Resident::next_line() {
    const std::size_t end = received_.find('\n');
    if (std::min(end, received_.size()) > longest_line) {
        throw unexpected("a short line", received_);
    }
    if (end == std::string::npos) {
        return std::nullopt;
    }
    std::string line = received_.substr(0, end);
    received_.erase(0, end + 1);
    return line;
}

void Resident::await(PollMask mask) {
    Child& child = *loop_.resident;
    if (child.ended()) {
        std::optional<RunFault> fault = child.fault_in_exit({});
        throw RunFault{Fault::crashed,
                       (fault->fault == Fault::crashed ? "" : "it exited with ") + fault->detail};
    }
    loop_.wait(child, mask);
}

void Resident::send(std::string_view bytes) {
    Child& child = *loop_.resident;
    while (!bytes.empty()) {
        const ssize_t written = ::write(child.to_input.get(), bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(written);
            request_bytes_ += written;
            continue;
        }
        if (errno != EAGAIN) {
            child.to_input = {};
        }
        // A filter may answer while it still reads.
        await({.output = true, .input = true});
        take_output();
        if (received_.size() > program_.max_result_bytes + longest_line) {
            throw RunFault{Fault::too_large};
        }
    }
}

void Resident::send_request(std::uint64_t job, std::size_t run, const Descriptor& input) {
    struct stat file {};
    if (input) {
        or_throw(::fstat(input.get(), &file), "measuring the input");
    }
    send(request_line(job, run, file.st_size));
    std::array<char, std::size_t{16} << 10U> buffer;
    for (off_t offset = 0; offset < file.st_size;) {
        const ssize_t size = or_throw(::pread(input.get(), buffer.data(), buffer.size(), offset),
                                      "reading the input");
        send({buffer.data(), static_cast<std::size_t>(size)});
        offset += size;
    }
}

int Resident::receive_answer(OutputBuffer& result) {
    std::optional<std::string> line;
    while (!(line = next_line())) {
        await({.output = true});
        take_output();
    }
    const std::optional<AnswerLine> answer = parse_answer_line(*line);
    if (!answer) {
        throw unexpected("\"done STATUS BYTES\"", *line);
    }
    expect_request_read();
    result.expect(answer->bytes);
    for (auto left = static_cast<std::size_t>(answer->bytes);;) {
        if (received_.size() > left) {
            throw unexpected("nothing after the result", std::string_view{received_}.substr(left));
        }
        result.append(received_);
        left -= received_.size();
        received_.clear();
        if (left == 0) {
            return answer->status;
        }
        take_output();
        if (received_.empty()) {
            await({.output = true});
            take_output();
        }
    }
}

// A built-in is known to be one thread, which saves a look at /proc for every job.
Resident::ProcessSet Resident::list_processes() const {
    const pid_t leader = loop_.resident->pid();
    if (!program_.builtin.empty()) {
        return loop_.resident->ended()
                   ? ProcessSet{}
                   : ProcessSet{{{.pid = leader, .threads = {leader}}}, {}, own_cpu_time(leader)};
    }
    auto [tree, strays] = split_descendants(leader);
    const Nanos time = cpu_time(tree);
    return {std::move(tree), std::move(strays), time};
}

void Resident::raise(const ProcessSet& snapshot, int priority) {
    set_priorities(snapshot.tree, priority);
    raised_ = true;
}

// A stray inherited the priority of the run that forked it.
void Resident::demote(const ProcessSet& snapshot) {
    set_priorities(snapshot.tree, normal_priority);
    set_priorities(snapshot.strays, normal_priority);
    raised_ = false;
}

}  // namespace haof::worker
