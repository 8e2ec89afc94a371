#pragma once

#include <optional>
#include <vector>

#include "config/config.hpp"
#include "control/monitor.hpp"
#include "history/recorder.hpp"
#include "options.hpp"

namespace haof {

/// One line on standard error, with its severity in the form that the journal reads.
void print_event(const Event& event);

/// Where records go: all to the history, and events to standard error too. A history that is
/// damaged is left alone, and stops nothing.
class Logbook {
public:
    /// Only reads. Throws InputError for a history that this run must not add to.
    Logbook(const Options& options, const Config& config);

    [[nodiscard]] const Past& past() const { return past_; }

    /// The first call enters the run in the history.
    void write(std::vector<Record> records);
    void flush();

private:
    Past past_;
    std::optional<HistoryWriter> writer_;
    std::optional<Recorder> recorder_;
};

}  // namespace haof
