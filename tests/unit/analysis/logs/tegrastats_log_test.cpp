// Tests the reader of tegrastats logs, on synthetic lines and on those of real boards.

#include <fmt/core.h>

#include "base/split.hpp"
#include "support/program.hpp"
#include "support/skip.hpp"
#include "unit/analysis/logs/wear_checks.hpp"

namespace haof::test {
namespace {

System board() {
    System system = small_system(2);
    system.profile.clusters[0].sensor = "BCPU-therm";
    return system;
}

std::string line(double celsius, std::string_view cpus = "40%@749,off") {
    return fmt::format(
        "RAM 900/7800MB (lfb 9x4MB) CPU [{}] EMC_FREQ 0% PMIC@100C GPU@30C BCPU@{}C "
        "thermal@33C VDD_IN 2000/2000\n",
        cpus, celsius);
}

std::string three_lines() {
    return line(50.5) + line(60) + line(55);
}

}  // namespace

TEST_CASE("tegrastats gives each core its zone, load and step") {
    const System system = board();
    const TraceWear wear = wear_of(line(60) + line(60), system, {.interval = 5s});
    CHECK(wear.parse_report.format == "tegrastats");
    CHECK(wear.cores.at(0).damage.total() == near(modelled(system, 0, 60, 10s, 0.4, 1).total()));
    // A core that is off has no current and no voltage.
    CHECK(wear.cores.at(1).damage.total() == near(modelled(system, 1, 60, 10s, 0, 0).sm));
}

TEST_CASE("lines are a second apart unless they have times") {
    const TraceWear plain = wear_of(three_lines(), board());
    CHECK(plain.cores.at(0).observed == 3s);
    CHECK(contains(plain.parse_report.notes.at(0), "--interval"));
    for (const char* form : {"[2018-08-23 16:30:{}] : ", "08-23-2021 16:30:{} ", "17000000{} "}) {
        std::string text;
        for (const int second : {10, 20, 30}) {
            text += fmt::format(fmt::runtime(form), second) + line(50);
        }
        const TraceWear wear = wear_of(text, board());
        CHECK(wear.cores.at(0).observed == 30s);
        CHECK(wear.parse_report.notes.empty());
    }
}

TEST_CASE("a log of tegrastats gives the same wear however it was saved or cut off") {
    const TraceWear clean = wear_of(three_lines(), board());
    for (const std::string& text :
         {utf16(replaced(three_lines(), "\n", "\r\n")), in_capitals(three_lines()),
          "$ sudo tegrastats\n\n" + three_lines() + "^C\n", replaced(three_lines(), "50.5", "50,5"),
          line(50.5) + std::string(500, '\0') + line(60) + line(55),
          line(50.5) + line(99).substr(0, 60) + line(60) + line(55)}) {
        CAPTURE(text);
        check_same_wear(wear_of(text, board()), clean);
    }
    const std::string last = line(99);
    for (std::size_t length = 1; length < last.rfind(' '); ++length) {
        const TraceWear wear = wear_of(three_lines() + last.substr(0, length), board());
        check_same_wear(wear, clean);
        CHECK(wear.parse_report.skipped.count == 1);
        CHECK(wear.parse_report.skipped.first_line == 4);
    }
}

TEST_CASE("a log of another board is refused with the remedy") {
    const std::string other = replaced(line(50), "BCPU", "AUX");
    check_refusal([&] { wear_of(other, board()); }, "AUX or thermal with --column");
    CHECK(wear_of(other, board(), {.temperature_columns = {"aux"}}).cores.at(0).hottest.celsius() ==
          near(50));
    check_refusal([] { wear_of(line(50, "1%@345"), board()); }, "not cpu 1");
}

TEST_CASE("every line that real boards have printed is a sample") {
    const auto data = reference_data();
    if (!data) {
        return;
    }
    for (const char* file : {"samples.txt", "tx2-l4t32-denver-step-432lines.log"}) {
        const std::string text = contents_of(*data / "tegrastats" / file);
        std::size_t lines = 0;
        for_each_line(text, [&](std::size_t, std::string_view one) {
            lines += contains(one, "CPU [") ? 1 : 0;
        });
        CHECK(lines > 15);
        CHECK(wear_of(text, board()).parse_report.samples == lines);
    }
}

}  // namespace haof::test
