// Tests the formats that calibration reads and writes: tegrastats lines, HotSpot traces and board
// profiles.

#include <doctest/doctest.h>

#include "analysis/calibration/thermal_trace.hpp"
#include "analysis/logs/tegrastats.hpp"
#include "base/split.hpp"
#include "config/format_profile.hpp"
#include "config/parse_profile.hpp"
#include "files/load.hpp"
#include "support/near.hpp"
#include "support/program.hpp"
#include "support/skip.hpp"
#include "support/systems.hpp"

namespace haof::test {

TEST_CASE("a line of tegrastats gives loads, zones and rails") {
    const TegrastatsLine line =
        parse_tegrastats(
            "[10:00] RAM 1/2MB CPU [12%@2035,off,100%@345] GR3D_FREQ 9%@114 "
            "GPU@-256C BCPU@41.25C VDD_IN 3100/3000 VDD_CPU 750/600")
            .value();
    REQUIRE(line.cores.size() == 3);
    CHECK(line.cores[0].load == 0.12);
    CHECK(line.cores[0].frequency == Kilohertz::from_mhz(2035));
    CHECK_FALSE(line.cores[1].frequency);
    CHECK(line.temperature("BCPU-therm") == Kelvin::from_celsius(41.25));
    CHECK_FALSE(line.temperature("GPU-therm"));
    CHECK(line.cpu_watts == 0.75);
    CHECK(line.module_watts == 3.1);
}

TEST_CASE("a line that was cut off gives nothing wrong") {
    CHECK_FALSE(parse_tegrastats("Tue Jan 26"));
    CHECK_FALSE(parse_tegrastats("RAM 1/2MB CPU [12%@2035,1"));
    CHECK_FALSE(parse_tegrastats("CPU [12%@2035] BCPU@4").value().temperature("BCPU"));
    CHECK_FALSE(parse_tegrastats("CPU [12%@2035] VDD_SYS_CPU 18").value().cpu_watts);
}

TEST_CASE("the reader tells a board's samples from the other lines of a log") {
    using enum TegrastatsReader::Result;
    TegrastatsReader reader;
    CHECK(reader.read({1, "Tue Jan 26"}) == other_text);
    CHECK(reader.read({2, "RAM 1/2MB CPU [1%@345,off] BCPU@40C"}) == sample);
    CHECK(reader.read({3, "RAM 1/2MB CPU [1%@345] BCPU@40C"}) == other_cpu_count);
    CHECK(reader.read({4, "RAM 1/2MB CPU [1%@345,off]", false}) == truncated);
    CHECK(reader.cpus() == 2);
}

TEST_CASE("every form of tegrastats that a TX2 prints is read") {
    const auto data = reference_data();
    if (!data) {
        return;
    }
    int lines = 0;
    for_each_line(contents_of(*data / "tegrastats/samples.txt"),
                  [&](std::size_t, std::string_view text) {
                      if (!text.starts_with('#')) {
                          const TegrastatsLine line = parse_tegrastats(text).value();
                          CHECK(line.cores.size() == 6);
                          CHECK(line.temperature("MCPU-therm"));
                          CHECK(line.cpu_watts.has_value() == contains(text, "VDD_IN"));
                          ++lines;
                      }
                  });
    CHECK(lines > 10);
}

TEST_CASE(
    "HotSpot's blocks are matched by name, and those that are no cores count as other watts") {
    const HotSpotTrace watts = parse_ptrace("L2 Core1 core0\n0.5 1 2\n1.5 3 4\n9 9 9", "p");
    const HotSpotTrace kelvin =
        parse_ttrace("core0\tL2\tCore1\n310\t300\t305\n\n320\t300\t315\n", "t");
    const ThermalTrace record =
        thermal_trace(small_system(2).profile, watts, kelvin, core_blocks(watts), Seconds{1});
    REQUIRE(record.intervals.size() == 2);
    CHECK(record.intervals[1].core_watts == std::vector{3.0, 4.0});
    CHECK(record.intervals[1].temperatures[0] == Kelvin{315});
    CHECK(record.intervals[1].package_watts == 8.5);
    CHECK(record.other_watts == 1);
}

TEST_CASE("a bad trace is refused by line") {
    using doctest::Contains;
    CHECK_THROWS_WITH(parse_ptrace("a b\n1 2\n3\n", "p"), Contains("p:3: it has 1 values for 2"));
    CHECK_THROWS_WITH(parse_ptrace("1 2\n1 2\n", "p"), Contains("p:1: '1' is a number"));
    CHECK_THROWS_WITH(parse_ttrace("a\n45\n", "t"), Contains("t:2: '45' is not from 200 to 600"));
    CHECK_THROWS_WITH(parse_ttrace("a\nnan\n", "t"), Contains("t:2:"));
    CHECK_THROWS_WITH(parse_ptrace("a b\n1 2\n#N/A 2\n", "p"), Contains("p:3: '#N/A' is not"));
    std::string blocks;
    for (int block = 0; block <= 8192; ++block) {
        blocks += "b" + std::to_string(block) + " ";
    }
    CHECK_THROWS_WITH(parse_ptrace(blocks, "p"), Contains("p:1: it has over 8192 blocks"));
    CHECK_THROWS_WITH(parse_ttrace("", "t"), Contains("no rows"));
}

TEST_CASE("a profile that is written reads back the same") {
    BoardProfile profile = builtin_profile("jetson-tx2");
    profile.name = "a \"name\" \\ é";
    profile.wear.weibull_slope = 3;
    profile.wear.sm_stress_free_temperature = {480};
    profile.clusters[1].core_time_constant = Seconds{2.5e-6};
    const BoardProfile read = parse_profile(format_profile(profile), "written");
    CHECK(format_profile(read) == format_profile(profile));
    CHECK(read.name == profile.name);
    CHECK(read.housekeeping_cpu == 0);
    CHECK(read.power_rail == profile.power_rail);
    CHECK(read.wear.weibull_slope == 3);
    CHECK(read.wear.sm_stress_free_temperature == Kelvin{480});
    CHECK(read.wear.reference_mttf.count() == near(profile.wear.reference_mttf.count()));
    CHECK(read.clusters[1].sensor == "MCPU-therm");
    CHECK(read.clusters[1].shared_frequency);
    CHECK(read.clusters[1].steps[3].busy_watts == profile.clusters[1].steps[3].busy_watts);
    CHECK(read.clusters[1].core_time_constant.count() == near(2.5e-6));
}

}  // namespace haof::test
