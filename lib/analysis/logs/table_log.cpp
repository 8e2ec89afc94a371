// The last stage of reading a CSV log or a HotSpot .ttrace: read_table_log() of parsed_log.hpp.
// Once the first lines have given the shape and the layout, it decodes every row into the cores'
// histograms, and counts the rows that it must skip.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/logs/parsed_log.hpp"
#include "analysis/logs/sample_clock.hpp"
#include "analysis/logs/table_layout.hpp"
#include "analysis/logs/truncated_cell.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "parse/csv.hpp"
#include "parse/number.hpp"

namespace haof::inline analysis {
namespace {

/// A board shuts down long before this, so a column that passes it is not in Celsius after all.
constexpr Kelvin hottest_assumed = Kelvin::from_celsius(125);

TableLayout layout_in(std::string_view file, const TableShape& shape, char decimal_mark,
                      const System& system, const TraceOptions& options) {
    try {
        return table_layout(columns_of(shape, decimal_mark), system, options);
    } catch (const InputError& error) {
        throw InputError{
            fmt::format("{}:{}: {}", file,
                        shape.header_lines.empty() ? shape.first_row : shape.header_lines.back(),
                        error.what())};
    }
}

class TableLogReader {
public:
    TableLogReader(const TableShape& shape, const System& system, const TraceOptions& options,
                   const std::string& file)
        : system_(system),
          file_(file),
          interval_(options.interval),
          separator_(shape.separator),
          width_(shape.names.size()),
          first_row_(shape.first_row),
          header_lines_(shape.header_lines),
          decimal_mark_(options.decimal_mark != 0 ? options.decimal_mark : decimal_mark_of(shape)),
          layout_(layout_in(file, shape, decimal_mark_, system, options)),
          clock_(file, options,
                 layout_.time ? layout_.time->first_stamps : std::vector<LogTimestamp>{}),
          conditions_(layout_.groups.size()) {
        bool is_hotspot = !layout_.time && (separator_ == '\t' || separator_ == ' ');
        for (const ColumnGroup& group : layout_.groups) {
            for (const CoreIndex core : group.cores) {
                log_.cores.push_back({core, log_.histograms.size(), group.temperature.title});
            }
            log_.histograms.emplace_back(system.profile.wear);
            is_hotspot = is_hotspot && group.temperature.unit.name == "kelvin";
            ends_in_temperature_ = ends_in_temperature_ || group.temperature.column + 1 == width_;
        }
        std::ranges::sort(log_.cores, {}, &ParsedLog::CoreSource::core);
        log_.parse_report = {.format = is_hotspot ? "hotspot" : "csv", .notes = layout_.notes};
        for (const std::vector<std::string_view>& row : shape.rows) {
            if (parse_cell_number(row.back())) {
                first_last_cells_.emplace_back(row.back());
            }
        }
    }

    void add(const Line& line) {
        line_ = line.number;
        if (is_blank_or_comment(line.text)) {
            return;
        }
        if (line_ < first_row_) {
            if (std::ranges::count(header_lines_, line_) == 0 && !line.text.starts_with("sep=")) {
                skip([] { return "it is neither the header nor a whole row"; });
            }
            return;
        }
        split_csv_line(line.text, separator_, fields_);
        if (has_all_cells(line) && read_time(line) && read_conditions()) {
            take_sample();
        }
    }

    ParsedLog finish() {
        if (interval_) {
            hold_for(interval_->count());
        }
        std::ranges::copy(clock_.notes(), std::back_inserter(log_.parse_report.notes));
        return std::move(log_);
    }

private:
    template <class Cause>
    bool skip(Cause cause) {
        log_.parse_report.skipped.add(line_, cause);
        return false;
    }

    bool skip_cell(std::size_t column, std::string_view wanted) {
        return skip(
            [&] { return fmt::format("{} is not {}", in_quotes(fields_[column]), wanted); });
    }

    [[noreturn]] void refuse(const ColumnDecoder& decoder, std::string_view cause) const {
        throw InputError{fmt::format("{}:{}: {} in {} {}", file_, line_,
                                     in_quotes(fields_[decoder.column]), in_quotes(decoder.title),
                                     cause)};
    }

