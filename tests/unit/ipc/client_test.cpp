// Tests the client of the control socket against a fake daemon.
#include "ipc/client.hpp"

#include <doctest/doctest.h>

#include "base/errors.hpp"
#include "support/fake_daemon.hpp"
#include "support/program.hpp"

using namespace haof;
using namespace haof::test;
using namespace std::chrono_literals;
using doctest::Contains;

TEST_CASE("a request and its reply each keep to their lines") {
    const TemporaryFolder folder;
    const FakeDaemon daemon{folder / "socket"};
    auto request = daemon.answer(format_reply({.values = {{"pid", "7"}, {"dir", "a b\npid 8"}}}));
    CHECK(ask_daemon(folder / "socket", "core out 1 two\nlines") ==
          Reply{.values = {{"pid", "7"}, {"dir", "a b\\x0apid 8"}}});
    CHECK(request.get() == "core out 1 two\\x0alines");

    request = daemon.answer("error only root may\n");
    CHECK(ask_daemon(folder / "socket", "core in 1") == Reply{.error = "only root may"});
}

TEST_CASE("a socket is reached in a folder deeper than sun_path") {
    const TemporaryFolder folder;
    const std::string long_name(200, 'd');
    const auto deep = folder / long_name;
    std::filesystem::create_directory(deep);
    const FakeDaemon daemon{default_socket(deep)};
    CHECK(is_socket(deep / "haofd.sock"));
    const auto request = daemon.answer("ok\n");
    CHECK(ask_daemon(default_socket(deep), "sync") == Reply{});
    CHECK_FALSE(ask_daemon(default_socket(deep / "absent"), "sync"));
    CHECK_THROWS_AS(SocketAddress{deep / long_name.substr(0, 81)}, InputError);
}

TEST_CASE("no socket and a dead daemon's socket both mean that none runs") {
    const TemporaryFolder folder;
    CHECK_FALSE(ask_daemon(folder / "socket", "sync"));
    static_cast<void>(FakeDaemon{folder / "socket"});
    REQUIRE(is_socket(folder / "socket"));
    CHECK_FALSE(ask_daemon(folder / "socket", "sync"));
}

TEST_CASE("a cut, foreign, endless or missing reply is an error") {
    const TemporaryFolder folder;
    const FakeDaemon daemon{folder / "socket"};
    std::string endless = "ok";
    endless.resize(40'000'000, '\n');
    for (const std::string& reply :
         {std::string{}, std::string{"ok\npid 1"}, std::string{"HTTP/1.1 400\n"}, endless}) {
        const auto request = daemon.answer(reply);
        CHECK_THROWS_AS(ask_daemon(folder / "socket", "sync"), NoReply);
    }
    CHECK_THROWS_WITH_AS(ask_daemon(folder / "socket", "sync", 50ms), Contains{"timed out"},
                         NoReply);
}
