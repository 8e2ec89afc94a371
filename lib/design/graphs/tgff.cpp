#include "design/graphs/tgff.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "base/ascii.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"
#include "design/graphs/hyper_period.hpp"
#include "design/graphs/platform.hpp"
#include "design/graphs/tgff_tables.hpp"

namespace haof::design {
namespace {

/// Labels vary from file to file, so a graph is known by what it holds.
bool is_graph(const TgffBlock& block) {
    return std::ranges::any_of(block.rows, [](const TgffLine& row) {
        return row.has(0, "task") || row.has(0, "period") || row.has(0, "arc");
    });
}

/// The words of `form` in capitals must be there; the others stand for any word.
void require_form(const TgffLine& line, std::string_view form) {
    const std::vector<std::string_view> parts = words_of(form);
    for (std::size_t word = 0; word < parts.size(); ++word) {
        const std::string lower = lower_case(parts[word]);
        if (word >= line.words.size() || (lower != parts[word] && !line.has(word, lower))) {
            line.refuse(fmt::format("this {} line is not complete", parts.front()),
                        fmt::format("write it as {}", form));
        }
    }
}

Seconds period_in(const TgffLine& line, Seconds unit) {
    const Seconds period = tgff_time(line, 1, unit);
    if (period < Nanos{1}) {
        line.refuse("a period must be at least 1 ns", "give a longer one");
    }
    if (line.words.size() > 2) {
        line.refuse(in_quotes(line.words[2]) + " follows the period",
                    "give one number, and its unit with --time-unit");
    }
    return period;
}

class TgffGraphReader {
public:
    TgffGraphReader(const TgffCatalogue& catalogue, Seconds unit)
        : catalogue_(catalogue), unit_(unit) {}

    /// The tasks are read first, since an arc may come before the tasks that it joins.
    Graph read(const TgffBlock& block) && {
        for (const TgffLine& row : block.rows) {
            if (row.has(0, "task")) {
                add_task(row);
            }
        }
        for (const TgffLine& row : block.rows) {
            take(row);
        }
        if (graph_.tasks.empty()) {
            block.opening.refuse("this graph has no task", "add a TASK line, or remove the graph");
        }
        if (graph_.period_line == 0) {
            block.opening.refuse("this graph has no period", "add a PERIOD line");
        }
        return std::move(graph_);
    }

private:
    void take(const TgffLine& row) {
        if (row.has(0, "period")) {
            if (graph_.period_line != 0) {
                row.refuse("this graph already has a period", "keep one");
            }
            graph_.period = period_in(row, unit_);
            graph_.period_line = row.number;
        } else if (row.has(0, "arc")) {
            require_form(row, "ARC name FROM task TO task TYPE number");
            graph_.arcs.push_back(
                {task_in(row, 3), task_in(row, 5), catalogue_.bus_time(row, 7), row.number});
        } else if (row.has(0, "hard_deadline")) {
            add_deadline(row);
        } else if (row.has(0, "soft_deadline")) {
            require_form(row, "SOFT_DEADLINE name ON task AT time");
            std::ignore = task_in(row, 3);
        } else if (!row.has(0, "task")) {
            constexpr std::array<std::string_view, 5> known{"PERIOD", "TASK", "ARC",
                                                            "HARD_DEADLINE", "SOFT_DEADLINE"};
            row.refuse("unknown keyword " + in_quotes(row.words[0]),
                       suggestion(row.words[0], known));
        }
    }

    void add_task(const TgffLine& row) {
        require_form(row, "TASK name TYPE number");
        if (!positions_.try_emplace(row.words[1], graph_.tasks.size()).second) {
            row.refuse("this graph already has a task " + in_quotes(row.words[1]), "rename one");
        }
        if (graph_.tasks.size() == max_jobs) {
            row.refuse(fmt::format("this graph has more than the limit of {} tasks", max_jobs),
                       "use fewer");
        }
        graph_.tasks.push_back({std::string{row.words[1]}, row.number, catalogue_.wcet(row, 3)});
    }

    void add_deadline(const TgffLine& row) {
        require_form(row, "HARD_DEADLINE name ON task AT time");
        GraphTask& task = graph_.tasks[task_in(row, 3)];
        const auto deadline = std::chrono::round<Nanos>(tgff_time(row, 5, unit_));
        if (!task.deadline || deadline < *task.deadline) {
            task.deadline = deadline;
            task.deadline_line = row.number;
        }
    }

    [[nodiscard]] std::size_t task_in(const TgffLine& row, std::size_t word) const {
        const auto found = positions_.find(row.words[word]);
        if (found == positions_.end()) {
            row.refuse("this graph has no task " + in_quotes(row.words[word]),
                       "add a TASK line for it, or correct the name");
        }
        return found->second;
    }

    const TgffCatalogue& catalogue_;
    Seconds unit_;
    Graph graph_;
    std::map<std::string_view, std::size_t> positions_;
};

void note_ignored_constraints(const std::vector<const TgffBlock*>& graphs,
                              Application& application) {
    bool soft_deadlines = false;
    bool hosts = false;
    for (const TgffBlock* graph : graphs) {
        for (const TgffLine& row : graph->rows) {
            soft_deadlines = soft_deadlines || row.has(0, "soft_deadline");
            hosts = hosts || (row.has(0, "task") && row.has(4, "host"));
        }
    }
    if (soft_deadlines) {
        application.notes.emplace_back("Soft deadlines do not constrain the designs.");
    }
    if (hosts) {
        application.notes.emplace_back("A task's HOST does not constrain its mapping.");
    }
}

}  // namespace

Application parse_tgff(std::string_view text, std::string_view file, const TgffOptions& options) {
    Application application{.file = std::string{file}};
    const std::vector<TgffBlock> blocks = tgff_blocks(text, file);
    std::vector<const TgffBlock*> graphs;
    std::vector<TgffTable> tables;
    for (const TgffBlock& block : blocks) {
        if (block.label() == "hyperperiod") {
            application.stated_hyper_period = block.opening.amount(1) * options.time_unit;
        } else if (is_graph(block)) {
            graphs.push_back(&block);
        } else {
            tables.emplace_back(block);
        }
    }
    if (graphs.empty()) {
        refuse_line(file, 1, "there is no task graph", "add a block with PERIOD and TASK lines");
    }
    if (application.stated_hyper_period > longest_time) {
        // The periods then show whether it is really so long.
        application.stated_hyper_period.reset();
    }

    const TgffCatalogue catalogue{tables, options, application};
    std::size_t tasks = 0;
    for (const TgffBlock* block : graphs) {
        Graph graph = TgffGraphReader{catalogue, options.time_unit}.read(*block);
        graph.name = block->index();
        if (graph.name.empty() ||
            std::ranges::count(application.graphs, graph.name, &Graph::name)) {
            graph.name = fmt::format("line{}", block->opening.number);
        }
        topological_order(graph, file);
        tasks += graph.tasks.size();
        application.graphs.push_back(std::move(graph));
        if (tasks > max_jobs) {
            break;  // Each task has at least one job, so hyper_period_of() refuses the file.
        }
    }
    hyper_period_of(application);
    note_ignored_constraints(graphs, application);
    choose_platform(application);
    return application;
}

}  // namespace haof::design
