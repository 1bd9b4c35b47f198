#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string_view>

#include <api/application.hpp>
#include <api/reply.hpp>
#include <huff/dictionary.hpp>

namespace huff::api {

// The dictionaries of one request: the one that it names, and those that its data names by ID. It
// keeps them alive through a reload.
class DictionaryChoice final : public DictionaryLookup {
 public:
  // Throws `bad_parameter` for an unknown name.
  DictionaryChoice(const Application& application, std::optional<std::string_view> name);

  // Null if the request names none.
  [[nodiscard]] const Dictionary* named() const;
  // Gives a decoder the named dictionary, or else all of them.
  [[nodiscard]] DecodeOptions added_to(DecodeOptions options);
  const Dictionary* find(std::uint32_t id) override;

  // How much of the named dictionary an encoder may have to index before it starts: all of it the
  // first time, so that no event loop does that.
  [[nodiscard]] std::uint64_t unprepared_bytes(const EncodeOptions& options) const;
  void note_prepared(const EncodeOptions& options) const;

  // Adds Huff-Dictionary if one was named or found.
  void describe(Reply& reply) const;

 private:
  const Application& application_;
  Dictionaries::Held entry_;  // The one named, or found last.
  std::map<std::uint32_t, Dictionaries::Held> found_;
};

}  // namespace huff::api
