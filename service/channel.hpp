#pragma once

#include <memory>

#include "asio.hpp"
#include "input_buffer.hpp"
#include "outgoing.hpp"

namespace huff::service {

// How an operation on a socket ended.
enum class Io {
  done,
  ended,      // The client has sent all it ever will, but may still be reading.
  timed_out,  // The socket is still good for a last reply.
  broken,
};

// A client's socket: reads and writes that have deadlines and share their thread fairly. One
// operation at a time.
class Channel {
 public:
  explicit Channel(Socket socket);

  // Both add at least one byte to `input`. The first reads a few KiB, the second as much as has
  // arrived of the `most_bytes` that the caller can use.
  Task<Io> receive(InputBuffer& input, Clock::time_point deadline);
  Task<Io> receive_bulk(InputBuffer& input, std::uint64_t most_bytes, Clock::time_point deadline);

  // Gives up if the client takes less than 1 KiB in `timeout`.
  Task<Io> send(Outgoing& outgoing, Clock::duration timeout);

  // Ends the output, and discards input until the client closes, falls quiet or runs out of time.
  // Closing with unread input would reset the connection, and could destroy the last reply.
  Task<> linger(InputBuffer& input, Clock::duration timeout);

  // Whether the connection has kept its thread for long enough, and must yield() before more work.
  [[nodiscard]] bool turn_is_over() const;
  Task<> yield();

  // Brings the deadline of the present wait forward.
  void hurry(Clock::time_point deadline);
  // Closes at once. The present and every later operation ends as `broken`.
  void abort();

 private:
  Task<Io> wait(Socket::wait_type direction, Clock::time_point deadline);
  void begin_wait(Clock::time_point deadline);
  Io end_wait(const error_code& error);
  void arm_timer();
  void on_timer();
  [[nodiscard]] std::uint64_t unacknowledged_bytes();

  static constexpr Clock::time_point kNever = Clock::time_point::max();

  Socket socket_;
  // The timer is lazy: it is moved only to an earlier time, and looks at the deadline when it
  // fires. A busy connection therefore costs no timer operation for each request.
  Timer timer_;
  Clock::time_point timer_expiry_ = kNever;
  Clock::time_point deadline_ = kNever;
  // Tells a timer handler that is already queued whether the channel still exists.
  std::shared_ptr<Channel*> self_ = std::make_shared<Channel*>(this);
  Clock::time_point turn_started_ = Clock::now();
};

}  // namespace huff::service
