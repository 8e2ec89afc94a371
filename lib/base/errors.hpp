// Defines the two exceptions that have an exit status of their own. Every program catches them in
// main(), prints the message, and exits with exit_status_for().
#pragma once

#include <stdexcept>

namespace haof::inline base {

/// Reports bad usage or input, with exit status 2. The message names the place, the cause and the
/// remedy.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Reports that no plan meets the deadlines, with exit status 3. The message names the tasks and
/// what would make them fit.
class Infeasible : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Returns the exit status that every program gives for an error.
inline int exit_status_for(const std::exception& error) {
    if (dynamic_cast<const InputError*>(&error) != nullptr) {
        return 2;
    }
    return dynamic_cast<const Infeasible*>(&error) != nullptr ? 3 : 1;
}

}  // namespace haof::base
