#include "channel.hpp"

#include <linux/sockios.h>
#include <sys/ioctl.h>

#include <algorithm>

#include <boost/asio/post.hpp>

#include "progress.hpp"

namespace huff::service {
namespace {

using namespace std::chrono_literals;

// Long enough for a body of 1 MiB to be coded while it is in the cache.
constexpr auto kTurn = 1ms;
constexpr auto kLingerSilence = 2s;

}  // namespace

Channel::Channel(Socket socket) : socket_(std::move(socket)), timer_(socket_.get_executor()) {
  socket_.non_blocking(true);
}

Task<Io> Channel::receive(InputBuffer& input, Clock::time_point deadline) {
  input.rest();
  const std::span<char> room = input.room();
  begin_wait(deadline);
  const auto [error, size_bytes] =
      co_await socket_.async_read_some(asio::buffer(room.data(), room.size()), kAwaitError);
  input.commit(size_bytes);
  co_return end_wait(error);
}

Task<Io> Channel::receive_bulk(InputBuffer& input, std::uint64_t most_bytes,
                               Clock::time_point deadline) {
  for (;;) {
    input.enlarge();
    const std::span<char> room = input.room();
    error_code error;
    input.commit(
        socket_.read_some(asio::buffer(room.data(), std::min(room.size(), most_bytes)), error));
    if (error != asio::error::would_block) {
      co_return !error ? Io::done : error == asio::error::eof ? Io::ended : Io::broken;
    }
    input.rest();
    if (const Io io = co_await wait(Socket::wait_read, deadline); io != Io::done) {
      co_return io;
    }
  }
}

Task<Io> Channel::send(Outgoing& outgoing, Clock::duration timeout) {
  Progress progress(timeout);
  for (;;) {
    const int error_number = outgoing.send_some(socket_.native_handle());
    if (outgoing.done()) {
      co_return Io::done;
    }
    if (error_number == 0) {
      if (turn_is_over()) {
        co_await yield();
      }
      continue;
    }
    if (error_number != EAGAIN) {
      co_return Io::broken;
    }
    // The socket turns writable only when a third of its buffer, up to megabytes, is free. A slow
    // reader's progress shows in what it has acknowledged.
    const auto delivered_bytes = [&] {
      return outgoing.sent_bytes() - std::min(outgoing.sent_bytes(), unacknowledged_bytes());
    };
    progress.note(delivered_bytes());
    const Io io = co_await wait(Socket::wait_write, progress.deadline());
    if (io == Io::broken || (io == Io::timed_out && !progress.note(delivered_bytes()))) {
      // A reset frees what the kernel would go on holding for this client.
      error_code ignored;
      socket_.set_option(Socket::linger(true, 0), ignored);
      abort();  // The socket's destructor would take the option back.
      co_return io;
    }
  }
}

Task<> Channel::linger(InputBuffer& input, Clock::duration timeout) {
  error_code ignored;
  socket_.shutdown(Socket::shutdown_send, ignored);
  const Clock::time_point deadline = Clock::now() + timeout;
  for (Io io = Io::done; io == Io::done && Clock::now() < deadline;) {
    input.consume(input.unread().size());
    if (turn_is_over()) {
      input.rest();
      co_await yield();
    }
    io = co_await receive_bulk(input, BufferPool::kBufferBytes,
                               std::min(deadline, Clock::now() + kLingerSilence));
  }
}

bool Channel::turn_is_over() const { return Clock::now() - turn_started_ >= kTurn; }

Task<> Channel::yield() {
  co_await asio::post(socket_.get_executor(), kAwait);
  turn_started_ = Clock::now();
}

void Channel::hurry(Clock::time_point deadline) {
  if (deadline_ != kNever) {
    begin_wait(std::min(deadline, deadline_));
  }
}

void Channel::abort() {
  error_code ignored;
  socket_.close(ignored);
}

Task<Io> Channel::wait(Socket::wait_type direction, Clock::time_point deadline) {
  begin_wait(deadline);
  const auto [error] = co_await socket_.async_wait(direction, kAwaitError);
  co_return end_wait(error);
}

void Channel::begin_wait(Clock::time_point deadline) {
  deadline_ = deadline;
  if (deadline_ < timer_expiry_) {
    arm_timer();
  }
}

Io Channel::end_wait(const error_code& error) {
  deadline_ = kNever;
  turn_started_ = Clock::now();
  if (!error) {
    return Io::done;
  }
  if (error == asio::error::operation_aborted && socket_.is_open()) {
    return Io::timed_out;
  }
  return error == asio::error::eof ? Io::ended : Io::broken;
}

void Channel::arm_timer() {
  timer_expiry_ = deadline_;
  timer_.expires_at(timer_expiry_);
  timer_.async_wait([self = std::weak_ptr(self_)](const error_code& error) {
    if (const auto channel = self.lock(); channel && !error) {
      (*channel)->on_timer();
    }
  });
}

void Channel::on_timer() {
  timer_expiry_ = kNever;
  if (deadline_ <= Clock::now()) {
    error_code ignored;
    socket_.cancel(ignored);
  } else if (deadline_ != kNever) {
    arm_timer();
  }
}

std::uint64_t Channel::unacknowledged_bytes() {
  int size_bytes = 0;
  ioctl(socket_.native_handle(), SIOCOUTQ, &size_bytes);
  return size_bytes;
}

}  // namespace huff::service
