#include "workloads/patricia.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "workloads/checksum.hpp"
#include "workloads/inputs.hpp"

namespace haof::workloads {
namespace {

constexpr int packet_count = 10'000;
constexpr int network_count = 64;

/// The root's bit is above every real bit, so that all paths leave the root by its first link.
constexpr int root_bit = 32;

std::size_t bit_of(std::uint64_t address, int bit) {
    return address >> bit & 1;
}

/// Returns hosts of a few /24 networks, so that addresses share prefixes and recur, as in real
/// traffic.
std::vector<std::uint32_t> random_traffic(Generator& generator) {
    std::array<std::uint32_t, network_count> networks{};
    std::ranges::generate(networks, [&] { return generator.next() << 8; });
    std::vector<std::uint32_t> addresses(packet_count);
    for (std::uint32_t& address : addresses) {
        address = networks[generator.below(network_count)];
        address |= generator.below(256);
    }
    return addresses;
}

}  // namespace

std::uint32_t& PatriciaTrie::descend(std::uint32_t address, int lowest_bit) {
    for (Node* node = &nodes_.front();;) {
        std::uint32_t& link = node->children[bit_of(address, node->bit)];
        Node& child = nodes_[link];
        if (child.bit >= node->bit || child.bit < lowest_bit) {
            return link;
        }
        node = &child;
    }
}

std::uint32_t PatriciaTrie::find_or_insert(std::uint32_t address) {
    if (nodes_.empty()) {
        nodes_.push_back({.address = address, .bit = root_bit});
    }
    const std::uint32_t closest = descend(address, 0);
    const std::uint32_t difference = nodes_[closest].address ^ address;
    if (difference == 0) {
        return closest;
    }
    const auto number = static_cast<std::uint32_t>(nodes_.size());
    const int bit = 31 - std::countl_zero(difference);
    std::uint32_t& link = descend(address, bit);
    Node node{.address = address, .bit = bit, .children = {link, link}};
    node.children[bit_of(address, bit)] = number;
    link = number;
    nodes_.push_back(node);
    return number;
}

Computation prepare_patricia() {
    Generator generator{8};
    return [traffic = random_traffic(generator)] {
        PatriciaTrie trie;
        std::vector<std::uint32_t> numbers(traffic.size());
        for (std::size_t packet = 0; packet < traffic.size(); ++packet) {
            numbers[packet] = trie.find_or_insert(traffic[packet]);
        }
        return fmt::format("packets={} addresses={} checksum={:016x}", traffic.size(), trie.size(),
                           checksum(numbers));
    };
}

}  // namespace haof::workloads
