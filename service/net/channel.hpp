#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>

#include "net/asio.hpp"
#include "net/input_buffer.hpp"
#include "net/outgoing.hpp"
#include "net/scheduler.hpp"
#include "net/stall_timer.hpp"
#include "net/tenant.hpp"

namespace huff::service {

// How an operation on a socket ended.
enum class Io {
  done,
  would_block,
  ended,      // The client has sent all it ever will, but may still be reading.
  timed_out,  // After a read, the socket is still good for a last reply.
  broken,
};

// A client's socket: reads and writes that have deadlines and share their thread fairly. One
// operation at a time.
class Channel {
 public:
  Channel(Socket socket, Scheduler& scheduler);

  [[nodiscard]] LoopExecutor executor() { return socket_.get_executor(); }

  // Waits for input, and reads a few KiB of it.
  Task<Io> receive(InputBuffer& input, Clock::time_point deadline);

  // Reads what has arrived of the `most_bytes` that the caller can use, in one large read. It does
  // not wait, and may be called on the pool.
  Io receive_bulk(InputBuffer& input, std::uint64_t most_bytes);
  Task<Io> await_input(StallTimer& stall_timer);

  // Gives up if the client takes less than 1 KiB in `timeout`.
  Task<Io> send(Outgoing& outgoing, Clock::duration timeout, Tenant& tenant);

  // Ends the output, and discards input until the client closes, falls quiet or runs out of time.
  // Closing with unread input would reset the connection, and could destroy the last reply.
  Task<> linger(InputBuffer& input, Clock::duration timeout);

  // Ends the output, and waits until the client has acknowledged all of it, or has taken less than
  // 1 KiB in `timeout`. The end of a container discards what its kernel has yet to send.
  Task<> await_delivery(Clock::duration timeout);

  // A connection works in turns. One begins whenever it resumes from a wait.
  [[nodiscard]] bool turn_is_over() const;
  [[nodiscard]] bool others_await_a_turn() const { return scheduler_.has_queue(); }
  Task<> yield();
  // Spends a turn on the pool. `work` should return once turn_is_over(). This and the next end as
  // `broken` if the client has gone.
  Task<Io> take_turn_aside(Tenant& tenant, api::Work cost, const std::function<Io()>& work);
  Task<Io> await_segment(Tenant& tenant);

  // A client that has closed its socket looks like one that has only ended its output, until it is
  // sent something and answers with a reset. This names the first byte of the next send(), which
  // client_has_gone() may send early to find that out.
  void foretell(char first_byte);
  // Looks at the socket, unless the last look was less than `patience` ago.
  [[nodiscard]] bool client_has_gone(Clock::duration patience);

  // Brings the deadline of the present wait forward.
  void hurry(Clock::time_point deadline);
  // Closes at once. The present and every later operation ends as `broken`.
  void abort();

 private:
  [[nodiscard]] std::uint64_t unacknowledged_bytes();
  [[nodiscard]] bool is_connected();
  void begin_turn(api::Work cost = api::Work::brief);
  Io send_for_a_turn(Outgoing& outgoing);
  Task<Io> await_space(std::uint64_t sent_bytes, StallTimer& stall_timer);
  Task<Io> wait(Socket::wait_type direction, Clock::duration longest, StallTimer& stall_timer);
  void begin_wait(Clock::time_point deadline);
  Io end_wait(const error_code& error);
  void arm_timer();
  void on_timer();

  static constexpr Clock::time_point kNever = Clock::time_point::max();

  Socket socket_;
  Scheduler& scheduler_;
  // The timer is lazy: it is moved only to an earlier time, and looks at the deadline when it
  // fires. A busy connection therefore costs no timer operation for each request.
  Timer timer_;
  Clock::time_point timer_expiry_ = kNever;
  Clock::time_point deadline_ = kNever;
  // Tells a timer handler that is already queued whether the channel still exists.
  std::shared_ptr<Channel*> self_ = std::make_shared<Channel*>(this);
  Clock::time_point turn_ends_;
  Clock::time_point last_look_;
  std::optional<char> foretold_byte_;
  bool has_sent_early_ = false;
  std::atomic<bool> has_gone_ = false;  // A turn on the pool reads it.
  const Tenant::IsAbandoned is_abandoned_ = [this] {
    return client_has_gone(Tenant::kLookInterval / 2);
  };
};

}  // namespace huff::service
