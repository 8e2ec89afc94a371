// Tests the reader of CSV logs on the many ways in which one log can be written and saved.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "support/byte_source.hpp"
#include "support/program.hpp"
#include "support/skip.hpp"
#include "unit/analysis/logs/wear_checks.hpp"

namespace haof::test {
namespace {

constexpr std::array<double, 8> readings{45.5, 61.0, 52.5, 70.5, 48.0, 66.5, 66.0, 40.5};

/// Appends a row for each reading, ten minutes apart.
std::string log_of(std::string text, const std::function<std::string(int, double)>& row) {
    int minutes = 0;
    for (const double celsius : readings) {
        text += row(std::exchange(minutes, minutes + 10), celsius) + "\n";
    }
    return text;
}

std::string clean() {
    return log_of("time_s,celsius\n", [](int minutes, double celsius) {
        return fmt::format("{},{:.1f}", 60 * minutes, celsius);
    });
}

/// `form` takes the hour, the minute and the temperature.
std::string stamped(const std::string& header, const char* form) {
    return log_of(header, [&](int minutes, double celsius) {
        return fmt::format(fmt::runtime(form), 10 + minutes / 60, minutes % 60, celsius);
    });
}

TraceWear read(std::string_view bytes, const TraceOptions& options = {}) {
    return wear_of(bytes, small_system(2), options);
}

void check_as_clean(const std::string& text, std::size_t skipped = 0,
                    const TraceOptions& options = {}) {
    CAPTURE(text);
    const TraceWear wear = read(text, options);
    check_same_wear(wear, read(clean()));
    CHECK(wear.parse_report.skipped.count == skipped);
}

void check_refused(const std::string& text, const char* cause, const TraceOptions& options = {}) {
    CAPTURE(text);
    check_refusal([&] { read(text, options); }, cause);
}

}  // namespace

TEST_CASE("each sample holds until the next, busy at the top step") {
    const System system = small_system(1);
    TestRng rng{1};
    std::string text = "time_s,celsius\n";
    Damage expected;
    int now_s = 0;
    for (int row = 0; row < 300; ++row) {
        const double celsius = rng.between(-40'000, 120'000) / 1000.0;
        const int holds_s = rng.between(1, 100);
        text += fmt::format("{},{:.4f}\n", std::exchange(now_s, now_s + holds_s), celsius);
        expected += modelled(system, 0, celsius, Seconds{holds_s}, 1, 2);
    }
    const TracedCore core = wear_of(text + fmt::format("{},20\n", now_s), system).cores.at(0);
    CHECK(core.observed == Seconds{now_s});
    CHECK(core.damage.em == near(expected.em, 1e-7));
    CHECK(core.damage.tddb == near(expected.tddb, 1e-7));
    CHECK(core.damage.sm == near(expected.sm, 1e-7));
}

TEST_CASE("a year at the reference point is a fifth of a life") {
    const TracedCore core = read("days,celsius\n0,85\n365.25,85\n").cores.at(0);
    CHECK(core.damage.em == near(0.2 / 3));
    CHECK(core.damage.total() == near(0.2));
    CHECK(core.wear_per_s * year.count() == near(0.2));
}

TEST_CASE("cycles are counted as in the example of ASTM E1049") {
    const TracedCore core =
        read("celsius\n48\n51\n47\n55\n49\n53\n46\n54\n48\n", {.interval = 1s}).cores.at(0);
    std::string cycles;
    for (const auto& [range, count] : core.cycles) {
        cycles += fmt::format("{}:{} ", range, count);
    }
    CHECK(cycles == "3:0.5 4:1.5 6:0.5 8:1 9:0.5 ");
    double expected = 0;
    for (const auto& [range, peak, count] : {Cycle{3, 51, 0.5},
                                             {4, 51, 0.5},
                                             {4, 53, 1},
                                             {8, 55, 0.5},
                                             {9, 55, 0.5},
                                             {8, 54, 0.5},
                                             {6, 54, 0.5}}) {
        expected += cycle_damage({}, {range, Kelvin::from_celsius(peak).value, count});
    }
    CHECK(core.damage.cycling == near(expected));
}

TEST_CASE("a CSV file gives the same wear however it was saved") {
    const std::string european = replaced(replaced(clean(), ",", ";"), ".", ",");
    check_as_clean("\xef\xbb\xbf" + clean());
    check_as_clean(utf16(clean()));
    check_as_clean(utf16(replaced(european, "\n", "\r\n"), true));
    check_as_clean(replaced(clean(), "\n", "\r"));
    check_as_clean("sep=;\n" + european);
    check_as_clean(replaced(clean(), ",", "\t"));
    check_as_clean(replaced(clean(), ",", "   "));
    check_as_clean(replaced(clean(), "\n", ",,\n,,,\n\n"));
    check_as_clean(in_capitals(clean()));
    check_as_clean(clean().substr(0, clean().size() - 1));
    check_as_clean(replaced(clean(), "time_s,celsius\n", ""));
    check_as_clean(replaced(clean(), "time_s,celsius", "Time,Temperature\ns,\u00b0C"));
    check_as_clean("Oven test 3, March 2024\n\n" + clean(), 1);
    check_as_clean("Oven test;\n" + european + "Mean;56,3\n", 2);
    check_as_clean(replaced(clean(), "1200,", "900,n/a\ntime_s,celsius\n1200,"), 2);
}

TEST_CASE("a row that starts with a spreadsheet's error is counted, and a comment is not") {
    for (const std::string error :
         {"#N/A", "#DIV/0!", "#NAME?", "#WERT!", "#NV", "\"#REF!\"", "########"}) {
        check_as_clean(replaced(clean(), "1200,", error + ",50.0\n1200,"), 1);
        check_as_clean(replaced(clean(), "celsius\n", "celsius\n" + error + ",50.0\n"), 1);
    }
    for (const std::string comment :
         {"#", "#note,1", "# 900,50.0", "#900,50.0", "########", "#### 2 ####", "#STOP! fan off"}) {
        check_as_clean(replaced(clean(), "1200,", comment + "\n1200,"));
    }
}

TEST_CASE("the blank within a timestamp does not make blanks the separator") {
    check_as_clean(stamped("time\tCPU temp (C)\n", "2026-01-31 {}:{:02}:00\t{:.1f}"));
    check_as_clean(stamped("date time celsius\n", "2026-01-31 {}:{:02}:00 {:.1f}"));
}

TEST_CASE("a log with too many columns is refused") {
    check_refused(replaced(std::string(4096, '1'), "1", "1,") + "1\n",
                  "log:1: it has over 4096 columns");
}

TEST_CASE("a last line that was cut off anywhere is skipped") {
    for (const std::string_view tail : {"4", "4800", "4800,", "4800,4", "4800,43", "4800,43."}) {
        check_as_clean(clean() + std::string{tail}, 1);
    }
    check_as_clean(utf16(clean()) + "4");
}

TEST_CASE("timestamps stand for seconds") {
    for (const char* form :
         {"2024-03-01T{:02}:{:02}:00Z,{}", "2024-03-01 {}:{:02}:00.250+01:00,{}",
          "01.03.2024 {}:{:02},{}", "3/1/2024 {}:{:02}:00 AM,{}", "{}:{:02}:00,{}",
          "Fri Mar  1 {}:{:02}:00 UTC 2024,{}", "\"March 1, 2024 {}:{:02}\",\"{}\""}) {
        check_as_clean(stamped("timestamp,temp_c\n", form));
    }
    check_as_clean(stamped("Date;Time;CPU Temp\n", "2024-03-01;{}:{:02};{}"));
    check_as_clean(log_of("temp,time\n", [](int minutes, double celsius) {
        return fmt::format("{},{}", celsius * 1000, 1'700'000'000'000 + 60'000LL * minutes);
    }));
    CHECK(read("time,c\n23:30,50\n00:15,50\n").cores.at(0).observed == 45min);
    CHECK(read("time,c\n2024-02-28,50\n2024-03-01,50\n").cores.at(0).observed == 48h);
}

TEST_CASE("units come from the header, the cells or --unit") {
    const auto in = [](const std::string& header, double factor, double offset) {
        return log_of(header, [&](int minutes, double celsius) {
            return fmt::format("{},{:.2f}", minutes, celsius * factor + offset);
        });
    };
    check_as_clean(in("minutes,kelvin\n", 1, 273.15));
    check_as_clean(in("Time (min),Temp [\u00b0F]\n", 1.8, 32));
    check_as_clean(in("time,temp\n", 1.8, 32), 0, {.units = {"min", "fahrenheit"}});
    check_as_clean(stamped("time,sensor\n", "{}:{:02},{} \u00b0C"));
    CHECK(contains(read(in("min,temp\n", 1, 0)).parse_report.notes.at(0), "celsius; --unit"));
}

TEST_CASE("a log that has the newest row first is read backwards") {
    const TraceWear forwards = read("time_s,celsius\n0,40\n10,80\n40,60\n");
    check_same_wear(read("time_s,celsius\n40,60\n10,80\n0,40\n"), forwards);
}

TEST_CASE("each core takes its own columns, or its own rows") {
    const System system = small_system(2);
    for (const char* text : {"t_s,cpu1_temp_c,cpu0_temp_c,cpu0_load_pct,cpu1_load_pct,freq_mhz\n"
                             "0,70,50,100,25,749\n60,70,50,0,0,500\n",
                             "t_s,cpu,celsius,load_pct,mhz\n"
                             "0,0,50,100,750\n0,1,70,25,750\n60,0,50,0,500\n60,1,70,0,500\n"}) {
        const TraceWear wear = read(text);
        CHECK(wear.cores.at(0).damage.total() == near(modelled(system, 0, 50, 60s, 1, 1).total()));
        CHECK(wear.cores.at(1).damage.total() ==
              near(modelled(system, 1, 70, 60s, 0.25, 1).total()));
    }
}

TEST_CASE("what is ambiguous is named with the flag that settles it") {
    const std::string two = "time_s,inlet_c,outlet_c\n0,40,50\n10,40,50\n";
    check_refused(two, "'inlet_c' or 'outlet_c' with --column");
    CHECK(read(two, {.temperature_columns = {"OUTLET_C"}}).cores.at(0).hottest.celsius() ==
          near(50));
    check_refused(two, "--column 'exhaust' names 0 columns", {.temperature_columns = {"exhaust"}});

    check_refused("time_s,temp\n0,150\n10,160\n", "--unit");
    check_refused("core0\tcore1\n330.5\t331.5\n", "--interval");

    const std::string thousands = "time_s;celsius\n0;50\n3,600;50\n";
    check_refused(thousands, "--decimal");
    CHECK(read(thousands, {.decimal_mark = '.'}).cores.at(0).observed == 1h);

    const std::string dates = "date,celsius\n01/02/2024,50\n01/03/2024,50\n";
    check_refused(dates, "--date-order");
    CHECK(read(dates, {.date_order = DateOrder::month_first}).cores.at(0).observed == 24h);
    CHECK(read(dates, {.date_order = DateOrder::day_first}).cores.at(0).observed == 29 * 24h);
}

TEST_CASE("a pause is pointed out, and --max-gap leaves it out") {
    std::string text = "time_s,celsius\n";
    for (int row = 0; row <= 20; ++row) {
        text += fmt::format("{},50\n", row < 10 ? row : row + 86'400);
    }
    CHECK(contains(read(text).parse_report.notes.at(0), "before line 12"));
    CHECK(read(text, {.max_gap = 1min}).cores.at(0).observed == 20s);
}

TEST_CASE("what is no log is refused") {
    check_refused("", "no samples");
    check_refused("time_s,celsius\n", "no samples");
    check_refused("time_s,celsius\n0,50\n", "no time passes");
    check_refused("time_s,celsius\n0,900\n1,900\n", "log:2: '900' is not from -70 to 200 C");
    check_refused("time_s,celsius\n0,50\n9,50\n3,50\n12,50\n", "log:4: the time goes back");
    check_refused("\x1f\x8b\x08 rest", "compressed");
}

TEST_CASE("a file gives the same lines in pieces of any size") {
    const std::string bytes = utf16("a,b\r\n\r\n1,") + std::string{"\x3d\xd8\x00\xde", 4};
    for (const std::size_t piece : {1, 3, 5}) {
        LineReader lines{[whole = source_of(bytes), piece](std::span<char> buffer) {
                             return whole(buffer.first(piece));
                         },
                         "log"};
        CHECK(lines.next().value().text == "a,b");
        CHECK(lines.next().value().text == "");
        const Line last = lines.next().value();
        CHECK(last.text == "1,\U0001f600");
        CHECK(!last.has_line_feed);
        CHECK(!lines.next());
    }
}

TEST_CASE("a long line is cut short, and one without end is refused") {
    const std::string bytes = fmt::format("{:x<1000000}\nnext\n", "");
    LineReader lines{source_of(bytes), "log"};
    CHECK(lines.next().value().text.size() == LineReader::longest_line);
    CHECK(lines.next().value().text == "next");

    LineReader zeros{[](std::span<char> buffer) { return buffer.size(); }, "log"};
    check_refusal([&] { zeros.next(); }, "log:1: this line has no end");
}

TEST_CASE("HotSpot's blocks are the cores") {
    const auto data = reference_data();
    if (!data) {
        return;
    }
    const std::string text = contents_of(*data / "hotspot/2x2_onoff_embedded.ttrace");
    const TraceWear wear = wear_of(text, small_system(4), {.interval = 20ms});
    const auto rows = static_cast<std::size_t>(std::ranges::count(text, '\n') - 1);
    CHECK(wear.parse_report.format == "hotspot");
    CHECK(wear.parse_report.samples == rows);
    CHECK(wear.cores.at(3).sensor == "core3");
    CHECK(wear.cores.at(3).observed.count() == near(0.02 * static_cast<double>(rows)));
}

}  // namespace haof::test
