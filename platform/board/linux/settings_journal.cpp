#include "board/linux/settings_journal.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>

#include "board/linux/cpufreq.hpp"
#include "board/linux/cpufreq_policy.hpp"
#include "board/linux/cpus.hpp"
#include "board/linux/power_mode.hpp"
#include "board/linux/real_time.hpp"
#include "posix/atomic_file.hpp"
#include "posix/error_codes.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline board {
namespace {

std::filesystem::path journal_file() {
    return std::filesystem::path{runtime_folder} / "settings";
}

std::filesystem::path lock_file() {
    ::mkdir(runtime_folder.data(), 0755);
    return std::filesystem::path{runtime_folder} / "lock";
}

/// A line for each change, oldest first:
///
///     online CPU 0|1 [STAMP]
///     governor CPU NAME KILOHERTZ
///     tunable FILE VALUE
///     rt_runtime_us VALUE
std::vector<std::string> read_journal() {
    const std::string text = read_small_file(journal_file()).value_or("");
    const std::vector<std::string_view> lines = words_of(text, "\n");
    return {lines.begin(), lines.end()};
}

/// Returns the CPU that the entry is about, or std::nullopt if the entry is of another kind.
std::optional<Cpu> cpu_of_entry(std::string_view entry, std::string_view kind) {
    const std::vector<std::string_view> words = words_of(entry);
    const auto cpu = words.size() >= 3 && words[0] == kind ? integer_in(words[1]) : std::nullopt;
    return cpu ? std::optional{static_cast<Cpu>(*cpu)} : std::nullopt;
}

/// Switching on a core that is on already leaves no trace in its state. It does change this word:
/// the time at which its file was last opened for rewriting, and nvpmodel's mode.
std::string hotplug_stamp(Cpu cpu) {
    struct stat file {};
    ::stat((cpu_folder(cpu) / "online").c_str(), &file);
    return fmt::format("{}.{:09}/{}", file.st_mtim.tv_sec, file.st_mtim.tv_nsec, nvpmodel_mode());
}

/// Returns whether somebody has switched the entry's core since. An entry without a stamp is always
/// undone.
bool is_overruled(std::string_view entry) {
    const std::optional<Cpu> cpu = cpu_of_entry(entry, "online");
    const std::vector<std::string_view> words = words_of(entry);
    return cpu && words.size() == 4 && words[3] != hotplug_stamp(*cpu);
}

// An offline cluster takes no governor, and would come back with ours.
int restore_governor(Cpu cpu, std::string_view governor, Kilohertz frequency) {
    const bool was_offline = !is_online(cpu);
    int error = was_offline ? set_online(cpu, true) : 0;
    const std::optional<FrequencyPolicy> policy = frequency_policy(cpu);
    if (error == 0 && (!policy || policy->governor == userspace_governor)) {
        error = governor == userspace_governor ? set_frequency(cpu, frequency)
                                               : set_governor(cpu, std::string{governor});
    }
    if (was_offline) {
        set_online(cpu, false);
    }
    return error;
}

int undo(std::string_view entry) {
    const std::vector<std::string_view> words = words_of(entry);
    const auto number = [&](std::size_t word) { return integer_in(words[word]).value_or(0); };
    if (const std::optional<Cpu> cpu = cpu_of_entry(entry, "online")) {
        return set_online(*cpu, number(2) == 1);
    }
    if (words.size() == 4 && words[0] == "governor") {
        return restore_governor(static_cast<Cpu>(number(1)), words[2], {number(3)});
    }
    if (words.size() >= 3 && words[0] == "tunable") {
        return restore_tunable(words[1], entry.substr(words[2].data() - entry.data()));
    }
    if (words.size() == 2 && words[0] == "rt_runtime_us") {
        const bool still_lifted = read_integer(rt_runtime_file).value_or(-1) < 0;
        return still_lifted ? write_small_file(rt_runtime_file, words[1]) : 0;
    }
    return EINVAL;
}

std::string describe_undo(std::string_view entry) {
    const std::vector<std::string_view> words = words_of(entry);
    if (cpu_of_entry(entry, "online")) {
        return fmt::format("switch cpu {} back {}", words[1], words[2] == "1" ? "on" : "off");
    }
    if (words.size() == 4 && words[0] == "governor") {
        return fmt::format("give cpu {} its {} governor back", words[1], words[2]);
    }
    return fmt::format("restore \"{}\"", entry);
}

}  // namespace

