#pragma once

#include <chrono>
#include <utility>

#include <boost/asio/as_tuple.hpp>
#include <boost/asio/awaitable.hpp>
#include <boost/asio/basic_waitable_timer.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/use_awaitable.hpp>

// Asio's types, bound to io_context's own executor: the default one is type-erased, and is copied
// for each operation.
namespace huff::service {

namespace asio = boost::asio;
using boost::system::error_code;

using Clock = std::chrono::steady_clock;
using LoopExecutor = asio::io_context::executor_type;
using Endpoint = asio::ip::tcp::endpoint;
using Socket = asio::basic_stream_socket<asio::ip::tcp, LoopExecutor>;
using Acceptor = asio::basic_socket_acceptor<asio::ip::tcp, LoopExecutor>;
using Timer = asio::basic_waitable_timer<Clock, asio::wait_traits<Clock>, LoopExecutor>;

template <typename Result = void>
using Task = asio::awaitable<Result, LoopExecutor>;

// Completion tokens. The second returns an error in a tuple where the first would throw it.
inline constexpr asio::use_awaitable_t<LoopExecutor> kAwait;
inline constexpr asio::as_tuple_t<asio::use_awaitable_t<LoopExecutor>> kAwaitError;

}  // namespace huff::service
