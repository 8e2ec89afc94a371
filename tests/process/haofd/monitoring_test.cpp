#include "process/haofd/clients.hpp"
#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

const std::string rules = HAOF_SOURCE_DIR "/systemd/haof.rules.yml";

/// As TOML spells it, and as it is.
const std::string hostile_typed = R"(=1+1<script>alert(1)</script>'); DROP TABLE events;--\"\\)";
const std::string hostile_name = R"(=1+1<script>alert(1)</script>'); DROP TABLE events;--"\)";

std::string hostile_task() {
    return fmt::format(R"([[task]]
name = "{}"
command = ["sh", "-c", "printf '\u001b[2J</script><img src=x onerror=alert(2)>' >&2; exit 1"]
period = "200ms"
wcet = "50ms"
)",
                       hostile_typed);
}

std::string endpoint(int port) {
    return fmt::format("[metrics]\nport = {}\n", port);
}

ProgramResult run_tool(Words words) {
    words.insert(words.begin(), "/usr/bin/env");
    return run_program(words, {}, std::chrono::minutes{2});
}

bool has_tool(const std::string& name) {
    const bool there = run_tool({"which", name}).status == 0;
    if (!there) {
        report_skipped(name + " is not installed");
    }
    return there;
}

}  // namespace

TEST_CASE("Prometheus scrapes the endpoint, and its alert for a failing task fires") {
    if (!has_tool("prometheus")) {
        return;
    }
    const int port = free_port();
    const DaemonFixture fixture{one_core + endpoint(port) + hostile_task()};
    RunningProgram daemon{fixture.haofd("60s")};
    REQUIRE(eventually([&] { return contains(http_get(port, "/metrics"), "haof_up 1"); }));
    const int web = free_port();
    fixture.write("prometheus.yml",
                  fmt::format("global: {{scrape_interval: 500ms, evaluation_interval: 500ms}}\n"
                              "rule_files: ['{}']\n"
                              "scrape_configs: [{{job_name: haof, static_configs: [{{targets: "
                              "['127.0.0.1:{}']}}]}}]\n",
                              rules, port));
    const RunningProgram prometheus{{"/usr/bin/env", "prometheus", "--config.file",
                                     fixture / "prometheus.yml", "--storage.tsdb.path",
                                     fixture / "tsdb",
                                     fmt::format("--web.listen-address=127.0.0.1:{}", web)}};
    std::string answer;
    REQUIRE(eventually(
        [&] { return contains(answer = http_get(web, "/api/v1/alerts"), "HaofJobsLost"); }));
    const json alerts = json::parse(answer.substr(answer.find("\r\n\r\n")))["data"]["alerts"];
    CHECK(std::ranges::any_of(alerts, [](const json& alert) {
        return alert["state"] == "firing" && alert["labels"].value("task", "") == hostile_name;
    }));

    output_of({"metrics", "--output", fixture / "haof.prom", "--state-dir", fixture / "state"});
    const ProgramResult lint =
        run_tool({"sh", "-c", "promtool check metrics <\"$0\"", fixture / "haof.prom"});
    INFO(lint.err);
    CHECK(lint.status == 0);
    stop(daemon);
    CHECK(contains(output_of({"metrics", "--state-dir", fixture / "state"}), "\nhaof_up 0\n"));
}

TEST_CASE("each alert rule fires when it should, and none for a healthy board") {
    if (has_tool("promtool")) {
        const ProgramResult finished =
            run_tool({"promtool", "test", "rules", HAOF_SOURCE_DIR "/tests/data/alerts.yml"});
        INFO(finished.out, finished.err);
        CHECK(finished.status == 0);
    }
}

TEST_CASE("slow, silent, oversized and malformed clients are dropped, and delay no job") {
    if (!has_real_time()) {
        return;
    }
    const int port = free_port();
    const DaemonFixture fixture{one_core + endpoint(port) + script_task("a", "echo >>ticks")};
    const std::filesystem::path socket = fixture / "state/haofd.sock";
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("ticks", 2));
    std::vector<Client> idle;
    for (int i = 0; i < 100; ++i) {
        idle.emplace_back(socket).send(i % 2 == 0 ? "" : "syn");
        idle.emplace_back(port).send(i % 2 == 0 ? "" : "GET /metrics HT");
    }
    CHECK(fixture.ask({"status"})["running"] == true);
    CHECK(http_get(port, "/metrics?x=1").starts_with("HTTP/1.1 200"));
    CHECK(http_get(port, "/../etc/passwd").starts_with("HTTP/1.1 404"));
    CHECK(
        Client{port}.send("POST /metrics HTTP/1.1\r\n\r\n").receive().starts_with("HTTP/1.1 405"));
    CHECK(Client{port}.send("\xff\x01 x\r\n\r\n").receive().starts_with("HTTP/1.1 400"));
    CHECK(Client{socket}.send("core \xff\x01\n").receive().starts_with("error unknown request"));
    CHECK(Client{port}.send(std::string(9000, 'G') + "\r\n\r\n").receive() == "");
    CHECK(Client{socket}.send(std::string(1100, 's') + "\n").receive() == "");
    for (const Client& client : idle) {
        REQUIRE(client.receive() == "");
    }
    stop(daemon);
    CHECK(fixture.always("a", "ok"));
}

