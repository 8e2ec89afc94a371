// The input of `haof-design explore`: periodic task graphs, and the kinds of processor that they
// may run on. The TGFF and TOML readers produce an Application, and unroll() in problem.hpp
// prepares it for the search. The method is that of Huang, Raabe, Huang, Buckl and Knoll (2013),
// which these files cite as Huang et al.

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/system.hpp"

namespace haof::design {

using KindIndex = std::size_t;  ///< into Application::kinds

/// There are no more processors than this, so that a set of them fits one machine word.
inline constexpr std::size_t max_processors = 64;
inline constexpr std::size_t max_kinds = 1024;
inline constexpr std::size_t max_separations = 256;

/// No period, deadline or run time may be longer than this, so that their sums stay exact.
inline constexpr Nanos longest_time = std::chrono::seconds{100'000'000};

struct ProcessorKind {
    std::string name;
    std::string description;
    double fault_rate_per_s = SoftErrors{}.rate_per_s;
    double price = 0;
    /// These name the only processors of this kind that a board has. With std::nullopt, any number
    /// can be used.
    std::optional<std::vector<std::string>> units;

    [[nodiscard]] std::size_t most() const { return units ? units->size() : max_processors; }
};

/// The number of processors of each kind, by KindIndex.
using Platform = std::vector<std::size_t>;

struct GraphTask {
    std::string name;
    std::size_t line = 0;
    std::vector<std::optional<Nanos>> wcet;  ///< by KindIndex; std::nullopt if it cannot run
    double vulnerability = 1;
    std::optional<Nanos> deadline;  ///< from the graph's release
    std::size_t deadline_line = 0;
};

/// A data dependency. It takes `bus_time` on the bus when its tasks are on different processors.
struct Arc {
    std::size_t from = 0;  ///< into Graph::tasks
    std::size_t to = 0;
    Nanos bus_time{};
    std::size_t line = 0;
};

struct Graph {
    std::string name;
    Seconds period{};  ///< as written, which may be rounded
    std::size_t period_line = 0;
    std::vector<GraphTask> tasks;
    std::vector<Arc> arcs;
};

struct TaskKey {
    std::size_t graph = 0;
    std::size_t task = 0;

    bool operator==(const TaskKey&) const = default;
};

/// A fault detector that can be added to a run.
struct Detector {
    std::string name;
    double coverage = 0;  ///< the share of faulty runs that it detects and suppresses
    double overhead = 0;  ///< the time that it adds, as a multiple of the task's own
};

inline constexpr std::size_t max_detectors = 16;
inline constexpr double max_detector_overhead = 20;

/// Returns assumed detectors. The costliest has the coverage of the "perfect" one of Huang et al.,
/// and the overhead that they quote for such detectors.
std::vector<Detector> default_detectors();

/// Periodic task graphs and what they may run on, as a file describes them.
struct Application {
    std::string file;
    std::vector<Graph> graphs;
    std::optional<Seconds> stated_hyper_period;
    std::vector<ProcessorKind> kinds;
    Platform platform;
    /// This is true if the file lists too many kinds to be a platform, so `platform` was picked
    /// from them.
    bool is_catalogue = false;
    std::vector<Detector> detectors = default_detectors();
    /// No two tasks of one group may share a processor.
    std::vector<std::vector<TaskKey>> separations;
    /// This time is kept free after every run, for rolling back.
    Nanos recovery_time{};
    Nanos voter_time{};
    std::vector<std::string> notes;  ///< what the reader assumed or left out

    [[nodiscard]] const GraphTask& task(TaskKey key) const {
        return graphs[key.graph].tasks[key.task];
    }
};

/// Throws an InputError of the form "FILE:LINE: cause; remedy".
[[noreturn]] void refuse_line(std::string_view file, std::size_t line, std::string_view cause,
                              std::string_view remedy);

/// Returns "graph/task", or the task's name alone if there is only one graph.
std::string name_of(const Application& application, TaskKey key);

/// Looks a task up by "graph/task", or by a name that only one graph has. This and
/// separated_group() throw InputError with the cause and the remedy, to which the caller adds the
/// place.
TaskKey task_named(const Application& application, std::string_view name);
std::vector<TaskKey> separated_group(const Application& application,
                                     const std::vector<std::string_view>& names);

/// Returns the graph's tasks, each after all its predecessors. Throws InputError for a cycle.
std::vector<std::size_t> topological_order(const Graph& graph, std::string_view file);

}  // namespace haof::design
