// In a TGFF file each task and arc has only a type number. This part of the reader looks the types
// up in the processor and communication tables, to give run times and bus times.

#pragma once

#include <map>

#include "design/graphs/tgff.hpp"
#include "design/graphs/tgff_blocks.hpp"

namespace haof::design {

/// The times of each type of task and arc. Every member function may throw InputError.
class TgffCatalogue {
public:
    /// Adds the kinds of processor, and notes on the bus, to the `application`.
    TgffCatalogue(const std::vector<TgffTable>& tables, const TgffOptions& options,
                  Application& application);

    /// Both look up the type whose number is at position `word` of the `line`.
    [[nodiscard]] std::vector<std::optional<Nanos>> wcet(const TgffLine& line,
                                                         std::size_t word) const;
    [[nodiscard]] Nanos bus_time(const TgffLine& line, std::size_t word) const;

private:
    void add_processor(const TgffTable& table, Application& application);
    void add_arcs(const TgffTable& table, std::size_t column, Seconds each);

    Seconds time_unit_;
    std::size_t kinds_ = 0;
    std::map<std::int64_t, std::map<KindIndex, Nanos>> task_types_;
    std::map<std::int64_t, Nanos> arc_types_;
};

/// Returns the word as a time in multiples of `unit`. Throws InputError if it exceeds longest_time.
Seconds tgff_time(const TgffLine& line, std::size_t word, Seconds unit);

}  // namespace haof::design
