// `haofctl events` lists the history's events, and with --follow keeps printing new ones.
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include "base/format.hpp"
#include "common/command_list.hpp"
#include "common/history_view.hpp"
#include "common/listings.hpp"
#include "history/schema.hpp"

namespace haof::ctl {
namespace {

constexpr int follow_interval_ms = 250;
constexpr std::int64_t first_followed = 10;

/// Prints events a line at a time, since the column widths of a table are not known in advance.
class EventStream {
public:
    EventStream(const HistoryView& history, Format format) : format_(format) {
        if (format != Format::json) {
            rows_.emplace(history.printer(format, "rows", stamp_columns() + event_columns()));
        }
    }

    void print(const RecordStamp& stamp, const Event& event) {
        const Row row = stamp_cells(stamp) + event_cells(event);
        if (format_ == Format::csv) {
            rows_->add(row);
        } else if (format_ == Format::json) {
            const Json list = Listing{stamp_columns() + event_columns(), {row}}.json();
            print_json(std::get<Json::List>(list.value).front());
        } else {
            fmt::print("{}  {:7}  {:14}  {}\n", format_cell(row.front(), Unit::utc),
                       severity_names.at(static_cast<std::size_t>(event.severity)),
                       printable(event.kind), printable(event.message));
        }
    }

private:
    Format format_;
    std::optional<RowPrinter> rows_;
};

/// Waits for one polling interval, and returns whether anyone still reads the output.
bool pause_while_read() {
    pollfd output{STDOUT_FILENO, 0, 0};
    return std::fflush(stdout) == 0 && ::poll(&output, 1, follow_interval_ms) <= 0;
}

RecordStamp newest_event(const HistoryReader& reader) {
    RecordStamp newest;
    reader.events({.last = 1}, [&](const RecordStamp& stamp, const Event&) { newest = stamp; });
    return newest;
}

// The file is opened anew for each poll, so that no lock is held in between and a replaced file is
// noticed.
void follow(const HistoryView& history, Filter filter, Format format) {
    EventStream stream{history, format};
    std::optional<RecordStamp> seen;
    do {
        const std::optional<HistoryReader> reader = HistoryReader::open_if_exists(history.file);
        const RecordStamp newest = reader ? newest_event(*reader) : RecordStamp{};
        if (!reader || (seen && newest.number == seen->number && newest.time == seen->time)) {
            continue;
        }
        if (seen) {
            filter.last.reset();
            filter.after_event = newest.number > seen->number ? seen->number : 0;
        }
        std::vector<std::pair<RecordStamp, Event>> new_events;
        reader->events(filter, [&](const RecordStamp& stamp, const Event& event) {
            if (stamp.number <= newest.number) {
                new_events.emplace_back(stamp, event);
            }
        });
        for (const auto& [stamp, event] : new_events) {
            stream.print(stamp, event);
        }
        seen = newest;
    } while (pause_while_read());
}

int run_events(const Arguments& arguments) {
    Filter filter = read_filter(arguments);
    const HistoryView history = open_history(arguments);
    filter = history.in_boot(filter, arguments);
    if (arguments.has("--follow")) {
        if (!filter.since && !arguments.has("--limit")) {
            filter.last = first_followed;
        }
        follow(history, filter, arguments.format());
        return 0;
    }
    print_records(arguments, history, event_columns(), [&](const PrintRecord& print) {
        history.reader.events(filter, [&](const RecordStamp& stamp, const Event& event) {
            print(stamp, {event_cells(event)});
        });
    });
    return 0;
}

}  // namespace

Command events_command() {
    return {
        "events", "Decisions with their reasons, and faults",
        "haofctl events --since 1d --kind reassign",
        std::vector<Option>{{"--kind", "KIND", "Only events of this kind"},
                            task_filter,
                            {"--follow", "", "Print new ones as they come; JSON one to a line"}} +
            filter_options(),
        run_events};
}

}  // namespace haof::ctl
