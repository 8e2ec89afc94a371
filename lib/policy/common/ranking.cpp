#include "policy/common/ranking.hpp"

#include <algorithm>

#include "base/vectors.hpp"

namespace haof::inline policy {
namespace {

/// Returns whether the least of `one` is greater, or failing that the next least, and so on. Seven
/// digits count, so that rounding errors decide nothing; but the least may not fall at all.
bool leximin_greater(std::vector<double> one, std::vector<double> other) {
    std::ranges::sort(one);
    std::ranges::sort(other);
    const auto coarse = [](double value) { return static_cast<float>(value); };
    return !one.empty() && one.front() >= other.front() &&
           std::ranges::lexicographical_compare(other, one, {}, coarse, coarse);
}

std::vector<double> mttfs_s(const MttfEstimate& estimate, std::span<const CoreIndex> cores) {
    return mapped<double>(cores, [&](CoreIndex core) { return estimate.cores[core].mttf.count(); });
}

std::vector<double> coolness(const MttfEstimate& estimate) {
    return mapped<double>(estimate.cores,
                          [](const CoreEstimate& core) { return -core.temperature.value; });
}

std::vector<CoreIndex> cores_by(const MttfEstimate& estimate, auto order, auto member) {
    std::vector<CoreIndex> cores = indices_below(estimate.cores.size());
    std::ranges::stable_sort(cores, order,
                             [&](CoreIndex core) { return estimate.cores[core].*member; });
    return cores;
}

}  // namespace

bool outlasts_on(std::span<const CoreIndex> cores, const MttfEstimate& one,
                 const MttfEstimate& other) {
    return leximin_greater(mttfs_s(one, cores), mttfs_s(other, cores));
}

bool outlasts(const MttfEstimate& one, const MttfEstimate& other) {
    return one.mttf >= other.mttf && outlasts_on(indices_below(one.cores.size()), one, other);
}

bool is_cooler(const MttfEstimate& one, const MttfEstimate& other) {
    return leximin_greater(coolness(one), coolness(other));
}

std::vector<CoreIndex> weakest_first(const MttfEstimate& estimate) {
    return cores_by(estimate, std::less{}, &CoreEstimate::mttf);
}

std::vector<CoreIndex> strongest_first(const MttfEstimate& estimate) {
    return cores_by(estimate, std::greater{}, &CoreEstimate::mttf);
}

std::vector<CoreIndex> hottest_first(const MttfEstimate& estimate) {
    return cores_by(estimate, std::greater{}, &CoreEstimate::temperature);
}

}  // namespace haof::policy
