// Tests the `haof-design soft-errors` commands by running the real program and ngspice.

#include <fmt/core.h>

#include "parse/csv.hpp"
#include "process/haofctl/haofctl.hpp"
#include "support/near.hpp"

namespace haof::test {
namespace {

using nlohmann::json;

constexpr const char* stored_samples = HAOF_SOURCE_DIR "/examples/generic-65nm.csv";
constexpr const char* generic_card =
    HAOF_SOURCE_DIR "/tools/haof-design/soft_errors/generic-65nm.lib";

ProgramResult soft_errors(const TemporaryFolder& folder, Words words) {
    words.insert(words.begin(), {HAOF_DESIGN, "soft-errors"});
    return run_program(words, {.directory = folder.path()}, std::chrono::minutes{2});
}

json result_of(const TemporaryFolder& folder, Words words) {
    words.emplace_back("--json");
    const ProgramResult finished = soft_errors(folder, words);
    INFO(finished.err);
    REQUIRE(finished.status == 0);
    return json::parse(finished.out);
}

void check_failure(const ProgramResult& finished, int status, std::string_view cause) {
    INFO(finished.err);
    CHECK(finished.status == status);
    CHECK(contains(finished.err, cause));
    CHECK(std::ranges::count(finished.err, '\n') == 1);
}

double number_at(const std::filesystem::path& file, std::size_t row, std::size_t column) {
    return std::stod(parse_csv(contents_of(file)).at(row).fields.at(column));
}

}  // namespace

TEST_CASE("ngspice gives the stored critical charges again") {
    const TemporaryFolder folder;
    const json result = result_of(folder, {"characterize", "--samples", "2", "--output", "s.csv"});
    CHECK(result["components"].size() == 3);
    for (std::size_t column = 0; column < 8; ++column) {
        for (const std::size_t row : {1, 2}) {
            CHECK(number_at(folder / "s.csv", row, column) ==
                  near(number_at(stored_samples, row, column), 0.01));
        }
    }
}

TEST_CASE("a user's own model card is simulated: more capacitance takes more charge") {
    const TemporaryFolder folder;
    std::string card = contents_of(generic_card);
    card.replace(card.find(".model nch"), 10, ".MODEL Own");
    card.replace(card.find("cjs=1e-3 cjd=1e-3"), 17, "cjs=2e-2 cjd=2e-2");
    folder.write("my card.lib", card);
    const json result =
        result_of(folder, {"characterize", "--model-card", "my card.lib", "--samples", "1",
                           "--volts", "0.7", "--celsius", "-40", "--output", "s.csv"});
    CHECK(result["components"][0]["least_charge_fc"] > 1.1 * number_at(stored_samples, 1, 3));
}

TEST_CASE("a missing, failing or endless ngspice is named, and the old samples stay") {
    const TemporaryFolder folder;
    folder.write("s.csv", "old");
    const auto with = [&](const Words& more) {
        Words words{"characterize", "--samples", "1", "--output", "s.csv"};
        words.insert(words.end(), more.begin(), more.end());
        return soft_errors(folder, words);
    };
    const auto stand_in = [&](const std::string& script) {
        const std::filesystem::path file = folder.write("spice", "#!/bin/sh\n" + script);
        permissions(file, std::filesystem::perms::owner_all);
        return file.string();
    };
    check_failure(with({"--ngspice", "./gone"}), 1, "apt install ngspice");
    check_failure(with({"--ngspice", stand_in("echo 'doAnalyses: TRAN: Timestep too small'")}), 1,
                  "C, ngspice did not converge (doAnalyses");
    check_failure(with({"--ngspice", stand_in("sleep 20"), "--timeout", "100ms"}), 1,
                  "did not converge within --timeout");
    folder.write("bad.lib", ".model n nmos level=77\n.model p pmos level=77\n");
    check_failure(with({"--model-card", "bad.lib"}), 1, "no result (Only MOS device levels");
    check_failure(with({"--model-card", folder.write("no.lib", "* nothing")}), 2,
                  "no line '.model");
    check_failure(with({"--volts", "1.2:0.7"}), 2, "LOW:HIGH");
    CHECK(contents_of(folder / "s.csv") == "old");

    folder.write("typo.lib", ".model n nmos level=54 vthh0=0.4\n.model p pmos level=54\n");
    check_failure(with({"--model-card", "typo.lib"}), 0, "unrecognized parameter (vthh0)");
}

TEST_CASE("training on the stored samples makes the built-in model, within 1% on the test part") {
    const TemporaryFolder folder;
    const json trained =
        result_of(folder, {"train", "--data", stored_samples, "--output", "m.toml"});
    CHECK(trained["largest_test_error"] < 0.01);
    const auto rate = [&](const std::string& model) {
        return result_of(folder, {"predict", "--model", model, "--volts", "0.83", "--celsius", "61",
                                  "--flux", "40"})["rate"]
            .get<double>();
    };
    CHECK(rate("m.toml") == near(rate("learned"), 1e-3));
}

TEST_CASE("predict warns outside the training range, and scales to a device") {
    const TemporaryFolder folder;
    const ProgramResult outside = soft_errors(
        folder, {"predict", "--volts", "1.5", "--celsius", "25", "--flux", "1", "--json"});
    check_failure(outside, 0, "warning: 1.5 V is outside the 0.7 to 1.2 V");
    CHECK(json::parse(outside.out)["in_range"] == false);

    const json scaled = result_of(folder, {"predict", "--volts", "1.1", "--celsius", "25", "--flux",
                                           "0m", "--cross-section", "1e-9", "--top-volts", "1.1"});
    CHECK(scaled["rate"].get<double>() == near(1e-9 * 13 / 3600));
}

TEST_CASE("train and predict refuse what they cannot use, and overwrite no input") {
    const TemporaryFolder folder;
    const std::string few = "volts,celsius,flux,rate\n1,25,1,1e-9\n";
    folder.write("few.csv", few);
    check_failure(soft_errors(folder, {"train", "--data", "few.csv", "--output", "m.toml"}), 2,
                  "only 1 sample would be trained on");
    folder.write("s.csv", contents_of(stored_samples));
    check_failure(soft_errors(folder, {"train", "--data", "s.csv", "--output", "./s.csv"}), 2,
                  "is the file of --data");
    check_failure(soft_errors(folder, {"predict", "--model", "few.csv", "--volts", "1", "--celsius",
                                       "25", "--flux", "1"}),
                  2, "no soft-error model, or a damaged one");
}

}  // namespace haof::test
