#include "common/output_file.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "history/wear_backup.hpp"

namespace haof::ctl {

void protect_history(const std::filesystem::path& output, const std::filesystem::path& history) {
    std::error_code missing;
    const std::string file = history.string();
    for (const std::string& part :
         {file, file + "-wal", file + "-shm", wear_backup_path(history).string()}) {
        if (std::filesystem::equivalent(output, part, missing)) {
            throw InputError{
                fmt::format("{} is part of the history; name another file", output.string())};
        }
    }
}

}  // namespace haof::ctl
