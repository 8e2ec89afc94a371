#include "workloads/pi.hpp"

namespace haof::workloads {
namespace {

/// Each term is cut off after the last digit; these absorb the sum of those errors.
constexpr std::size_t guard_digits = 2;

/// Performs a long division by a fixed divisor, and takes the dividend one digit at a time.
class LongDivision {
public:
    std::uint32_t next_digit(std::uint32_t digit, std::uint64_t divisor) {
        const std::uint64_t dividend = std::uint64_t{remainder_} << 32 | digit;
        remainder_ = static_cast<std::uint32_t>(dividend % divisor);
        return static_cast<std::uint32_t>(dividend / divisor);
    }

private:
    std::uint32_t remainder_ = 0;
};

/// Adds factor * atan(1 / x) = factor * sum of (-1)^n / ((2n + 1) x^(2n + 1)), without carrying.
/// All terms advance together, digit by digit, so that the processor can overlap their divisions.
template <std::uint32_t x>
void add_arctangent(std::vector<std::int64_t>& digits, int factor) {
    struct Term {
        LongDivision by_x_squared;
        LongDivision by_odd_number;
    };
    std::vector<Term> terms;
    for (std::size_t place = 0; place < digits.size(); ++place) {
        std::uint32_t power = place == 0 ? x : 0;
        std::int64_t sum = 0;
        for (std::size_t n = 0; n < terms.size() || power != 0; ++n) {
            Term& term = n < terms.size() ? terms[n] : terms.emplace_back();
            power = term.by_x_squared.next_digit(power, x * x);
            const std::int64_t digit = term.by_odd_number.next_digit(power, 2 * n + 1);
            sum += n % 2 == 0 ? digit : -digit;
        }
        digits[place] += factor * sum;
    }
}

}  // namespace

// This uses Machin's formula: pi = 16 atan(1/5) - 4 atan(1/239).
std::vector<std::uint32_t> pi_fraction(std::size_t count) {
    std::vector<std::int64_t> digits(1 + count + guard_digits);
    add_arctangent<5>(digits, 16);
    add_arctangent<239>(digits, -4);

    std::vector<std::uint32_t> fraction(count + guard_digits);
    for (std::size_t place = fraction.size(); place > 0; --place) {
        fraction[place - 1] = static_cast<std::uint32_t>(digits[place]);
        digits[place - 1] += digits[place] >> 32;
    }
    fraction.resize(count);
    return fraction;
}

}  // namespace haof::workloads
