#include "soft_errors/circuits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/split.hpp"
#include "embedded/generic_card.hpp"
#include "parse/number.hpp"

namespace haof::design {
namespace {

/// These are the width of each cell's struck transistors and the length of a drain, in gate
/// lengths.
constexpr PerComponent struck_width{3 + 2, 3 + 3, 6};
constexpr double drain_length = 2.5;

/// The bisection is over the logarithm of the charge, and ends within 0.01%.
constexpr double least_charge_fc = 0.01;
constexpr double most_charge_fc = 1000;
constexpr int halvings = 16;

// Each cell's node of the same name is high, and the strike drains charge from it. All three are
// struck in one run, so that a step of the search costs one analysis.
constexpr std::string_view cells = R"(* Critical charges at {volts} V and {celsius} C
.include {card}
.temp {celsius}
.param len={length}n drain={drain}
.global vdd
vdd vdd 0 {volts}

.subckt nfet d g s w=1
m1 d g s 0 {nmos} l='len' w='w*len' ad='w*drain*len*len' as='w*drain*len*len'
+ pd='2*(w+drain)*len' ps='2*(w+drain)*len'
.ends
.subckt pfet d g s w=1
m1 d g s vdd {pmos} l='len' w='w*len' ad='w*drain*len*len' as='w*drain*len*len'
+ pd='2*(w+drain)*len' ps='2*(w+drain)*len'
.ends
.subckt inverter in out n=3 p=6
xn out in 0 nfet w='n'
xp out in vdd pfet w='p'
cwire out 0 'len*3n'
.ends

* A six-transistor SRAM cell, with its word line low and its bit lines high.
xs1 sram_b sram inverter n=3 p=1.5
xs2 sram sram_b inverter n=3 p=1.5
xs3 vdd 0 sram nfet w=2
xs4 vdd 0 sram_b nfet w=2

* A transmission-gate latch that holds against the opposite input.
xl1 latch latch_b inverter
xl2 latch_b keep inverter
xl3 latch vdd keep nfet w=3
xl4 latch 0 keep pfet w=6
xl5 latch 0 0 nfet w=3
xl6 latch vdd 0 pfet w=6

* A NAND gate with one input low. It is upset when the glitch switches the inverter after it.
xg1 logic 0 vdd pfet w=6
xg2 logic vdd vdd pfet w=6
xg3 logic 0 stack nfet w=6
xg4 stack vdd 0 nfet w=6
xg5 logic logic_b inverter n=6 p=12

* The strike is exp(-t / 30 ps) - exp(-t / 5 ps), so 40 uA of it carry 1 fC.
vpulse pulse 0 exp(0 1 1f 5p 2f 30p)
gsram sram 0 pulse 0 0
glatch latch 0 pulse 0 0
glogic logic 0 pulse 0 0

.ic v(sram)={volts} v(sram_b)=0 v(latch)={volts} v(latch_b)=0
.save v(sram) v(sram_b) v(latch) v(latch_b) v(logic_b)
.options noacct method=gear
.control
set num_threads=1
let sram_fc={middle}
let latch_fc={middle}
let logic_fc={middle}
let stride={stride}
repeat {halvings}
  alter gsram gain=sram_fc*40u
  alter glatch gain=latch_fc*40u
  alter glogic gain=logic_fc*40u
  tran {step}p {window}p 0 {step}p
  if $sim_status ne 0
    quit 1
  end
  let last=length(time)-1
  let stride=sqrt(stride)
  let sram_fc=sram_fc*stride^(1-2*(v(sram)[last] lt v(sram_b)[last]))
  let latch_fc=latch_fc*stride^(1-2*(v(latch)[last] lt v(latch_b)[last]))
  let logic_fc=logic_fc*stride^(1-2*(vecmax(v(logic_b)) gt {volts}/2))
  destroy
end
echo haof-charges $&sram_fc $&latch_fc $&logic_fc
quit
.endc
.end
)";

/// Returns the first line that has one of the words, ignoring case.
std::optional<std::string> line_with(std::string_view output,
                                     std::initializer_list<std::string_view> words) {
    for (const std::string_view line : words_of(output, "\r\n")) {
        const std::string lower = lower_case(line);
        if (std::ranges::any_of(words, [&](std::string_view word) {
                return lower.find(word) != std::string::npos;
            })) {
            return fmt::format("{:.160}", fmt::to_string(fmt::join(words_of(line), " ")));
        }
    }
    return std::nullopt;
}

[[noreturn]] void refuse_output(std::string_view output) {
    if (const auto line = line_with(output, {"timestep too small", "iteration limit", "converge",
                                             "singular matrix", "stepping failed"})) {
        throw InputError{fmt::format("ngspice did not converge ({})", *line)};
    }
    const auto cause = line_with(output, {"fatal", "can't", "could not", "are supported"});
    throw InputError{fmt::format(
        "ngspice gave no result ({})",
        cause ? *cause : line_with(output, {"error", "aborted"}).value_or("and no reason"))};
}

double checked_charge(std::size_t component, double charge_fc) {
    if (charge_fc < 1.01 * least_charge_fc) {
        throw InputError{fmt::format("the {} cell does not hold its state, even with no strike",
                                     component_names[component])};
    }
    if (charge_fc > most_charge_fc / 1.01) {
        throw InputError{fmt::format("even {:g} fC does not upset the {} cell", most_charge_fc,
                                     component_names[component])};
    }
    return charge_fc;
}

}  // namespace

