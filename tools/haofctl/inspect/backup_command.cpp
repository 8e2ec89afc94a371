// `haofctl backup` writes a consistent copy of the history to one file, whether or not haofd is
// running.
#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/history_view.hpp"
#include "common/output_file.hpp"
#include "posix/atomic_file.hpp"

namespace haof::ctl {
namespace {

namespace fs = std::filesystem;

int run_backup(const Arguments& arguments) {
    fs::path target = *arguments.text("file");
    std::error_code ignored;
    if (fs::is_directory(target, ignored)) {
        target /= history_file_name;
    }
    const HistoryView history = open_history(arguments);
    protect_history(target, history.file);
    // SQLite would apply another database's log to the copy.
    if (fs::exists(target.string() + "-wal", ignored)) {
        throw InputError{
            fmt::format("{} is a database in use; name another file", target.string())};
    }
    if (fs::exists(target, ignored) &&
        !(arguments.has("--force") && fs::is_regular_file(target, ignored))) {
        throw InputError{fmt::format("{} exists; name another file, or replace it with --force",
                                     target.string())};
    }
    AtomicFile draft{target};
    history.reader.copy_to(draft.path());
    draft.commit();
    const std::uintmax_t bytes = fs::file_size(target);
    if (arguments.format() == Format::json) {
        print_json(Json::Object{{"file", target.string()}, {"bytes", bytes}});
    } else {
        fmt::print("Wrote {} ({:.1f} MB). Give it to any command as --state-dir.\n",
                   printable(target.string()), static_cast<double>(bytes) / 1e6);
    }
    return 0;
}

}  // namespace

Command backup_command() {
    return {"backup",
            "A consistent copy of the history in one file, also while haofd runs",
            "haofctl backup board7.db",
            {{"file", "FILE", "Where the copy goes", true},
             {"--force", "", "Replace a file that is there"},
             json_option},
            run_backup};
}

}  // namespace haof::ctl
