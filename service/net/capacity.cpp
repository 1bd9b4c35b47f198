#include "net/capacity.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace huff::service {
namespace {

constexpr std::size_t kMaxSurplus = 1024;
// The standard streams, the listener and the signal pipe; then what each event loop opens.
constexpr std::size_t kProcessDescriptors = 8;
constexpr std::size_t kThreadDescriptors = 3;

}  // namespace

std::size_t raise_descriptor_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot read the descriptor limit");
  }
  const rlimit raised{limit.rlim_max, limit.rlim_max};
  return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

ConnectionLimits plan_connections(std::size_t wanted, std::size_t descriptor_limit,
                                  std::size_t threads) {
  const std::size_t own = kProcessDescriptors + threads * kThreadDescriptors;
  const std::size_t available = descriptor_limit - std::min(descriptor_limit, own);
  const std::size_t admitted = std::min(wanted, available - available / 8);
  const std::size_t surplus = std::min(kMaxSurplus, (available - admitted) / 2);
  return {std::max<std::size_t>(admitted, 1), std::max(surplus, threads)};
}

Capacity::Ticket::~Ticket() {
  if (admitted_) {
    ++capacity_.free_places_;
  }
}

bool Capacity::Ticket::try_admit() {
  if (!admitted_) {
    std::size_t places = capacity_.free_places_;
    while (places > 0 && !capacity_.free_places_.compare_exchange_weak(places, places - 1)) {
    }
    admitted_ = places > 0;
  }
  return admitted_;
}

}  // namespace huff::service
