// Fuzz targets for settings: configurations, board profiles, model files, fluxes and times.
#include "base/errors.hpp"
#include "config/format_profile.hpp"
#include "config/model_file.hpp"
#include "config/parse_config.hpp"
#include "config/parse_profile.hpp"
#include "files/text_file.hpp"
#include "fuzz/targets.hpp"
#include "model/flux.hpp"
#include "parse/duration.hpp"
#include "parse/parse_time.hpp"
#include "parse/text_decoder.hpp"
#include "parse/timestamp.hpp"

namespace haof::fuzz {
namespace {

LearnedModel the_model(const std::string& /*name*/) {
    static const LearnedModel model = parse_model(
        read_text_file(HAOF_SOURCE_DIR "/platform/files/builtin/generic-65nm.model.toml"), "m");
    return model;
}

void try_moment(std::string_view bytes) {
    parse_time(bytes, UtcTime{std::chrono::days{20'000}});
}

void try_duration(std::string_view bytes) {
    const Seconds span = parse_seconds(bytes);
    require(span >= Seconds{} && span < forever, "a span is finite and not negative");
    require(abs(parse_duration(bytes) - span) <= Nanos{1} + 1e-12 * span,
            "a duration is its span to the nanosecond");
}

}  // namespace

void try_times(std::string_view bytes) {
    const std::optional<LogTimestamp> stamp = parse_timestamp(bytes);
    require(!stamp || stamp->has_date || stamp->has_time, "a timestamp has a date or a time");
    const bool is_moment = accepts({"moment", try_moment}, bytes);
    if (!accepts({"duration", try_duration}, bytes) && !is_moment && !stamp) {
        throw InputError{"no kind of time"};
    }
}

void try_config(std::string_view bytes) {
    const Config config =
        parse_config(decode_text(bytes, "file"), {"file", "/", the_profile, the_model});
    const System& system = config.system;
    require(!system.cores.empty(), "there is a worker core");
    require(config.programs.size() == system.tasks.size(), "each task has a program");
    for (const Task& task : system.tasks) {
        require(task.period > Nanos{} && task.deadline > Nanos{}, "a task has time to run in");
        require(task.timing.size() == system.profile.clusters.size(), "each cluster has a timing");
        for (const Core& core : system.cores) {
            require(task.timing[core.cluster].wcet > Nanos{}, "a run takes time");
        }
    }
    hyper_period(system.tasks);
}

void try_profile(std::string_view bytes) {
    const std::string written = format_profile(parse_profile(decode_text(bytes, "file"), "file"));
    try {
        parse_profile(written, "written");
    } catch (const InputError& refusal) {
        throw std::logic_error{refusal.what()};  // A profile that haof writes must read back.
    }
}

void try_model(std::string_view bytes) {
    const LearnedModel model = parse_model(decode_text(bytes, "file"), "file");
    require(parse_model(format_model(model, ""), "written") == model, "a model reads back");
}

void try_flux(std::string_view bytes) {
    const double flux = parse_flux(decode_text(bytes, "file"));
    require(!std::signbit(flux) && flux <= highest_flux, "a flux is within bounds");
}

}  // namespace haof::fuzz
