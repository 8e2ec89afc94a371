// Builds a self-contained HTML page of text, tables and charts. `haofctl report`, `haofctl lifetime
// --plot` and haof-design use it. The charts are drawn in the browser by page.js.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/rows.hpp"

namespace haof::inline html {

struct Axis {
    /// On a `utc` axis the values are Unix time in seconds.
    enum class Scale : std::uint8_t { linear, logarithmic, utc };

    std::string title;
    Scale scale = Scale::linear;
    std::optional<double> low;
    std::optional<double> high;
};

struct Series {
    /// Bars of several series stack.
    enum class Style : std::uint8_t { line, dashed, steps, dots, bars };

    std::string name;
    std::vector<std::pair<double, double>> points;  ///< a point that is not finite breaks the line
    Style style = Style::line;
    std::optional<std::size_t> colour;  ///< series with the same number look alike
};

struct Chart {
    std::string title;
    Axis x;
    Axis y;
    std::vector<Series> series;
    std::vector<std::string> categories;  ///< if there are any, x is an index into these
    std::string caption;
};

/// Describes a Gantt chart, which shows what each lane, such as a core, does over time.
struct ScheduleChart {
    struct Slot {
        std::size_t lane = 0;
        double from = 0;
        double to = 0;
        std::string group;  ///< gives the colour and the entry in the legend
        std::string label;  ///< shown under the pointer
    };

    std::string title;
    Axis time;
    std::vector<std::string> lanes;
    std::vector<Slot> slots;
    std::string caption;
};

/// Builds one HTML file that needs no network. All text is escaped, so any text is safe anywhere in
/// it. Charts that follow each other stand side by side where there is room.
class Page {
public:
    explicit Page(std::string_view title);

    void heading(std::string_view text);
    void paragraph(std::string_view text);
    /// Adds headline figures, each as a name and a value.
    void facts(const std::vector<std::pair<std::string, std::string>>& facts);
    void table(const Listing& listing);
    void chart(const Chart& chart);
    void chart(const ScheduleChart& chart);

    [[nodiscard]] std::string html() const;

private:
    void figure(std::string_view kind, std::string_view title, std::string_view caption,
                const Json& data);

    std::string title_;
    std::string body_;
};

}  // namespace haof::html
