// Tests the loading of configurations and profiles from real files, the examples among them.

#include "files/load.hpp"

#include <doctest/doctest.h>
#include <sys/stat.h>

#include "base/errors.hpp"
#include "config/config_diff.hpp"
#include "config/format_profile.hpp"
#include "files/text_file.hpp"
#include "support/near.hpp"
#include "support/program.hpp"
#include "support/systems.hpp"
#include "unit/analysis/logs/saved_text.hpp"

using namespace haof;
using namespace haof::test;
using doctest::Contains;
namespace fs = std::filesystem;

namespace {

fs::path source(const fs::path& file) {
    return HAOF_SOURCE_DIR / file;
}

Config load(const fs::path& path) {
    return load_config(path, [] { return builtin_profile("a8-4"); });
}

}  // namespace

TEST_CASE("every planning case loads with the profile that it names") {
    int cases = 0;
    for (const auto& entry : fs::directory_iterator{source("tests/data/planning")}) {
        if (entry.path().extension() == ".toml") {
            CAPTURE(entry.path());
            CHECK_FALSE(load(entry.path()).system.tasks.empty());
            ++cases;
        }
    }
    CHECK(cases == 22);
}

TEST_CASE("the built-in profiles have their boards' cores") {
    const BoardProfile tx2 = builtin_profile("jetson-tx2");
    CHECK(tx2.name == "jetson-tx2");
    CHECK(tx2.power_rail == "VDD_SYS_CPU");
    CHECK(tx2.housekeeping_cpu == 0);
    CHECK(tx2.clusters.at(1).cpus == std::vector{1, 2});
    CHECK(tx2.clusters.at(0).steps.back().frequency == Kilohertz{2'035'200});
    for (const std::size_t cores : {2, 4, 8}) {
        CHECK(builtin_profile("a8-" + std::to_string(cores)).clusters.at(0).cpus.size() == cores);
    }
    CHECK_THROWS_WITH_AS(builtin_profile("tx2"), Contains{"did you mean 'jetson-tx2'?"},
                         InputError);
}

TEST_CASE("the Table 1 example has the paper's MTTF_T") {
    const System system = load(source("examples/table1.toml")).system;
    CHECK(evaluate(system, spread_at_top_step(system)).cores.at(0).mttf_transient.count() ==
          near(1.6713092e7, 1e-7));
}

TEST_CASE("the Table 2 example has ten tasks on a Denver and an A57 core") {
    const System system = load(source("examples/table2.toml")).system;
    CHECK(system.tasks.size() == 10);
    CHECK(cluster_of(system, 0).name == "denver");
    CHECK(cluster_of(system, 1).name == "a57");
}

TEST_CASE("only the profile auto asks for detection") {
    const TemporaryFolder folder;
    CHECK(load(folder.write("auto.toml", "[board]")).system.profile.name == "a8-4");
    CHECK(load_config(folder.write("named.toml", "board.profile = 'a8-2'"), nullptr)
              .system.cores.size() == 2);
}

TEST_CASE("an error in a profile names both files") {
    const TemporaryFolder folder;
    folder.write("boards/mine.toml", "\nnane = 'mine'");
    const fs::path config = folder.write("haof.toml", "[board]\nprofile = 'boards/mine.toml'");
    CHECK_THROWS_WITH_AS(load(config), Contains{"haof.toml:2: board.profile: "}, InputError);
    CHECK_THROWS_WITH_AS(load(config), Contains{"boards/mine.toml:2: nane: "}, InputError);
}

TEST_CASE("a configuration and its profile load alike however an editor saved them") {
    const std::string profile = contents_of(source("platform/files/builtin/jetson-tx2.toml"));
    const std::string config =
        replaced(contents_of(source("examples/table2.toml")), "\"jetson-tx2\"", "'./board.toml'") +
        "[[task]]\nname = 'script'\nperiod = '1s'\nwcet = '1ms'\n"
        "command = ['sh', '-c', '''\ndate\nuptime\n''']\n";
    const TemporaryFolder folder;
    const auto saved_as = [&](const std::function<std::string(const std::string&)>& save) {
        folder.write("board.toml", save(profile));
        return load(folder.write("haof.toml", save(config)));
    };
    const Config clean = saved_as(std::identity{});
    REQUIRE(clean.programs.at(10).command.at(2) == "date\nuptime\n");

    for (const std::string_view line_end : {"\n", "\r\n"}) {
        for (const int encoding : {0, 1, 2, 3, 4}) {
            CAPTURE(encoding);
            const Config other = saved_as([&](const std::string& original) {
                const std::string text = replaced(original, "\n", line_end);
                return std::array{text, "\xef\xbb\xbf" + text, utf16(text), utf16(text, true),
                                  utf16(text).substr(2)}
                    .at(encoding);
            });
            CHECK(format_profile(other.system.profile) == format_profile(clean.system.profile));
            CHECK(board_changes(clean, other).empty());
            CHECK(other.system.tasks == clean.system.tasks);
            CHECK(other.programs == clean.programs);
        }
    }
}

TEST_CASE("what is not a small file is refused") {
    const TemporaryFolder folder;
    CHECK_THROWS_WITH_AS(load(folder / "absent"), Contains{"No such file"}, InputError);
    CHECK_THROWS_WITH_AS(load(folder.path()), Contains{"is a folder"}, InputError);
    CHECK_NOTHROW(load(folder.write("full", std::string(max_text_file_bytes, '#'))));
    CHECK_THROWS_WITH_AS(load(folder.write("over", std::string(max_text_file_bytes + 1, '#'))),
                         Contains{"limit of 1 MiB"}, InputError);
    REQUIRE(::mkfifo((folder / "pipe").c_str(), 0600) == 0);
    CHECK_THROWS_WITH_AS(load(folder / "pipe"), Contains{"did not end within 2 s"}, InputError);
}
