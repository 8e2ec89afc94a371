#pragma once

namespace haof {

/// From here on this process can only compute, manage its memory and use the files that it has
/// open; other system calls fail with EPERM. One flipped bit can turn a write into an unlink.
/// Says whether the kernel has such filters.
bool confine_to_computing();

}  // namespace haof
