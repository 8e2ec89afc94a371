// Plans and simulates the task set of the WATERS 2019 industrial challenge, as docs/overhead.md
// reports it.

#include <fmt/core.h>

#include <cmath>
#include <sstream>

#include "process/haofctl/haofctl.hpp"
#include "support/skip.hpp"

namespace haof::test {
namespace {

constexpr double top_mhz = 2035.2;

struct WatersCase {
    bool offloaded = true;  ///< whether the GPU does its part, and the CPU only the rest
    std::string cores = "1, 2, 3, 4, 5";
    std::string policy;
    std::string left_out;
};

Words cells_of(const std::string& line) {
    Words cells;
    std::istringstream stream{line + ","};
    for (std::string cell; std::getline(stream, cell, ',');) {
        cells.push_back(cell);
    }
    return cells;
}

std::string waters_configuration(const std::filesystem::path& data, const WatersCase& variant) {
    std::string text = fmt::format("[board]\nprofile = 'jetson-tx2'\ncores = [{}]\n[policy]\n{}\n",
                                   variant.cores, variant.policy);
    std::istringstream table{contents_of(data / "waters2019/tasks.csv")};
    for (std::string line; std::getline(table, line);) {
        const Words row = cells_of(line);
        if (line.starts_with('#') || row[0] == "task" || row[0] == variant.left_out) {
            continue;
        }
        const std::size_t a57 = row[2].empty() || (variant.offloaded && !row[4].empty()) ? 5 : 2;
        const auto micros = [&](std::size_t cell) {
            return std::ceil(std::stod(row.at(cell)) / top_mhz);
        };
        text += fmt::format(
            "[[task]]\nname = '{}'\ncommand = ['true']\nperiod = '{}ms'\n"
            "wcet = {{ a57 = '{}us', denver = '{}us' }}\n",
            row[0], row[1], micros(a57), micros(a57 + 1));
    }
    return text;
}

}  // namespace

TEST_CASE("the WATERS 2019 tasks fit where they should, and then miss no deadline") {
    const auto data = reference_data();
    if (!data) {
        return;
    }
    const TemporaryFolder folder;
    const auto file_for = [&](const WatersCase& variant) {
        return folder.write("haof.toml", waters_configuration(*data, variant)).string();
    };
    const std::string no_margin = "max_utilization = 1\njob_overhead = '0us'";
    for (const WatersCase& fits :
         {WatersCase{}, WatersCase{.cores = "1, 2, 3, 4"}, WatersCase{.cores = "1, 3, 4, 5"},
          WatersCase{.offloaded = false, .policy = no_margin, .left_out = "OS_Overhead"}}) {
        const std::string file = file_for(fits);
        INFO(contents_of(file));
        CHECK(json_of({"plan", "--config", file})["tasks"].size() ==
              (fits.left_out.empty() ? 10 : 9));
        const nlohmann::json simulated =
            json_of({"simulate", "--config", file, "--duration", "1min"});
        CHECK(simulated["tasks"][0]["released"] == 12'000);
        for (const nlohmann::json& task : simulated["tasks"]) {
            CHECK(task["ok"] == task["released"]);
        }
    }
    for (const WatersCase& too_much :
         {WatersCase{.cores = "1, 2, 3"}, WatersCase{.offloaded = false},
          WatersCase{.offloaded = false, .left_out = "OS_Overhead"}}) {
        check_refusal({"plan", "--config", file_for(too_much)}, 3, "there is no room for");
    }
}

}  // namespace haof::test
