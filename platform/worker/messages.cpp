#include "worker/messages.hpp"

#include <sys/socket.h>

#include <cstring>

namespace haof::inline worker {
namespace {

struct alignas(cmsghdr) Attachment {
    std::array<char, CMSG_SPACE(sizeof(int))> bytes{};
};

}  // namespace

bool send_datagram(int socket, const void* data, std::size_t size, int attached) {
    iovec body{const_cast<void*>(data), size};
    msghdr message{.msg_iov = &body, .msg_iovlen = 1};
    Attachment attachment;
    if (attached >= 0) {
        message.msg_control = attachment.bytes.data();
        message.msg_controllen = attachment.bytes.size();
        cmsghdr* header = CMSG_FIRSTHDR(&message);
        header->cmsg_len = CMSG_LEN(sizeof attached);
        header->cmsg_level = SOL_SOCKET;
        header->cmsg_type = SCM_RIGHTS;
        std::memcpy(CMSG_DATA(header), &attached, sizeof attached);
    }
    return ::sendmsg(socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL) >= 0;
}

ReceiveStatus receive_datagram(int socket, void* data, std::size_t size, Descriptor& attached) {
    iovec body{data, size};
    Attachment attachment;
    msghdr message{.msg_iov = &body,
                   .msg_iovlen = 1,
                   .msg_control = attachment.bytes.data(),
                   .msg_controllen = attachment.bytes.size()};
    const ssize_t received = ::recvmsg(socket, &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
    if (received < 0) {
        return errno == EAGAIN || errno == EINTR ? ReceiveStatus::nothing_yet
                                                 : ReceiveStatus::closed;
    }
    int number = -1;
    if (const cmsghdr* header = CMSG_FIRSTHDR(&message)) {
        std::memcpy(&number, CMSG_DATA(header), sizeof number);
    }
    attached = Descriptor{number};
    return static_cast<std::size_t>(received) == size ? ReceiveStatus::message
                                                      : ReceiveStatus::closed;
}

}  // namespace haof::worker
