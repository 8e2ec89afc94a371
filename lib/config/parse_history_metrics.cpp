#include "config/parse_history_metrics.hpp"

namespace haof::inline config {

HistoryOptions parse_history_options(const TomlValue& table) {
    table.allow_only({"max_megabytes"});
    HistoryOptions options;
    if (const TomlValue* cap = table.find("max_megabytes")) {
        options.max_bytes = cap->integer({16, 1'000'000}) * 1'000'000;
    }
    return options;
}

MetricsOptions parse_metrics_options(const TomlValue& table) {
    table.allow_only({"port", "address"});
    MetricsOptions options;
    if (const TomlValue* port = table.find("port")) {
        options.port = static_cast<std::uint16_t>(port->integer({1, 65535}));
    }
    table.read("address", options.address);
    if (const TomlValue* address = table.find("address"); address != nullptr && !options.port) {
        address->refuse("there is no port to listen on", "add port = 9858, or remove the address");
    }
    return options;
}

}  // namespace haof::config
