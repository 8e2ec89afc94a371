// Reads the keys of a [[task]] table that say what to run and how: the command, its files, its user
// and its environment. parse_task.hpp declares parse_program().

#include <algorithm>

#include "base/suggest.hpp"
#include "config/builtins.hpp"
#include "config/parse_task.hpp"

namespace haof::inline config {
namespace {

namespace fs = std::filesystem;

fs::path parse_path(const TomlValue& setting, const fs::path& folder) {
    return (folder / setting.text()).lexically_normal();
}

fs::path parse_file(const TomlValue& setting, const fs::path& folder) {
    fs::path path = parse_path(setting, folder);
    if (!path.has_filename()) {
        setting.refuse(in_quotes(setting.text()) + " is a folder", "name a file");
    }
    return path;
}

std::vector<std::string> parse_command(const TomlValue& list, const fs::path& folder) {
    if (std::holds_alternative<std::string>(list.value)) {
        list.refuse("needs a list, as no shell splits it into words",
                    R"(write ["program", "argument"], or ["sh", "-c", "..."])");
    }
    std::vector<std::string> words;
    for (const TomlValue& item : list.items()) {
        words.push_back(words.empty() ? item.text() : item.text_or_empty());
    }
    if (words.front().find('/') != std::string::npos) {
        words.front() = parse_file(list.items().front(), folder).string();
    }
    return words;
}

/// `list` is a command or a check that has been parsed into `words`.
void add_fallback_path(const TomlValue& list, const std::vector<std::string>& words,
                       Program& program) {
    const TomlValue& first = list.items().front();
    if (first.text().find('/') == std::string::npos) {
        return;
    }
    if (const fs::path path = parse_path(first, program.directory); path != words.front()) {
        program.fallback_paths[words.front()] = path.string();
    }
}

Program parse_what_runs(const TomlValue& table, const fs::path& folder) {
    const TomlValue* builtin = table.find("builtin");
    const TomlValue* command = table.find("command");
    if (builtin == nullptr && command == nullptr) {
        table.refuse("there is nothing to run", "add a builtin or a command");
    }
    if (builtin != nullptr && command != nullptr) {
        command->refuse("the task also has a builtin", "keep one of the two");
    }
    Program program{.resident = builtin != nullptr};
    table.read("resident", program.resident);
    if (command != nullptr) {
        program.command = parse_command(*command, folder);
        return program;
    }
    program.builtin = builtin_workloads[builtin->choice("builtin", builtin_workloads)];
    if (!program.resident) {
        table.require("resident").refuse("a builtin is always resident", "remove this key");
    }
    return program;
}

std::vector<int> parse_exit_codes(const TomlValue& list) {
    std::vector<int> codes;
    for (const TomlValue& item : list.items()) {
        const auto code = static_cast<int>(item.integer({0, 255}));
        if (std::ranges::count(codes, code) > 0) {
            item.refuse(std::to_string(code) + " is listed twice", "list it once");
        }
        codes.push_back(code);
    }
    return codes;
}

std::string parse_user(const TomlValue& setting) {
    const std::string& user = setting.text();
    if (user.starts_with(':') || user.ends_with(':') || std::ranges::count(user, ':') > 1) {
        setting.refuse(in_quotes(user) + " is not a user",
                       R"(write "name", "uid" or "name:group")");
    }
    return user;
}

std::map<std::string, std::string> parse_environment(const TomlValue& table) {
    constexpr std::string_view forbidden{"=\0", 2};
    std::map<std::string, std::string> environment;
    for (const TomlValue& entry : table.entries()) {
        if (entry.key.empty() || entry.key.find_first_of(forbidden) != std::string::npos) {
            entry.refuse(in_quotes(entry.key) + " cannot name a variable",
                         "use letters, digits and underscores");
        }
        if (entry.key == "HAOF_TASK" || entry.key == "HAOF_JOB" || entry.key == "HAOF_RUN" ||
            entry.key == "HAOF_CPU" || entry.key == "HAOF_RELEASE_NS") {
            entry.refuse("haofd sets this variable for every run", "choose another name");
        }
        environment[entry.key] = entry.text_or_empty();
    }
    return environment;
}

}  // namespace

Program parse_program(const TomlValue& table, const fs::path& folder) {
    Program program = parse_what_runs(table, folder);
    if (const TomlValue* check = table.find("check")) {
        program.check = parse_command(*check, folder);
    }
    if (const TomlValue* codes = table.find("ok_exit_codes")) {
        program.ok_exit_codes = parse_exit_codes(*codes);
    }
    if (const TomlValue* input = table.find("input")) {
        program.input = parse_file(*input, folder);
    }
    if (const TomlValue* output = table.find("output")) {
        program.output = parse_file(*output, folder);
    }
    if (const TomlValue* limit = table.find("max_result_bytes")) {
        program.max_result_bytes = limit->integer({1, std::int64_t{1} << 30U});
    }
    const TomlValue* directory = table.find("directory");
    program.directory = directory != nullptr ? parse_path(*directory, folder) : folder;
    if (const TomlValue* command = table.find("command")) {
        add_fallback_path(*command, program.command, program);
    }
    if (const TomlValue* check = table.find("check")) {
        add_fallback_path(*check, program.check, program);
    }
    if (const TomlValue* user = table.find("user")) {
        program.user = parse_user(*user);
    }
    program.environment = parse_environment(table.section("env"));
    return program;
}

}  // namespace haof::config
