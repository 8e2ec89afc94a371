// Tests `haofctl import` on valid and invalid rt-app files.
#include "process/haofctl/haofctl.hpp"

namespace haof::test {
namespace {

using nlohmann::json;

json imported(const std::string& tasks) {
    const TemporaryFolder folder;
    return json_of({"import", folder.write("a.json", R"({"tasks": {)" + tasks + "}}")});
}

}  // namespace

TEST_CASE("an rt-app file becomes a configuration that plans, and what is lost is named") {
    const TemporaryFolder folder;
    const Words command{"import", HAOF_SOURCE_DIR "/examples/rt-app.json", "--output",
                        folder / "a.toml"};
    const ProgramResult finished = haofctl(command);
    CHECK(finished.status == 0);
    CHECK(contains(finished.err,
                   "'logger' is left out: it depends on other threads through 'suspend'"));
    CHECK(contains(contents_of(folder / "a.toml"),
                   "name = \"control\"\nperiod = \"10ms\"\nwcet = \"1500us\"\ndeadline = "
                   "\"5ms\"\nhome = 1\n"));
    const json plan = json_of({"plan", "--config", folder / "a.toml", "--policy", "haof"});
    CHECK(plan["tasks"].size() == 3);
    CHECK(plan["tasks"][1]["name"] == "camera-1");
    check_refusal(command, 2, "exists");
}

TEST_CASE("repeated keys, phases and work after the timer all count towards a job") {
    const std::string timer = R"("timer": {"ref": "unique", "period": 50000})";
    const auto wcet_us = [](const std::string& thread) {
        return std::lround(
            imported(R"("t": {)" + thread + "}")["tasks"][0]["wcet_s"].get<double>() * 1e6);
    };
    CHECK(wcet_us(R"("run": 1000, "run": 2000, )" + timer) == 3000);
    CHECK(wcet_us(R"("run0": 1000, )" + timer + R"(, "runtime1": 500 // late)" + "\n") == 1500);
    CHECK(wcet_us(R"("phases": {"a": {"loop": 3, "run": 1000, )" + timer +
                  R"(}, "b": {"loop": 2, "run": 7000, )" + timer + "}}") == 7000);
    CHECK(wcet_us(R"("phases": {"a": {"loop": 4, "run": 1000}, "b": {"run": 100, )" + timer +
                  "}}") == 4100);
    CHECK(wcet_us(R"("policy": "SCHED_DEADLINE", "runtime": 2000, "period": 9000)") == 2000);
    CHECK(wcet_us(R"("dl-runtime": 40000, "run": 1000, )" + timer) == 1000);
}

TEST_CASE("a thread is left out for a count that is none, or for work without end") {
    const auto omission = [](const std::string& keys) {
        const std::string timer = R"("timer": {"ref": "unique", "period": 50000})";
        const json result = imported(R"("good": {"run": 1, )" + timer + R"(}, "bad": {)" + keys +
                                     ", " + timer + "}");
        CHECK(result["tasks"].size() == 1);
        return result.dump();
    };
    CHECK(contains(omission(R"("run": 1, "instance": "2")"), "'instance' is not a whole number"));
    CHECK(contains(omission(R"("run": 1, "instance": 1.5)"), "'instance' is not a whole number"));
    CHECK(
        contains(omission(R"("phases": {"a": {"loop": "9", "run": 1}})"), "'loop' is not a whole"));
    CHECK(contains(omission(R"("run": 1, "instance": 4096)"), "over 4096 tasks"));
    CHECK(contains(omission(R"("run": 2e12, "sleep": 2e12)"), "over 30 days"));
}

TEST_CASE("a name that looks like TOML stays a name") {
    const TemporaryFolder folder;
    const json result =
        imported(R"("a\"\n[board]\\": {"run": 1, "timer": {"period": 90000}, "x\ny": 1})");
    const std::string file = folder.write("a.toml", result["configuration"].get<std::string>());
    CHECK(json_of({"plan", "--config", file})["tasks"][0]["name"] == R"(a"\x0a[board]\)");
}

TEST_CASE("a broken rt-app file is refused by its line, and one without periodic tasks too") {
    const TemporaryFolder folder;
    check_refusal({"import", folder.write("a.json", "{\n\"tasks\": {\n\"a\": {} \"b\": {}}}")}, 2,
                  "a.json:3");
    check_refusal({"import", folder.write("a.json", std::string(100'000, '['))}, 2, "nested");
    std::string threads = R"({"tasks": {)";
    check_refusal(
        {"import", folder.write("a.json", threads + '"' + std::string(256, 'a') + "\"}}")}, 2,
        "over 255 bytes");
    for (int thread = 0; thread <= 4096; ++thread) {
        threads += R"("a": {},)";
    }
    check_refusal({"import", folder.write("a.json", threads + "}}")}, 2, "limit of 4096 threads");
    check_refusal({"import", folder.write("a.json", "{}")}, 2, "not rt-app's");
    const ProgramResult none =
        haofctl({"import", folder.write("a.json", R"({"tasks": {"a": {"run": 1, "sleep": 9}}})")});
    CHECK(none.status == 2);
    CHECK(contains(none.err, "no fixed period"));
}

}  // namespace haof::test
