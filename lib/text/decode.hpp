#pragma once

#include <string>
#include <string_view>

namespace haof {

/// A file's bytes as UTF-8 with plain line feeds, whether an editor saved it with a byte-order
/// mark, as UTF-16 or UTF-32, or with CR LF. Throws InputError, which names `file`.
std::string decode_text(std::string_view bytes, std::string_view file);

}  // namespace haof
