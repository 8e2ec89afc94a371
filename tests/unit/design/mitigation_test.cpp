// Tests the Markov models of TMR and checkpoints against closed forms and simulation.

#include <algorithm>

#include "design/mitigation/composition.hpp"
#include "math/rng.hpp"
#include "math/wilson_interval.hpp"
#include "support/near.hpp"
#include "unit/design/literals.hpp"

namespace haof::test {
namespace {

using namespace design;
using namespace std::chrono_literals;

constexpr std::array all_rates{1e-15, 1e-12, 1e-6, 0.01, 1.0, 20.0};

Protection checkpoints(std::optional<std::size_t> intervals, double coverage = 1) {
    return {Method::checkpoint, {}, intervals, 10ms, 20ms, coverage};
}

TEST_CASE("no protection and TMR match Eq. 1 to 5, however rare the faults") {
    for (const double rate : all_rates) {
        const WorkMetrics bare = unprotected_work(2s, rate, 1.5, 4);
        const double q = -std::expm1(-2 * rate);
        CHECK(bare.error_probability() == near(q, 1e-13));
        const WorkMetrics tmr = protect(bare, {Method::tmr, 1ms});
        CHECK(tmr.error_probability() == near(3 * q * q * std::exp(-2 * rate) + q * q * q, 1e-13));
        CHECK(masking_factor(bare, tmr) == near(1 / (3 * q - 2 * q * q)));
        CHECK(tmr.mean_time.count() == near(2.001));
        CHECK(tmr.area() == 4.5);
        CHECK(tmr.mean_watts() == near(12));
        CHECK(tmr.joules == near(12 * 2.001));
        CHECK(deadline_probability(tmr.time, 2001ms).met == 1);
        CHECK(deadline_probability(tmr.time, 2000ms).met == 0);
    }
}

TEST_CASE("checkpoints match the negative binomial and Eq. 6, however rare the faults") {
    for (const double rate : all_rates) {
        for (const auto& [count, coverage] :
             {std::pair{1, 0.9}, {4, 1.0}, {7, 0.5}, {300, 0.999}}) {
            const int intervals = count;  // INFO cannot capture a structured binding.
            INFO("rate ", rate, ", intervals ", intervals);
            const WorkMetrics metrics =
                protect(unprotected_work(1s, rate), checkpoints(count, coverage));
            const double q = -std::expm1(-rate / count);
            const double again = q * coverage;
            const double each = 1.0 / count + 0.03;
            CHECK(metrics.mean_time.count() == near(count * each / (1 - again) - 0.02, 1e-11));
            CHECK(metrics.joules == near(metrics.mean_time.count()));
            const double escape = q * (1 - coverage) / (1 - again);
            const double error = -std::expm1(count * std::log1p(-escape));
            CHECK(std::abs(metrics.error_probability() - error) <= 1e-11 * error);
            double chance = std::pow(1 - again, count);
            for (int retries = 0; retries < 5; ++retries) {
                const auto [time, probability] = metrics.time.points.at(retries);
                CHECK(time.count() == near((count + retries) * each - 0.02));
                CHECK(probability == near(chance, 1e-11));
                chance *= again * (count + retries) / (retries + 1);
            }
            const Seconds without_retry{count * each - 0.02};
            CHECK(deadline_probability(metrics.time, without_retry).missed ==
                  near(-std::expm1(count * std::log1p(-again)), 1e-11));
        }
    }
}

/// Faults are drawn with a probability of their own, and each trial is weighted by its likelihood
/// ratio. So a few thousand trials measure events that no plain simulation would ever see.
class BiasedFaults {
public:
    BiasedFaults(double fault, Rng& rng) : fault_(fault), drawn_(std::max(fault, 0.2)), rng_(rng) {}

    bool strike() {
        const bool struck = rng_.uniform() <= drawn_;
        weight *= struck ? fault_ / drawn_ : (1 - fault_) / (1 - drawn_);
        return struck;
    }

    double weight = 1;

private:
    double fault_;
    double drawn_;
    Rng& rng_;
};

struct Estimate {
    double sum = 0;
    double squares = 0;
    double count = 0;

    void add(double value) {
        sum += value;
        squares += value * value;
        ++count;
    }

