// The built-in workload `patricia`, which looks up the addresses of 10,000 packets in a trie.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Implements Morrison's PATRICIA trie over IPv4 addresses, with one node for each address. A node
/// tests one bit, and a link to a node that tests the same or an earlier bit ends the search at
/// that node's address.
class PatriciaTrie {
public:
    /// Returns the address's number: 0 for the first one seen, 1 for the next new one, and so on.
    std::uint32_t find_or_insert(std::uint32_t address);

    [[nodiscard]] std::size_t size() const { return nodes_.size(); }

private:
    struct Node {
        std::uint32_t address = 0;
        /// This is the bit to test, counted from the least significant. Searches test bits in
        /// falling order.
        int bit = 0;
        std::array<std::uint32_t, 2> children{};
    };

    /// Returns the first link on the address's path that goes back up, or to a bit below
    /// `lowest_bit`.
    std::uint32_t& descend(std::uint32_t address, int lowest_bit);

    std::vector<Node> nodes_;
};

Computation prepare_patricia();

}  // namespace haof::workloads
