// The command `haof-design soft-errors characterize`. It has ngspice find the critical charges of
// three cells over a sweep of voltage and temperature, converts them to soft-error rates, and
// writes the samples that `train` learns from.

#include <fmt/format.h>
#include <sched.h>

#include <numeric>
#include <utility>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "cli/progress_bar.hpp"
#include "cli/rows.hpp"
#include "files/text_file.hpp"
#include "posix/atomic_file.hpp"
#include "soft_errors/condition_sweep.hpp"
#include "soft_errors/ngspice.hpp"
#include "soft_errors/soft_error_commands.hpp"

namespace haof::design {
namespace {

constexpr std::size_t most_card_bytes = std::size_t{64} << 20U;

std::string transistor_name(const Arguments& arguments, const std::string& card,
                            std::string_view type) {
    const std::string option = fmt::format("--{}", type);
    const std::optional<std::string> name =
        arguments.has(option) ? arguments.text(option) : first_model(card, type);
    if (!name) {
        throw InputError{
            fmt::format("{}: it has no line '.model NAME {}'; add one, or give the "
                        "name of one that it includes with {}",
                        *arguments.text("--model-card"), type, option)};
    }
    const auto is_plain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '.' || letter == '-';
    };
    if (name->empty() || !std::ranges::all_of(*name, is_plain)) {
        throw InputError{
            fmt::format("{}: '{}' is no model's name; use letters, digits and _", option, *name)};
    }
    return *name;
}

Technology read_technology(const Arguments& arguments) {
    Technology technology = generic_technology();
    if (const std::optional<std::string> file = arguments.text("--model-card")) {
        technology.card = read_text_file(*file, most_card_bytes) + "\n";
    }
    technology.nmos = transistor_name(arguments, technology.card, "nmos");
    technology.pmos = transistor_name(arguments, technology.card, "pmos");
    technology.length_nm =
        arguments.number("--length-nm", {3, 2000}).value_or(technology.length_nm);
    return technology;
}

NgspiceOptions read_ngspice_options(const Arguments& arguments) {
    cpu_set_t allowed;
    const int cores =
        ::sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    NgspiceOptions options{.keep = arguments.text("--netlists")};
    options.program = arguments.text("--ngspice").value_or(options.program);
    options.jobs = arguments.integer("--jobs", {1, 512}).value_or(cores);
    options.timeout = std::min<Nanos>(arguments.duration("--timeout").value_or(options.timeout),
                                      std::chrono::days{30});
    if (const std::optional<std::string> file = arguments.text("--model-card")) {
        options.card_folder = std::filesystem::absolute(*file).parent_path();
    }
    return options;
}

void read_per_component(const Arguments& arguments, std::string_view name, Bounds<double> bounds,
                        PerComponent& target) {
    const std::vector<double> numbers = numbers_in_option(arguments, name, ',', bounds);
    if (!numbers.empty() && numbers.size() != component_count) {
        throw InputError{fmt::format("{}: give three numbers, as SRAM,LATCH,LOGIC", name)};
    }
    std::ranges::copy(numbers, target.begin());
}

CrossLayerModel read_cross_layer(const Arguments& arguments, const Technology& technology) {
    CrossLayerModel model{.area_um2 = sensitive_areas_um2(technology)};
    read_per_component(arguments, "--shares", share_bounds, model.share);
    read_per_component(arguments, "--avf", {1e-9, 1}, model.avf);
    read_per_component(arguments, "--collection-fc", {0.01, 1000}, model.collection_fc);
    if (const double sum = std::reduce(model.share.begin(), model.share.end());
        std::abs(sum - 1) > 0.01) {
        throw InputError{fmt::format("--shares: they add up to {:g}; make that 1", sum)};
    }
    return model;
}

void warn_of_card(std::string_view output) {
    if (const std::optional<std::string> complaint = model_card_warning(output)) {
        fmt::print(stderr, "warning: ngspice does not take the model card as it is written ({})\n",
                   printable(*complaint));
    }
}

/// Returns the critical charges at the middle of the sweep, and then at each of the conditions.
std::vector<PerComponent> simulate_sweep(const Technology& technology, const ConditionSweep& sweep,
                                         std::span<const OperatingConditions> conditions,
                                         const NgspiceOptions& options) {
    std::vector<SimulationPoint> points{{std::midpoint(sweep.volts.low, sweep.volts.high),
                                         std::midpoint(sweep.celsius.low, sweep.celsius.high)}};
    for (const OperatingConditions& at : conditions) {
        points.push_back({at.volts, at.celsius});
    }
    ProgressBar bar{static_cast<std::int64_t>(points.size())};
    bool is_first = true;
    return run_ngspice(technology, points, options, [&](SimulationPoint point, auto output) {
        if (std::exchange(is_first, false)) {
            warn_of_card(output);
        }
        bar.advance(fmt::format("{:.2f} V, {:.0f} C", point.volts, point.celsius));
    });
}

std::string samples_csv(const CrossLayerModel& model,
                        std::span<const OperatingConditions> conditions,
                        std::span<const PerComponent> charges) {
    std::string csv = fmt::format("volts,celsius,flux,{}_fc,charge_fc,rate\n",
                                  fmt::join(component_names, "_fc,"));
    for (std::size_t i = 0; i < conditions.size(); ++i) {
        const OperatingConditions& at = conditions[i];
        // With an exponent, no reader can take the point for a mark of thousands.
        csv += fmt::format("{},{},{:.5e},{},{:.6g},{:.5e}\n", at.volts, at.celsius, at.flux,
                           fmt::join(charges[i], ","), model.system_charge_fc(charges[i]),
                           model.system_rate_per_s(charges[i], at.flux));
    }
    return csv;
}

void print_components(Format format, const Json::Object& about, const CrossLayerModel& model,
                      std::span<const PerComponent> charges) {
    RowPrinter printer{format,
                       about,
                       "components",
                       {{"name", "CELL"},
                        {"share", "SHARE", Unit::share},
                        {"avf", "AVF", Unit::number},
                        {"area_um2", "AREA um2", Unit::number},
                        {"collection_fc", "Qs fC", Unit::number},
                        {"least_charge_fc", "LEAST Qc fC", Unit::number},
                        {"most_charge_fc", "MOST Qc fC", Unit::number}}};
    for (std::size_t i = 0; i < component_count; ++i) {
        const auto [least, most] =
            std::ranges::minmax(charges, {}, [&](const PerComponent& each) { return each[i]; });
        printer.add({component_names[i], model.share[i], model.avf[i], model.area_um2[i],
                     model.collection_fc[i], least[i], most[i]});
    }
    printer.finish();
}

int run_characterize(const Arguments& arguments) {
    const Format format = arguments.format();
    const ConditionSweep sweep = read_sweep(arguments);
    const Technology technology = read_technology(arguments);
    CrossLayerModel model = read_cross_layer(arguments, technology);
    const std::string output =
        checked_output(arguments, std::array<std::string_view, 1>{"--model-card"});

    const std::vector<OperatingConditions> conditions = conditions_of(sweep);
    const std::vector<PerComponent> found =
        simulate_sweep(technology, sweep, conditions, read_ngspice_options(arguments));
    // The published method takes the mean critical charge. The charge at the middle of the sweep is
    // used instead, since it is the same for any seed.
    if (!arguments.has("--collection-fc")) {
        model.collection_fc = found.front();
    }
    const std::span<const PerComponent> charges = std::span{found}.subspan(1);
    replace_file(output, samples_csv(model, conditions, charges));

    const std::string card = arguments.text("--model-card").value_or("generic");
    if (format == Format::table) {
        fmt::print("Wrote {} to {}\nTransistors: {}\n\n", counted(conditions.size(), "sample"),
                   printable(output),
                   arguments.has("--model-card") ? printable(card)
                                                 : "generic 65 nm, which is not the TX2's process");
    }
    print_components(format,
                     {{"output", output}, {"samples", conditions.size()}, {"model_card", card}},
                     model, charges);
    return 0;
}

}  // namespace

