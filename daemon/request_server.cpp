#include "request_server.hpp"

#include <boost/asio/basic_socket_acceptor.hpp>
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/read_until.hpp>
#include <boost/asio/write.hpp>
#include <deque>
#include <system_error>

namespace haof {
namespace {

using Protocol = asio::generic::stream_protocol;
using ErrorCode = boost::system::error_code;

constexpr std::chrono::milliseconds pause_after_failure{100};

class Connection : public std::enable_shared_from_this<Connection> {
public:
    Connection(Protocol::socket socket, RequestServer::Answer answer)
        : socket_(std::move(socket)), timer_(socket_.get_executor()), answer_(std::move(answer)) {}

    void begin(RequestServer::Rules rules) {
        end_in(RequestServer::timeout);
        asio::async_read_until(
            socket_, asio::dynamic_buffer(text_, rules.longest_request), rules.request_end,
            [self = shared_from_this()](const ErrorCode& error, std::size_t size) {
                error || !self->socket_.is_open() ? self->end() : self->reply(size);
            });
    }

    void end() {
        ErrorCode ignored;
        socket_.close(ignored);
        timer_.cancel();
    }

private:
    void end_in(std::chrono::steady_clock::duration time) {
        timer_.expires_after(time);
        timer_.async_wait([self = shared_from_this()](const ErrorCode& cancelled) {
            if (!cancelled) {
                self->end();
            }
        });
    }

    // The time that the daemon takes to answer is not held against the client.
    void reply(std::size_t length) {
        const auto left = timer_.expiry() - std::chrono::steady_clock::now();
        text_ = answer_(std::string_view{text_}.substr(0, length), socket_.native_handle());
        end_in(left);
        asio::async_write(
            socket_, asio::buffer(text_),
            [self = shared_from_this()](const ErrorCode&, std::size_t) { self->end(); });
    }

    Protocol::socket socket_;
    asio::steady_timer timer_;
    RequestServer::Answer answer_;
    std::string text_;
};

// The socket is made by hand, because Asio's own would be inherited by the workers.
Descriptor listen_on(const sockaddr* address, std::size_t size) {
    Descriptor socket{::socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    const int yes = 1;
    if (!socket || ::setsockopt(socket.get(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
        ::bind(socket.get(), address, static_cast<socklen_t>(size)) != 0 ||
        ::listen(socket.get(), SOMAXCONN) != 0) {
        throw std::system_error{errno, std::generic_category()};
    }
    return socket;
}

}  // namespace

class RequestServer::Listener : public std::enable_shared_from_this<Listener> {
public:
    Listener(asio::io_context& context, Protocol protocol, Descriptor socket, Rules rules,
             Answer answer)
        : acceptor_(context, protocol, socket.release()),
          pause_(context),
          rules_(rules),
          answer_(std::move(answer)) {}

    void accept() {
        acceptor_.async_accept(
            [self = shared_from_this()](const ErrorCode& error, Protocol::socket socket) {
                if (self->acceptor_.is_open()) {
                    error ? self->pause() : self->on_accept(std::move(socket));
                }
            });
    }

    void close() {
        ErrorCode ignored;
        acceptor_.close(ignored);
        for (const std::weak_ptr<Connection>& client : clients_) {
            if (const std::shared_ptr<Connection> open = client.lock()) {
                open->end();
            }
        }
    }

private:
    void pause() {
        pause_.expires_after(pause_after_failure);
        pause_.async_wait([self = shared_from_this()](const ErrorCode&) { self->accept(); });
    }

    // The oldest connection makes room for a new one, so idle connections cannot lock the operator
    // out.
    void on_accept(Protocol::socket socket) {
        ::fcntl(socket.native_handle(), F_SETFD, FD_CLOEXEC);
        std::erase_if(clients_, [](const auto& client) { return client.expired(); });
        if (clients_.size() == most_clients) {
            clients_.front().lock()->end();
            clients_.pop_front();
        }
        const auto client = std::make_shared<Connection>(std::move(socket), answer_);
        clients_.push_back(client);
        client->begin(rules_);
        accept();
    }

    asio::basic_socket_acceptor<Protocol> acceptor_;
    asio::steady_timer pause_;
    Rules rules_;
    Answer answer_;
    std::deque<std::weak_ptr<Connection>> clients_;
};

RequestServer::RequestServer(asio::io_context& context, const sockaddr* address,
                             std::size_t address_size, Rules rules, Answer answer)
    : listener_(std::make_shared<Listener>(context, Protocol{address->sa_family, 0},
                                           listen_on(address, address_size), rules,
                                           std::move(answer))) {
    listener_->accept();
}

RequestServer::~RequestServer() {
    listener_->close();
}

}  // namespace haof