TEST_CASE("the endpoint is off until a reload asks for it, and waits for a port that is taken") {
    const std::string tasks = script_task("a", "echo >>ticks");
    const int port = free_port();
    const DaemonFixture holder{one_core + endpoint(port) + tasks};
    const DaemonFixture fixture{one_core + tasks};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("ticks", 1));
    RunningProgram first{holder.haofd()};
    REQUIRE(eventually([&] { return !http_get(port, "/metrics").empty(); }));
    CHECK(contains(contents_of("/proc/net/tcp"),
                   fmt::format(" 0100007F:{:04X} 00000000:0000", port)));

    fixture.configure(one_core + endpoint(port) + tasks);
    output_of({"reload", "--state-dir", fixture / "state"});
    CHECK(fixture.events("not_listening").size() == 1);
    stop(first);
    CHECK(eventually([&] { return !http_get(port, "/metrics").empty(); }));
    stop(daemon);
}

TEST_CASE("health, jobs, top and events --follow show a fault, as plain text") {
    const std::string sound = one_core + script_task("a", "echo >>ticks");
    const DaemonFixture fixture{sound};
    const std::string state = fixture / "state";
    CHECK(haofctl({"health", "--state-dir", state}).status == 1);
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("ticks", 2));
    CHECK(output_of({"health", "--state-dir", state}).starts_with("OK: 1 task"));
    const RunningProgram follower{
        {HAOFCTL, "events", "--follow", "--kind", "failed", "--state-dir", state}};

    fixture.configure(sound + hostile_task());
    daemon.signal(SIGHUP);
    REQUIRE(eventually([&] { return contains(follower.out(), "job 1 of"); }));
    const ProgramResult health = haofctl({"health", "--state-dir", state});
    CHECK(health.status == 1);
    CHECK(lines_of(health.out).size() == 1);
    const json failed = fixture.ask({"jobs", "--failed", "--task", hostile_name})["rows"][0];
    CHECK(failed["outcome"] == "failed");
    CHECK(contains(failed["runs"][0]["detail"].get<std::string>(), "<img src=x"));
    CHECK(fixture.ask({"jobs", "--kind", "ok", "--cpu", "3"})["rows"][0]["task"] == "a");
    CHECK(fixture.ask({"sql", "SELECT task FROM fault_log"})["rows"][0]["task"] == hostile_name);

    std::string shown = follower.out() + health.out + daemon.err();
    for (const Words& command :
         std::vector<Words>{{"top"},
                            {"explain"},
                            {"jobs", "--failed"},
                            {"jobs", "--failed", "--csv"},
                            {"sql", "SELECT task, detail FROM fault_log", "--csv"}}) {
        Words words = command;
        words.insert(words.end(), {"--state-dir", state});
        shown += output_of(words);
    }
    CHECK_FALSE(contains(shown, "\x1b"));
    CHECK(contains(shown, "\\x1b[2J"));
    CHECK(contains(shown, "\"'=1+1<script>"));
    CHECK_FALSE(contains(shown, "\"=1+1"));
    stop(daemon);
}

TEST_CASE("top takes over a terminal until q") {
    const DaemonFixture fixture{one_core + script_task("ticker", "true")};
    fixture.run_for("500ms");
    const ProgramResult finished = run_tool(
        {"TERM=xterm", std::string{"TOOL="} + HAOFCTL, "STATE=" + (fixture / "state").string(),
         "sh", "-c",
         R"((sleep 1; echo q) | script -qec '"$TOOL" top --state-dir "$STATE"' /dev/null)"});
    CHECK(finished.status == 0);
    CHECK(contains(finished.out, "\x1b[?1049h"));
    CHECK(contains(finished.out, "ticker"));
    CHECK(contains(finished.out, "\x1b[?1049l"));
}

TEST_CASE("Chromium draws every chart of the report offline, and a task's text stays text") {
    if (!has_tool("chromium")) {
        return;
    }
    const DaemonFixture fixture{two_cores + script_task("a", "true") + hostile_task()};
    fixture.run_for("1500ms");
    output_of({"report", "--output", fixture / "report.html", "--state-dir", fixture / "state"});
    const ProgramResult browser =
        run_tool({"HOME=" + fixture.path().string(), "chromium", "--headless", "--no-sandbox",
                  "--disable-gpu", "--disable-background-networking",
                  "--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr", "--dump-dom",
                  "file://" + (fixture / "report.html").string()});
    REQUIRE(browser.status == 0);
    CHECK_FALSE(contains(browser.err, "CONSOLE"));
    const std::string& page = browser.out;
    int drawn = 0;
    for (std::size_t at = page.find("<figure"); at != std::string::npos;
         at = page.find("<figure", at + 1)) {
        const std::string tag = page.substr(at, page.find('>', at) - at);
        CHECK(contains(tag, "data-drawn"));
        drawn += contains(tag, "data-drawn=\"0\"") ? 0 : 1;
    }
    CHECK(drawn >= 8);
    CHECK(contains(page, "&lt;script&gt;alert(1)"));
    CHECK_FALSE(contains(page, "<script>alert"));
    CHECK_FALSE(contains(page, "<img"));
}

}  // namespace haof::test
