#include <doctest/doctest.h>
#include <fcntl.h>

#include <latch>
#include <thread>

#include "executor/task_files.hpp"
#include "files/text_file.hpp"
#include "posix/atomic_file.hpp"
#include "posix/sysfs_io.hpp"
#include "process/user_rights.hpp"
#include "support/program.hpp"
#include "support/skip.hpp"
#include "worker/output_buffer.hpp"

namespace haof::test {
namespace {

namespace fs = std::filesystem;

const Credentials guest{.user = 54321, .group = 54321, .other_groups = {54400}, .name = "guest"};

bool is_root() {
    if (::geteuid() != 0) {
        report_skipped("only root can act as another user");
    }
    return ::geteuid() == 0;
}

/// Has a folder `home` of the guest's, and a folder `vault` of root's with the file `secret`.
class SharedMachine : public TemporaryFolder {
public:
    SharedMachine() {
        fs::permissions(path(), fs::perms{0755});
        fs::permissions(write("vault/secret", "secret"), fs::perms{0600});
        fs::permissions(*this / "vault", fs::perms{0700});
        give(write("home/own", "own"));
        give(*this / "home");
    }

    static void give(const fs::path& file) {
        REQUIRE(::lchown(file.c_str(), guest.user, guest.group) == 0);
    }

    void plant_link(const fs::path& name, const fs::path& target) const {
        fs::create_symlink(target, *this / name);
        give(*this / name);
    }
};

std::string read_as_guest(const fs::path& path) {
    const UserRights rights{guest};
    std::string text(64, '\0');
    text.resize(::read(open_input(path).get(), text.data(), text.size()));
    return text;
}

void publish_as(const std::optional<Credentials>& credentials, const fs::path& path) {
    const Descriptor result = memory_file("result");
    write_all(result.get(), "result");
    replace_output(path, credentials, result);
}

uid_t owner_of(const fs::path& file) {
    return resolve_path(file).status().value().st_uid;
}

}  // namespace

TEST_CASE("an input is read with its user's rights, through any links") {
    if (!is_root()) {
        return;
    }
    const SharedMachine machine;
    machine.plant_link("home/folder", "../vault");
    machine.plant_link("home/file", machine / "vault/secret");
    machine.plant_link("home/latest", "own");
    machine.plant_link("home/daemon", "/proc/self/maps");
    const Descriptor held{::open((machine / "home/own").c_str(), O_RDONLY | O_CLOEXEC)};
    machine.plant_link("home/held", "/proc/self/fd/" + std::to_string(held.get()));

    for (const char* name :
         {"vault/secret", "home/folder/secret", "home/file", "home/daemon", "home/held"}) {
        INFO(name);
        CHECK_THROWS_WITH(read_as_guest(machine / name), doctest::Contains{"Permission denied"});
    }
    CHECK(read_as_guest(machine / "home/latest") == "own");
    CHECK_FALSE(read_as_guest("/proc/mounts").empty());
}

TEST_CASE("a user's groups count, root's do not, and other threads keep their rights") {
    if (!is_root()) {
        return;
    }
    const SharedMachine machine;
    for (const gid_t group : {gid_t{0}, guest.other_groups.front()}) {
        const fs::path file = machine.write(std::to_string(group), "for the group");
        REQUIRE(::chown(file.c_str(), 0, group) == 0);
        fs::permissions(file, fs::perms{0640});
    }
    CHECK(read_as_guest(machine / "54400") == "for the group");
    CHECK_THROWS(read_as_guest(machine / "0"));

    std::latch assumed{1};
    std::latch seen{1};
    const std::jthread other{[&] {
        const UserRights rights{guest};
        assumed.count_down();
        seen.wait();
    }};
    assumed.wait();
    CHECK(contents_of(machine / "vault/secret") == "secret");
    seen.count_down();
}

TEST_CASE("an output is written with its user's rights wherever that user has a say in its path") {
    if (!is_root()) {
        return;
    }
    const SharedMachine machine;
    machine.plant_link("home/folder", "../vault");
    machine.plant_link("home/file", machine / "vault/secret");
    machine.write("home/roots/file", "root's");
    for (const char* name : {"home/folder/secret", "home/folder/new", "home/file",
                             "home/roots/file", "vault/secret"}) {
        INFO(name);
        CHECK_THROWS(publish_as(guest, machine / name));
        CHECK_THROWS(check_output_rights(machine / name, guest));
    }
    CHECK(contents_of(machine / "vault/secret") == "secret");
    CHECK(entries_of(machine / "vault").size() == 1);

    publish_as(guest, machine / "home/out");
    CHECK(contents_of(machine / "home/out") == "result");
    CHECK(owner_of(machine / "home/out") == guest.user);
}

TEST_CASE("root publishes for a user where the operator alone has chosen the place") {
    if (!is_root()) {
        return;
    }
    const SharedMachine machine;
    for (int job = 0; job < 2; ++job) {
        CHECK_NOTHROW(check_output_rights(machine / "out", guest));
        publish_as(guest, machine / "out");
        CHECK(contents_of(machine / "out") == "result");
    }
}

TEST_CASE("root follows a user's link only to what that user owns") {
    if (!is_root()) {
        return;
    }
    const SharedMachine machine;
    machine.plant_link("home/folder", "../vault");
    machine.plant_link("home/file", "../vault/secret");
    machine.plant_link("home/dangling", "../vault/new");
    machine.plant_link("home/twice", "file");
    machine.plant_link("home/latest", "own");
    const doctest::Contains refusal{"link"};
    for (const char* name : {"home/folder/secret", "home/file", "home/dangling", "home/twice"}) {
        INFO(name);
        CHECK_THROWS_WITH(read_text_file(machine / name), refusal);
        CHECK_THROWS_WITH(open_input(machine / name), refusal);
        CHECK_THROWS_WITH(replace_file(machine / name, "report"), refusal);
        CHECK_THROWS(publish_as(std::nullopt, machine / name));
    }
    CHECK(contents_of(machine / "vault/secret") == "secret");
    CHECK(entries_of(machine / "vault").size() == 1);

    fs::create_symlink("../vault/secret", machine / "home/roots");
    CHECK(read_text_file(machine / "home/roots") == "secret");
    CHECK(read_text_file(machine / "home/latest") == "own");
}

TEST_CASE("a path resolves as the kernel would have it") {
    const TemporaryFolder folder;
    folder.write("a/b/file", "text");
    fs::create_symlink("a/b", folder / "short");
    fs::create_symlink("loop", folder / "loop");
    CHECK(read_text_file(folder / "short/../b/./file") == "text");
    CHECK(read_text_file(fs::relative(folder / "a/b/file")) == "text");
    CHECK_THROWS(resolve_path(folder / "loop"));
    CHECK_THROWS(resolve_path(folder / "missing/file"));
    CHECK_THROWS(resolve_path(folder / "a/b/file/"));
    CHECK_FALSE(resolve_path(folder / "missing").status());

    std::array<int, 2> ends{};
    REQUIRE(::pipe2(ends.data(), O_CLOEXEC) == 0);
    const Descriptor reader{ends[0]};
    replace_file("/dev/fd/" + std::to_string(Descriptor{::dup(ends[1])}.get()), "piped");
    ::close(ends[1]);
    CHECK(read_text_file("/dev/fd/" + std::to_string(reader.get())) == "piped");
}

}  // namespace haof::test
