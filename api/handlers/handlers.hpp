#pragma once

#include "handler.hpp"

namespace huff::api::handlers {

// coding.cpp
Outcome encode(const Call& call);
Outcome decode(const Call& call);

// dictionaries.cpp
Outcome train(const Call& call);
Outcome dictionaries(const Call& call);

// archives/append.cpp and read.cpp
Outcome append_lines(const Call& call);
Outcome read_archives(const Call& call);

// stats.cpp
Outcome totals(const Call& call);
Outcome analyse(const Call& call);

// probes.cpp
Outcome health(const Call& call);
Outcome readiness(const Call& call);
Outcome metrics(const Call& call);

// documents.cpp
Outcome page(const Call& call);
Outcome page_asset(const Call& call);
Outcome openapi(const Call& call);

}  // namespace huff::api::handlers
