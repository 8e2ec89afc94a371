#include "soft_errors/ngspice.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>

#include <fstream>
#include <list>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/vectors.hpp"
#include "posix/clock.hpp"
#include "posix/signal_queue.hpp"
#include "worker/spawn.hpp"

namespace haof::design {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_output_bytes = std::size_t{1} << 20U;

/// The folder in which ngspice finds its input and writes files of its own. It is temporary unless
/// --netlists names it.
class NetlistFolder {
public:
    explicit NetlistFolder(const std::optional<fs::path>& keep) : temporary_(!keep) {
        if (keep) {
            if (std::error_code error; create_directories(*keep, error), error) {
                throw InputError{fmt::format("--netlists: cannot make {}: {}; choose another",
                                             keep->string(), error.message())};
            }
            path_ = *keep;
            return;
        }
        std::string name = fs::temp_directory_path() / "haof-ngspice-XXXXXX";
        or_throw(::mkdtemp(name.data()) == nullptr ? -1 : 0, "making a temporary folder");
        path_ = name;
    }
    NetlistFolder(const NetlistFolder&) = delete;
    NetlistFolder& operator=(const NetlistFolder&) = delete;
    ~NetlistFolder() {
        if (std::error_code ignored; temporary_) {
            remove_all(path_, ignored);
        }
    }

    [[nodiscard]] const fs::path& path() const { return path_; }

    void write(std::string_view name, std::string_view text) const {
        if (!(std::ofstream{path_ / name} << text << std::flush)) {
            throw std::runtime_error{"cannot write " + (path_ / name).string()};
        }
    }

private:
    fs::path path_;
    bool temporary_;
};

/// One ngspice process, which the destructor kills and reaps.
class NgspiceRun {
public:
    NgspiceRun(std::size_t point, Spawn spawn, Instant deadline)
        : point_(point), deadline_(deadline) {
        std::array<int, 2> ends{};
        or_throw(::pipe2(ends.data(), O_CLOEXEC), "making a pipe");
        from_child_ = Descriptor{ends[0]};
        const Descriptor to_parent{ends[1]};
        const Descriptor nothing{::open("/dev/null", O_RDONLY | O_CLOEXEC)};
        spawn.streams = {nothing.get(), to_parent.get(), to_parent.get()};
        try {
            pid_ = spawn_task(spawn);
        } catch (const std::system_error& error) {
            throw std::runtime_error{fmt::format(
                "cannot run {}: {}; install it (apt install ngspice), or name it with --ngspice",
                spawn.file, error.code().message())};
        }
    }
    NgspiceRun(const NgspiceRun&) = delete;
    NgspiceRun& operator=(const NgspiceRun&) = delete;
    ~NgspiceRun() {
        ::kill(-pid_, SIGKILL);
        ::waitpid(pid_, nullptr, 0);
    }

    [[nodiscard]] std::size_t point() const { return point_; }
    [[nodiscard]] Instant deadline() const { return deadline_; }
    [[nodiscard]] pollfd watch() const { return {from_child_.get(), POLLIN, 0}; }
    [[nodiscard]] const std::string& output() const { return output_; }

    /// Reads the output that has arrived. Returns false at its end.
    bool read() {
        std::array<char, 16384> block{};
        const ssize_t count = ::read(from_child_.get(), block.data(), block.size());
        if (count > 0 && output_.size() < most_output_bytes) {
            output_.append(block.data(), count);
        }
        return count > 0;
    }

private:
    std::size_t point_;
    Instant deadline_;
    Descriptor from_child_;
    pid_t pid_ = 0;
    std::string output_;
};

class NgspicePool {
public:
    NgspicePool(const Technology& technology, std::span<const SimulationPoint> points,
                const NgspiceOptions& options)
        : technology_(technology), points_(points), options_(options), folder_(options.keep) {
        folder_.write(card_file_name, technology.card);
    }

    std::vector<PerComponent> run(const PointDone& done) {
        std::vector<PerComponent> charges(points_.size());
        while (start_more()) {
            const std::vector<pollfd> watched = wait();
            auto next = watched.begin();
            std::erase_if(runs_, [&](NgspiceRun& run) {
                if ((next++)->revents == 0 || run.read()) {
                    check_time(run);
                    return false;
                }
                charges[run.point()] = result_of(run);
                done(points_[run.point()], run.output());
                return true;
            });
        }
        return charges;
    }

private:
    /// Starts processes up to the limit. Returns false when no point is left to run or to wait for.
    bool start_more() {
        for (; started_ < points_.size() && runs_.size() < options_.jobs; ++started_) {
            folder_.write(file_of(started_), netlist(technology_, points_[started_]));
            const bool is_path = options_.program.find('/') != std::string::npos;
            const std::string program =
                is_path ? fs::absolute(options_.program).string() : options_.program;
            // -n leaves out the user's own settings, which could change the results.
            Spawn spawn{.file = program,
                        .arguments = {program, "-b", "-n", file_of(started_)},
                        .more_environment = {"OMP_NUM_THREADS=1", "LC_ALL=C",
                                             "NGSPICE_INPUT_DIR=" + options_.card_folder.string()},
                        .directory = folder_.path()};
            runs_.emplace_back(started_, std::move(spawn), monotonic_now() + options_.timeout);
        }
        return !runs_.empty();
    }

    std::vector<pollfd> wait() {
        auto watched = mapped<pollfd>(runs_, &NgspiceRun::watch);
        watched.push_back({signals_.descriptor().get(), POLLIN, 0});
        ::poll(watched.data(), watched.size(), 100);
        if (signals_.take()) {
            throw std::runtime_error{"interrupted; nothing was written"};
        }
        return watched;
    }

    void check_time(const NgspiceRun& run) const {
        if (monotonic_now() > run.deadline()) {
            refuse(run, fmt::format("ngspice did not converge within --timeout {}",
                                    readable(options_.timeout)));
        }
    }

    [[nodiscard]] PerComponent result_of(const NgspiceRun& run) const {
        try {
            return critical_charges_fc(run.output());
        } catch (const InputError& error) {
            refuse(run, error.what());
        }
    }

    [[noreturn]] void refuse(const NgspiceRun& run, std::string_view cause) const {
        const SimulationPoint point = points_[run.point()];
        throw std::runtime_error{fmt::format(
            "at {:g} V and {:g} C, {}; check the model card, or narrow --volts and --celsius. {}",
            point.volts, point.celsius, printable(cause),
            options_.keep ? "The netlist is " + (folder_.path() / file_of(run.point())).string()
                          : "--netlists DIR keeps the netlists")};
    }

    static std::string file_of(std::size_t point) { return fmt::format("point-{}.cir", point); }

    const Technology& technology_;
    std::span<const SimulationPoint> points_;
    const NgspiceOptions& options_;
    SignalQueue signals_;
    NetlistFolder folder_;
    std::list<NgspiceRun> runs_;
    std::size_t started_ = 0;
};

}  // namespace

std::vector<PerComponent> run_ngspice(const Technology& technology,
                                      std::span<const SimulationPoint> points,
                                      const NgspiceOptions& options, const PointDone& done) {
    return NgspicePool{technology, points, options}.run(done);
}

}  // namespace haof::design
