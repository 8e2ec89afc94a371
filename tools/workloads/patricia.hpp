#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Morrison's PATRICIA trie over IPv4 addresses, with one node for each: a node tests one bit,
/// and a link to a node that tests the same or an earlier bit ends the search at its address.
class PatriciaTrie {
public:
    /// The address's number: 0 for the first one seen, 1 for the next new one, and so on.
    std::uint32_t find_or_insert(std::uint32_t address);

    [[nodiscard]] std::size_t size() const { return nodes_.size(); }

private:
    struct Node {
        std::uint32_t address = 0;
        /// Counted from the least significant; searches test them in falling order.
        int bit = 0;
        std::array<std::uint32_t, 2> children{};
    };

    /// The first link on the address's path that goes back up, or to a bit below `lowest_bit`.
    std::uint32_t& descend(std::uint32_t address, int lowest_bit);

    std::vector<Node> nodes_;
};

Computation prepare_patricia();

}  // namespace haof::workloads
