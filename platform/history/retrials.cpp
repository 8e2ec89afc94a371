#include "history/retrials.hpp"

#include <map>

#include "history/reader.hpp"

namespace haof::inline history {
namespace {

std::vector<Cpu> retrials_in(const HistoryReader& reader) {
    std::map<std::optional<Cpu>, std::int64_t> last_reinstated;
    reader.events({.kind = "reinstate"}, [&](const RecordStamp& stamp, const Event& event) {
        last_reinstated[event.cpu] = stamp.number;
    });
    std::vector<Cpu> retrials;
    reader.events({.kind = "retrial"}, [&](const RecordStamp& stamp, const Event& event) {
        if (event.cpu && stamp.number > last_reinstated[event.cpu]) {
            retrials.push_back(*event.cpu);
        }
    });
    return retrials;
}

}  // namespace

std::vector<Cpu> stored_retrials(const std::filesystem::path& history) {
    try {
        const std::optional<HistoryReader> reader = HistoryReader::open_if_exists(history);
        return reader ? retrials_in(*reader) : std::vector<Cpu>{};
    } catch (const std::exception&) {
        return {};
    }
}

}  // namespace haof::history
