#pragma once

#include <span>
#include <string_view>

#include "net/network.hpp"

// What a request's header says about where it comes from, for the log. Each result is a part of an
// argument, and holds nothing that needs escaping.
namespace huff::service {

// The nearest address, from the socket's `peer` back through X-Forwarded-For, that is not a trusted
// proxy. What stands before it in the field is that client's own claim.
std::string_view client_address(std::string_view peer, std::string_view forwarded_for,
                                std::span<const Network> trusted_proxies);

// The trace ID of a valid W3C `traceparent`, else nothing.
std::string_view trace_id_of(std::string_view traceparent);

}  // namespace huff::service