    bool has_all_cells(const Line& line) {
        while (fields_.size() > width_ && fields_.back().empty()) {
            fields_.pop_back();
        }
        if (fields_.size() > width_) {
            return skip([&] {
                return fmt::format("it has {} cells for {}", fields_.size(),
                                   counted(width_, "column"));
            });
        }
        if (!line.has_line_feed &&
            (fields_.size() < last_width_ ||
             (fields_.size() == width_ && ends_in_temperature_ &&
              is_truncated(fields_.back(), {last_cell_.begin(), last_cell_.end()},
                           first_last_cells_)))) {
            return skip([] { return "it is cut off"; });
        }
        last_width_ = fields_.size();
        fields_.resize(width_);
        return true;
    }

    /// Returns the cell in seconds, kelvin, a share or megahertz, or NaN if it is no such number.
    double value_of(const ColumnDecoder& decoder) {
        const std::optional<CellNumber> cell = parse_plain_number(fields_[decoder.column]);
        return cell && (cell->mark == 0 || cell->mark == decimal_mark_)
                   ? decoder.unit.of(cell->value)
                   : formatted_value_of(decoder);
    }

    double formatted_value_of(const ColumnDecoder& decoder) {
        const std::optional<CellNumber> cell = parse_cell_number(fields_[decoder.column]);
        if (!cell || (!cell->unit.empty() && cell->unit != decoder.cell_unit)) {
            return NAN;
        }
        if (!cell->may_be_thousands) {
            decimal_mark_ = decimal_mark_ == 0 ? cell->mark : decimal_mark_;
            return decoder.unit.of(cell->value);
        }
        return decoder.unit.of(is_thousands(*cell, decoder) ? std::round(cell->value * 1000)
                                                            : cell->value);
    }

    [[nodiscard]] bool is_thousands(const CellNumber& cell, const ColumnDecoder& decoder) const {
        if (decimal_mark_ != 0) {
            return cell.mark != decimal_mark_;
        }
        if (const Measure measure = decoder.unit.measure;
            measure == Measure::temperature || measure == Measure::load) {
            return decoder.unit.name == "millicelsius";
        }
        if (cell.mark == ',' || separator_ == ';') {
            refuse(decoder,
                   "may be thousands or decimals; give the file's decimal mark with --decimal "
                   "point or --decimal comma");
        }
        return false;
    }

    bool read_time(const Line& line) {
        if (!layout_.time) {
            return true;
        }
        if (const std::optional<ColumnDecoder>& count = layout_.time->count) {
            const double seconds = value_of(*count);
            if (!(std::abs(seconds) < 1e15)) {
                return skip_cell(count->column, "a time");
            }
            stamp_ = {seconds, seconds};
        } else {
            stamp_ = {};
        }
        for (const std::size_t column : layout_.time->stamp_columns) {
            const std::optional<LogTimestamp> part = parse_timestamp(fields_[column]);
            if (!part || !clock_.can_read(*part)) {
                return skip_cell(column, "a time");
            }
            stamp_ = joined(stamp_, *part);
        }
        return line.has_line_feed || !clock_.goes_back_to(stamp_) || !ends_in_time() ||
               skip([] { return "it is cut off"; });
    }

    [[nodiscard]] bool ends_in_time() const {
        const TimeSource& time = *layout_.time;
        return (time.count ? time.count->column : std::ranges::max(time.stamp_columns)) + 1 ==
               width_;
    }

    bool read_conditions() {
        for (std::size_t group = 0; group < conditions_.size(); ++group) {
            if (row_describes(group) &&
                !read_condition(layout_.groups[group], conditions_[group])) {
                return false;
            }
        }
        return true;
    }

    [[nodiscard]] bool row_describes(std::size_t group) const {
        return !layout_.cpu_column ||
               parse_cell_number(fields_[*layout_.cpu_column]).value_or(CellNumber{-1}).value ==
                   system_.cores[layout_.groups[group].cores.front()].cpu;
    }

