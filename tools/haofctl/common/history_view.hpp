// How haofctl reaches the daemon and its history, through --state-dir and --socket. A command opens
// a HistoryView to read records, and calls command_daemon() to change something.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "cli/rows.hpp"
#include "common/filter_options.hpp"
#include "ipc/flux_report.hpp"

namespace haof::ctl {

/// Sends a request that changes something. Throws if no daemon is running. A refusal is thrown as
/// InputError, Infeasible or std::runtime_error, according to the status in the reply.
Reply command_daemon(const Arguments& arguments, std::string_view request,
                     std::chrono::seconds timeout = std::chrono::seconds{10});

/// Holds what the daemon's reply, or the lack of one, says about the daemon.
struct DaemonState {
    std::optional<bool> running;  ///< std::nullopt if its socket gave no reply
    std::optional<int> pid;
    bool history_failing = false;
    std::string error;  ///< why it gave no proper reply
    std::optional<FluxReport> flux;

    /// Returns "running as process 12", "running", "not running" or "not answering".
    [[nodiscard]] std::string description() const;
};

/// Holds the history that --state-dir and --socket lead to, as up to date as its daemon can make
/// it.
struct HistoryView {
    DaemonState daemon;
    HistoryReader reader;
    StoredSession session;  ///< the latest session
    std::filesystem::path file;

    /// Returns `filter`, narrowed to the boot that --boot names.
    [[nodiscard]] Filter in_boot(Filter filter, const Arguments& arguments) const;

    /// Begins the output. Every format tells the reader if the history is not a real board's.
    [[nodiscard]] RowPrinter printer(Format format, std::string_view list_key,
                                     std::vector<Column> columns) const;
    void print(Format format, std::string_view list_key, const Listing& listing) const;
    /// Prints a note if the history is emulated or simulated.
    void print_source() const;
};

/// Asks a running daemon to write out its queued records, and then opens the history file.
HistoryView open_history(const Arguments& arguments);

/// Opens only the latest records. A running daemon sends those from its memory, which costs the
/// disk nothing and works when the disk is full. Without a daemon, this opens the history file.
HistoryView open_snapshot(const Arguments& arguments);
/// Does the same as open_snapshot(), without a warning on standard error.
HistoryView open_snapshot_quietly(const Arguments& arguments);

/// Prints the rows of one record, each after the record's stamp.
using PrintRecord = std::function<void(const RecordStamp&, const std::vector<Row>&)>;

/// Prints the records that `read` passes on, and says so if the default limit cut them short.
void print_records(const Arguments& arguments, const HistoryView& history,
                   const std::vector<Column>& columns,
                   const std::function<void(const PrintRecord&)>& read);

std::vector<Column> stamp_columns();
Row stamp_cells(const RecordStamp& stamp);

/// Formats a time as "2026-01-31T12:00:00.000Z".
std::string iso_time(WallTime time);

}  // namespace haof::ctl
