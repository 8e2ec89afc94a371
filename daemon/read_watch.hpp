// The daemon's use of Boost.Asio: the headers that it needs, and a way to watch a descriptor from
// its event loop.
#pragma once

// Boost 1.74's Asio uses std::exchange without including its header.
#include <utility>
// The parts of Asio that the daemon uses.
#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/steady_timer.hpp>
#include <functional>

#include "posix/descriptor.hpp"

namespace haof {

namespace asio = boost::asio;

/// Calls a function whenever a descriptor that something else owns is readable.
class ReadWatch {
public:
    ReadWatch(asio::io_context& context, const Descriptor& watched, std::function<void()> on_ready)
        : descriptor_(context, watched.get()), on_ready_(std::move(on_ready)) {
        await();
    }
    ReadWatch(const ReadWatch&) = delete;
    ReadWatch& operator=(const ReadWatch&) = delete;
    ~ReadWatch() { descriptor_.release(); }

private:
    void await() {
        descriptor_.async_wait(asio::posix::stream_descriptor::wait_read,
                               [this](const boost::system::error_code& error) {
                                   if (!error) {
                                       on_ready_();
                                       await();
                                   }
                               });
    }

    asio::posix::stream_descriptor descriptor_;
    std::function<void()> on_ready_;
};

}  // namespace haof
