// Numbers every design of a small problem, so that explore() can try them all instead of evolving
// them.

#pragma once

#include "design/schedules/design.hpp"

namespace haof::design {

/// Each design has a number below size(), whose digits choose a gene for each job.
class DesignSpace {
public:
    /// Returns std::nullopt if there are more than `most` designs, or none.
    static std::optional<DesignSpace> of(const Problem& problem, std::size_t most);

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] Design at(std::size_t number) const;

private:
    std::vector<std::vector<Gene>> genes_;  ///< the possible genes, by job
    std::size_t size_ = 1;
};

}  // namespace haof::design
