#pragma once

#include <atomic>
#include <cstddef>

namespace huff::service {

struct ConnectionLimits {
  // Connections that may do work.
  std::size_t admitted;
  // Connections past those, kept just long enough for a probe or a 503.
  std::size_t surplus;
};

// Raises the soft limit on descriptors to the hard one, and returns it.
std::size_t raise_descriptor_limit();

// Fits `wanted` connections into the descriptors that the process may open, so that sockets leave
// some for spool files and for probes.
ConnectionLimits plan_connections(std::size_t wanted, std::size_t descriptor_limit,
                                  std::size_t threads);

// The places for admitted connections. Thread-safe.
class Capacity {
 public:
  explicit Capacity(std::size_t places) : free_places_(places) {}

  // A connection's claim to a place, given back when it ends.
  class Ticket {
   public:
    explicit Ticket(Capacity& capacity) : capacity_(capacity) { try_admit(); }
    Ticket(const Ticket&) = delete;
    Ticket& operator=(const Ticket&) = delete;
    ~Ticket();

    [[nodiscard]] bool admitted() const { return admitted_; }
    // Takes a place if it has none and one has come free. Returns admitted().
    bool try_admit();

   private:
    Capacity& capacity_;
    bool admitted_ = false;
  };

 private:
  std::atomic<std::size_t> free_places_;
};

}  // namespace huff::service
