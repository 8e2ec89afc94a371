#include "process/resident.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <algorithm>
#include <limits>

#include "posix/clock.hpp"
#include "posix/failure.hpp"
#include "posix/scheduling.hpp"
#include "process/answer_line.hpp"
#include "process/process_tree.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

constexpr std::size_t longest_line = 80;

/// A bad status can be the right answer to a bad input. A string of them more likely means that
/// the process is damaged.
constexpr int bad_statuses_to_replace = 3;

constexpr std::string_view greeting = "ready\n";

/// A process is replaced in place only if the next release leaves twice its start time and this.
constexpr Nanos restart_margin = std::chrono::milliseconds{10};

RunFault unexpected(std::string_view expected, std::string_view heard) {
    return {Fault::broke_protocol, fmt::format("expected {}, got \"{}\"", expected,
                                               printable(heard.substr(0, longest_line)))};
}

std::string request_line(std::uint64_t job, std::size_t run, off_t input_bytes) {
    return fmt::format("run {} {} {}\n", job, run, input_bytes);
}

void pass(Gate& gate) {
    if (!gate.pass()) {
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

Resident::Resident(const Program& program, Spawn spawn, Vigil& vigil)
    : program_(program), spawn_(std::move(spawn)), vigil_(vigil) {}

void Resident::tend() {
    try {
        if (vigil_.resident && vigil_.resident->ended()) {
            replace();
        }
        tend_successor();
        // The old process may hold a lock or a device until it is gone.
        if (!vigil_.resident && !vigil_.reap() && std::exchange(may_start_, false)) {
            start();
            demote(take_census());
        }
        if (vigil_.resident) {
            hear_greeting();
        }
        if (ready_) {
            expect_silence();
        }
    } catch (const RunFault& fault) {
        if (ready_) {
            vigil_.report(
                {.kind = WorkerReport::Kind::stray_output, .detail = Detail{fault.detail}});
        }
        replace();  // The next run tries again, and has a job to report the fault for.
    }
}

Nanos Resident::run(const WorkerOrder& order, std::size_t run, Gate& gate, const Descriptor& input,
                    Result& result) {
    std::optional<Nanos> before =
        gate.closed() && ready_ ? begin_armed(order, run, gate) : std::nullopt;
    if (!before) {
        pass(gate);
        before = begin_now(order, run, input);
    }
    const int status = receive_answer(result);
    if (std::ranges::count(program_.ok_exit_codes, status) == 0) {
        throw RunFault{Fault::bad_exit,
                       vigil_.resident->with_last_words(fmt::format("status {}", status))};
    }
    const Census census = take_census();
    demote(census);
    return std::max(census.cpu_time - *before, Nanos::zero());
}

// This does all but three system calls ahead of the release. It returns std::nullopt for a task
// that is still busy, which could have other threads by then.
std::optional<Nanos> Resident::begin_armed(const WorkerOrder& order, std::size_t run, Gate& gate) {
    const Census census = take_census();
    if (any_active(census.family)) {
        return std::nullopt;
    }
    const std::string request = request_line(order.job, run, 0);
    pin_all(census.family, order.host_cpu);
    vigil_.injector.arm(order.upset, *vigil_.resident);
    pass(gate);
    spawn_.priority = order.priority;
    may_start_ = true;
    vigil_.begin_run(order, census.cpu_time);
    expect_silence();
    raise(census, order.priority);
    request_bytes_ = 0;
    send(request);
    return census.cpu_time;
}

Nanos Resident::begin_now(const WorkerOrder& order, std::size_t run, const Descriptor& input) {
    spawn_.priority = order.priority;
    may_start_ = ready_;
    if (!vigil_.resident) {
        start();
    }
    // Starting up is no part of the task's work. It may take whatever time the core can spare.
    vigil_.begin_run(order, Nanos::max());
    Census census = take_census();
    pin_all(census.family, order.host_cpu);
    raise(census, order.priority);
    if (!ready_) {
        for (hear_greeting(); !ready_; hear_greeting()) {
            await({.output = true});
        }
        census = take_census();
    }
    may_start_ = true;
    vigil_.begin_run(order, census.cpu_time);
    expect_silence();
    vigil_.injector.arm(order.upset, *vigil_.resident);
    request_bytes_ = 0;
    send_request(order.job, run, input);
    return census.cpu_time;
}

void Resident::rest(Fault fault, const std::optional<AgeLimit>& age_limit) {
    bad_statuses_ = fault == Fault::bad_exit ? bad_statuses_ + 1 : 0;
    // A process that is slow to start would never get there if each run killed it.
    const bool starting = !ready_ && (fault == Fault::overran || fault == Fault::unfinished);
    const bool excused = fault == Fault::bad_exit && program_.builtin.empty() &&
                         bad_statuses_ < bad_statuses_to_replace;
    const bool discredited = std::exchange(vigil_.discredited, false);
    if (discredited || (fault != Fault::none && !starting && !excused)) {
        replace();
    } else if (vigil_.resident && raised_) {
        demote(take_census());
    }
    if (age_limit && ready_) {
        check_age(*age_limit);
    }
}

void Resident::replace() {
    vigil_.successor.reset();
    forget_process();
    vigil_.resident.reset();
    vigil_.clear_away();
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
    aging_since_ = vigil_.resident.emplace(spawn_, Descriptor{}).started();
}

// No job may be lost to the replacement. Where the time until the next release is too short for
// a start, the successor starts beside the old process, which serves until that one is ready.
void Resident::check_age(const AgeLimit& age_limit) {
    const Instant now = monotonic_now();
    if (vigil_.successor && now - vigil_.successor->started() > age_limit.limit + 4 * start_time_) {
        keep_old_process("its successor has not said \"ready\"");
    }
    if (vigil_.successor || now - aging_since_ < age_limit.limit) {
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

void Resident::tend_successor() {
    try {
        if (std::exchange(successor_due_, false)) {
            successor_greeting_.clear();
            vigil_.successor.emplace(spawn_, Descriptor{});
            set_priorities(descendants(), normal_priority);
        }
    } catch (const RunFault& fault) {
        keep_old_process("its successor could not be started: " + fault.detail);
    }
    if (!vigil_.successor) {
        return;
    }
    Child& successor = *vigil_.successor;
    successor_greeting_ += successor.read_output();
    if (successor.ended() || !greeting.starts_with(successor_greeting_)) {
        keep_old_process(successor.with_last_words("its successor failed to start beside it"));
    } else if (successor_greeting_ == greeting) {
        forget_process();
        ready_ = true;
        aging_since_ = successor.started();
        vigil_.resident = std::exchange(vigil_.successor, std::nullopt);
        vigil_.clear_away();
    }
}

void Resident::keep_old_process(std::string_view reason) {
    if (std::exchange(vigil_.successor, std::nullopt)) {
        vigil_.clear_away();
    }
    aging_since_ = monotonic_now();
    vigil_.report({.kind = WorkerReport::Kind::not_replaced, .detail = Detail{reason}});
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
    if (::ioctl(vigil_.resident->to_input.get(), FIONREAD, &unread) == 0 &&
        static_cast<std::size_t>(unread) >= request_bytes_) {
        throw RunFault{Fault::broke_protocol, "it answered before it had read the request"};
    }
}

void Resident::take_output() {
    received_ += vigil_.resident->read_output();
}

void Resident::hear_greeting() {
    if (ready_) {
        return;
    }
    take_output();
    if (const std::optional<std::string> line = next_line()) {
        if (*line != "ready") {
            throw unexpected("\"ready\"", *line);
        }
        ready_ = true;
        start_time_ = monotonic_now() - vigil_.resident->started();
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

void Resident::await(Interest interest) {
    Child& child = *vigil_.resident;
    if (child.ended()) {
        std::optional<RunFault> fault = child.fault_in_exit({});
        throw RunFault{Fault::crashed,
                       (fault->fault == Fault::crashed ? "" : "it exited with ") + fault->detail};
    }
    vigil_.wait(child, interest);
}

void Resident::send(std::string_view bytes) {
    Child& child = *vigil_.resident;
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

int Resident::receive_answer(Result& result) {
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
Resident::Census Resident::take_census() const {
    const pid_t leader = vigil_.resident->pid();
    if (!program_.builtin.empty()) {
        return vigil_.resident->ended()
                   ? Census{}
                   : Census{{{.pid = leader, .threads = {leader}}}, {}, own_cpu_time(leader)};
    }
    auto [family, strays] = families_around(leader);
    const Nanos time = cpu_time(family);
    return {std::move(family), std::move(strays), time};
}

void Resident::raise(const Census& census, int priority) {
    set_priorities(census.family, priority);
    raised_ = true;
}

// A stray inherited the priority of the run that forked it.
void Resident::demote(const Census& census) {
    set_priorities(census.family, normal_priority);
    set_priorities(census.strays, normal_priority);
    raised_ = false;
}

}  // namespace haof
