#include "http/connection.hpp"

#include <algorithm>
#include <limits>
#include <new>

#include <api/text.hpp>

#include "http/provenance.hpp"
#include "http/reply_head.hpp"
#include "log.hpp"
#include "net/stall_timer.hpp"

namespace huff::service {
namespace {

using namespace std::chrono_literals;

// At shutdown, how long an idle connection waits for a request that may already be on its way.
constexpr auto kLastRequestGrace = 250ms;
// The rest of a body this small does not queue behind long work.
constexpr std::uint64_t kBriefBodyBytes = std::uint64_t{64} << 10;

// A request that takes longer is worth some system calls: for the CPU time of its turns, and
// to make sure of its client before it counts as a success.
constexpr auto kUnwatchedTime = 1ms;

std::string in_milliseconds(std::chrono::milliseconds duration) {
  return std::to_string(duration.count()) + " ms";
}

api::Problem unfinished_header(Io io, const Timeouts& timeouts) {
  if (io == Io::timed_out) {
    return {api::kTimeout, "the request's header did not arrive within " +
                               in_milliseconds(timeouts.header) + " (--header-timeout)"};
  }
  return {api::kBadRequest, "the connection ended inside the request's header"};
}

api::Problem unfinished_body(Io io, const Timeouts& timeouts) {
  if (io == Io::timed_out) {
    return {api::kTimeout, "less than 1 KiB of the body arrived in " +
                               in_milliseconds(timeouts.io) + " (--io-timeout)"};
  }
  if (io == Io::broken) {
    return {api::kClientGone, "the client closed the connection before its reply"};
  }
  return {api::kBadRequest, "the connection ended before the whole body had arrived"};
}

log::Level log_level_of(const api::Exchange& exchange) {
  if (exchange.is_probe()) {
    return log::Level::debug;
  }
  const int status = exchange.reply()->status.code;
  return status >= 500 && status != api::kOverloaded.status.code ? log::Level::error
                                                                 : log::Level::info;
}

}  // namespace

Connection::Connection(Socket socket, const Endpoint& client, const Shared& shared,
                       BufferPool& buffers, Scheduler& scheduler)
    : shared_(shared),
      ticket_(shared.capacity),
      channel_(std::move(socket), scheduler),
      input_(buffers),
      peer_(client.address().to_string()) {
  shared_.application.metrics.add_connections(1);
}

Connection::~Connection() { shared_.application.metrics.add_connections(-1); }

Task<> Connection::run() {
  Next next = Next::request;
  while (next == Next::request) {
    const bool has_request = co_await await_request();
    if (!has_request) {
      break;
    }
    next = co_await serve_request();
    parser_.reset();
  }
  if (next == Next::linger) {
    co_await channel_.linger(input_, shared_.timeouts.io);
  }
  co_await channel_.await_delivery(shared_.timeouts.io);
}

void Connection::wind_down() {
  winding_down_ = true;
  if (idle_) {
    channel_.hurry(Clock::now() + kLastRequestGrace);
  }
}

// Waits for the first byte of a request. An end or a reset here is ordinary, and is not logged.
Task<bool> Connection::await_request() {
  const Clock::time_point deadline = Clock::now() + idle_allowance();
  for (;;) {
    // Some clients send an empty line after a body.
    const std::string_view unread = input_.unread();
    input_.consume(std::min(unread.find_first_not_of("\r\n"), unread.size()));
    if (!input_.unread().empty()) {
      break;
    }
    if (!unread.empty() && Clock::now() >= deadline) {
      co_return false;
    }
    idle_ = true;
    const Io io = co_await channel_.receive(input_, deadline);
    idle_ = false;
    if (io != Io::done) {
      co_return false;
    }
  }
  if (channel_.turn_is_over()) {
    co_await channel_.yield();  // Pipelined requests need no read, and so never wait.
  }
  co_return true;
}

Task<Connection::Next> Connection::serve_request() {
  const std::optional<api::Problem> bad_header = co_await read_header();
  const RequestHeader& header = parser_.header();
  Tenant tenant(shared_.pool, channel_.executor());
  api::Exchange exchange(shared_.application, header.request, &tenant);
  received_body_bytes_ = 0;
  if (bad_header) {
    exchange.fail(*bad_header);
  } else {
    exchange.start(ticket_.try_admit() ? api::Admission::admitted : api::Admission::over_capacity);
    if (exchange.reply()) {
      skip_buffered_body();
    } else {
      co_await read_body(exchange, tenant);
    }
  }

  const bool keep_alive = !bad_header && parser_.done() && header.keep_alive && admitted() &&
                          !shared_.application.draining;
  exchange.count();
  const api::Reply& reply = *exchange.reply();
  Outgoing outgoing(format_head(reply, exchange.id(),
                                {.is_http_1_0 = header.is_http_1_0, .keep_alive = keep_alive}),
                    header.request.method == "HEAD" ? nullptr : &reply);
  if (!keep_alive) {
    input_.consume(input_.unread().size());
  }
  input_.rest();
  const Io delivery = co_await channel_.send(outgoing, shared_.timeouts.io, tenant);
  log_request(exchange, outgoing.sent_body_bytes(), delivery);
  co_return delivery != Io::done ? Next::close : keep_alive ? Next::request : Next::linger;
}

// Returns what is wrong with the header, if anything.
Task<std::optional<api::Problem>> Connection::read_header() {
  const Clock::time_point deadline = Clock::now() + shared_.timeouts.header;
  try {
    input_.consume(parser_.read_framing(input_.unread()));
    while (!parser_.header_done()) {
      if (const Io io = co_await channel_.receive(input_, deadline); io != Io::done) {
        co_return unfinished_header(io, shared_.timeouts);
      }
      input_.consume(parser_.read_framing(input_.unread()));
    }
  } catch (const api::Problem& problem) {
    co_return problem;
  }
  co_return std::nullopt;
}

// Ends when the exchange has its reply, which after an error may be before the end of the body.
Task<> Connection::read_body(api::Exchange& exchange, Tenant& tenant) {
  Io io = Io::done;
  if (parser_.header().expects_continue && !parser_.done()) {
    Outgoing go_on("HTTP/1.1 100 Continue\r\n\r\n");
    io = co_await channel_.send(go_on, shared_.timeouts.io, tenant);
  }
  if (io == Io::done) {
    channel_.foretell(kReplyStart.front());
    try {
      io = co_await work_until_reply(exchange, tenant);
    } catch (const std::bad_alloc& error) {
      exchange.fail(api::Problem::of(error));
    }
  }
  if (tenant.has_jobs()) {
    co_await tenant.leave();
  }
  if (io == Io::done && exchange.elapsed() > kUnwatchedTime && channel_.client_has_gone(0ms)) {
    io = Io::broken;
  }
  if (io == Io::done) {
    skip_buffered_body();
  } else {
    exchange.fail(unfinished_body(io, shared_.timeouts));
  }
  if (exchange.problem() && exchange.next_work() != api::Work::brief) {
    // Freeing a coder's tables or its window can take tens of milliseconds.
    const std::function<void()> drop = [&] { exchange.drop_failed_work(); };
    const Tenant::IsAbandoned never = [] { return false; };
    co_await tenant.take_turn(api::Work::moderate, drop, never);
  }
  exchange.drop_failed_work();
}

// Ends as `done` if the exchange has its reply.
Task<Io> Connection::work_until_reply(api::Exchange& exchange, Tenant& tenant) {
  StallTimer stall_timer(shared_.timeouts.io);
  const std::function<Io()> turn = [&] { return work_for_a_turn(exchange, tenant); };
  Io io = Io::done;
  while (io == Io::done) {
    if (const api::Work work = exchange.next_work(); work != api::Work::brief) {
      io = co_await channel_.take_turn_aside(tenant, work, turn);
    } else if (exchange.elapsed() > kUnwatchedTime) {
      tenant.take_turn_here([&] { io = turn(); });
    } else {
      io = turn();
    }
    if (io != Io::broken) {
      exchange.check_cpu(tenant.cpu_time());
    }
    if (exchange.reply()) {
      co_return io == Io::would_block ? Io::done : io;
    }
    if (io == Io::would_block) {
      stall_timer.note(received_body_bytes_);
      io = co_await channel_.await_input(stall_timer);
    } else if (io == Io::done && tenant.is_blocked()) {
      io = co_await channel_.await_segment(tenant);
    }
    const bool is_long = channel_.others_await_a_turn() && expected_body_bytes() > kBriefBodyBytes;
    if (io == Io::done && exchange.next_work() == api::Work::brief &&
        (is_long || channel_.turn_is_over())) {
      co_await channel_.yield();
    }
    if (channel_.client_has_gone(Tenant::kLookInterval)) {
      io = Io::broken;
    }
  }
  co_return io;
}

// Reads and codes until the turn is over, the input runs dry, the coder waits for a segment, or the
// work belongs on another thread.
Io Connection::work_for_a_turn(api::Exchange& exchange, const Tenant& tenant) {
  const api::Work work = exchange.next_work();
  do {
    if (parser_.done()) {
      exchange.finish();
      continue;
    }
    while (!feed_body(exchange)) {
      if (const Io io = channel_.receive_bulk(input_, expected_body_bytes()); io != Io::done) {
        return io;
      }
    }
  } while (!exchange.reply() && !tenant.is_blocked() && exchange.next_work() == work &&
           !channel_.turn_is_over());
  if (input_.unread().empty()) {
    input_.rest();
  }
  return Io::done;
}

// Does one step of work on the buffered input. Returns false if that needs more input.
bool Connection::feed_body(api::Exchange& exchange) {
  if (parser_.body_bytes_ahead() == 0) {
    try {
      const std::size_t framing_bytes = parser_.read_framing(input_.unread());
      input_.consume(framing_bytes);
      return framing_bytes > 0;
    } catch (const api::Problem& problem) {
      exchange.fail(problem);
      return true;
    }
  }
  const std::string_view body = input_.unread().substr(0, parser_.body_bytes_ahead());
  if (body.empty()) {
    return false;
  }
  pass_body(exchange.write(api::as_bytes(body)));
  return true;
}

// After an early reply, a body that is all here need not cost the client its connection.
void Connection::skip_buffered_body() {
  if (parser_.body_bytes_ahead() <= input_.unread().size()) {
    pass_body(parser_.body_bytes_ahead());
  }
}

void Connection::pass_body(std::size_t size_bytes) {
  parser_.pass_body(input_.unread().substr(0, size_bytes));
  input_.consume(size_bytes);
  received_body_bytes_ += size_bytes;
}

// What is still to come, as far as the header tells.
std::uint64_t Connection::expected_body_bytes() const {
  return parser_.header().request.content_length ? parser_.body_bytes_ahead()
                                                 : std::numeric_limits<std::uint64_t>::max();
}

Clock::duration Connection::idle_allowance() const {
  const Timeouts& timeouts = shared_.timeouts;
  if (winding_down_) {
    return kLastRequestGrace;
  }
  return admitted() ? timeouts.idle : std::min(timeouts.idle, timeouts.header);
}

void Connection::log_request(const api::Exchange& exchange, std::uint64_t sent_bytes,
                             Io delivery) const {
  const log::Level level = log_level_of(exchange);
  if (!log::enabled(level)) {
    return;
  }
  std::string error;
  if (const auto& problem = exchange.problem()) {
    error = problem->kind().code;
    // Only these details are the server's own words; the others may quote the client's body.
    if (level == log::Level::error) {
      error.append(": ").append(problem->what());
    }
  } else if (delivery != Io::done) {
    error = delivery == Io::timed_out ? "reply_timed_out" : "client_gone";
  }
  const api::Request& request = parser_.header().request;
  log::request(level,
               {.id = exchange.id(),
                .client = client_address(peer_, request.forwarded_for, shared_.trusted_proxies),
                .client_name = exchange.client_name(),
                .trace_id = trace_id_of(request.traceparent),
                .method = request.method,
                .path = exchange.path(),
                .status = exchange.reply()->status.code,
                .received_bytes = received_body_bytes_,
                .sent_bytes = sent_bytes,
                .coding_level = exchange.reply()->level,
                .duration = exchange.elapsed(),
                .error = error});
}

}  // namespace huff::service
