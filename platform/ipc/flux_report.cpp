#include "ipc/flux_report.hpp"

#include <fmt/format.h>

#include <charconv>

namespace haof::inline ipc {
namespace {

template <class Report, class Visit>
void for_each_field(Report& report, Visit visit) {
    visit("flux", report.flux);
    visit("flux_source", report.source);
    visit("flux_file_fault", report.file_fault);
    visit("soft_error_model", report.model);
    visit("soft_error_warning", report.warning);
    visit("soft_error_rate_per_s", report.rate_per_s);
    visit("soft_error_correction", report.correction);
    visit("faults_seen", report.faults_seen);
    visit("faults_predicted", report.faults_predicted);
}

bool read_field(const std::string& text, std::string& field) {
    field = text;
    return true;
}

template <class Number>
bool read_field(const std::string& text, Number& field) {
    return std::from_chars(text.data(), text.data() + text.size(), field).ec == std::errc{};
}

}  // namespace

void add_flux_report(Reply& reply, const FluxReport& report) {
    for_each_field(report, [&](const char* key, const auto& field) {
        if (std::string text = fmt::format("{}", field); !text.empty()) {
            reply.values[key] = std::move(text);
        }
    });
}

std::optional<FluxReport> parse_flux_report(const Reply& reply) {
    FluxReport report;
    bool complete = true;
    for_each_field(report, [&](const char* key, auto& field) {
        const auto found = reply.values.find(key);
        complete &= read_field(found == reply.values.end() ? "" : found->second, field);
    });
    return complete ? std::optional{report} : std::nullopt;
}

}  // namespace haof::ipc
