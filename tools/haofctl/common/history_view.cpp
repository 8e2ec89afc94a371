#include "common/history_view.hpp"

#include <fmt/chrono.h>

#include <cstdlib>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "ipc/address.hpp"
#include "ipc/client.hpp"

namespace haof::ctl {
namespace {

namespace fs = std::filesystem;
namespace chrono = std::chrono;

fs::path state_dir(const Arguments& arguments) {
    return arguments.text("--state-dir").value_or(std::string{default_state_dir});
}

fs::path history_in(const fs::path& place) {
    std::error_code ignored;
    return fs::is_regular_file(place, ignored) ? place : place / history_file_name;
}

fs::path socket_path(const Arguments& arguments) {
    const fs::path file = history_in(state_dir(arguments));
    // A history by another name is a copy, which no daemon beside it writes.
    const fs::path folder = file.filename() == history_file_name ? file.parent_path() : file;
    return arguments.text("--socket").value_or(default_socket(folder).string());
}

/// Returns whether the daemon that gave the reply writes `file`. If the user named only the socket,
/// `file` is set to that daemon's history.
bool is_writer_of(Reply& reply, fs::path& file, const Arguments& arguments) {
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

/// Sends the request, and sets `serialized` if the reply carries a serialized history.
DaemonState query_daemon(const Arguments& arguments, std::string_view request, fs::path& file,
                         std::optional<std::string>& serialized) {
    try {
        std::optional<Reply> reply = ask_daemon(socket_path(arguments), request);
        if (!reply || !is_writer_of(*reply, file, arguments)) {
            return {.running = false};
        }
        if (reply->values.contains("image")) {
            serialized = from_hex(reply->values["image"]);
        }
        const int pid = std::atoi(reply->values["pid"].c_str());
        return {true, pid > 0 ? std::optional{pid} : std::nullopt,
                reply->values["history"] == "failing", reply->error.value_or(""),
                parse_flux_report(*reply)};
    } catch (const NoReply& error) {
        return {.error = error.what()};
    }
}

HistoryView open_view(const Arguments& arguments, std::string_view request, bool warn) {
    fs::path file = history_in(state_dir(arguments));
    std::optional<std::string> serialized;
    const DaemonState daemon = query_daemon(arguments, request, file, serialized);
    const std::string warning =
        daemon.history_failing && !serialized ? "haofd cannot write its history" : daemon.error;
    if (warn && !warning.empty()) {
        fmt::print(stderr, "haofctl: {}; the latest records may be missing\n", printable(warning));
    }
    try {
        HistoryReader reader =
            serialized ? HistoryReader::from_serialized(*serialized) : HistoryReader{file};
        StoredSession session = reader.last_session();
        return {daemon, std::move(reader), std::move(session), std::move(file)};
    } catch (const CorruptHistory& error) {
        throw CorruptHistory{fmt::format(
            "{}; when haofd next starts it will move it aside and recover the wear", error.what())};
    }
}

}  // namespace

Reply command_daemon(const Arguments& arguments, std::string_view request,
                     std::chrono::seconds timeout) {
    const fs::path socket = socket_path(arguments);
    std::optional<Reply> reply = ask_daemon(socket, request, timeout);
    if (!reply) {
        throw std::runtime_error{fmt::format(
            "{}: haofd is not running here; start it, or check --state-dir and --socket",
            socket.string())};
    }
    if (!reply->error) {
        return *reply;
    }
    const std::string message = "haofd refused: " + *reply->error;
    if (reply->values["status"] == "2") {
        throw InputError{message};
    }
    if (reply->values["status"] == "3") {
        throw Infeasible{message};
    }
    throw std::runtime_error{message};
}

std::string DaemonState::description() const {
    if (!running) {
        return "not answering";
    }
    if (pid) {
        return fmt::format("running as process {}", *pid);
    }
    return *running ? "running" : "not running";
}

Filter HistoryView::in_boot(Filter filter, const Arguments& arguments) const {
    filter.boot_id = chosen_boot(arguments, reader);
    return filter;
}

RowPrinter HistoryView::printer(Format format, std::string_view list_key,
                                std::vector<Column> columns) const {
    if (format == Format::table) {
        print_source();
    }
    return {format, {{"source", name_of(session.info.source)}}, list_key, std::move(columns)};
}

void HistoryView::print(Format format, std::string_view list_key, const Listing& listing) const {
    RowPrinter rows = printer(format, list_key, listing.columns);
    for (const Row& row : listing.rows) {
        rows.add(row);
    }
    rows.finish();
}

void HistoryView::print_source() const {
    if (session.info.source != Source::board) {
        fmt::print("This history is {}: its temperatures and frequencies come from a model.\n\n",
                   name_of(session.info.source));
    }
}

HistoryView open_history(const Arguments& arguments) {
    return open_view(arguments, "sync", true);
}

HistoryView open_snapshot(const Arguments& arguments) {
    return open_view(arguments, "present", true);
}

HistoryView open_snapshot_quietly(const Arguments& arguments) {
    return open_view(arguments, "present", false);
}

void print_records(const Arguments& arguments, const HistoryView& history,
                   const std::vector<Column>& columns,
                   const std::function<void(const PrintRecord&)>& read) {
    RowPrinter printer = history.printer(arguments.format(), "rows", stamp_columns() + columns);
    std::int64_t records = 0;
    read([&](const RecordStamp& stamp, const std::vector<Row>& rows) {
        const Row when = stamp_cells(stamp);
        for (const Row& row : rows) {
            printer.add(when + row);
        }
        ++records;
    });
    printer.finish();
    mention_limit(arguments, records);
}

std::vector<Column> stamp_columns() {
    return {{"time", "TIME (UTC)", Unit::utc}, {"time_s"}, {"run"}, {"elapsed_s"}};
}

Row stamp_cells(const RecordStamp& stamp) {
    return {iso_time(stamp.time), Seconds{stamp.time.time_since_epoch()}, stamp.session,
            Seconds{stamp.elapsed}};
}

std::string iso_time(WallTime time) {
    const auto whole = chrono::floor<chrono::seconds>(time);
    return fmt::format("{:%FT%T}.{:03}Z",
                       fmt::gmtime(std::time_t{whole.time_since_epoch().count()}),
                       (time - whole).count());
}

}  // namespace haof::ctl
