// Converts the bytes of a text file to UTF-8 with plain line feeds, so that the parsers need not
// know how an editor saved the file.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace haof::inline parse {

/// Decodes a whole file, which may have a byte-order mark, be UTF-16 or UTF-32, or end its lines
/// with CR LF. Throws an InputError that names `file` if it is not valid UTF-16 or UTF-32.
std::string decode_text(std::string_view bytes, std::string_view file);

/// Does the work of decode_text() for a file that is read in pieces. A piece may end anywhere.
class TextDecoder {
public:
    struct Encoding {
        std::string_view mark;
        std::size_t unit_bytes = 1;
        bool big_endian = false;
    };

    /// Both add() and finish() append to `text`, and stop at a character that is not valid. After
    /// that, is_invalid() is true and neither may be called again.
    void add(std::string_view bytes, std::string& text);
    void finish(std::string& text);

    [[nodiscard]] bool is_invalid() const { return is_invalid_; }
    /// Returns whether the bytes so far end in the middle of a character.
    [[nodiscard]] bool is_within_character() const { return !pending_.empty(); }
    /// Throws the InputError for an invalid or an incomplete character.
    [[noreturn]] void refuse(std::string_view file, std::size_t line) const;

private:
    void decode_pending(std::string& text);
    void add_utf8(std::string_view bytes, std::string& text);

    std::optional<Encoding> encoding_;
    std::string pending_;
    bool after_return_ = false;
    bool is_invalid_ = false;
};

}  // namespace haof::parse
