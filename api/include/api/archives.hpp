#pragma once

#include <cstddef>
#include <string>

#include <api/turnstile.hpp>
#include <archive/catalog.hpp>
#include <archive/store.hpp>

namespace huff::api {

// What the routes of --archive-dir share.
struct Archives {
  // Throws as archive::Store does.
  Archives(const archive::Options& options, std::size_t max_searches)
      : directory(options.directory), store(options), catalog(directory), searches(max_searches) {}

  const std::string directory;
  archive::Store store;
  archive::Catalog catalog;
  // A search holds decoded segments, which no budget of the spool counts.
  Turnstile searches;
};

// Whether `host`, an address or the value of a Host field, can only mean this machine.
bool is_loopback(std::string_view host);

}  // namespace huff::api