Technology generic_technology() {
    return {std::string{embedded::generic_card}, "nch", "pch"};
}

std::optional<std::string> first_model(std::string_view card, std::string_view type) {
    std::optional<std::string> name;
    for_each_line(lower_case(card), [&](std::size_t /*number*/, std::string_view line) {
        const std::vector<std::string_view> words = words_of(line, " \t(");
        if (!name && words.size() >= 3 && words[0] == ".model" && words[2] == type) {
            name = words[1].substr(0, words[1].find('.'));  // "nch.1" is one size of "nch".
        }
    });
    return name;
}

PerComponent sensitive_areas_um2(const Technology& technology) {
    const double square_um2 = std::pow(technology.length_nm / 1000, 2);
    PerComponent areas{};
    std::ranges::transform(struck_width, areas.begin(),
                           [&](double width) { return width * drain_length * square_um2; });
    return areas;
}

std::string netlist(const Technology& technology, SimulationPoint point) {
    using fmt::arg;
    // Longer gates take longer to settle.
    const double slowness = std::max(technology.length_nm / 65, 1.0);
    return fmt::format(cells, arg("volts", point.volts), arg("celsius", point.celsius),
                       arg("card", card_file_name), arg("length", technology.length_nm),
                       arg("drain", drain_length), arg("nmos", technology.nmos),
                       arg("pmos", technology.pmos),
                       arg("middle", std::sqrt(least_charge_fc * most_charge_fc)),
                       arg("stride", std::sqrt(most_charge_fc / least_charge_fc)),
                       arg("halvings", halvings), arg("step", 4), arg("window", 240 * slowness));
}

std::optional<std::string> model_card_warning(std::string_view output) {
    return line_with(output, {"unrecognized parameter", "setting level to"});
}

PerComponent critical_charges_fc(std::string_view output) {
    const std::string line = line_with(output, {"haof-charges"}).value_or("");
    const std::vector<std::string_view> words = words_of(line);
    // After an error in its script, ngspice goes on and prints what it has.
    if (words.size() != 1 + component_count || line_with(output, {"error:", "aborted"})) {
        refuse_output(output);
    }
    PerComponent charges{};
    for (std::size_t i = 0; i < component_count; ++i) {
        const std::optional<double> charge = csv_number(std::string{words[i + 1]});
        if (!charge) {
            refuse_output(output);
        }
        charges[i] = checked_charge(i, *charge);
    }
    return charges;
}

}  // namespace haof::design
