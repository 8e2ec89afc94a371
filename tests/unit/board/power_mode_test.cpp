// Tests how nvpmodel's power modes are recognised from a TX2's sysfs files, and the ceilings that
// follow.

#include "board/linux/power_mode.hpp"

#include <doctest/doctest.h>

#include "files/load.hpp"
#include "unit/board/fake_root.hpp"

namespace haof::test {
namespace {

struct Tx2Modes : FakeRoot {
    static constexpr ClusterIndex a57 = 0;
    static constexpr ClusterIndex denver = 1;
    BoardProfile profile = builtin_profile("jetson-tx2");

    /// An offline cluster's files keep their old values, as on the board.
    void set_cpus(const std::set<Cpu>& online, int a57_khz, int denver_khz = 2'035'200) const {
        for (Cpu cpu = 0; cpu < 6; ++cpu) {
            write(cpu_folder(cpu, "") / "online", online.contains(cpu) ? "1\n" : "0\n");
            cpufreq(cpu, "scaling_max_freq",
                    std::to_string(cpu == 1 || cpu == 2 ? denver_khz : a57_khz));
        }
    }

    [[nodiscard]] std::int64_t ceiling_khz(const PowerMode& mode, ClusterIndex cluster) const {
        return profile.clusters[cluster].steps[mode.ceiling(cluster)].frequency.value;
    }
};

TEST_CASE_FIXTURE(Tx2Modes, "the default mode is no cap, however the kernel rounds its limit") {
    for (const int shown_khz : {1'881'600, 2'000'000, 2'035'200}) {
        set_cpus({0, 3, 4, 5}, shown_khz, 345'600);
        const PowerMode mode{profile, {}, path()};
        CHECK_FALSE(mode.cap());
        CHECK(ceiling_khz(mode, denver) == 2'035'200);
    }
}

TEST_CASE_FIXTURE(Tx2Modes,
                  "a cluster that the mode had off follows the other's cap once it is on") {
    set_cpus({0, 3, 4, 5}, 1'200'000);
    PowerMode mode{profile, {}, path()};
    CHECK(mode.cap() == Kilohertz{1'113'600});

    for (const auto& [limit_khz, expected_khz] :
         {std::pair{1'200'000, 1'113'600}, {700'000, 652'800}, {2'000'000, 2'035'200}}) {
        set_cpus({0, 1, 2, 3, 4, 5}, limit_khz);
        mode.update();
        CHECK(ceiling_khz(mode, denver) == expected_khz);
        CHECK(ceiling_khz(mode, a57) == 2'035'200);
    }
}

TEST_CASE_FIXTURE(Tx2Modes, "a cluster that a running daemon switched on still counts as off") {
    set_cpus({0, 1, 3, 4, 5}, 1'200'000);
    CHECK(ceiling_khz(PowerMode{profile, {1}, path()}, denver) == 1'113'600);
    CHECK(ceiling_khz(PowerMode{profile, {}, path()}, denver) == 2'035'200);
}

TEST_CASE_FIXTURE(Tx2Modes, "a new mode that wants Denver fast and the A57s slow gets that") {
    write("var/lib/nvpmodel/status", "pmode:0001 fmode:quiet");
    set_cpus({0, 3, 4, 5}, 1'200'000);
    PowerMode mode{profile, {}, path()};

    set_cpus({0, 1}, 345'600);
    write("var/lib/nvpmodel/status", "pmode:0001 fmode:cool");
    mode.update();
    CHECK(ceiling_khz(mode, denver) == 345'600);
    write("var/lib/nvpmodel/status", "pmode:0004 fmode:cool");
    mode.update();
    CHECK(ceiling_khz(mode, denver) == 2'035'200);

    System system{.profile = profile};
    system.cores = {{.cpu = 2, .cluster = denver}, {.cpu = 3, .cluster = a57}};
    BoardReading reading{.cores = {{.usable = false}, {.usable = false}}};
    mode.limit(system, reading);
    CHECK(reading.cores[0].ceiling_step == profile.clusters[denver].top_step());
    CHECK(reading.cores[1].ceiling_step == 0);
}

}  // namespace
}  // namespace haof::test
