#include "graphs/application_input.hpp"

#include <fmt/core.h>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"
#include "board/linux/detect.hpp"
#include "design/graphs/graph_toml.hpp"
#include "design/graphs/platform.hpp"
#include "design/graphs/tgff.hpp"
#include "files/load.hpp"
#include "files/text_file.hpp"

namespace haof::design {
namespace {

constexpr std::size_t max_graph_file_bytes = std::size_t{16} << 20U;

bool is_toml(const std::filesystem::path& path, std::string_view text) {
    const std::string extension = lower_case(path.extension().string());
    if (extension == ".toml" || extension == ".tgff") {
        return extension == ".toml";
    }
    return !text.starts_with('@') && text.find("\n@") == std::string_view::npos &&
           text.find("graph") != std::string_view::npos;
}

TgffOptions tgff_options(const Arguments& arguments) {
    TgffOptions options{.link = arguments.text("--link")};
    options.time_unit = arguments.duration(time_unit_option.name).value_or(std::chrono::seconds{1});
    if (options.time_unit == Seconds{}) {
        throw InputError{"--time-unit: the unit is zero; give at least 1ns"};
    }
    if (const std::optional<double> bit_time = arguments.number("--bit-time", {0, 1e6})) {
        if (options.link) {
            throw InputError{"--link and --bit-time exclude each other; give one"};
        }
        options.bit_time = Seconds{*bit_time};
    }
    return options;
}

Application parse_file(const Arguments& arguments) {
    const std::filesystem::path path = arguments.text(graph_file_option.name).value();
    const std::string text = read_text_file(path, max_graph_file_bytes);
    if (!is_toml(path, text)) {
        return parse_tgff(text, path.string(), tgff_options(arguments));
    }
    for (const char* option : {"--time-unit", "--link", "--bit-time"}) {
        if (arguments.has(option)) {
            throw InputError{fmt::format("{} is for TGFF files; leave it out", option)};
        }
    }
    return parse_graph_toml(text, path.string(), [&](const std::string& name) {
        return load_profile(name, std::filesystem::absolute(path).parent_path(),
                            detect_profile_or_tx2);
    });
}

std::vector<Detector> parse_detectors(std::string_view text) {
    std::vector<Detector> detectors;
    for (const std::string_view item : words_of(text, ", ")) {
        const std::vector<std::string_view> numbers = words_of(item, ":");
        if (numbers.size() != 2) {
            throw InputError{in_quotes(item) + " is not a detector; write it as in 0.9:0.7"};
        }
        const Arguments fields{
            {{"coverage", std::string{numbers[0]}}, {"overhead", std::string{numbers[1]}}}};
        detectors.push_back({std::string{item}, *fields.number("coverage", share_bounds),
                             *fields.number("overhead", {0, max_detector_overhead})});
    }
    if (detectors.empty() || detectors.size() > max_detectors) {
        throw InputError{fmt::format("give 1 to {} detectors", max_detectors)};
    }
    return detectors;
}

/// Calls `take` with the option's text if it was given, and adds the option's name to any
/// InputError.
template <class Take>
void with_option(const Arguments& arguments, std::string_view name, Take take) {
    const std::optional<std::string> text = arguments.text(name);
    try {
        if (text) {
            take(*text);
        }
    } catch (const InputError& error) {
        throw InputError{fmt::format("{}: {}", name, error.what())};
    }
}

}  // namespace

std::vector<Option> application_options() {
    return {graph_file_option,
            {"--processors", "LIST", "The platform, as in proc6=2,proc13=1"},
            time_unit_option,
            {"--link", "N", "The @LINK of a TGFF file that is the bus (the fastest)"},
            {"--bit-time", "X", "Instead, seconds on the bus for each unit of an arc's quantity"}};
}

Application read_application(const Arguments& arguments) {
    Application application = parse_file(arguments);
    with_option(arguments, "--processors", [&](std::string_view text) {
        application.platform = parse_platform(application, text);
        application.is_catalogue = false;
    });
    if (application.is_catalogue) {
        application.notes.push_back(
            fmt::format("The file's {} processor tables are taken for a catalogue; --processors "
                        "chooses from it.",
                        application.kinds.size()));
    }
    with_option(arguments, "--separate", [&](std::string_view text) {
        for (const std::string_view group : words_of(text, ":;")) {
            application.separations.push_back(separated_group(application, words_of(group, ", ")));
        }
    });
    with_option(arguments, "--detectors",
                [&](std::string_view text) { application.detectors = parse_detectors(text); });
    if (const std::optional<double> rate = arguments.number("--rate", {0, 1e6})) {
        for (ProcessorKind& kind : application.kinds) {
            kind.fault_rate_per_s = *rate;
        }
    }
    return application;
}

}  // namespace haof::design
