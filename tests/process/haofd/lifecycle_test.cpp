#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "posix/descriptor.hpp"
#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

const std::string ticking = one_core + script_task("a", "echo $HAOF_JOB >>ticks");

void check_refused(const Words& command, int status, const Words& causes) {
    const ProgramResult finished = run_program(command);
    INFO(finished.err);
    CHECK(finished.status == status);
    CHECK(lines_of(finished.err).size() == 1);
    for (const std::string& cause : causes) {
        CHECK(contains(finished.err, cause));
    }
}

/// Stands where systemd listens for a service's notifications.
class Manager {
public:
    explicit Manager(const std::filesystem::path& path) {
        sockaddr_un address{AF_UNIX};
        path.native().copy(address.sun_path, sizeof address.sun_path - 1);
        REQUIRE(::bind(socket_.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) == 0);
    }

    bool hears(std::string_view word) {
        return eventually([&] {
            std::array<char, 1024> message{};
            ::recv(socket_.get(), message.data(), message.size() - 1, MSG_DONTWAIT);
            return contains(message.data(), word);
        });
    }

    /// All that waits to be read.
    std::string heard() {
        std::string all;
        std::array<char, 1024> message{};
        for (ssize_t size = 0;
             (size = ::recv(socket_.get(), message.data(), message.size(), MSG_DONTWAIT)) > 0;) {
            all.append(message.data(), size);
        }
        return all;
    }

private:
    Descriptor socket_{::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0)};
};

}  // namespace

TEST_CASE("a wrong configuration exits 2 with its line and key, and changes nothing") {
    const DaemonFixture fixture{one_core + "ambient_celcius = 30\n" +
                                script_task("a", "touch ran")};
    check_refused(fixture.haofd(), 2, {"haof.toml:4", "ambient_celcius", "ambient_celsius"});
    fixture.configure(one_core + script_task("a", "touch ran", "user = 'no-such-user'"));
    check_refused(fixture.haofd(), 2, {"'a'", "no-such-user"});
    fixture.configure(one_core);
    check_refused(fixture.haofd(), 2, {"no [[task]]"});
    fixture.configure(ticking);
    check_refused(fixture.haofd("soon"), 2, {"--duration", "soon"});
    CHECK_FALSE(exists(fixture / "state"));
    CHECK_FALSE(exists(fixture / "ran"));
}

TEST_CASE("an output cannot replace the configuration, the history or a program") {
    for (const std::string file : {"haof.toml", "state/history.db", "here/haof.toml", "run.sh"}) {
        const DaemonFixture fixture{
            fmt::format("{}output = '{}'\n[[task]]\nname = 'b'\n"
                        "command = ['./run.sh']\nperiod = '1s'\nwcet = '1ms'",
                        ticking, file)};
        create_directory_symlink(fixture.path(), fixture / "here");
        check_refused(fixture.haofd(), 2, {"task 'a': output", file});
    }
}

TEST_CASE("--check warns of a folder that is missing") {
    const DaemonFixture fixture{ticking + "output = 'absent/out'"};
    CHECK(contains(fixture.run_for("1s", {"--check"}).err, "there is no folder"));
}

TEST_CASE("tasks that do not fit exit 3 by name, and change nothing") {
    const std::string_view heavy = "period = '100ms'\nwcet = '70ms'";
    const DaemonFixture fixture{one_core + script_task("camera", "true", "", heavy) +
                                script_task("radio", "true", "", heavy)};
    check_refused(fixture.haofd(), 3, {"camera", "radio"});
    check_refused(fixture.haofd("1s", {"--check"}), 3, {"camera", "radio"});
    CHECK_FALSE(exists(fixture / "state"));
}

TEST_CASE("--check runs nothing") {
    const DaemonFixture fixture{ticking};
    CHECK(contains(fixture.run_for("1s", {"--check"}).out, "1 task"));
    CHECK_FALSE(exists(fixture / "state"));
    CHECK_FALSE(exists(fixture / "ticks"));
}

