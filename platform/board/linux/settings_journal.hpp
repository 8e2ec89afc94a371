// Changes the machine's settings (online cores, governors and real-time throttling) and keeps a
// journal of their old values. The settings are restored from it on exit, after a crash and at the
// next start.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "base/units.hpp"
#include "posix/file_lock.hpp"

namespace haof::inline board {

/// This folder lasts exactly as long as the settings that its journal describes: until the next
/// boot.
inline constexpr std::string_view runtime_folder = "/run/haof";

/// The daemon changes the machine only through this class. Each setting's old value is written to a
/// journal before its first change, so that it can be put back however the process ends. A setting
/// that somebody else has written since is theirs, and is not put back. Frequency limits are never
/// written, so a throttled one cannot be taken for the user's own.
class SettingsJournal {
public:
    /// Takes the machine-wide lock. Throws if another daemon has it.
    SettingsJournal();
    SettingsJournal(const SettingsJournal&) = delete;
    SettingsJournal& operator=(const SettingsJournal&) = delete;
    /// Restores the settings, and prints any that could not be restored.
    ~SettingsJournal();

    /// Returns whether an earlier process left the machine changed.
    static bool left_over();

    /// Returns the CPUs that are online only because a daemon, running or not, has switched them
    /// on.
    static std::set<Cpu> switched_on();

    /// These return 0 or an errno, and throw if the journal cannot be written.
    int switch_cpu(Cpu cpu, bool online);
    int take_governor(Cpu cpu);
    int lift_rt_throttling();

    /// Somebody set this governor after it was taken, so it is now the one to put back.
    void adopt_governor(Cpu cpu, const std::string& governor);

    /// Undoes the journal, last change first. Returns a message for each setting that could not be
    /// restored; those stay in the journal for the next attempt.
    std::vector<std::string> restore();

private:
    void remember(const std::string& setting, const std::string& value);
    void stamp_own_write(Cpu cpu);
    void save() const;

    FileLock lock_;
    std::vector<std::string> journal_;
};

}  // namespace haof::board
