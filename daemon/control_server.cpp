#include "control_server.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <boost/asio/local/stream_protocol.hpp>
#include <boost/asio/read_until.hpp>
#include <boost/asio/write.hpp>
#include <deque>

#include "control_socket/address.hpp"
#include "text/errors.hpp"

namespace haof {
namespace {

using namespace std::chrono_literals;
using Local = asio::local::stream_protocol;
using ErrorCode = boost::system::error_code;

constexpr std::size_t longest_request = 1024;
constexpr std::size_t most_clients = 32;
constexpr auto client_patience = 5s;
constexpr auto pause_after_failure = 100ms;

bool is_privileged(Local::socket& socket) {
    ucred peer{};
    socklen_t size = sizeof peer;
    return ::getsockopt(socket.native_handle(), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
           (peer.uid == 0 || peer.uid == ::geteuid());
}

class Conversation : public std::enable_shared_from_this<Conversation> {
public:
    explicit Conversation(Local::socket socket)
        : socket_(std::move(socket)), timer_(socket_.get_executor(), client_patience) {}

    void begin(const ControlServer::Answer& answer) {
        timer_.async_wait([self = shared_from_this()](const ErrorCode&) { self->end(); });
        asio::async_read_until(
            socket_, asio::dynamic_buffer(text_, longest_request), '\n',
            [self = shared_from_this(), &answer](const ErrorCode& error, std::size_t size) {
                error ? self->end() : self->reply(answer, size - 1);
            });
    }

    void end() {
        ErrorCode ignored;
        socket_.close(ignored);
        timer_.cancel();
    }

private:
    void reply(const ControlServer::Answer& answer, std::size_t length) {
        text_ = format_reply(
            answer({std::string_view{text_}.substr(0, length), is_privileged(socket_)}));
        asio::async_write(
            socket_, asio::buffer(text_),
            [self = shared_from_this()](const ErrorCode&, std::size_t) { self->end(); });
    }

    Local::socket socket_;
    asio::steady_timer timer_;
    std::string text_;
};

void remove_stale_socket(asio::io_context& context, const std::filesystem::path& path) {
    const std::filesystem::file_status status = std::filesystem::symlink_status(path);
    if (!exists(status)) {
        return;
    }
    if (!is_socket(status)) {
        throw InputError{
            fmt::format("{} exists and is not a socket; choose another --socket", path.string())};
    }
    ErrorCode error;
    Local::socket{context}.connect(SocketAddress{path}.name(), error);
    if (!error) {
        throw std::runtime_error{fmt::format(
            "another program listens on {}; stop it, or choose another --socket", path.string())};
    }
    std::filesystem::remove(path);
}

}  // namespace

class ControlServer::Listener {
public:
    Listener(asio::io_context& context, const std::filesystem::path& path, Answer answer)
        : acceptor_(context, Local{}), pause_(context), answer_(std::move(answer)) {
        ErrorCode error;
        acceptor_.bind(SocketAddress{path}.name(), error);
        if (error) {
            throw std::runtime_error{
                fmt::format("cannot listen on {}: {}", path.string(), error.message())};
        }
        ::chmod(path.c_str(), 0666);
        acceptor_.listen();
        accept();
    }

private:
    void accept() {
        acceptor_.async_accept([this](const ErrorCode& error, Local::socket socket) {
            if (!error) {
                welcome(std::move(socket));
                accept();
            } else if (error != asio::error::operation_aborted) {
                pause_.expires_after(pause_after_failure);
                pause_.async_wait(
                    [this](const ErrorCode& cancelled) { cancelled ? void() : accept(); });
            }
        });
    }

    // The oldest makes room, so idle connections cannot lock the operator out.
    void welcome(Local::socket socket) {
        std::erase_if(clients_, [](const auto& client) { return client.expired(); });
        if (clients_.size() == most_clients) {
            clients_.front().lock()->end();
            clients_.pop_front();
        }
        const auto client = std::make_shared<Conversation>(std::move(socket));
        clients_.push_back(client);
        client->begin(answer_);
    }

    Local::acceptor acceptor_;
    asio::steady_timer pause_;
    Answer answer_;
    std::deque<std::weak_ptr<Conversation>> clients_;
};

ControlServer::ControlServer(asio::io_context& context, std::filesystem::path path, Answer answer)
    : path_(std::move(path)) {
    remove_stale_socket(context, path_);
    listener_ = std::make_unique<Listener>(context, path_, std::move(answer));
}

ControlServer::~ControlServer() {
    ::unlink(path_.c_str());
}

}  // namespace haof
