#include "history_view.hpp"

#include <fmt/chrono.h>

#include <cstdlib>

#include "control_socket/address.hpp"
#include "control_socket/client.hpp"
#include "text/format.hpp"

namespace haof::ctl {
namespace {

namespace fs = std::filesystem;
namespace chrono = std::chrono;

constexpr std::int64_t table_records = 20;
constexpr Bounds<std::int64_t> count_bounds{1, 1'000'000'000};

fs::path state_dir(const Arguments& arguments) {
    return arguments.text("--state-dir").value_or(std::string{default_state_dir});
}

fs::path history_in(const fs::path& place) {
    std::error_code ignored;
    return fs::is_regular_file(place, ignored) ? place : place / history_file_name;
}

void warn_of_stale(std::string_view cause) {
    fmt::print(stderr, "haofctl: {}; the latest records may be missing\n", printable(cause));
}

/// Whether the daemon that gave the reply writes `file`. Given only its socket, `file` follows it.
bool writes(Reply& reply, fs::path& file, const Arguments& arguments) {
    if (!reply.values.contains("state_dir") || !arguments.has("--socket")) {
        return true;
    }
    const fs::path its_file = fs::path{reply.values["state_dir"]} / history_file_name;
    if (!arguments.has("--state-dir")) {
        file = its_file;
    }
    std::error_code ignored;
    return file == its_file || fs::equivalent(file, its_file, ignored);
}

/// Has the daemon write what it holds back.
DaemonState sync_daemon(const Arguments& arguments, fs::path& file) {
    try {
        std::optional<Reply> reply = ask_daemon(socket_path(arguments), "sync");
        if (!reply || !writes(*reply, file, arguments)) {
            return {.running = false};
        }
        if (reply->error) {
            warn_of_stale(*reply->error);
        }
        const int pid = std::atoi(reply->values["pid"].c_str());
        return {true, pid > 0 ? std::optional{pid} : std::nullopt};
    } catch (const NoReply& error) {
        warn_of_stale(error.what());
        return {};
    }
}

bool limited_by_default(const Arguments& arguments) {
    return arguments.format() == Format::table && !arguments.has("--since") &&
           !arguments.has("--limit");
}

std::optional<WallTime> ago(std::optional<Nanos> span) {
    if (!span) {
        return std::nullopt;
    }
    return chrono::floor<chrono::milliseconds>(chrono::system_clock::now() - *span);
}

}  // namespace

fs::path socket_path(const Arguments& arguments) {
    const fs::path file = history_in(state_dir(arguments));
    // A history by another name is a copy, which no daemon beside it writes.
    const fs::path folder = file.filename() == history_file_name ? file.parent_path() : file;
    return arguments.text("--socket").value_or(default_socket(folder).string());
}

RowPrinter HistoryView::printer(Format format, std::string_view list_key,
                                std::vector<Column> columns) const {
    if (format == Format::table) {
        print_source();
    }
    return {format, {{"source", name_of(run.info.source)}}, list_key, std::move(columns)};
}

void HistoryView::print(Format format, std::string_view list_key, const Listing& listing) const {
    RowPrinter rows = printer(format, list_key, listing.columns);
    for (const Row& row : listing.rows) {
        rows.add(row);
    }
    rows.finish();
}

void HistoryView::print_source() const {
    if (run.info.source != Source::board) {
        fmt::print("This history is {}: its temperatures and frequencies come from a model.\n\n",
                   name_of(run.info.source));
    }
}

HistoryView open_history(const Arguments& arguments) {
    fs::path file = history_in(state_dir(arguments));
    const DaemonState daemon = sync_daemon(arguments, file);
    HistoryReader reader{file};
    StoredRun run = reader.last_run();
    return {daemon, std::move(reader), std::move(run)};
}

std::vector<Option> filter_options() {
    return {{"--since", "DURATION", "Only from this long ago, such as 2h"},
            {"--until", "DURATION", "Only up to this long ago"},
            {"--limit", "N", "Only the newest N records (20 in a table without --since)"},
            {"--run", "N", "Only the daemon's Nth run"},
            {"--cpu", "CPU", "Only this core"},
            json_option,
            csv_option};
}

Filter read_filter(const Arguments& arguments) {
    return {.run = arguments.integer("--run", count_bounds),
            .since = ago(arguments.duration("--since")),
            .until = ago(arguments.duration("--until")),
            .cpu = arguments.cpu("--cpu"),
            .last = limited_by_default(arguments) ? table_records
                                                  : arguments.integer("--limit", count_bounds)};
}

void mention_limit(const Arguments& arguments, std::int64_t records) {
    if (limited_by_default(arguments) && records == table_records) {
        fmt::print("\nThese are the newest {} records; --since and --limit show more.\n", records);
    }
}

std::vector<Column> stamp_columns() {
    return {{"time", "TIME (UTC)", Unit::utc}, {"time_s"}, {"run"}, {"elapsed_s"}};
}

Row stamp_cells(const Stamp& stamp) {
    return {iso_time(stamp.time), Seconds{stamp.time.time_since_epoch()}, stamp.run,
            Seconds{stamp.elapsed}};
}

std::string iso_time(WallTime time) {
    const auto whole = chrono::floor<chrono::seconds>(time);
    return fmt::format("{:%FT%T}.{:03}Z",
                       fmt::gmtime(std::time_t{whole.time_since_epoch().count()}),
                       (time - whole).count());
}

}  // namespace haof::ctl
