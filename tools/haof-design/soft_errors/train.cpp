// The command `haof-design soft-errors train`. It fits the neural network to samples of soft-error
// rates, writes the model file, and reports its errors beside those of plain interpolation.

#include <fmt/core.h>

#include <filesystem>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "cli/rows.hpp"
#include "config/model_file.hpp"
#include "design/learning/interpolation.hpp"
#include "design/learning/training.hpp"
#include "files/text_file.hpp"
#include "posix/atomic_file.hpp"
#include "soft_errors/soft_error_commands.hpp"

namespace haof::design {
namespace {

constexpr std::size_t most_sample_bytes = std::size_t{16} << 20U;

/// A larger relative error on the test samples earns a warning.
constexpr double warning_error = 0.1;

std::vector<RateSample> read_samples(const std::string& file) {
    return parse_samples(read_text_file(file, most_sample_bytes), file);
}

struct Accuracy {
    std::string_view part;
    std::string_view method;
    std::size_t samples = 0;
    RelativeErrors errors;
};

void add_network(std::vector<Accuracy>& found, std::string_view part, const LearnedModel& model,
                 std::span<const RateSample> samples) {
    found.push_back({part, "network", samples.size(), errors_in_service(model, samples)});
    if (samples.front().at.charge_fc && model.charge_fc.high > 0) {
        found.push_back(
            {part, "network, given the charge", samples.size(),
             relative_errors(samples, std::bind_front(&LearnedModel::rate_per_s, model))});
    }
}

std::vector<Accuracy> accuracies(const LearnedModel& model, const SampleSplit& split,
                                 std::span<const RateSample> check) {
    const Interpolation table{split.training};
    std::vector<Accuracy> found;
    add_network(found, "training", model, split.training);
    for (const auto& [part, samples] :
         {std::pair<std::string_view, std::span<const RateSample>>{"test", split.test},
          {"check", check}}) {
        if (samples.empty()) {
            continue;
        }
        add_network(found, part, model, samples);
        for (const auto& [method, rate] :
             {std::pair{"linear interpolation", &Interpolation::linear_rate_per_s},
              {"nearest sample", &Interpolation::nearest_rate_per_s}}) {
            found.push_back({part, method, samples.size(),
                             relative_errors(samples, std::bind_front(rate, std::cref(table)))});
        }
    }
    return found;
}

void print_accuracies(Format format, const Json::Object& about, std::span<const Accuracy> found) {
    RowPrinter printer{format,
                       about,
                       "errors",
                       {{"part", "PART"},
                        {"samples", "SAMPLES", Unit::count},
                        {"method", "METHOD"},
                        {"largest_error"},
                        {"mean_error"},
                        {"largest_percent", "LARGEST ERROR %", Unit::number},
                        {"mean_percent", "MEAN %", Unit::number}}};
    for (const auto& [part, method, samples, errors] : found) {
        printer.add({part, samples, method, errors.largest, errors.mean, 100 * errors.largest,
                     100 * errors.mean});
    }
    printer.finish();
}

void warn_of_poor_fit(const LearnedModel& model, std::optional<double> test_error,
                      std::span<const RateSample> check) {
    if (test_error > warning_error) {
        fmt::print(stderr,
                   "warning: the model is off by up to {:.0f}% on the test part; the samples may "
                   "be too few or too noisy\n",
                   100 * *test_error);
    }
    for (const RateSample& sample : check) {
        const OperatingConditions& at = sample.at;
        if (const auto beyond = beyond_training(model, {at.volts, at.celsius, at.flux})) {
            fmt::print(stderr, "warning: --check: {}\n", *beyond);
            break;
        }
    }
}

int run_train(const Arguments& arguments) {
    const Format format = arguments.format();
    const std::string data = arguments.text("--data").value();
    const std::uint64_t seed = sample_seed(arguments);
    const SampleSplit split = split_samples(
        read_samples(data), arguments.number("--test-share", {0, 0.9}).value_or(0.2), seed);
    if (split.training.size() < fewest_training_samples) {
        throw InputError{
            fmt::format("{}: only {} would be trained on; give at least {} beside "
                        "those of --test-share",
                        data, counted(split.training.size(), "sample"), fewest_training_samples)};
    }
    const std::optional<std::string> check_file = arguments.text("--check");
    const std::vector<RateSample> check =
        check_file ? read_samples(*check_file) : std::vector<RateSample>{};
    const std::string output =
        checked_output(arguments, std::array<std::string_view, 2>{"--data", "--check"});

    const LearnedModel model = train_model(split.training, seed);
    std::optional<double> test_error;
    std::string remarks = fmt::format(
        "A soft-error model, by haof-design soft-errors train with seed {}.\nTrained on {} of {}.",
        seed, counted(split.training.size(), "sample"),
        printable(std::filesystem::path{data}.filename().string()));
    if (!split.test.empty()) {
        test_error = errors_in_service(model, split.test).largest;
        remarks += fmt::format("\nOn the other {} it is off by at most {:.2g}%.", split.test.size(),
                               100 * *test_error);
    }
    replace_file(output, format_model(model, remarks));

    warn_of_poor_fit(model, test_error, check);
    if (format == Format::table) {
        fmt::print("Wrote {}, for {:g} to {:g} V, {:g} to {:g} C and {:g} to {:g} /cm2/s\n\n",
                   printable(output), model.volts.low, model.volts.high, model.celsius.low,
                   model.celsius.high, model.flux.low, model.flux.high);
    }
    print_accuracies(format, {{"output", output}, {"largest_test_error", test_error}},
                     accuracies(model, split, check));
    return 0;
}

}  // namespace

Command train_command() {
    return {"soft-errors train",
            "Train the network on simulated or measured soft-error rates",
            "haof-design soft-errors train --data samples.csv --output chip.model.toml",
            {{"--data", "FILE.csv", "Rows of volts,celsius,flux,rate and perhaps charge_fc", true},
             {"--output", "FILE", "Where the model goes", true},
             {"--test-share", "X", "The share of the samples to keep back for the test (0.2)"},
             {"--check", "FILE.csv", "More samples to try the model on"},
             sample_seed_option,
             json_option,
             csv_option},
            run_train};
}

}  // namespace haof::design
