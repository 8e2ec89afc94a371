#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "config/config.hpp"
#include "control/monitor.hpp"
#include "control/result_watch.hpp"
#include "history/recorder.hpp"
#include "history/run_marker.hpp"
#include "options.hpp"

namespace haof {

/// Where records go: all to the history, the latest into memory, and the few that an operator
/// should see to standard error.
class Logbook {
public:
    /// Only reads. Throws InputError for a history that this run must not add to.
    Logbook(const Options& options, const Config& config);
    Logbook(const Logbook&) = delete;
    Logbook& operator=(const Logbook&) = delete;
    /// Marks the run as stopped cleanly, if the event `stop` was written.
    ~Logbook();

    [[nodiscard]] const Past& past() const { return past_; }

    /// The first call enters the run in the history, and reports an unclean stop of the run before.
    /// Job counts are followed by the events that they give rise to.
    void write(std::vector<Record> records);
    /// Whether all is on the disk now.
    bool flush();
    [[nodiscard]] bool failing() const { return recorder_ && recorder_->troubled(); }

    /// Only remembers these, for image(): they would cost the disk more than they are worth.
    void remember(std::span<const Record> records);
    /// The latest records, as history_image() gives them.
    [[nodiscard]] std::string image();

private:
    void start_recording();
    void add_result_events(std::vector<Record>& records);
    void print(const Record& record);

    StoredRun run_;
    Past past_;
    RunMarker marker_;
    std::optional<Event> unclean_stop_;  ///< of the run before, until it is reported
    bool stopped_ = false;
    ResultWatch results_;
    Allowance plan_lines_;
    std::mutex latest_mutex_;  ///< the recorder's thread reports its troubles there
    LatestRecords latest_;
    std::optional<HistoryWriter> writer_;
    std::optional<Recorder> recorder_;
};

}  // namespace haof
