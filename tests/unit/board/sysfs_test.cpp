// Tests the Linux board code as far as plain files can stand for /sys and /proc. Whatever needs a
// kernel's answer to a write is a scenario of tests/board.

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cmath>

#include "board/linux/board_reader.hpp"
#include "board/linux/cpufreq_policy.hpp"
#include "board/linux/detect.hpp"
#include "board/linux/preconditions.hpp"
#include "board/linux/real_time.hpp"
#include "files/load.hpp"
#include "unit/board/fake_root.hpp"

namespace haof::test {
namespace {

using namespace std::chrono_literals;
using namespace std::string_view_literals;

struct A57Sensor : FakeRoot {
    ThermalSensor thermometer{"BCPU-therm", path()};
    std::vector<Event> events;

    std::optional<long> millidegrees() {
        const std::optional<Kelvin> reading = thermometer.read(events);
        return reading ? std::optional{std::lround(reading->celsius() * 1000)} : std::nullopt;
    }

    std::optional<long> given(std::string_view temp) {
        zone(0, "BCPU-therm", temp);
        return millidegrees();
    }
};

TEST_CASE_FIXTURE(A57Sensor, "a zone is followed when its number moves") {
    zone(1, "GPU-therm", "30000");
    CHECK(given("41500") == 41500);

    zone(0, "GPU-therm", "30000");
    zone(1, "BCPU-therm", "42000");
    CHECK(millidegrees() == 42000);
    CHECK(events.empty());
}

TEST_CASE_FIXTURE(A57Sensor, "nonsense is no temperature, and is reported once") {
    CHECK(given("-40000") == -40000);
    for (const std::string_view nonsense :
         {"-256000", "2147483647", "99999999999999999999", "", "41.5", "N/A"}) {
        CAPTURE(nonsense);
        CHECK_FALSE(given(nonsense));
        CHECK(contains(thermometer.last_error(), "impossible"));
    }
    CHECK(given("-39500") == -39500);
    REQUIRE(events.size() == 2);
    CHECK(events[0].kind == "sensor_failed");
    CHECK(contains(events[0].message, "BCPU-therm gives the impossible value \"-256000\""));
    CHECK(events[1].kind == "sensor_back");
}

TEST_CASE_FIXTURE(A57Sensor, "a missing or unreadable zone says which it is") {
    CHECK_FALSE(millidegrees());
    CHECK(thermometer.last_error() == "does not exist");

    write("sys/class/thermal/thermal_zone3/type", "BCPU-therm\n");
    create_directory(path() / "sys/class/thermal/thermal_zone3/temp");
    CHECK_FALSE(millidegrees());
    CHECK(thermometer.last_error() == "cannot be read (Is a directory)");
}

TEST_CASE_FIXTURE(A57Sensor, "a leap counts only once it is confirmed") {
    CHECK(given("40000") == 40000);
    CHECK_FALSE(given("110000"));
    given("40000");
    CHECK(given("40500") == 40500);

    CHECK_FALSE(given("90000"));
    CHECK(given("90500") == 90500);
}

TEST_CASE_FIXTURE(FakeRoot, "the PMIC's plausible constant is never a temperature") {
    zone(0, "PMIC-Die", "50000");
    cpufreq(0, "scaling_available_frequencies", "1000000");
    CHECK(thermal_zones(path()).empty());
    CHECK_FALSE(recognise_board(path()));
}

TEST_CASE_FIXTURE(FakeRoot, "a power rail is found by its name") {
    CHECK_FALSE(find_power_rail("VDD_SYS_CPU", path()));

    const std::filesystem::path chips = "sys/bus/i2c/drivers/ina3221x";
    write(chips / "bind", "");
    write(chips / "0-0040/iio:device0/rail_name_1", "VDD_SYS_SOC\n");
    write(chips / "0-0041/iio:device1/rail_name_0", "VDD_IN\n");
    write(chips / "0-0041/iio:device1/rail_name_1", "VDD_SYS_CPU\n");
    write(chips / "0-0041/iio:device1/in_power1_input", "1250\n");
    CHECK(find_power_rail("VDD_SYS_CPU", path()).value().watts() == 1.25);
    CHECK_FALSE(find_power_rail("VDD_SYS", path()));
}

TEST_CASE_FIXTURE(FakeRoot, "mainline's power monitor gives volts and amperes") {
    const std::filesystem::path chip = "sys/class/hwmon/hwmon2";
    write(chip / "name", "ina3221\n");
    write(chip / "in2_label", "VDD_SYS_CPU\n");
    write(chip / "in2_input", "12000\n");
    const PowerRail rail = find_power_rail("VDD_SYS_CPU", path()).value();
    CHECK_FALSE(rail.watts());
    write(chip / "curr2_input", "125\n");
    CHECK(rail.watts() == 1.5);
    write(chip / "curr2_input", "-4\n");
    CHECK_FALSE(rail.watts());
}

TEST_CASE_FIXTURE(A57Sensor, "mainline's names for the zones count on a TX2 alone") {
    zone(0, "aux-thermal", "41000");
    zone(1, "cpu-thermal", "42000");
    CHECK_FALSE(millidegrees());

    write("proc/device-tree/compatible", "nvidia,p2771-0000\0nvidia,tegra186\0"sv);
    CHECK(millidegrees() == 42000);
    CHECK(zone_called("MCPU-therm", path()).value().type == "aux-thermal");
}

TEST_CASE_FIXTURE(FakeRoot, "a cluster's frequency is written once to each of its policies") {
    const std::vector<Cpu> workers{3, 4, 5};
    for (const Cpu cpu : workers) {
        cpufreq(cpu, "related_cpus", "0 3 4 5");
    }
    CHECK(one_of_each_policy(workers, path()) == std::vector<Cpu>{3});
    for (const Cpu cpu : workers) {
        cpufreq(cpu, "related_cpus", std::to_string(cpu));
    }
    CHECK(one_of_each_policy(workers, path()) == workers);
}

TEST_CASE_FIXTURE(FakeRoot, "a profile cannot part what the kernel has on one clock") {
    System system{.profile = builtin_profile("jetson-tx2")};
    system.cores = {{.cpu = 1, .cluster = 1}, {.cpu = 3, .cluster = 0}, {.cpu = 4, .cluster = 0}};
    cpufreq(3, "related_cpus", "0 3 4 5");
    cpufreq(4, "related_cpus", "0 3 4 5");
    CHECK_FALSE(examine_sharing(system, path()));

    system.profile.clusters[0].shared_frequency = false;
    CHECK(
        contains(examine_sharing(system, path()).value().found, "cpu 3 and cpu 4 have one clock"));
}

TEST_CASE_FIXTURE(FakeRoot, "the kernel's record of a frequency is preferred to a measurement") {
    CHECK_FALSE(current_frequency(1, path()));
    cpufreq(1, "scaling_cur_freq", "1187342");
    cpufreq(1, "scaling_setspeed", "<unsupported>");
    CHECK(current_frequency(1, path()) == Kilohertz{1'187'342});
    cpufreq(1, "scaling_setspeed", "2000000");
    CHECK(current_frequency(1, path()) == Kilohertz{2'000'000});
}

TEST_CASE_FIXTURE(FakeRoot, "a throttled frequency is not taken for the one that was asked for") {
    cpufreq(0, "cpuinfo_max_freq", "2035200");
    const auto requested = [&](std::string_view present, std::string_view limit) {
        cpufreq(0, "scaling_setspeed", present);
        cpufreq(0, "scaling_max_freq", limit);
        return requested_frequency(0, path()).value;
    };
    CHECK(requested("960000", "1000000") == 960'000);  // Without a table, any frequency is a step.
    CHECK(requested("1000000", "1000000") == 2'035'200);

    cpufreq(0, "scaling_available_frequencies", "806400 960000 1113600 2035200 ");
    CHECK(requested("960000", "960000") == 2'035'200);
    CHECK(requested("960000", "1000000") == 2'035'200);
    CHECK(requested("957000", "1000000") == 2'035'200);
    CHECK(requested("1113600", "1000000") == 2'035'200);
    CHECK(requested("806400", "1000000") == 806'400);
    CHECK(requested("960000", "1113600") == 960'000);
}

TEST_CASE_FIXTURE(FakeRoot, "a governor's tunables are found and put back") {
    namespace fs = std::filesystem;
    const fs::path cpus = "sys/devices/system/cpu";
    const fs::path own = write(cpus / "cpu1/cpufreq/interactive/target_loads", "80 960000:95\n");
    const fs::path common = write(cpus / "cpufreq/interactive/timer_rate", "2000\n");
    permissions(write(cpus / "cpufreq/interactive/fixed", "1\n"), fs::perms::owner_read);
    write(cpus / "cpufreq/schedutil/rate_limit_us", "500\n");
    CHECK(governor_tunables(1, "interactive", path()) ==
          std::map<fs::path, std::string>{{own, "80 960000:95"}, {common, "2000"}});

    CHECK(restore_tunable(common, "9000") == 0);
    CHECK(contents_of(common) == "9000");
    fs::remove(own);
    CHECK(restore_tunable(own, "80") == 0);
    CHECK(restore_tunable(own.parent_path(), "80") == EISDIR);
}

TEST_CASE("load is measured for each CPU that was online, whatever the gaps") {
    LoadMeter meter;
    CHECK(meter
              .measure("cpu  9 9 9 9 9 9 9 0\n"
                       "cpu0 100 0 0 100 0 0 0 0\n"
                       "cpu1 100 0 0 100 0 0 0 0\n"
                       "cpu3 100 0 0 100 0 0 0 0\n")
              .empty());
    // Waiting for the disk is idle time. cpu1 has gone, and cpu4 is new.
    CHECK(meter.measure("cpu0 110 5 5 150 25 3 2 0\n"
                        "cpu3 200 0 0 100 0 0 0 0\n"
                        "cpu4 900 0 0 100 0 0 0 0\n"
                        "intr 1 2 3 4 5 6 7 8\n") == std::map<Cpu, double>{{0, 0.25}, {3, 1.0}});
}

TEST_CASE("load waits for enough ticks, and starts again when a counter goes back") {
    LoadMeter meter;
    const auto shares = [&](int busy, int idle) {
        return meter.measure(fmt::format("cpu2 {} 0 0 {} 0 0 0 0\n", busy, idle));
    };
    shares(0, 1000);
    CHECK(shares(10, 1000).empty());
    CHECK(shares(10, 1030).at(2) == 0.25);
    CHECK(shares(10, 500).empty());
    CHECK(shares(60, 550).at(2) == 0.5);
}

TEST_CASE("a measured frequency counts as the step that it is nearest to") {
    const Cluster a57 = builtin_profile("jetson-tx2").clusters.front();
    CHECK(nearest_step(a57, 341) == 0);
    CHECK(nearest_step(a57, 350) == 0);
    CHECK(nearest_step(a57, 1993) == a57.top_step());
    CHECK(nearest_step(a57, 2069) == a57.top_step());

    const Cluster fine{.steps = {{{1'900'000}}, {{1'910'000}}, {{1'920'000}}}};
    for (StepIndex step = 0; step < fine.steps.size(); ++step) {
        CHECK(nearest_step(fine, fine.steps[step].frequency.mhz()) == step);
    }
}

TEST_CASE_FIXTURE(FakeRoot, "a TX2 is known by its SoC, even with Denver offline") {
    write("proc/device-tree/compatible", "nvidia,storm\0nvidia,tegra186\0"sv);
    const BoardProfile profile = recognise_board(path()).value();
    CHECK(profile.name == "jetson-tx2");
    CHECK(profile.clusters.at(1).cpus == std::vector<Cpu>{1, 2});
}

TEST_CASE_FIXTURE(FakeRoot, "another board's clusters, steps and sensor come from sysfs") {
    write("proc/device-tree/compatible", "nvidia,jetson-nano\0nvidia,tegra210\0"sv);
    zone(0, "battery", "25000");
    zone(1, "soc-thermal", "45000");
    zone(2, "CPU-therm", "45000");
    for (const Cpu cpu : {0, 2}) {
        cpufreq(cpu, "related_cpus", "0 2 ");
        cpufreq(cpu, "scaling_available_frequencies", "1200000 400000 800000 ");
    }
    cpufreq(10, "cpuinfo_min_freq", "600000");
    cpufreq(10, "cpuinfo_max_freq", "2000000");
    write("sys/devices/system/cpu/cpu3/online", "0\n");
    write("sys/devices/system/cpu/cpuidle/current_driver", "none\n");
    CHECK(present_cpus(path()) == std::vector<Cpu>{0, 2, 3, 10});

    const BoardProfile profile = recognise_board(path()).value();
    CHECK(profile.name == "generic");
    CHECK(profile.housekeeping_cpu == 0);
    REQUIRE(profile.clusters.size() == 2);

    const Cluster& table = profile.clusters[0];
    CHECK(table.cpus == std::vector<Cpu>{0, 2});
    CHECK(table.shared_frequency);
    CHECK(table.sensor == "CPU-therm");
    REQUIRE(table.steps.size() == 3);
    CHECK(table.steps[0].frequency.value == 400'000);
    CHECK(table.steps[0].volts < table.steps[2].volts);
    CHECK(table.steps[0].busy_watts < table.steps[2].busy_watts);

    const Cluster& range = profile.clusters[1];
    CHECK(range.cpus == std::vector<Cpu>{10});
    CHECK_FALSE(range.shared_frequency);
    CHECK(range.steps.front().frequency.value == 600'000);
    CHECK(range.steps.back().frequency.value == 2'000'000);
}

TEST_CASE_FIXTURE(FakeRoot, "a board needs cpufreq, and its only core is a worker") {
    zone(0, "acpitz", "45000");
    CHECK_FALSE(recognise_board(path()));

    cpufreq(0, "scaling_available_frequencies", "1000000");
    const BoardProfile profile = recognise_board(path()).value();
    CHECK_FALSE(profile.housekeeping_cpu);
    CHECK(profile.clusters.at(0).sensor == "acpitz");
}

TEST_CASE_FIXTURE(FakeRoot, "real-time throttling is on only while it takes time away") {
    rt_throttling(950'000);
    CHECK(rt_throttle(path()) == RtThrottle{950ms, 1s});
    for (const int lifted : {-1, 1'000'000}) {
        rt_throttling(lifted);
        CHECK_FALSE(rt_throttle(path()));
    }
}

TEST_CASE_FIXTURE(FakeRoot, "a cpu cgroup without a real-time budget is recognised and left") {
    rt_throttling(950'000);
    write("proc/self/cgroup",
          "5:cpuset:/\n4:cpu,cpuacct:/system.slice\n1:name=systemd:/system.slice/haofd.service\n"
          "0::/system.slice/haofd.service\n");
    CHECK_FALSE(lacks_rt_budget(path()));  // a kernel without group scheduling

    const std::string budget = "sys/fs/cgroup/cpu/system.slice/cpu.rt_runtime_us";
    write(budget, "500000\n");
    CHECK_FALSE(lacks_rt_budget(path()));
    write(budget, "0\n");
    CHECK(lacks_rt_budget(path()));

    CHECK(leave_cpu_cgroup(path()) == ENOENT);
    const std::filesystem::path members = write("sys/fs/cgroup/cpu/cgroup.procs", "");
    CHECK(leave_cpu_cgroup(path()) == 0);
    CHECK(contents_of(members) == std::to_string(::getpid()));

    rt_throttling(-1);
    CHECK_FALSE(lacks_rt_budget(path()));
}

TEST_CASE_FIXTURE(FakeRoot, "a cpu cgroup of version 2 is known by its slice's controllers") {
    write("proc/self/cgroup", "0::/system.slice/haofd.service\n");
    write("sys/fs/cgroup/system.slice/cgroup.controllers", "cpuset memory pids\n");
    CHECK_FALSE(in_unified_cpu_cgroup(path()));
    write("sys/fs/cgroup/system.slice/cgroup.controllers", "cpuset cpu memory pids\n");
    CHECK(in_unified_cpu_cgroup(path()));
    write("proc/self/cgroup", "0::/\n");
    CHECK_FALSE(in_unified_cpu_cgroup(path()));
}

TEST_CASE_FIXTURE(FakeRoot, "a cpu cgroup's own budget is the throttling that counts") {
    rt_throttling(950'000);
    write("proc/self/cgroup", "4:cpu,cpuacct:/a:b.slice\n");
    write("sys/fs/cgroup/cpu/a:b.slice/cpu.rt_runtime_us", "30000\n");
    write("sys/fs/cgroup/cpu/a:b.slice/cpu.rt_period_us", "100000\n");
    CHECK(rt_throttle(path()) == RtThrottle{30ms, 100ms});

    // The daemon leaves a group without a budget, and so is not bound by it.
    write("sys/fs/cgroup/cpu/a:b.slice/cpu.rt_runtime_us", "0\n");
    CHECK(rt_throttle(path()) == RtThrottle{950ms, 1s});
}

}  // namespace
}  // namespace haof::test
