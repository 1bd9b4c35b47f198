#pragma once

#include <memory>

#include <huff/stream.hpp>

namespace huff::archive {

// Journals are coded again when they are sealed, so speed counts for more than size.
inline constexpr int kJournalLevel = 1;

// Makes what Store::append() takes: one native stream without a dictionary, whose last line has a
// line feed. Both arguments are as in EncodeOptions.
std::unique_ptr<Encoder> make_body_encoder(SpoolAllowance* spool = nullptr,
                                           Executor* executor = nullptr);

}  // namespace huff::archive
