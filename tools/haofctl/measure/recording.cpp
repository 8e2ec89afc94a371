#include "measure/recording.hpp"

#include <fmt/core.h>

#include <numeric>

#include "base/errors.hpp"
#include "base/split.hpp"
#include "board/linux/detect.hpp"
#include "common/history_view.hpp"
#include "files/load.hpp"
#include "files/text_file.hpp"

namespace haof::ctl {
namespace {

constexpr std::size_t max_log_bytes = std::size_t{32} << 20U;

/// Over a longer time, the ambient temperature is not constant.
constexpr Nanos default_history_span = std::chrono::hours{2};

constexpr std::int64_t max_history_samples = 100'000;

std::optional<BoardProfile> named_profile(const Arguments& arguments) {
    const std::optional<std::string> name = arguments.text("--profile");
    return name ? std::optional{load_profile(*name, {}, detect_profile)} : std::nullopt;
}

std::optional<Seconds> typed_interval(const Arguments& arguments) {
    const std::optional<Nanos> interval = arguments.duration("--interval");
    if (interval == Nanos{}) {
        throw InputError{"--interval: it is zero; give the time between two samples"};
    }
    return interval;
}

Recording read_tegrastats(const Arguments& arguments, const std::string& file) {
    arguments.refuse_any({"--ptrace", "--ttrace", "--blocks", "--run", "--since", "--until"},
                         "does not go with --tegrastats; leave it out");
    const BoardProfile profile = named_profile(arguments).value_or(builtin_profile("jetson-tx2"));
    return {"tegrastats", profile,
            tegrastats_activity(profile, read_text_file(file, max_log_bytes), file,
                                typed_interval(arguments).value_or(Seconds{1}))};
}

/// Returns the profile of the HAOF paper's simulated system, with any number of cores.
BoardProfile paper_profile(std::size_t cores) {
    BoardProfile profile = builtin_profile("a8-4");
    profile.name = fmt::format("a8-{}", cores);
    std::vector<Cpu>& cpus = profile.clusters.front().cpus;
    cpus.resize(cores);
    std::iota(cpus.begin(), cpus.end(), 0);
    return profile;
}

Recording read_hotspot(const Arguments& arguments) {
    arguments.refuse_any({"--run", "--since", "--until"},
                         "does not go with HotSpot's traces; leave it out");
    const std::optional<std::string> ptrace = arguments.text("--ptrace");
    const std::optional<std::string> ttrace = arguments.text("--ttrace");
    const std::optional<Seconds> interval = typed_interval(arguments);
    if (!ptrace || !ttrace || !interval) {
        throw InputError{
            "HotSpot's traces need --ptrace, --ttrace and --interval, which is its "
            "sampling_intvl; give all three"};
    }
    const HotSpotTrace watts = parse_ptrace(read_text_file(*ptrace, max_log_bytes), *ptrace);
    const HotSpotTrace kelvin = parse_ttrace(read_text_file(*ttrace, max_log_bytes), *ttrace);
    std::vector<std::string> cores = core_blocks(watts);
    if (const std::optional<std::string> typed = arguments.text("--blocks")) {
        const std::vector<std::string_view> names = words_of(*typed, ", ");
        cores.assign(names.begin(), names.end());
    }
    if (cores.empty()) {
        throw InputError{"--blocks: it names no block; list them as in core0,core1"};
    }
    const BoardProfile profile = named_profile(arguments).value_or(paper_profile(cores.size()));
    return {"hotspot", profile, thermal_trace(profile, watts, kelvin, cores, *interval)};
}

/// Returns the profile that the daemon ran with.
BoardProfile profile_of(const SessionInfo& session) {
    try {
        std::error_code ignored;
        return exists(session.config, ignored)
                   ? load_config(session.config, detect_profile_or_tx2).system.profile
                   : builtin_profile(session.profile);
    } catch (const InputError& error) {
        throw InputError{
            fmt::format("cannot find the profile of this history, so name it with "
                        "--profile: {}",
                        error.what())};
    }
}

Recording read_history(const Arguments& arguments) {
    arguments.refuse_any({"--interval", "--blocks"}, "does not go with the history; leave it out");
    const HistoryView history = open_history(arguments);
    const std::optional<BoardProfile> named = named_profile(arguments);
    const BoardProfile profile = named ? *named : profile_of(history.session.info);

    Filter filter = read_filter(arguments);
    filter.session = filter.session.value_or(history.session.id);
    filter.last = max_history_samples;
    std::vector<Activity> log;
    std::optional<Nanos> previous;
    history.reader.samples(filter, [&](const RecordStamp& stamp, const Sample& sample) {
        if (previous && stamp.elapsed > *previous &&
            (log.empty() || sample.cores.size() == log.front().cores.size())) {
            log.push_back(activity_of(profile, sample, stamp.elapsed - *previous));
        }
        previous = stamp.elapsed;
    });
    if (!filter.since) {
        Seconds span{};
        log.erase(log.begin(), std::find_if(log.rbegin(), log.rend(), [&](const Activity& each) {
                                   return (span += each.length) > default_history_span;
                               }).base());
    }
    return {std::string{name_of(history.session.info.source)}, profile, std::move(log)};
}

}  // namespace

std::vector<Option> recording_options() {
    return {{"--tegrastats", "FILE", "A log of tegrastats, instead of the history"},
            {"--ptrace", "FILE", "HotSpot's power trace, instead of the history"},
            {"--ttrace", "FILE", "The temperature trace that HotSpot made from it"},
            {"--interval", "DURATION", "Between two lines of a file (1s for tegrastats)"},
            {"--blocks", "A,B,...", "HotSpot's blocks that are the cores (core* and cpu*)"},
            {"--run", "N", "The daemon's Nth run (its latest)"},
            {"--since", "TIME", "Only from then on (the run's last 2h)"},
            {"--until", "TIME", "Only up to then"},
            {"--profile", "NAME|FILE", "The profile to start from (that of the recording)"}};
}

Recording read_recording(const Arguments& arguments) {
    if (const std::optional<std::string> file = arguments.text("--tegrastats")) {
        return read_tegrastats(arguments, *file);
    }
    const bool hotspot = arguments.has("--ptrace") || arguments.has("--ttrace");
    return hotspot ? read_hotspot(arguments) : read_history(arguments);
}

}  // namespace haof::ctl