    bool read_condition(const ColumnGroup& group, LoggedCondition& condition) {
        condition = {{value_of(group.temperature)}};
        const Kelvin temperature = condition.temperature;
        if (group.temperature.is_assumed && temperature > hottest_assumed &&
            temperature.celsius() < 300 && group.temperature.unit.name == "celsius") {
            refuse(group.temperature, "may be Celsius or Fahrenheit; say which with --unit");
        }
        if (!(temperature >= coldest_logged && temperature <= hottest_logged)) {
            return skip_cell(group.temperature.column,
                             std::isnan(temperature.value)
                                 ? "a temperature"
                                 : "from -70 to 200 C (--unit gives another unit)");
        }
        if (group.load && !fields_[group.load->column].empty()) {
            condition.load = value_of(*group.load);
            if (group.load->is_assumed && group.load->unit.factor == 1 && condition.load > 1) {
                refuse(*group.load, "is over 1; if the loads are percentages, give --unit percent");
            }
            if (!(condition.load >= 0 && condition.load <= 1)) {
                return skip_cell(group.load->column, "a load from 0 to 100%");
            }
        }
        if (group.frequency && !fields_[group.frequency->column].empty()) {
            const double mhz = value_of(*group.frequency);
            if (!(mhz >= 0)) {
                return skip_cell(group.frequency->column, "a frequency");
            }
            condition.step = nearest_step(cluster_of(system_, group.cores.front()), mhz);
            condition.online = mhz > 0;
        }
        return true;
    }

    /// Each sample holds until the next in time, which may be the row before it.
    void take_sample() {
        const double step_s =
            interval_ ? interval_->count() : clock_.advance(stamp_, line_).value_or(0);
        const bool is_newest_first = clock_.is_newest_first();
        if (!is_newest_first) {
            hold_for(step_s);
        }
        for (std::size_t group = 0; group < conditions_.size(); ++group) {
            if (row_describes(group)) {
                log_.histograms[group].enter(conditions_[group]);
            }
        }
        if (is_newest_first) {
            hold_for(step_s);
        }
        ++log_.parse_report.samples;
        if (ends_in_temperature_) {
            last_cell_.assign(fields_.back().begin(), fields_.back().end());
        }
    }

    void hold_for(double seconds) {
        for (std::size_t group = 0; group < conditions_.size() && seconds > 0; ++group) {
            log_.histograms[group].hold_for(seconds);
        }
    }

    const System& system_;
    std::string file_;
    std::optional<Seconds> interval_;
    char separator_;
    std::size_t width_;
    std::size_t first_row_;
    std::vector<std::size_t> header_lines_;
    char decimal_mark_;
    TableLayout layout_;
    SampleClock clock_;
    ParsedLog log_;

    // These members describe the row that is being read.
    std::size_t line_ = 0;
    std::vector<std::string_view> fields_;
    LogTimestamp stamp_;
    std::vector<LoggedCondition> conditions_;

    // These members serve to detect a truncated last row.
    bool ends_in_temperature_ = false;
    std::size_t last_width_ = 0;
    std::vector<char> last_cell_;
    std::vector<std::string> first_last_cells_;
};

}  // namespace

ParsedLog read_table_log(LineReader& lines, const System& system, const TraceOptions& options) {
    const std::optional<TableShape> shape = table_shape(lines.head());
    if (!shape) {
        throw InputError{
            fmt::format("{}: it has no samples; give a log of tegrastats, a HotSpot .ttrace, or a "
                        "CSV file with rows such as time_s,celsius",
                        lines.file())};
    }
    if (shape->names.size() > max_log_columns) {
        throw InputError{
            fmt::format("{}:{}: it has over {} columns; keep the time and those of the cores",
                        lines.file(), shape->first_row, max_log_columns)};
    }
    TableLogReader log{*shape, system, options, lines.file()};
    while (const std::optional<Line> line = lines.next()) {
        log.add(*line);
    }
    return log.finish();
}

}  // namespace haof::analysis
