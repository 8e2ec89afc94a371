#include "board/linux/cpufreq.hpp"

#include <cerrno>

extern "C" {
#include <cpufreq.h>
}

namespace haof::inline board {
namespace {

// The library turns every failure into -ENODEV, but leaves the real cause in errno.
template <typename Call>
int cause_of_failure(const Call& call) {
    errno = 0;
    const int result = call();
    if (result == 0) {
        return 0;
    }
    return errno != 0 ? errno : -result;
}

Kilohertz kilohertz(unsigned long value) {
    return {static_cast<std::int64_t>(value)};
}

}  // namespace

std::optional<FrequencyPolicy> frequency_policy(Cpu cpu) {
    cpufreq_policy* const found = ::cpufreq_get_policy(cpu);
    if (found == nullptr) {
        return std::nullopt;
    }
    FrequencyPolicy policy{found->governor, kilohertz(found->min), kilohertz(found->max)};
    ::cpufreq_put_policy(found);
    return policy;
}

std::vector<std::string> available_governors(Cpu cpu) {
    std::vector<std::string> names;
    cpufreq_available_governors* const first = ::cpufreq_get_available_governors(cpu);
    for (const cpufreq_available_governors* entry = first; entry != nullptr; entry = entry->next) {
        names.emplace_back(entry->governor);
    }
    ::cpufreq_put_available_governors(first);
    return names;
}

int set_governor(Cpu cpu, std::string governor) {
    return cause_of_failure([&] { return ::cpufreq_modify_policy_governor(cpu, governor.data()); });
}

int set_frequency(Cpu cpu, Kilohertz frequency) {
    return cause_of_failure([&] { return ::cpufreq_set_frequency(cpu, frequency.value); });
}

}  // namespace haof::board
