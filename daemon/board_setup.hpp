// Prepares the machine for one configuration: it chooses the real or the emulated board, and
// secures real-time priority.
#pragma once

#include <memory>
#include <vector>

#include "board/board.hpp"
#include "config/config.hpp"
#include "options.hpp"

namespace haof {

/// The machine, made ready for one configuration.
struct BoardSetup {
    std::unique_ptr<Board> board;
    bool real_time = false;
    std::vector<Event> notices;
};

/// Raises the limit on open files, if that many tasks need it.
void raise_descriptor_limit(std::size_t tasks);

/// Moves the daemon to its housekeeping CPU and takes the board that the options ask for.
/// `own_cpus` is the affinity that the daemon was started with.
BoardSetup set_up_board(const Options& options, const Config& config, std::vector<Cpu> own_cpus);

}  // namespace haof
