#include "board/linux/flash_wear.hpp"

#include <fmt/core.h>
#include <linux/magic.h>
#include <sys/vfs.h>

#include <algorithm>
#include <array>

#include "base/format.hpp"

namespace haof::inline board {
namespace {

constexpr double gigabyte = 1e9;

/// ext4 gathers the metadata of this long into one commit.
constexpr Seconds commit_interval{5};

/// A commit holds the folder, the inodes, two bitmaps, a group descriptor and the superblock,
/// between two blocks of the journal's own.
constexpr double blocks_per_commit = 8;

/// These keep their files in memory or on another machine. The last two are CIFS and SMB2, which
/// older headers do not name.
constexpr std::array<std::uint32_t, 6> not_local_storage{TMPFS_MAGIC, RAMFS_MAGIC, NFS_SUPER_MAGIC,
                                                         V9FS_MAGIC,  0xFF534D42,  0xFE534D42};

/// Returns the block size of the local storage that the file is, or would be, on. Returns
/// std::nullopt for any other kind of storage.
std::optional<std::uintmax_t> storage_block_bytes(const std::filesystem::path& file) {
    struct statfs found {};
    std::filesystem::path folder = file.parent_path();
    while (::statfs(folder.c_str(), &found) != 0) {
        if (!folder.has_relative_path()) {
            return std::nullopt;
        }
        folder = folder.parent_path();
    }
    if (std::ranges::count(not_local_storage, static_cast<std::uint32_t>(found.f_type)) > 0) {
        return std::nullopt;
    }
    return std::max<std::uintmax_t>(found.f_bsize, 1);
}

}  // namespace

// A rename over an older file makes ext4 write the new one's data at once, so the data of every job
// reaches the disk.
double bytes_written_per_year(Nanos period, std::uintmax_t result_bytes,
                              std::uintmax_t block_bytes) {
    const std::uintmax_t data_blocks =
        std::max<std::uintmax_t>((result_bytes + block_bytes - 1) / block_bytes, 1);
    const double jobs = year / Seconds{period};
    const double commits = year / std::max<Seconds>(period, commit_interval);
    return (jobs * static_cast<double>(data_blocks) + commits * blocks_per_commit) *
           static_cast<double>(block_bytes);
}

std::vector<Finding> examine_flash_wear(const Config& config) {
    std::vector<Finding> findings;
    for (TaskIndex index = 0; index < config.programs.size(); ++index) {
        const Task& task = config.system.tasks[index];
        const std::filesystem::path& output = config.programs[index].output;
        const auto block_bytes = output.empty() ? std::nullopt : storage_block_bytes(output);
        if (!block_bytes) {
            continue;
        }
        std::error_code absent;
        const std::uintmax_t size = file_size(output, absent);
        const double bytes = bytes_written_per_year(task.period, absent ? 0 : size, *block_bytes);
        if (bytes >= gigabyte) {
            findings.push_back(
                {Verdict::warning, fmt::format("output of '{}'", task.name),
                 fmt::format(
                     "replacing {} every {} writes about {:.0f} GB a year, which wears flash",
                     output.string(), readable(task.period), bytes / gigabyte),
                 "put `output` on a tmpfs, such as /run or /dev/shm"});
        }
    }
    return findings;
}

}  // namespace haof::board
