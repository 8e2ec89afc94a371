// Tests the training of the learned soft-error model, its samples and its file.

#include <doctest/doctest.h>

#include "base/errors.hpp"
#include "design/learning/cross_layer.hpp"
#include "design/learning/interpolation.hpp"
#include "design/learning/training.hpp"
#include "files/load.hpp"
#include "support/near.hpp"
#include "support/program.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

using doctest::Contains;

std::vector<RateSample> stored_samples(const std::string& file) {
    return parse_samples(contents_of(HAOF_SOURCE_DIR "/" + file), file);
}

/// Draws samples from 0.7 to 1.2 V, 0 to 100 C and 1 to 100 /cm2/s.
std::vector<RateSample> samples_of(double (*cross_section)(double, double), int count,
                                   TestRng& rng) {
    std::vector<RateSample> samples;
    for (int i = 0; i < count; ++i) {
        const OperatingConditions at{rng.real(0.7, 1.2), rng.real(0, 100), rng.real(1, 100)};
        samples.push_back({at, at.flux * cross_section(at.volts, at.celsius)});
    }
    return samples;
}

std::string with_replaced(std::string text, std::string_view old, std::string_view fresh) {
    return text.replace(text.find(old), old.size(), fresh);
}

}  // namespace

TEST_CASE("the cross-layer model weights each cell's rate by its share and its AVF") {
    const CrossLayerModel model{
        .area_um2 = {1, 2, 4}, .collection_fc = {1, 2, 3}, .upsets_per_particle = 0.5};
    const PerComponent charges{1, 4, 9};
    CHECK(model.component_rate_per_s(1, 4, 10) == near(0.5 * 10 * 2e-8 * std::exp(-2)));
    CHECK(model.system_rate_per_s(charges, 10) == near(1.6356e-9, 1e-4));
    CHECK(model.system_charge_fc(charges) == near(2.675));
}

TEST_CASE("the built-in model is within 1% on its test part and on samples simulated afresh") {
    const LearnedModel model = load_model("learned");
    const SampleSplit split = split_samples(stored_samples("examples/generic-65nm.csv"), 0.2, 1);
    CHECK(split.training.size() == 800);
    CHECK(split.test.size() == 200);
    CHECK(errors_in_service(model, split.test).largest < 0.01);
    CHECK(errors_in_service(model, stored_samples("tests/data/radiation/fresh.csv")).largest <
          0.01);
}

TEST_CASE("the network learns a curved law without a charge, and better than interpolation") {
    const auto law = [](double volts, double celsius) {
        return 1e-12 * std::exp(-6 * volts * volts + 0.004 * celsius * volts);
    };
    TestRng rng{5};
    const SampleSplit split = split_samples(samples_of(law, 100, rng), 0.2, 1);
    const double network = errors_in_service(train_model(split.training, 1), split.test).largest;
    const Interpolation table{split.training};
    CHECK(network < 0.01);
    CHECK(network < relative_errors(
                        split.test,
                        [&](const OperatingConditions& at) { return table.linear_rate_per_s(at); })
                        .largest);
}

TEST_CASE("noisy samples give a model that is nearer the truth than they are") {
    const auto law = [](double volts, double /*celsius*/) { return 1e-9 * std::exp(-4 * volts); };
    TestRng rng{6};
    std::vector<RateSample> noisy = samples_of(law, 60, rng);
    for (RateSample& sample : noisy) {
        sample.rate_per_s *= rng.real(0.8, 1.2);  // This is off by 10% in the mean.
    }
    CHECK(errors_in_service(train_model(noisy, 1), samples_of(law, 100, rng)).mean < 0.05);
}

TEST_CASE("linear interpolation is exact where the rate's logarithm is a plane") {
    const auto law = [](double volts, double celsius) {
        return std::exp(celsius / 50 - 3 * volts);
    };
    TestRng rng{7};
    const Interpolation table{samples_of(law, 50, rng)};
    CHECK(table.linear_rate_per_s({0.9, 40, 7}) == near(7 * law(0.9, 40)));
    CHECK(table.nearest_rate_per_s({0.9, 40, 7}) != near(7 * law(0.9, 40)));
}

TEST_CASE("outside its range a model keeps the cross-section at the edge, and says so") {
    const LearnedModel model = load_model("learned");
    CHECK_FALSE(beyond_training(model, {0.7, 125, 1e4}));
    CHECK(model.rate_per_s({0.5, 150, 1e6}) == near(100 * model.rate_per_s({0.7, 125, 1e4})));
    CHECK(contains(beyond_training(model, {0.5, 25, 1}).value_or(""), "0.5 V is outside"));
    CHECK(contains(beyond_training(model, {1, 150, 1}).value_or(""), "150 C is outside"));
    CHECK(contains(beyond_training(model, {1, 25, 1e6}).value_or(""), "/cm2/s is outside"));
    CHECK(model.rate_per_s({1, 25, 0}) == 0);
}

TEST_CASE("a model file gives back the same model, and no corruption goes unnoticed") {
    const LearnedModel model = load_model("learned");
    const std::string text = format_model(model, "two\nlines");
    CHECK(parse_model(text, "m.toml") == model);

    const auto refused = [](const std::string& corrupt, const char* cause) {
        CHECK_THROWS_WITH_AS(parse_model(corrupt, "m.toml"), Contains{cause}, InputError);
    };
    refused(with_replaced(text, "[0.7", "[0.6"), "checksum: it does not match");
    refused(with_replaced(text, "version = 1", "version = 2"), "reads version 1, not 2");
    refused("[board]\n", "no soft-error model");
    for (std::size_t size = 0; size + 2 < text.size(); size += 23) {
        refused(text.substr(0, size), "damaged");
    }
    TestRng rng{8};
    for (int i = 0; i < 200; ++i) {
        std::string flipped = text;
        char& byte = flipped[rng.index(text.size())];
        byte = static_cast<char>(byte ^ (1 << rng.between(0, 7)));
        try {
            const LearnedModel read = parse_model(flipped, "m.toml");
            CHECK(read == model);
        } catch (const InputError& error) {
            CHECK(contains(error.what(), "m.toml"));
        }
    }
}

TEST_CASE("samples are read as spreadsheets save them, and a wrong row is named") {
    for (const char* text :
         {"volts,celsius,flux,rate\n0.9,25,3.5,1e-9\n",
          "Beam test;;;\nSER;Voltage (V);Temp C;Flux\n1E-09;0,9;25;3,5\n;;;\n"}) {
        const std::vector<RateSample> samples = parse_samples(text, "s.csv");
        REQUIRE(samples.size() == 1);
        CHECK(samples[0].at.volts == 0.9);
        CHECK(samples[0].at.flux == 3.5);
        CHECK(samples[0].rate_per_s == 1e-9);
    }
    const auto refused = [](const std::string& text, const char* cause) {
        CHECK_THROWS_WITH_AS(parse_samples(text, "s.csv"), Contains{cause}, InputError);
    };
    const std::string header = "volts,celsius,flux,rate\n";
    refused("volts,celsius,rate\n1,2,3", "s.csv:1: there is no flux column");
    refused(header, "no sample");
    refused(header + "1,25,1,1\n#DIV/0!,25,1,1", "s.csv:3: column 1 needs a number");
    refused(header + "900,25,1,1e-9", "s.csv:2: volts: 900 is not between");
    refused(header + "0.9,25,1,0", "s.csv:2: rate: 0 is not between");
    refused(header + "0.9,25,1,200,1e-9", "more fields than the header");
}

}  // namespace haof::test
