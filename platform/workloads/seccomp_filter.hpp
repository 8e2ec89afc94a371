// A seccomp filter for the process of a built-in workload, which installs it before its first run.
// It is needed because one flipped bit can turn a write into an unlink.
#pragma once

namespace haof {

/// Restricts this process to computing, managing its memory and using the files that it has open.
/// Other system calls then fail with EPERM. Returns whether the filter was installed, which needs a
/// kernel with seccomp filters.
bool restrict_system_calls();

}  // namespace haof
