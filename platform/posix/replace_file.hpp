#pragma once

#include <filesystem>
#include <string_view>

#include "posix/resolved_path.hpp"

namespace haof {

/// A new file beside `target` that takes its place only when whole, so that a reader or a crash
/// finds the old file or the new one. Removed if it never does. A link stays a link, and what it
/// names is replaced, as far as resolve_path() allows. Throws std::system_error.
class DraftFile {
public:
    explicit DraftFile(const std::filesystem::path& target);
    DraftFile(const DraftFile&) = delete;
    DraftFile& operator=(const DraftFile&) = delete;
    ~DraftFile();

    [[nodiscard]] const std::filesystem::path& path() const { return draft_.path; }
    void append(std::string_view bytes);
    /// Returns once the disk has it.
    void commit();

private:
    std::filesystem::path given_path_;
    ResolvedPath target_;
    ResolvedPath draft_;
    Descriptor file_;  ///< closed once the draft is committed
};

/// Through a DraftFile. What is no regular file, such as /dev/stdout, is simply written to.
void replace_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace haof