TEST_CASE("a second daemon on the same state folder is refused, and the first goes on") {
    const DaemonFixture fixture{ticking};
    RunningProgram first{fixture.haofd()};
    REQUIRE(fixture.gets_lines("ticks", 1));
    check_refused(fixture.haofd(), 1, {"already running", std::to_string(first.pid())});
    CHECK(fixture.ask({"status"})["running"] == true);
    stop(first);
    CHECK(fixture.events("start").size() == 1);
}

TEST_CASE("without real-time privilege a board is refused, and emulation says so and goes on") {
    if (::geteuid() != 0 && !real_time_problem()) {
        report_skipped("this user's real-time privilege cannot be dropped");
        return;
    }
    const DaemonFixture fixture{ticking};
    permissions(fixture.path(), std::filesystem::perms::all);
    Words command = fixture.haofd("500ms");
    command.front() = fixture / "haofd";  // where that user can reach it
    std::filesystem::copy_file(HAOFD, command.front());

    const ProgramResult emulated = run_program(command, {.unprivileged = true});
    CHECK(emulated.status == 0);
    CHECK(contains(emulated.err, "normal priority"));
    CHECK(fixture.lines("ticks") == Words{"0"});

    std::erase(command, "--emulate");
    const ProgramResult real = run_program(command, {.unprivileged = true});
    CHECK(real.status == 1);
    CHECK_MESSAGE(contains(real.err, "real-time priority"), real.err);
    CHECK(contains(real.err, "root"));
}

TEST_CASE("SIGTERM lets the job in flight finish") {
    const DaemonFixture fixture{one_core + script_task("a", "echo >>ticks; sleep 0.5; echo done",
                                                       "output = 'out'",
                                                       "period = '10s'\nwcet = '5s'")};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("ticks", 1));
    stop(daemon);
    CHECK(fixture.lines("out") == Words{"done"});
    CHECK(fixture.always("a", "ok"));
    CHECK_FALSE(exists(fixture / "state/haofd.sock"));
}

TEST_CASE("SIGHUP takes a good configuration and refuses a bad one") {
    const DaemonFixture fixture{ticking};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("ticks", 1));
    fixture.configure("[board");
    daemon.signal(SIGHUP);
    REQUIRE(eventually([&] { return contains(daemon.err(), "configuration stays"); }));
    CHECK(fixture.gets_lines("ticks", fixture.lines("ticks").size() + 1));

    fixture.configure(ticking + script_task("b", "echo >>new"));
    daemon.signal(SIGHUP);
    CHECK(fixture.gets_lines("new", 1));
    stop(daemon);
}

TEST_CASE("--observe records wear and runs no task") {
    const DaemonFixture fixture{ticking};
    fixture.run_for("1s", {"--observe"});
    CHECK(fixture.ask({"wear"})["cores"][0]["damage"]["total"] > 0);
    CHECK_FALSE(exists(fixture / "ticks"));
}

TEST_CASE("the service manager hears of the start, the watchdog and the stop") {
    const DaemonFixture fixture{one_core + script_task("a", "echo \"<$NOTIFY_SOCKET>\" >>ticks")};
    Manager manager{fixture / "notify"};
    RunningProgram daemon{
        fixture.haofd(),
        {{"NOTIFY_SOCKET=" + (fixture / "notify").string(), "WATCHDOG_USEC=1000000"}}};
    CHECK(manager.hears("READY=1\nSTATUS="));
    CHECK(manager.hears("WATCHDOG=1"));
    CHECK(manager.hears("WATCHDOG=1"));
    REQUIRE(fixture.gets_lines("ticks", 1));
    CHECK(fixture.lines("ticks").front() == "<>");
    daemon.signal(SIGTERM);
    CHECK(manager.hears("STOPPING=1"));
}

TEST_CASE("a watchdog that is meant for another process is not fed") {
    const DaemonFixture fixture{ticking};
    Manager manager{fixture / "notify"};
    run_program(fixture.haofd("100ms"), {{"NOTIFY_SOCKET=" + (fixture / "notify").string(),
                                          "WATCHDOG_USEC=1000000", "WATCHDOG_PID=1"}});
    const std::string heard = manager.heard();
    CHECK(contains(heard, "READY=1"));
    CHECK_FALSE(contains(heard, "WATCHDOG=1"));
}

}  // namespace haof::test
