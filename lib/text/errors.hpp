#pragma once

#include <stdexcept>

namespace haof {

/// Bad usage or input: exit status 2. The message names the place, the cause and the remedy.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// No feasible plan: exit status 3. The message names the tasks and what would make them fit.
class Infeasible : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The exit status that every program gives for an error.
inline int exit_status_for(const std::exception& error) {
    if (dynamic_cast<const InputError*>(&error) != nullptr) {
        return 2;
    }
    return dynamic_cast<const Infeasible*>(&error) != nullptr ? 3 : 1;
}

}  // namespace haof
