// Tests the static scheduler under each scheme, and the verifier of its schedules.

#include <fmt/core.h>

#include <algorithm>

#include "design/schedules/verify.hpp"
#include "unit/design/execution.hpp"
#include "unit/design/literals.hpp"
#include "unit/design/random_problems.hpp"

namespace haof::test {
namespace {

using namespace design;
using namespace std::chrono_literals;

/// Returns the graph a -> b -> c, whose tasks take 3, 2 and 1 ms, with messages of 1 ms.
Problem chain_of_three(Rules rules, std::string_view more = "") {
    return unroll(literal_application(std::string{more} + R"(
processor = [{name = "p", count = 3}]
[[graph]]
name = "g"
period = "20ms"
task = [{name = "a", wcet = "3ms"}, {name = "b", wcet = "2ms"}, {name = "c", wcet = "1ms"}]
arc = [{from = "a", to = "b", time = "1ms"}, {from = "b", to = "c", time = "1ms"}])"),
                  rules);
}

/// "0:a@3-6(bc)" is a slot of job a on processor 0 from 3 to 6 ms, with two guests. A spare one is
/// marked with its purpose, a worst case with '~', and a message with '>'.
std::string sketch(const Problem& problem, const Schedule& schedule) {
    std::string text;
    for (const SlotIndex s : in_time_order(schedule)) {
        const Slot& slot = schedule.slots[s];
        text += fmt::format("{}:{}@{}-{}", slot.processor,
                            slot.is_owned() ? job_name(problem, slot.job)
                                            : purpose_names[static_cast<std::size_t>(slot.purpose)],
                            slot.start / 1ms, slot.finish / 1ms);
        text +=
            slot.latest_finish > slot.finish ? fmt::format("~{}", slot.latest_finish / 1ms) : "";
        std::string guests;
        for (const JobIndex guest : slot.guests) {
            guests += job_name(problem, guest);
        }
        text += guests.empty() ? " " : "(" + guests + ") ";
    }
    for (const Message& message : schedule.messages) {
        text += fmt::format("{}>@{} ", message.sender, message.start / 1ms);
    }
    text.pop_back();
    return text;
}

std::string sketch_of(Rules rules, std::initializer_list<std::string_view> genes) {
    const Problem problem = chain_of_three(rules);
    return sketch(problem, schedule_of(problem, literal_design(genes)));
}

TEST_CASE("TT-SP shares a slot with each job that fits, and a message waits for the retries") {
    CHECK(sketch_of({}, {"00", "0", "0"}) == "0:a@0-3 0:a@3-6(b) 0:b@6-8(c) 0:c@8-9");
    CHECK(sketch_of({}, {"0", "0", "00"}) == "0:a@0-3 0:b@3-5 0:c@5-6 0:c@6-7");
    CHECK(sketch_of({Scheme::no_sharing}, {"00", "1", "1"}) ==
          "0:a@0-3 0:a@3-6 1:b@7-9 1:c@9-10 0>@6");
}

TEST_CASE("TT-FS sends a message after the worst fault in its segment, as in the paper's Fig. 7") {
    CHECK(sketch_of({Scheme::flexible_slack}, {"0", "00", "1"}) ==
          "0:a@0-3~6 0:b@3-5~8 0:slack@5-8(ab) 1:c@9-10 0>@8");
}

TEST_CASE("under voting every replica sends its result") {
    CHECK(sketch_of({Scheme::voting}, {"001", "2", "2"}) ==
          "0:a@0-3 1:a@0-3 0:a@3-6 2:b@7-9 2:c@9-10 0>@3 0>@6 1>@4");
}

TEST_CASE("a virtual mapping's slot takes the job over, and nothing else moves") {
    const Problem problem = chain_of_three({.survival = Survival::virtual_mapping});
    const Schedule schedule = schedule_of(problem, literal_design({"0>1", "0>1", "0>1"}));
    CHECK(schedule.messages.empty());
    CHECK(sketch(problem, emergency_schedule(problem, schedule, 0)) == "1:a@0-3 1:b@3-5 1:c@5-6");
    CHECK(sketch(problem, emergency_schedule(problem, schedule, 1)) == "0:a@0-3 0:b@3-5 0:c@5-6");
}

TEST_CASE("a virtual mapping is combined with a re-execution slot that is long enough") {
    const Problem problem = chain_of_three({Scheme::no_sharing, Survival::virtual_mapping});
    Application apart = problem.application;
    apart.graphs[0].arcs.clear();
    const Problem free = unroll(apart, problem.rules);
    const Schedule schedule = schedule_of(free, literal_design({"00>1", "1>0", "2>0"}));
    CHECK(processor_time(schedule) == 3ms + 3ms + 3ms + 2ms + 1ms);
    CHECK(sketch(free, emergency_schedule(free, schedule, 1)) == "0:a@0-3 2:c@0-1 0:b@3-6");
    CHECK(verify_schedule(free, schedule).empty());
}

TEST_CASE("a slot past the hyper-period keeps clear of the next repetition") {
    const Problem problem = unroll(literal_application(R"(
processor = [{name = "p", count = 2}]
[[graph]]
name = "g"
period = "10ms"
deadline = "30ms"
task = [{name = "a", wcet = "4ms"}, {name = "b", wcet = "4ms"}, {name = "c", wcet = "3ms"}]
arc = [{from = "a", to = "b"}, {from = "b", to = "c"}])"),
                                   {Scheme::no_sharing});
    const Schedule schedule = schedule_of(problem, literal_design({"0", "1", "0"}));
    CHECK(sketch(problem, schedule) == "0:a@0-4 1:b@4-8 0:c@14-17 0>@4 1>@8");
    CHECK(lateness_of(problem, schedule_of(problem, literal_design({"0", "0", "0"}))) > 0s);
}

TEST_CASE("the verifier passes exactly the drawn schedules that are not late, and they execute") {
    Rng rng{1};
    int feasible = 0;
    const FaultOracle spared = [](JobIndex, ProcessorIndex, Nanos) { return false; };
    for (int round = 0; round < 4000; ++round) {
        const Problem problem = random_problem(static_cast<Scheme>(round % 4), 12, rng);
        const Schedule schedule = schedule_of(problem, random_design(problem, rng));
        const std::vector<std::string> breaches = verify_schedule(problem, schedule);
        INFO("round ", round, ": ", (breaches.empty() ? std::string{} : breaches.front()));
        REQUIRE(breaches.empty() == (lateness_of(problem, schedule) == 0s));
        if (!breaches.empty()) {
            continue;
        }
        ++feasible;
        REQUIRE(execute(problem, schedule, spared));
        for (ProcessorIndex lost = 0;
             problem.rules.survival != Survival::none && lost < problem.processor_count(); ++lost) {
            const FaultOracle dead = [&](JobIndex, ProcessorIndex on, Nanos) { return on == lost; };
            REQUIRE(execute(problem, emergency_schedule(problem, schedule, lost), dead));
        }
    }
    CHECK(feasible > 1500);
    CHECK(feasible < 3900);
}

void move_by(Slot& slot, Nanos shift) {
    slot.start += shift;
    slot.finish += shift;
    slot.latest_finish += shift;
}

TEST_CASE("the verifier finds each kind of violation") {
    const auto finds = [](Rules rules, std::initializer_list<std::string_view> genes,
                          std::string_view breach, void (*spoil)(Schedule&)) {
        const Problem problem = chain_of_three(rules);
        Schedule schedule = schedule_of(problem, literal_design(genes));
        CHECK(verify_schedule(problem, schedule).empty());
        spoil(schedule);
        INFO(breach);
        CHECK(std::ranges::any_of(verify_schedule(problem, schedule),
                                  [&](const std::string& one) { return contains(one, breach); }));
    };
    const std::initializer_list<std::string_view> plain{"00", "1", "2"};
    finds({}, plain, "c never runs", [](Schedule& s) { s.slots.pop_back(); });
    finds({}, plain, "c misses its deadline", [](Schedule& s) { move_by(s.slots[3], 10ms); });
    finds({}, plain, "a starts before its release", [](Schedule& s) { move_by(s.slots[0], -1ns); });
    finds({}, plain, "slots overlap on p.0", [](Schedule& s) { move_by(s.slots[0], 1ns); });
    finds({}, plain, "b has a slot that is too short",
          [](Schedule& s) { s.slots[2].start += 1ns; });
    finds({}, plain, "b starts before an input", [](Schedule& s) { move_by(s.slots[2], -1ns); });
    finds({}, plain, "b starts before an input", [](Schedule& s) { s.messages[0] = {3ms, 4ms}; });
    finds({}, plain, "c starts before an input", [](Schedule& s) { s.messages.pop_back(); });
    finds({}, plain, "message that is too short", [](Schedule& s) { s.messages[0].start += 1ns; });
    finds({}, plain, "overlap on the bus", [](Schedule& s) { s.messages.push_back({26ms, 27ms}); });
    finds({}, plain, "c is a guest", [](Schedule& s) { s.slots[1].guests = {2}; });
    finds({Scheme::flexible_slack}, {"0", "00", "1"}, "b can finish later",
          [](Schedule& s) { s.slots[1].latest_finish -= 1ms; });
    finds({Scheme::flexible_slack}, {"0", "00", "1"}, "b can be pushed past",
          [](Schedule& s) { s.slots[2].finish -= 1ms; });
    finds({.survival = Survival::virtual_mapping}, {"0>1", "1>2", "12"},
          "without p.1, b never runs", [](Schedule& s) { s.migrations.pop_back(); });
    finds({.survival = Survival::virtual_mapping}, {"0>1", "2>0", "12"},
          "without p.0, b starts before", [](Schedule& s) {
              std::erase_if(s.messages, [](const Message& m) { return m.after_loss_of == 0; });
          });

    const Problem apart = chain_of_three({}, "separate = [{tasks = ['a', 'c']}]");
    CHECK(verify_schedule(apart, schedule_of(apart, literal_design({"01", "1", "2"}))).empty());
    CHECK(verify_schedule(apart, schedule_of(apart, literal_design({"01", "2", "1"}))).size() == 1);
}

}  // namespace
}  // namespace haof::test