Command characterize_command() {
    return {
        "soft-errors characterize",
        "Find the critical charges of an SRAM cell, a latch and a gate with ngspice",
        "haof-design soft-errors characterize --output samples.csv",
        std::vector<Option>{{"--output", "FILE.csv", "Where the samples go", true}} +
            sweep_options() +
            std::vector<Option>{
                {"--model-card", "FILE", "Your own transistor models (generic 65 nm)"},
                {"--nmos", "NAME", "The card's NMOS model (its first)"},
                {"--pmos", "NAME", "The card's PMOS model (its first)"},
                {"--length-nm", "L", "The gate length (65)"},
                {"--shares", "S,L,G", "The shares of SRAM, latches and gates (0.775,0.025,0.2)"},
                {"--avf", "S,L,G",
                 "The vulnerability factors of SRAM, latches and gates (0.1,0.15,0.08)"},
                {"--collection-fc", "S,L,G",
                 "The collected charge Qs of SRAM, latches and gates (the critical charges in "
                 "mid-range)"},
                {"--jobs", "N", "How many simulations run at once (one on each core)"},
                {"--timeout", "D", "The longest that one sample's simulation may take (60s)"},
                {"--ngspice", "PROGRAM", "The circuit simulator to run (ngspice)"},
                {"--netlists", "DIR", "Keep the netlists in this folder"},
                json_option,
                csv_option},
        run_characterize};
}

}  // namespace haof::design
