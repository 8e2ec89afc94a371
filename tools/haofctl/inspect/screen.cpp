// This is the only file that includes ncurses, whose macros take many common names.

#include "inspect/screen.hpp"

#include <poll.h>
#include <unistd.h>

#include <clocale>

#include "base/errors.hpp"

#define NCURSES_NOMACROS
#include <curses.h>

namespace haof::ctl {
namespace {

attr_t attributes_of(TextStyle style) {
    return style == TextStyle::heading ? A_BOLD
           : style == TextStyle::plain ? A_NORMAL
                                       : static_cast<attr_t>(COLOR_PAIR(static_cast<int>(style)));
}

bool input_has_ended() {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    return ::poll(&input, 1, 0) > 0 && (input.revents & (POLLHUP | POLLERR)) != 0;
}

}  // namespace

Screen::Screen() {
    if (std::setlocale(LC_CTYPE, "") == nullptr) {
        std::setlocale(LC_CTYPE, "C.UTF-8");
    }
    terminal_ = ::newterm(nullptr, stdout, stdin);
    if (terminal_ == nullptr) {
        throw InputError{"this terminal's type is unknown; set TERM=xterm, or use --once"};
    }
    ::cbreak();
    ::noecho();
    ::curs_set(0);
    ::keypad(stdscr, true);
    if (::has_colors()) {
        ::start_color();
        ::use_default_colors();
        ::init_pair(static_cast<short>(TextStyle::good), COLOR_GREEN, -1);
        ::init_pair(static_cast<short>(TextStyle::warning), COLOR_YELLOW, -1);
        ::init_pair(static_cast<short>(TextStyle::bad), COLOR_RED, -1);
    }
}

Screen::~Screen() {
    ::endwin();
    ::delscreen(static_cast<SCREEN*>(terminal_));
}

// NOLINTBEGIN(readability-convert-member-functions-to-static): they need a Screen to be alive
std::size_t Screen::height() const {
    return LINES;
}

// A line that is too long runs on into the next, which is then drawn over it.
void Screen::show(const std::vector<ScreenLine>& lines) const {
    for (int row = 0; row < LINES; ++row) {
        ::move(row, 0);
        ::clrtoeol();
        for (const TextSpan& span : row < std::ssize(lines) ? lines[row] : ScreenLine{}) {
            if (::getcury(stdscr) == row) {
                ::attrset(static_cast<int>(attributes_of(span.style)));
                ::addnstr(span.text.c_str(), COLS - ::getcurx(stdscr));
            }
        }
    }
    ::refresh();
}

Screen::Key Screen::await_key(std::chrono::milliseconds max_wait) const {
    ::timeout(static_cast<int>(max_wait.count()));
    switch (::getch()) {
        case 'q':
        case 'Q':
            return Key::quit;
        case KEY_UP:
        case 'k':
            return Key::up;
        case KEY_DOWN:
        case 'j':
            return Key::down;
        default:
            return input_has_ended() ? Key::quit : Key::none;
    }
}
// NOLINTEND(readability-convert-member-functions-to-static)

}  // namespace haof::ctl
