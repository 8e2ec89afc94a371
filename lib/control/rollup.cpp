#include "control/rollup.hpp"

#include <algorithm>
#include <cmath>

namespace haof::inline control {
namespace {

std::optional<std::int64_t> scaled(std::optional<double> value, double factor) {
    if (!value || !std::isfinite(*value)) {
        return std::nullopt;
    }
    return std::llround(*value * factor);
}

void add_to(Sum& sum, Sum more) {
    sum = {sum.terms + more.terms, sum.total + more.total};
}

Sum as_sum(std::optional<std::int64_t> term) {
    return term ? Sum{1, *term} : Sum{};
}

template <class T>
void lower(std::optional<T>& least, std::optional<T> value) {
    if (value && (!least || *value < *least)) {
        least = value;
    }
}

}  // namespace

StoredSample::StoredSample(const CoreSample& core, std::optional<double> cpu_watts)
    : millicelsius(core.temperature ? scaled(core.temperature->celsius(), 1e3) : std::nullopt),
      khz(core.frequency ? std::optional{core.frequency->value} : std::nullopt),
      load_ppm(scaled(core.load, 1e6)),
      cpu_milliwatts(scaled(cpu_watts, 1e3)) {}

void CoreTotals::add(const StoredSample& sample) {
    add(CoreTotals{cpu, as_sum(sample.millicelsius), sample.millicelsius, sample.millicelsius,
                   as_sum(sample.khz), as_sum(sample.load_ppm), as_sum(sample.cpu_milliwatts)});
}

void CoreTotals::add(const CoreEstimate& estimate) {
    add(CoreTotals{.least_mttf_transient = estimate.mttf_transient,
                   .least_mttf_permanent = estimate.mttf_permanent,
                   .least_mttf = estimate.mttf});
}

void CoreTotals::add(const CoreTotals& more) {
    add_to(millicelsius, more.millicelsius);
    lower(least_millicelsius, more.least_millicelsius);
    most_millicelsius = std::max(most_millicelsius, more.most_millicelsius);
    add_to(khz, more.khz);
    add_to(load_ppm, more.load_ppm);
    add_to(cpu_milliwatts, more.cpu_milliwatts);
    lower(least_mttf_transient, more.least_mttf_transient);
    lower(least_mttf_permanent, more.least_mttf_permanent);
    lower(least_mttf, more.least_mttf);
}

CoreTotals& Summary::of(Cpu cpu) {
    const auto place = std::ranges::lower_bound(cores, cpu, {}, &CoreTotals::cpu);
    return place != cores.end() && place->cpu == cpu ? *place : *cores.insert(place, {cpu});
}

void Summary::add(const Summary& more) {
    for (const CoreTotals& core : more.cores) {
        of(core.cpu).add(core);
    }
}

}  // namespace haof::control
