// Tests the TGFF and TOML readers of task graphs, and the unrolling of graphs into jobs.

#include <fmt/core.h>

#include "design/graphs/hyper_period.hpp"
#include "design/graphs/platform.hpp"
#include "design/graphs/tgff.hpp"
#include "support/near.hpp"
#include "unit/design/literals.hpp"

namespace haof::test {
namespace {

using namespace design;
using namespace std::chrono_literals;

constexpr std::string_view quirky_tgff = R"(@HYPERPERIOD 0.001
@COMMUN_QUANT 0 {
0 4E3
1 +1e3
}
@GRAPH 0 {
  PERIOD 0.000333333
  TASK src TYPE 0 host 1
  TASK sink TYPE 1
  ARC a0 FROM src to sink TYPE 0   # a remark
  HARD_DEADLINE d0 ON sink AT 0.0007
  SOFT_DEADLINE d1 ON sink AT 0
}
@TASK_GRAPH 1
{
  period 0.001
  TASK src TYPE 1
}
# A fast one
@CLIENT_PE 0 {
# price buffered idle_power
  33    1        0.16
#-----------------------------
# type version valid preempt_time task_time
# A row of five words
0 0 1 150E-6 9e-06
0 1 1 150E-6 7e-06
# Type two, or so it says
1 0 0 150E-6 0
}
@CORE 1 {
# type version dynamic_power execution_time
0 0 14.4 2e-05
1 0 9.3 3e-05
}
@LINK 0 {
# use_price bit_time
# Slow bus
0 1E-6
}
@LINK 1 {
# use_price bit_time
0 2.5E-9
}
@WIRING {
# max_buffer_size
491
}
@MEMORY 8388608 1
)";

std::string with(std::string_view text, std::string_view from, std::string_view to) {
    std::string changed{text};
    REQUIRE(contains(changed, from));
    return changed.replace(changed.find(from), from.size(), to);
}

TEST_CASE("a TGFF file is read through all its quirks") {
    const Application application = parse_tgff(quirky_tgff, "a.tgff");
    REQUIRE(application.graphs.size() == 2);
    REQUIRE(application.kinds.size() == 2);
    CHECK(application.kinds[0].name == "client_pe0");
    CHECK(application.kinds[0].description == "A fast one");
    CHECK(application.kinds[0].price == 33);
    const Graph& graph = application.graphs[0];
    CHECK(graph.period.count() == 0.000333333);
    CHECK(graph.tasks[0].wcet == std::vector<std::optional<Nanos>>{7us, 20us});
    CHECK(graph.tasks[1].wcet == std::vector<std::optional<Nanos>>{std::nullopt, 30us});
    CHECK(graph.tasks[1].deadline == Nanos{700us});
    CHECK(graph.arcs.at(0).bus_time == 10us);
    CHECK(parse_tgff(quirky_tgff, "a", {.link = "0"}).graphs[0].arcs[0].bus_time == 4ms);
    CHECK(parse_tgff(quirky_tgff, "a", {.time_unit = 1000s}).graphs[1].period == 1s);
}

TEST_CASE("graphs are unrolled, and a rounded period is a share of the hyper-period") {
    const Problem problem = unroll(parse_tgff(quirky_tgff, "a.tgff"), {});
    CHECK(problem.hyper_period == 1ms);
    REQUIRE(problem.jobs.size() == 7);
    CHECK(problem.transfers.size() == 3);
    CHECK(job_name(problem, 0) == "0/src#0");
    CHECK(job_name(problem, 2) == "1/src");
    CHECK(job_name(problem, 6) == "0/sink#2");
    CHECK(problem.jobs[6].release == 666'666ns);
    CHECK(problem.horizon == 1'366'666ns);
    CHECK(problem.jobs[6].eligible == 0b10);
    CHECK(problem.cost(6, 1).fault == near(3e-11));
}

TEST_CASE("a bad TGFF file is refused at its line") {
    const std::vector<std::array<std::string_view, 3>> cases{
        {"  SOFT_DEADLINE d1 ON sink AT 0", "ARC b FROM sink TO src TYPE 0",
         "a.tgff:12: this arc closes a cycle: sink -> src -> sink"},
        {"src to sink", "src to src", ":10: this arc closes a cycle: src -> src"},
        {"sink TYPE 1", "sink TYPE 7", ":9: task 'sink' has the unknown type 7"},
        {"1 0 9.3 3e-05", "", ":9: no processor can run task 'sink'"},
        {"0.000333333", "0.0003333",
         ":16: with the period of graph '1', the hyper-period holds more"},
        {"0.000333333", "0", ":7: a period must be at least"},
        {"0.000333333", "0,0003", ":7: '0,0003' is not an amount"},
        {"0.000333333", "1e300", ":7: '1e300' makes"},
        {"0.000333333", "333 us", ":7: 'us' follows the period"},
        {"  period 0.001", "", ":14: this graph has no period"},
        {"to sink", "to snk", ":10: this graph has no task 'snk'"},
        {"sink TYPE 0", "sink TYPE 2", ":10: arc 'a0' has the unknown type 2"},
        {"sink TYPE 0", "sink", ":10: this ARC line is not complete"},
        {"TASK sink", "TASK src", ":9: this graph already has a task 'src'"},
        {"HARD_DEADLINE", "HARD_DEADLNE", ":11: unknown keyword"},
        {"14.4 2e-05", "2e-05", ":33: this row has 3 columns, but line 32 names 4"},
        {"14.4 2e-05", "14.4 nan", ":33: 'nan' is not an amount"},
        {"491\n}", "491", ":45: this block is never closed"},
        {"@MEMORY", "MEMORY", ":49: 'MEMORY' stands outside any block"}};
    for (const auto& one : cases) {
        check_input_error([&] { parse_tgff(with(quirky_tgff, one[0], one[1]), "a.tgff"); }, one[2]);
    }
    check_input_error([] { parse_tgff("", "a.tgff"); }, "a.tgff:1: there is no task graph");
}

TEST_CASE("no cut or missing line of a TGFF file does worse than be refused") {
    int refused = 0;
    for (std::size_t cut = 0; cut < quirky_tgff.size(); ++cut) {
        const std::string head{quirky_tgff.substr(0, cut)};
        const std::string tail{quirky_tgff.substr(quirky_tgff.find('\n', cut))};
        for (const std::string& text : {head, head + tail}) {
            try {
                CHECK(!unroll(parse_tgff(text, "a.tgff"), {}).jobs.empty());
            } catch (const InputError& error) {
                CHECK(std::string_view{error.what()}.starts_with("a.tgff:"));
                ++refused;
            }
        }
    }
    CHECK(refused > 500);
}

TEST_CASE("a catalogue gives two each of its two best processors, and any that a task needs") {
    std::string text = "@G 0 {\nPERIOD 99\nTASK a TYPE 0\nTASK b TYPE 0\nTASK c TYPE 1\n}\n";
    for (int table = 0; table < 9; ++table) {
        text += fmt::format("@PROC {} {{\n# type time\n{} {}\n}}\n", table, table == 2 ? 1 : 0,
                            20 - table);
    }
    Application application = parse_tgff(text, "a.tgff");
    CHECK(format_platform(application, application.platform) == "proc2=1,proc7=2,proc8=2");
    application.platform = parse_platform(application, "0=2, proc1");
    CHECK(format_platform(application, application.platform) == "proc0=2,proc1=1");
    check_input_error([&] { unroll(application, {}); },
                      ":5: no processor of proc0=2,proc1=1 can run");
    check_input_error([&] { parse_platform(application, "prok1"); }, "did you mean 'proc1'");
    check_input_error([&] { parse_platform(application, "1=0"); }, "makes 0 processors");
}

constexpr std::string_view graph_toml =
    R"(processor = [{name = "risc", count = 2, rate = 1e-3}, {name = "dsp"}]
bus.bytes_per_second = 1e6
separate = [{tasks = ["a", "h/b"]}]
[[graph]]
name = "g"
period = "30ms"
task = [{name = "a", wcet = "2ms", vulnerability = 0.5},
        {name = "b", wcet = {dsp = "3ms"}, deadline = "9ms"}]
arc = [{from = "a", to = "b", bytes = 500}]
[[graph]]
name = "h"
period = "20ms"
task = [{name = "b", wcet = "1ms"}]
)";

TEST_CASE("the TOML form gives processors, a bus and separations") {
    const Problem problem = unroll(literal_application(graph_toml), {});
    CHECK(problem.hyper_period == 60ms);
    CHECK(problem.jobs.size() == 7);
    CHECK(problem.processors.at(1).name == "risc.1");
    CHECK(problem.jobs[0].deadline == 9ms);
    CHECK(problem.cost(0, 0).fault == near(-std::expm1(-1e-6)));
    CHECK(problem.transfers[0].bus_time == 500us);
    CHECK(problem.separated_tasks == std::vector<std::vector<std::size_t>>{{2}, {}, {0}});
    CHECK(!obvious_infeasibility(problem));
}

TEST_CASE("a bad TOML graph is refused at its line") {
    const std::vector<std::array<std::string_view, 3>> cases{
        {"500}", "500},\n{from = 'b', to = 'a'}",
         "a.toml:10: this arc closes a cycle: b -> a -> b"},
        {"dsp = ", "dps = ", ":8: graph.task.wcet.dps: unknown processor"},
        {"{dsp = \"3ms\"}", "{}", ":8: graph.task.wcet: no processor can run task 'b'"},
        {"20ms", "20001us", ":12: with the period of graph 'h', the hyper-period holds more"},
        {"h/b", "b", ":3: separate.tasks: 2 graphs have a task 'b'"},
        {"to = \"b\"", "to = \"c\"", ":9: graph.arc.to: unknown task 'c'"},
        {"bus.bytes_per_second = 1e6", "", ":9: graph.arc.bytes: the bus has no speed"},
        {"bus.bytes_per_second = 1e6", "board.profile = 'x'",
         ":2: board.profile: there is no such"},
        {"name = \"h\"", "name = \"g\"", ":11: graph.name: 'g' is taken"}};
    for (const auto& one : cases) {
        check_input_error([&] { literal_application(with(graph_toml, one[0], one[1])); }, one[2]);
    }
}

TEST_CASE("a file of too many tasks is refused without reading them all") {
    std::string tgff = "@PROC 0 {\n# type task_time\n0 1\n}\n";
    std::string toml = "processor = [{name = 'p'}]\n[[graph]]\nname = 'g'\nperiod = '1s'\n";
    for (std::size_t task = 0; task <= max_jobs; ++task) {
        tgff += fmt::format("@GRAPH {} {{\nPERIOD 1\nTASK a TYPE 0\n}}\n", task);
        toml += "[[graph.task]]\n";
    }
    check_input_error([&] { parse_tgff(tgff + "@GRAPH {\nTASK\n}", "a.tgff"); },
                      "a.tgff:20006: with the period of graph '5000'");
    check_input_error([&] { literal_application(toml); },
                      "a.toml:5005: graph.task: there are too many");
}

TEST_CASE("what plainly cannot be scheduled is told without a search") {
    const auto obstacle = [](std::string_view from, std::string_view to, Survival survival = {}) {
        return obvious_infeasibility(
                   unroll(literal_application(with(graph_toml, from, to)), {.survival = survival}))
            .value_or("");
    };
    CHECK(contains(obstacle("9ms", "4ms"), "a.toml:8: task 'g/b' is due after 4 ms"));
    CHECK(contains(obstacle("9ms", "9ms", Survival::virtual_mapping), ":8: only one processor"));
    CHECK(contains(obstacle("count = 2", "count = 0"), "takes 2 processors, but there are 1"));
    CHECK(contains(obstacle("\"1ms\"", "'70ms', deadline = '1s'"), "need 3.67 processors"));
}

}  // namespace
}  // namespace haof::test
