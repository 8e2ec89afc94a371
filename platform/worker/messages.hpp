// What the daemon and a worker say to each other, one datagram at a time. Both are the same
// program, so the structures travel as they are.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "injection/upset.hpp"
#include "posix/descriptor.hpp"
#include "schedule/run.hpp"

namespace haof::inline worker {

/// Describes a fault in a buffer of fixed size, so that the dispatch thread can pass it on without
/// allocating.
class FaultText {
public:
    FaultText() = default;
    explicit FaultText(std::string_view text) : size_(text.copy(text_.data(), text_.size())) {}

    [[nodiscard]] std::string_view text() const {
        return {text_.data(), std::min(size_, text_.size())};
    }

private:
    std::array<char, 240> text_{};
    std::size_t size_ = 0;
};

/// The right to start one armed run.
struct StartToken {
    CoreIndex core = 0;
    std::uint64_t serial = 0;
};

/// When a resident task's process is to be replaced for its age.
struct AgeLimit {
    Nanos limit{};
    Instant next_release;
    bool may_overlap = false;  ///< whether its successor may start while it still serves
};

struct WorkerCommand {
    enum class Kind : std::uint8_t {
        start,         ///< comes with the job's input, or with the tokens if armed
        check_budget,  ///< end the run if it has computed or slept for `budget`
        stop,          ///< end the run, and report nothing
        replace,       ///< the resident process gave a wrong result
    };
    Kind kind = Kind::start;
    std::uint64_t job = 0;
    Cpu cpu = 0;       ///< the CPU that the plan names
    Cpu host_cpu = 0;  ///< the CPU of this machine that stands for it
    int priority = 0;
    Instant release;  ///< of the job
    Nanos budget{};
    std::optional<Upset> upset;
    std::optional<StartToken> token;  ///< only for an armed run
    std::optional<AgeLimit> age_limit;
};

struct WorkerReport {
    enum class Kind : std::uint8_t {
        ready,
        ended,         ///< comes with the result, if the task has an output
        discarded,     ///< comes with a large result that the daemon is to close
        stray_output,  ///< the resident process wrote between runs, and was replaced
        not_replaced,  ///< the resident process has passed its age limit, and has to stay
    };
    Kind kind = Kind::ready;
    std::uint64_t job = 0;
    RunResult result;
    FaultText detail;
    UpsetReport upset;
};

enum class ReceiveStatus : std::uint8_t { message, nothing_yet, closed };

/// Neither function blocks. `attached` is a descriptor to pass along, or -1.
bool send_datagram(int socket, const void* data, std::size_t size, int attached);
ReceiveStatus receive_datagram(int socket, void* data, std::size_t size, Descriptor& attached);

template <typename Message>
bool send_message(const Descriptor& socket, const Message& message, int attached = -1) {
    return send_datagram(socket.get(), &message, sizeof message, attached);
}

template <typename Message>
ReceiveStatus receive_message(const Descriptor& socket, Message& message, Descriptor& attached) {
    return receive_datagram(socket.get(), &message, sizeof message, attached);
}

}  // namespace haof::worker
