#include "common/output_file.hpp"

#include "base/errors.hpp"
#include "history/wear_backup.hpp"

namespace haof::ctl {

void refuse_to_overwrite(const std::filesystem::path& output, const std::filesystem::path& input,
                         const std::string& message) {
    if (std::error_code missing; std::filesystem::equivalent(output, input, missing)) {
        throw InputError{message};
    }
}

void protect_history(const std::filesystem::path& output, const std::filesystem::path& history) {
    const std::string file = history.string();
    for (const std::string& part :
         {file, file + "-wal", file + "-shm", wear_backup_path(history).string()}) {
        refuse_to_overwrite(output, part,
                            output.string() + " is part of the history; name another file");
    }
}

}  // namespace haof::ctl