    void check(double expected) const {
        const double mean = sum / count;
        const double error = std::sqrt((squares / count - mean * mean) / count);
        CHECK(std::abs(mean - expected) < 4 * error);
        CHECK(error < 0.03 * expected);
    }
};

TEST_CASE("the chains match a simulation, also at a rate of 1e-12") {
    Rng rng{10};
    for (const double rate : {1e-12, 1e-4, 1.5}) {
        const WorkMetrics bare = unprotected_work(1s, rate);
        Estimate outvoted;
        Estimate wrong;
        Estimate late;
        Estimate time;
        for (int trial = 0; trial < 100'000; ++trial) {
            BiasedFaults modules{-std::expm1(-rate), rng};
            int faulty = 0;
            for (int module = 0; module < 3; ++module) {
                faulty += modules.strike() ? 1 : 0;
            }
            outvoted.add(faulty >= 2 ? modules.weight : 0);

            BiasedFaults intervals{-std::expm1(-rate / 4), rng};
            Nanos clock{};
            bool spoilt = false;
            for (int done = 0; done < 4;) {
                const bool struck = intervals.strike();
                const bool caught = struck && rng.uniform() <= 0.8;
                spoilt = spoilt || (struck && !caught);
                done += caught ? 0 : 1;
                clock += 250ms + 10ms + (done < 4 ? 20ms : 0ms);
            }
            wrong.add(spoilt ? intervals.weight : 0);
            late.add(clock > 1500ms ? intervals.weight : 0);
            time.add(Seconds{clock}.count() * intervals.weight);
        }
        const WorkMetrics saved = protect(bare, checkpoints(4, 0.8));
        outvoted.check(protect(bare, {Method::tmr}).error_probability());
        wrong.check(saved.error_probability());
        late.check(deadline_probability(saved.time, 1500ms).missed);
        time.check(saved.mean_time.count());
    }
}

TEST_CASE("no number of intervals does better in its chain than the recommended one") {
    for (const double rate : all_rates) {
        for (const Seconds deadline : {1.05s, 1.3s, 1.77s, 4.0s}) {
            const WorkMetrics bare = unprotected_work(1s, rate);
            const auto outcome = [&](std::optional<std::size_t> count) {
                return deadline_probability(
                    protect(bare, checkpoints(count, 0.9), Seconds{deadline}).time, deadline);
            };
            const DeadlineProbability best = outcome(std::nullopt);
            for (std::size_t count = 1; count < 110; ++count) {
                REQUIRE(best.missed <= std::max(1e-30, outcome(count).missed) * (1 + 1e-9));
            }
        }
    }
    // Young's rule, sqrt(2 x overhead / rate), is for a fault that is seen at once. Here the whole
    // interval is lost, so the 2 goes.
    CHECK(best_intervals(unprotected_work(1000s, 3e-4), checkpoints({}), forever) == 100);
    CHECK(best_intervals(unprotected_work(1s, 1e-12), checkpoints({}), forever) == 1);
}

TEST_CASE("where no repeat fits before the deadline, no checkpoint is recommended") {
    for (const double rate : {1e-12, 3e-9, 1e-6, 7e-4, 1e-2}) {
        CHECK(best_intervals(unprotected_work(1s, rate), {.validate = 10ms}, 1150ms) == 1);
    }
}

TEST_CASE("work that can never pass its validation never ends") {
    const WorkMetrics hopeless = protect(unprotected_work(1s, 1e4), checkpoints(1));
    CHECK(hopeless.mean_time == forever);
    CHECK(deadline_probability(hopeless.time, 1h).met == 0);
    CHECK(deadline_probability(protect(unprotected_work(1s, 30), checkpoints(1)).time, 1h).met ==
          near(std::floor(3600.02 / 1.03) * std::exp(-30), 1e-6));
}

TEST_CASE("a sequence convolves times and compounds errors") {
    const WorkMetrics part =
        protect(unprotected_work(1s, 0.7), {Method::checkpoint, {}, 3, 10ms, 0s, 0.9});
    const WorkMetrics whole =
        protect(unprotected_work(5s, 0.7), {Method::checkpoint, {}, 15, 10ms, 0s, 0.9});
    const WorkMetrics five = in_sequence(repeated(part, 4), part);
    CHECK(five.error_probability() == near(whole.error_probability()));
    CHECK(five.mean_time.count() == near(whole.mean_time.count()));
    for (const Seconds deadline : {5.2s, 6.0s, 9.0s, 30.0s}) {
        CHECK(deadline_probability(five.time, deadline).missed ==
              near(deadline_probability(whole.time, deadline).missed));
    }
    CHECK(five.time.exact);
}

TEST_CASE("a distribution with too many times errs on the late side, and not by much") {
    // The sum of these is uniform over 0 to 2^14 - 1.
    TimeDistribution sum;
    for (int bit = 0; bit < 14; ++bit) {
        sum = in_sequence(sum, {{{0s, 0.5}, {Seconds{1 << bit}, 0.5}}});
    }
    CHECK(!sum.exact);
    for (int deadline = 100; deadline < 16384; deadline += 1111) {
        const double exact = (deadline + 1) / 16384.0;
        CHECK(deadline_probability(sum, Seconds{deadline}).met <= exact);
        CHECK(deadline_probability(sum, Seconds{deadline}).met > exact - 0.005);
    }
    const TimeDistribution slowest = slowest_of_three({{{1s, 0.75}, {2s, 0.25}}});
    CHECK(deadline_probability(slowest, 1s).met == near(0.75 * 0.75 * 0.75));
}

constexpr std::string_view layered = R"(rate = 1e-9
deadline = "4s"
watts = 2
layer = [{name = "circuit", masking = 0.9}, {name = "ecc", masking = 0.5, coverage = 0.98, area_overhead = 0.5}]
[[task]]
name = "one"
module = [{name = "m", instruction = [{name = "i", time = "1us", count = 1_000_000, vulnerability = 0.5}]}]
accelerator = [{name = "x", time = "500ms", area = 0.2, watts = 1, method = "tmr"}]
[[task]]
name = "two"
time = "1s"
method = "checkpoint"
validate = "100ms"
coverage = 0.75
)";

TEST_CASE("layers mask in turn, and instructions, modules and tasks compose") {
    const std::vector<PartResult> results = compose(parse_layered_model(layered, "a.toml"));
    REQUIRE(results.size() == 6);
    CHECK(results[3].path == "one/m/i");
    CHECK(results[3].masking_factor == near(1000, 1e-6));
    CHECK(results[4].metrics.error_probability() == near(3 * 0.25e-24));
    // The other task leaves it 2.5 s: one repeat of a single interval, or two of a half.
    CHECK(results[5].protection.intervals == 2);
    const WorkMetrics& all = results[0].metrics;
    CHECK(all.error_probability() == near(0.5e-12 + 0.25e-12));
    CHECK(results[0].masking_factor == near(2e-9 / 0.75e-12, 1e-6));
    CHECK(all.mean_time.count() == near(2.7));
    CHECK(all.area() == near(1.5 + 3 * 0.3));
    CHECK(all.joules == near(2 + 1.5 + 2 * 1.2));
    CHECK(deadline_probability(all.time, 3s).missed == near(0.75e-12));
}

TEST_CASE("a bad layered model is refused at its line") {
    const auto refuses = [](std::string_view more, std::string_view expected) {
        check_input_error(
            [&] { parse_layered_model(std::string{layered} + std::string{more}, "a.toml"); },
            expected);
    };
    refuses("vote = '1ms'", "a.toml:15: task.vote: this key is for another method");
    refuses("intervls = 3", "did you mean 'intervals'");
    refuses("module = [{name = 'm', time = '1s'}]",
            ":11: task.time: its time is that of its parts");
    refuses("[[task]]\nname = 'x'", ":15: task.time: this key is required");
    refuses(
        "[[task]]\nname = 'x'\nmethod = 'checkpoint'\nmodule = [{name = 'm', time = '1s', method = "
        "'checkpoint'}]",
        ":17: task.method: checkpoints within checkpoints");
    check_input_error([] { parse_layered_model("rate = 1", "a.toml"); }, "there is no task");
}

}  // namespace
}  // namespace haof::test
