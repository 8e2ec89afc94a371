#include "policy/common/ranking.hpp"

#include <algorithm>
#include <numeric>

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

std::vector<CoreIndex> all_cores(const MttfEstimate& estimate) {
    std::vector<CoreIndex> cores(estimate.cores.size());
    std::iota(cores.begin(), cores.end(), 0);
    return cores;
}

std::vector<double> mttfs_s(const MttfEstimate& estimate, std::span<const CoreIndex> cores) {
    std::vector<double> mttfs(cores.size());
    std::ranges::transform(cores, mttfs.begin(),
                           [&](CoreIndex core) { return estimate.cores[core].mttf.count(); });
    return mttfs;
}

std::vector<double> coolness(const MttfEstimate& estimate) {
    std::vector<double> negated(estimate.cores.size());
    std::ranges::transform(estimate.cores, negated.begin(),
                           [](const CoreEstimate& core) { return -core.temperature.value; });
    return negated;
}

std::vector<CoreIndex> cores_by(const MttfEstimate& estimate, auto order, auto member) {
    std::vector<CoreIndex> cores = all_cores(estimate);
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
    return one.mttf >= other.mttf && outlasts_on(all_cores(one), one, other);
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
