#include "graphs/application_input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"
#include "base/vectors.hpp"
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

std::vector<std::vector<TaskKey>> parse_separations(const Application& application,
                                                    std::string_view text) {
    return mapped<std::vector<TaskKey>>(words_of(text, ":;"), [&](std::string_view group) {
        return separated_group(application, words_of(group, ", "));
    });
}

}  // namespace

std::vector<Option> application_options() {
    return {graph_file_option,
            {"--processors", "LIST", "The processors to use, as in proc6=2,proc13=1"},
            time_unit_option,
            {"--link", "N", "The @LINK of a TGFF file that is the bus (the fastest)"},
            {"--bit-time", "X", "Seconds on the bus for a unit of data, in place of a @LINK"}};
}

Application read_application(const Arguments& arguments) {
    Application application = parse_file(arguments);
    const auto read = [&](std::string_view option, auto parse) {
        return arguments.parsed(option, std::bind_front(parse, std::cref(application)));
    };
    if (const auto platform = read("--processors", parse_platform)) {
        application.platform = *platform;
        application.is_catalogue = false;
    }
    if (application.is_catalogue) {
        application.notes.push_back(
            fmt::format("The file's {} processor tables are taken for a catalogue; --processors "
                        "chooses from it.",
                        application.kinds.size()));
    }
    if (const auto groups = read("--separate", parse_separations)) {
        std::ranges::copy(*groups, std::back_inserter(application.separations));
    }
    application.detectors =
        arguments.parsed("--detectors", parse_detectors).value_or(application.detectors);
    if (const std::optional<double> rate = arguments.number("--rate", {0, 1e6})) {
        for (ProcessorKind& kind : application.kinds) {
            kind.fault_rate_per_s = *rate;
        }
    }
    return application;
}

}  // namespace haof::design
