// `haofctl flux` shows the particle flux and the soft-error rate that the running daemon assumes,
// or overrides the flux.
#include <fmt/core.h>

#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/flux_options.hpp"
#include "common/history_view.hpp"

namespace haof::ctl {
namespace {

std::string flux_request(const Arguments& arguments) {
    if (arguments.text("flux") == "auto") {
        return "flux auto";
    }
    const std::optional<double> flux = read_flux_option(arguments, "flux");
    return flux ? fmt::format("flux {}", *flux) : "flux";
}

void print_flux_report(const FluxReport& report) {
    fmt::print("Flux    {}, from the {}\n", readable_flux(report.flux), printable(report.source));
    fmt::print("Rate    {:.3g}/s at the top step, by the {} model\n", report.rate_per_s,
               printable(report.model));
    fmt::print("Faults  {}\n", describe_faults(report));
    for (const std::string& warning : {report.file_fault, report.warning}) {
        if (!warning.empty()) {
            fmt::print("Warning {}\n", printable(warning));
        }
    }
}

int run_flux(const Arguments& arguments) {
    const Format format = arguments.format();
    const std::optional<FluxReport> report =
        parse_flux_report(command_daemon(arguments, flux_request(arguments)));
    if (!report) {
        throw std::runtime_error{"haofd gave no flux; restart it if haof has been upgraded"};
    }
    if (format == Format::json) {
        print_json(flux_json(*report));
    } else {
        print_flux_report(*report);
    }
    return 0;
}

}  // namespace

Command flux_command() {
    return {"flux",
            "Show the particle flux, the soft-error rate and the faults seen, or set the flux",
            "haofctl flux 35000ft",
            {{"flux", "F|auto",
              "Particles per cm2 and second, or an altitude; auto goes back to the configuration"},
             json_option},
            run_flux};
}

}  // namespace haof::ctl
