#include "metrics_server.hpp"

#include <fmt/core.h>

#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/parser.hpp>

#include "base/errors.hpp"
#include "base/suggest.hpp"

namespace haof {
namespace {

namespace http = boost::beast::http;

constexpr RequestServer::Rules http_rules{"\r\n\r\n", 8192};

asio::ip::tcp::endpoint endpoint_of(const MetricsOptions& options) {
    boost::system::error_code error;
    const asio::ip::address address = asio::ip::make_address(options.address, error);
    if (error) {
        throw InputError{fmt::format(
            "metrics: address: {} is not an IP address; use one such as \"127.0.0.1\" or \"::\"",
            in_quotes(options.address))};
    }
    return {address, options.port.value_or(0)};
}

std::string response(std::string_view status, std::string_view body, bool head_only = false) {
    return fmt::format(
        "HTTP/1.1 {}\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\n"
        "X-Content-Type-Options: nosniff\r\nAllow: GET, HEAD\r\nContent-Length: {}\r\n"
        "Connection: close\r\n\r\n{}",
        status, body.size(), head_only ? "" : body);
}

std::string respond(std::string_view head, const MetricsServer::Metrics& metrics) {
    http::request_parser<http::empty_body> parser;
    boost::system::error_code error;
    parser.put(asio::buffer(head), error);
    if (error || !parser.is_header_done()) {
        return response("400 Bad Request", "This is no HTTP request.\n");
    }
    const http::verb method = parser.get().method();
    if (method != http::verb::get && method != http::verb::head) {
        return response("405 Method Not Allowed", "Use GET.\n");
    }
    const auto target = parser.get().target();
    if (target.substr(0, target.find('?')) != "/metrics") {
        return response("404 Not Found", "There is only /metrics.\n", method == http::verb::head);
    }
    return response("200 OK", metrics(), method == http::verb::head);
}

}  // namespace

void check_metrics_address(const MetricsOptions& options) {
    endpoint_of(options);
}

MetricsServer::MetricsServer(asio::io_context& context, const MetricsOptions& options,
                             Metrics metrics) {
    const asio::ip::tcp::endpoint endpoint = endpoint_of(options);
    try {
        server_.emplace(context, endpoint.data(), endpoint.size(), http_rules,
                        [metrics = std::move(metrics)](std::string_view head, int /*client*/) {
                            return respond(head, metrics);
                        });
    } catch (const std::system_error& error) {
        throw std::system_error{error.code(), fmt::format("cannot serve metrics on port {} of {}",
                                                          endpoint.port(), options.address)};
    }
}

}  // namespace haof
