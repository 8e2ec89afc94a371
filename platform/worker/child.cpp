#include "worker/child.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstring>

#include "base/format.hpp"
#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline worker {
namespace {

constexpr std::size_t kept_error_bytes = 160;

struct Pipe {
    Descriptor reader;
    Descriptor writer;
};

Pipe make_pipe() {
    std::array<int, 2> ends{};
    or_throw(::pipe2(ends.data(), O_CLOEXEC), "making a pipe");
    return {Descriptor{ends[0]}, Descriptor{ends[1]}};
}

Descriptor never_blocking(Descriptor end) {
    ::fcntl(end.get(), F_SETFL, O_NONBLOCK);
    return end;
}

// A script that opens /dev/stdout needs the right to.
void hand_over(const Descriptor& end, const std::optional<Credentials>& credentials) {
    if (credentials) {
        or_throw(::fchown(end.get(), credentials->user, credentials->group), "handing over a pipe");
    }
}

std::string_view read_some(Descriptor& pipe) {
    static std::array<char, std::size_t{64} << 10U> buffer;
    const ssize_t size = pipe ? ::read(pipe.get(), buffer.data(), buffer.size()) : 0;
    if (size == 0) {
        pipe = {};
    }
    return {buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

}  // namespace

Child::Child(Spawn spawn, const Descriptor& input) : started_(monotonic_now()) {
    try {
        Pipe in = input ? Pipe{} : make_pipe();
        Pipe out = make_pipe();
        Pipe errors = make_pipe();
        hand_over(out.writer, spawn.credentials);
        hand_over(errors.writer, spawn.credentials);
        spawn.streams = {(input ? input : in.reader).get(), out.writer.get(), errors.writer.get()};
        choose_file(spawn);
        pid_ = spawn_task(spawn);
        to_input = input ? Descriptor{} : never_blocking(std::move(in.writer));
        from_output = never_blocking(std::move(out.reader));
        from_errors = never_blocking(std::move(errors.reader));
    } catch (const std::system_error& error) {
        throw RunFault{Fault::not_started, printable(error.what())};
    }
}

std::string_view Child::read_output() {
    return read_some(from_output);
}

void Child::read_errors() {
    const std::string_view text = read_some(from_errors);
    errors_ += text.substr(text.size() - std::min(text.size(), kept_error_bytes));
    errors_.erase(0, errors_.size() - std::min(errors_.size(), kept_error_bytes));
}

void Child::reaped(int status, Nanos cpu_time) {
    status_ = status;
    cpu_time_ = cpu_time;
}

std::optional<RunFault> Child::fault_in_exit(std::span<const int> ok_codes) {
    const int status = status_.value_or(0);
    if (WIFSIGNALED(status)) {
        return RunFault{Fault::crashed, with_stderr_tail(::strsignal(WTERMSIG(status)))};
    }
    if (std::ranges::count(ok_codes, WEXITSTATUS(status)) == 0) {
        return RunFault{Fault::bad_exit,
                        with_stderr_tail(fmt::format("status {}", WEXITSTATUS(status)))};
    }
    return std::nullopt;
}

std::string Child::with_stderr_tail(std::string what) {
    read_errors();
    const auto lines = words_of(errors_, "\r\n");
    if (!lines.empty()) {
        what += (what.empty() ? "" : ": ") + printable(lines.back());
    }
    errors_.clear();
    return what;
}

}  // namespace haof::worker