SettingsJournal::SettingsJournal() : lock_(lock_file()) {
    if (const std::optional<pid_t> other_holder = lock_.other_holder()) {
        throw std::runtime_error{
            fmt::format("another haofd (process {}) controls this machine's CPUs; stop it first",
                        *other_holder)};
    }
    journal_ = read_journal();
}

SettingsJournal::~SettingsJournal() {
    try {
        for (const std::string& failure : restore()) {
            fmt::print(stderr, "haofd: {}\n", failure);
        }
    } catch (const std::exception& error) {
        std::fprintf(stderr, "haofd: %s\n", error.what());
    }
}

bool SettingsJournal::left_over() {
    return read_small_file(journal_file()).has_value();
}

std::set<Cpu> SettingsJournal::switched_on() {
    std::set<Cpu> cpus;
    for (const std::string& entry : read_journal()) {
        const std::optional<Cpu> cpu = cpu_of_entry(entry, "online");
        if (cpu && words_of(entry)[2] == "0" && is_online(*cpu) && !is_overruled(entry)) {
            cpus.insert(*cpu);
        }
    }
    return cpus;
}

int SettingsJournal::switch_cpu(Cpu cpu, bool online) {
    if (is_online(cpu) == online) {
        return 0;
    }
    remember(fmt::format("online {}", cpu), online ? "0" : "1");
    const int error = set_online(cpu, online);
    stamp_own_write(cpu);
    save();
    return error;
}

int SettingsJournal::take_governor(Cpu cpu) {
    const std::optional<FrequencyPolicy> policy = frequency_policy(cpu);
    if (!policy) {
        return ENODEV;
    }
    // These come first, so that they go back after the governor that has them.
    for (const auto& [file, value] : governor_tunables(cpu, policy->governor)) {
        remember("tunable " + file.string(), value);
    }
    remember(fmt::format("governor {}", cpu),
             fmt::format("{} {}", policy->governor, requested_frequency(cpu).value));
    return set_governor(cpu, std::string{userspace_governor});
}

int SettingsJournal::lift_rt_throttling() {
    const std::int64_t runtime = read_integer(rt_runtime_file).value_or(-1);
    if (runtime < 0) {
        return 0;
    }
    remember("rt_runtime_us", std::to_string(runtime));
    return write_small_file(rt_runtime_file, "-1");
}

void SettingsJournal::adopt_governor(Cpu cpu, const std::string& governor) {
    for (std::string& entry : journal_) {
        const std::optional<Cpu> taken = cpu_of_entry(entry, "governor");
        if (taken && policy_of(*taken) == policy_of(cpu)) {
            entry = fmt::format("governor {} {} 0", *taken, governor);
        }
    }
    save();
}

std::vector<std::string> SettingsJournal::restore() {
    std::erase_if(journal_, is_overruled);
    std::vector<std::string> failures;
    for (std::size_t entry = journal_.size(); entry-- > 0;) {
        if (const int error = undo(journal_[entry])) {
            failures.push_back(
                fmt::format("cannot {}: {}", describe_undo(journal_[entry]), error_text(error)));
            if (const std::optional<Cpu> cpu = cpu_of_entry(journal_[entry], "online")) {
                stamp_own_write(*cpu);
            }
        } else {
            journal_.erase(journal_.begin() + static_cast<std::ptrdiff_t>(entry));
        }
    }
    save();
    return failures;
}

// The first value is the user's. A later one could be our own.
void SettingsJournal::remember(const std::string& setting, const std::string& value) {
    const std::string prefix = setting + " ";
    if (std::ranges::none_of(journal_,
                             [&](const std::string& entry) { return entry.starts_with(prefix); })) {
        journal_.push_back(prefix + value);
        save();
    }
}

void SettingsJournal::stamp_own_write(Cpu cpu) {
    for (std::string& entry : journal_) {
        if (cpu_of_entry(entry, "online") == cpu) {
            entry = fmt::format("online {} {} {}", cpu, words_of(entry)[2], hotplug_stamp(cpu));
        }
    }
}

void SettingsJournal::save() const {
    if (journal_.empty()) {
        ::unlink(journal_file().c_str());
        return;
    }
    // Root acts on what the journal says, so nobody else may write it, whatever the umask.
    AtomicFile file{journal_file(), 0644};
    for (const std::string& entry : journal_) {
        file.append(entry + "\n");
    }
    file.commit();
}

}  // namespace haof::board
