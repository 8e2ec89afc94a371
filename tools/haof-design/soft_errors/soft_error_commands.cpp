#include "soft_errors/soft_error_commands.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <limits>

#include "base/errors.hpp"
#include "posix/atomic_file.hpp"

namespace haof::design {

std::vector<Command> soft_error_commands() {
    return {characterize_command(), train_command(), predict_command()};
}

std::uint64_t sample_seed(const Arguments& arguments) {
    return arguments.integer(sample_seed_option.name, {0, std::numeric_limits<std::int64_t>::max()})
        .value_or(1);
}

std::string checked_output(const Arguments& arguments, std::span<const std::string_view> inputs) {
    namespace fs = std::filesystem;
    std::string output = arguments.text("--output").value();
    std::error_code missing;
    for (const std::string_view input : inputs) {
        if (fs::equivalent(output, arguments.text(input).value_or(""), missing)) {
            throw InputError{
                fmt::format("--output: {} is the file of {}; choose another name", output, input)};
        }
    }
    const fs::file_status status = fs::status(output, missing);
    if (output.empty() || is_directory(status)) {
        throw InputError{fmt::format("--output: '{}' is no file's name; give one", output)};
    }
    try {
        if (!is_other(status)) {
            const AtomicFile trial{output};
        }
    } catch (const std::system_error& error) {
        throw InputError{fmt::format("--output: {}; check the folder", error.what())};
    }
    return output;
}

}  // namespace haof::design
