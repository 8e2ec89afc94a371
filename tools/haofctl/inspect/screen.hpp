// A full-screen terminal for `haofctl top`, which shows lines of styled text and reads keys. It
// hides ncurses from the rest of haofctl.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

namespace haof::ctl {

enum class TextStyle : std::uint8_t { plain, heading, good, warning, bad };

struct TextSpan {
    std::string text;  ///< must have gone through printable()
    TextStyle style = TextStyle::plain;
};

using ScreenLine = std::vector<TextSpan>;

/// Takes over the whole terminal for as long as the object lives.
class Screen {
public:
    enum class Key : std::uint8_t { none, quit, up, down };

    /// Throws InputError for a terminal of an unknown type.
    Screen();
    Screen(const Screen&) = delete;
    Screen& operator=(const Screen&) = delete;
    ~Screen();

    [[nodiscard]] std::size_t height() const;

    /// Draws the lines, and cuts off what does not fit.
    void show(const std::vector<ScreenLine>& lines) const;

    /// Waits up to `max_wait`, and returns early for a key or a change of size.
    [[nodiscard]] Key await_key(std::chrono::milliseconds max_wait) const;

private:
    void* terminal_ = nullptr;
};

}  // namespace haof::ctl
