#include "injection/bit_flip.hpp"

#include <elf.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ptrace.h>
#include <sys/resource.h>
#include <sys/uio.h>
#include <sys/user.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "math/rng.hpp"
#include "posix/descriptor.hpp"
#include "posix/sysfs_io.hpp"
#include "process/process_tree.hpp"

namespace haof::inline injection {
namespace {

/// Neighbouring registers within one of the kernel's register sets.
struct Bank {
    std::uintptr_t set = 0;
    std::size_t offset = 0;
    std::size_t bytes = 0;
};

#if defined(__x86_64__)
constexpr std::array banks{Bank{NT_PRSTATUS, 0, offsetof(user_regs_struct, orig_rax)},
                           Bank{NT_PRSTATUS, offsetof(user_regs_struct, rip), 8},
                           Bank{NT_PRSTATUS, offsetof(user_regs_struct, rsp), 8},
                           Bank{NT_PRFPREG, offsetof(user_fpregs_struct, xmm_space),
                                sizeof(user_fpregs_struct::xmm_space)}};
#elif defined(__aarch64__)
constexpr std::array banks{Bank{NT_PRSTATUS, 0, offsetof(user_regs_struct, pstate)},
                           Bank{NT_PRFPREG, 0, sizeof(user_fpsimd_struct::vregs)}};
#else
constexpr std::array<Bank, 0> banks{};
#endif

/// The element in which a number drawn evenly under the sum of all `weight`s falls, and how far
/// into it. Null where the sum is zero.
template <typename Items, typename Item = typename Items::value_type>
std::pair<const Item*, std::size_t> draw_from(const Items& items, std::size_t Item::*weight,
                                              Rng& random) {
    std::size_t total = 0;
    for (const Item& item : items) {
        total += item.*weight;
    }
    std::size_t place = total == 0 ? 0 : random() % total;
    for (const Item& item : items) {
        if (place < item.*weight) {
            return {&item, place};
        }
        place -= item.*weight;
    }
    return {nullptr, 0};
}

/// Returns 0 or an errno.
int flip_register(pid_t thread, Rng& random) {
    const auto [bank, byte] = draw_from(banks, &Bank::bytes, random);
    if (bank == nullptr) {
        return ENOSYS;
    }
    std::array<std::byte, 1024> registers{};
    iovec buffer{registers.data(), registers.size()};
    if (::ptrace(PTRACE_GETREGSET, thread, bank->set, &buffer) != 0) {
        return errno;
    }
    if (buffer.iov_len < bank->offset + bank->bytes) {
        return ENOEXEC;  // A 32-bit program has other registers.
    }
    registers[bank->offset + byte] ^= std::byte{1} << (random() % 8);
    return ::ptrace(PTRACE_SETREGSET, thread, bank->set, &buffer) == 0 ? 0 : errno;
}

struct Mapping {
    std::uintptr_t first_page = 0;
    std::uintptr_t end_page = 0;
    std::size_t resident_pages = 0;
};

std::uintptr_t hexadecimal(std::string_view text) {
    std::uintptr_t number = 0;
    std::from_chars(text.data(), text.data() + text.size(), number, 16);
    return number;
}

std::vector<Mapping> private_writable_mappings(pid_t thread, std::size_t page_bytes) {
    const std::string text = read_small_file(fmt::format("/proc/{}/smaps", thread)).value_or("");
    std::vector<Mapping> mappings;
    bool wanted = false;
    for (const std::string_view line : words_of(text, "\n")) {
        const auto words = words_of(line, " ");
        if (words.size() >= 2 && !words[0].ends_with(':')) {
            wanted = words[1].starts_with("rw") && words[1].ends_with('p');
            const std::string_view end = words[0].substr(words[0].find('-') + 1);
            mappings.push_back({hexadecimal(words[0]) / page_bytes, hexadecimal(end) / page_bytes});
        } else if (wanted && words.size() >= 2 && words[0] == "Rss:") {
            mappings.back().resident_pages = integer_in(words[1]).value_or(0) * 1024 / page_bytes;
        }
    }
    return mappings;
}

std::optional<std::uintptr_t> nth_resident_page(pid_t thread, const Mapping& mapping,
                                                std::size_t nth) {
    constexpr std::uint64_t present = std::uint64_t{1} << 63U;
    const Descriptor pagemap{
        ::open(fmt::format("/proc/{}/pagemap", thread).c_str(), O_RDONLY | O_CLOEXEC)};
    std::array<std::uint64_t, 512> entries{};
    for (std::uintptr_t page = mapping.first_page; page < mapping.end_page;) {
        const std::size_t wanted = std::min(entries.size(), mapping.end_page - page);
        const ssize_t bytes = ::pread(pagemap.get(), entries.data(), wanted * sizeof present,
                                      static_cast<off_t>(page * sizeof present));
        if (bytes <= 0) {
            break;
        }
        for (std::size_t i = 0; i < bytes / sizeof present; ++i, ++page) {
            if ((entries[i] & present) != 0 && nth-- == 0) {
                return page;
            }
        }
    }
    return std::nullopt;
}

/// Returns 0 or an errno.
int flip_memory(pid_t thread, Rng& random) {
    const auto page_bytes = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
    const std::vector<Mapping> mappings = private_writable_mappings(thread, page_bytes);
    const auto [mapping, nth] = draw_from(mappings, &Mapping::resident_pages, random);
    const auto page = mapping != nullptr ? nth_resident_page(thread, *mapping, nth) : std::nullopt;
    if (!page) {
        return EFAULT;
    }
    const std::uintptr_t address =
        *page * page_bytes + random() % page_bytes / sizeof(long) * sizeof(long);
    errno = 0;
    const unsigned long word = ::ptrace(PTRACE_PEEKDATA, thread, address, nullptr);
    if (errno == 0) {
        ::ptrace(PTRACE_POKEDATA, thread, address, word ^ (1UL << (random() % (8 * sizeof word))));
    }
    return errno;
}

// A limit of one byte, unlike none, also keeps the crash from a collector such as apport.
void forbid_core_dump(pid_t thread) {
    const rlimit one_byte{1, 1};
    ::prlimit(thread, RLIMIT_CORE, &one_byte, nullptr);
}

int strike(pid_t thread, UpsetTarget target, Rng& random) {
    forbid_core_dump(thread);
    return target == UpsetTarget::registers ? flip_register(thread, random)
                                            : flip_memory(thread, random);
}

}  // namespace

std::optional<FlipAttempt> flip_bit(pid_t leader, const Upset& upset) {
    const std::vector<pid_t> threads = running_threads(process_tree_of(leader));
    if (threads.empty()) {
        return std::nullopt;
    }
    Rng random{upset.seed};
    const pid_t thread = threads[random() % threads.size()];
    int status = 0;
    if (::ptrace(PTRACE_SEIZE, thread, nullptr, nullptr) != 0 ||
        ::ptrace(PTRACE_INTERRUPT, thread, nullptr, nullptr) != 0 ||
        ::waitpid(thread, &status, __WALL) != thread) {
        return FlipAttempt{{.error = errno}};
    }
    if (!WIFSTOPPED(status)) {
        return FlipAttempt{.leader_status =
                               thread == leader ? std::optional{status} : std::nullopt};
    }
    // Its number could have gone to a stranger since the list was made. Now it cannot.
    const bool ours =
        std::ranges::any_of(process_tree_of(leader), [thread](const ProcessStatus& process) {
            return std::ranges::count(process.threads, thread) > 0;
        });
    const int error = ours ? strike(thread, upset.target, random) : ESRCH;
    // If a signal stopped it before we could, it must still get that signal.
    const std::uintptr_t signal = status >> 16 == 0 ? WSTOPSIG(status) : 0;
    ::ptrace(PTRACE_DETACH, thread, nullptr, signal);
    return FlipAttempt{{error == 0, error}};
}

}  // namespace haof::injection
