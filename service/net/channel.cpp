#include "net/channel.hpp"

#include <linux/sockios.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <utility>

namespace huff::service {
namespace {

using namespace std::chrono_literals;

// Long enough for a body of 1 MiB to be coded while it is in the cache.
constexpr auto kTurn = 1ms;
// In the pool's slow lane, where the wait for the next turn may last a whole segment.
constexpr auto kSlowTurn = 50ms;
constexpr int kLooksPerTimeout = 8;
constexpr auto kLingerSilence = 2s;
// No event tells of an acknowledgement, so it is looked for: soon at first, then less often.
constexpr Clock::duration kFirstDeliveryLook = 2ms;
constexpr Clock::duration kLongestDeliveryLook = 200ms;

Io outcome_of(const error_code& error) {
  if (!error) {
    return Io::done;
  }
  if (error == asio::error::would_block) {
    return Io::would_block;
  }
  return error == asio::error::eof ? Io::ended : Io::broken;
}

}  // namespace

Channel::Channel(Socket socket, Scheduler& scheduler)
    : socket_(std::move(socket)), scheduler_(scheduler), timer_(socket_.get_executor()) {
  socket_.non_blocking(true);
  begin_turn();
}

Task<Io> Channel::receive(InputBuffer& input, Clock::time_point deadline) {
  input.rest();
  const std::span<char> space = input.free_space();
  begin_wait(deadline);
  const auto [error, size_bytes] =
      co_await socket_.async_read_some(asio::buffer(space.data(), space.size()), kAwaitError);
  input.commit(size_bytes);
  co_return end_wait(error);
}

Io Channel::receive_bulk(InputBuffer& input, std::uint64_t most_bytes) {
  input.enlarge();
  const std::span<char> space = input.free_space();
  error_code error;
  input.commit(
      socket_.read_some(asio::buffer(space.data(), std::min(space.size(), most_bytes)), error));
  if (error) {
    input.rest();
  }
  return outcome_of(error);
}

Task<Io> Channel::await_input(StallTimer& stall_timer) {
  return wait(Socket::wait_read, stall_timer.remaining(), stall_timer);
}

Task<Io> Channel::send(Outgoing& outgoing, Clock::duration timeout, Tenant& tenant) {
  foretold_byte_.reset();
  outgoing.skip(std::exchange(has_sent_early_, false) ? 1 : 0);
  StallTimer stall_timer(timeout);
  const std::function<Io()> turn = [this, &outgoing] { return send_for_a_turn(outgoing); };
  for (;;) {
    Io io = Io::done;
    if (outgoing.may_block()) {
      io = co_await take_turn_aside(tenant, api::Work::moderate, turn);
    } else {
      io = turn();
    }
    if (io == Io::would_block) {
      io = co_await await_space(outgoing.sent_bytes(), stall_timer);
    }
    if (io != Io::done || outgoing.done()) {
      co_return io;
    }
    if (!outgoing.may_block() && (turn_is_over() || others_await_a_turn())) {
      co_await yield();
    }
  }
}

Task<> Channel::linger(InputBuffer& input, Clock::duration timeout) {
  error_code ignored;
  socket_.shutdown(Socket::shutdown_send, ignored);
  const Clock::time_point deadline = Clock::now() + timeout;
  for (Io io = Io::done; io == Io::done && Clock::now() < deadline;) {
    io = receive_bulk(input, BufferPool::kBufferBytes);
    input.consume(input.unread().size());
    if (io == Io::would_block) {
      StallTimer until_quiet(std::min<Clock::duration>(kLingerSilence, deadline - Clock::now()));
      io = co_await await_input(until_quiet);
    } else if (turn_is_over()) {
      input.rest();
      co_await yield();
    }
  }
}

Task<> Channel::await_delivery(Clock::duration timeout) {
  const std::uint64_t at_first_bytes = unacknowledged_bytes();
  if (at_first_bytes == 0) {
    co_return;
  }
  error_code ignored;
  socket_.shutdown(Socket::shutdown_send, ignored);
  StallTimer stall_timer(timeout);
  Timer pause(socket_.get_executor());
  for (Clock::duration length = kFirstDeliveryLook; is_connected();
       length = std::min(2 * length, kLongestDeliveryLook)) {
    const std::uint64_t left_bytes = unacknowledged_bytes();
    stall_timer.note(at_first_bytes - std::min(at_first_bytes, left_bytes));
    if (left_bytes == 0 || stall_timer.remaining() <= Clock::duration::zero()) {
      break;
    }
    pause.expires_after(length);
    co_await pause.async_wait(kAwait);
    stall_timer.waited(length);
  }
}

bool Channel::turn_is_over() const { return Clock::now() >= turn_ends_ || has_gone_; }

Task<> Channel::yield() {
  co_await scheduler_.wait_for_turn();
  begin_turn();
}

Task<Io> Channel::take_turn_aside(Tenant& tenant, api::Work cost, const std::function<Io()>& work) {
  Io io = Io::done;
  const std::function<void()> turn = [&] {
    begin_turn(cost);
    io = work();
  };
  co_await tenant.take_turn(cost, turn, is_abandoned_);
  begin_turn();
  co_return has_gone_ ? Io::broken : io;
}

Task<Io> Channel::await_segment(Tenant& tenant) {
  co_await tenant.await_segment(is_abandoned_);
  begin_turn();
  co_return has_gone_ ? Io::broken : Io::done;
}

void Channel::foretell(char first_byte) {
  foretold_byte_ = first_byte;
  last_look_ = Clock::now();
}

bool Channel::client_has_gone(Clock::duration patience) {
  const Clock::time_point now = Clock::now();
  if (!foretold_byte_ || has_gone_ || now - last_look_ < patience) {
    return has_gone_;
  }
  last_look_ = now;
  pollfd state{.fd = socket_.native_handle(), .events = POLLRDHUP, .revents = 0};
  poll(&state, 1, 0);
  if (state.revents == POLLRDHUP && !has_sent_early_) {
    has_sent_early_ = ::send(state.fd, &*foretold_byte_, 1, MSG_NOSIGNAL) == 1;
    poll(&state, 1, 0);
  }
  has_gone_ = (state.revents & (POLLHUP | POLLERR)) != 0;
  return has_gone_;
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

std::uint64_t Channel::unacknowledged_bytes() {
  int size_bytes = 0;
  ioctl(socket_.native_handle(), SIOCOUTQ, &size_bytes);
  return size_bytes;
}

// After a reset, the count of unacknowledged bytes stays where it was.
bool Channel::is_connected() {
  tcp_info info{};
  socklen_t size_bytes = sizeof info;
  return getsockopt(socket_.native_handle(), IPPROTO_TCP, TCP_INFO, &info, &size_bytes) == 0 &&
         info.tcpi_state != TCP_CLOSE;
}

void Channel::begin_turn(api::Work cost) {
  turn_ends_ = Clock::now() + (cost == api::Work::slow ? kSlowTurn : kTurn);
}

Io Channel::send_for_a_turn(Outgoing& outgoing) {
  const bool from_disk = outgoing.may_block();
  do {
    if (const int error_number = outgoing.send_some(socket_.native_handle()); error_number != 0) {
      return error_number == EAGAIN ? Io::would_block : Io::broken;
    }
  } while (!outgoing.done() && outgoing.may_block() == from_disk && !turn_is_over());
  return Io::done;
}

// The socket turns writable only when a third of its buffer, up to megabytes, is free. A slow
// reader's progress shows sooner in what it has acknowledged, so this looks at that now and then.
Task<Io> Channel::await_space(std::uint64_t sent_bytes, StallTimer& stall_timer) {
  Io io = Io::timed_out;
  while (io == Io::timed_out) {
    stall_timer.note(sent_bytes - std::min(sent_bytes, unacknowledged_bytes()));
    if (stall_timer.remaining() <= Clock::duration::zero()) {
      // A reset also frees what the kernel would go on holding for this client.
      error_code ignored;
      socket_.set_option(Socket::linger(true, 0), ignored);
      abort();
      break;
    }
    io = co_await wait(Socket::wait_write, stall_timer.timeout() / kLooksPerTimeout, stall_timer);
  }
  co_return io;
}

Task<Io> Channel::wait(Socket::wait_type direction, Clock::duration longest,
                       StallTimer& stall_timer) {
  const Clock::time_point started = Clock::now();
  begin_wait(started + longest);
  const auto [error] = co_await socket_.async_wait(direction, kAwaitError);
  stall_timer.waited(Clock::now() - started);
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
  begin_turn();
  const bool cancelled_by_timer = error == asio::error::operation_aborted && socket_.is_open();
  return cancelled_by_timer ? Io::timed_out : outcome_of(error);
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

}  // namespace huff::service
