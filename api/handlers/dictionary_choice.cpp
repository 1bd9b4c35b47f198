#include "handlers/dictionary_choice.hpp"

#include <api/problem.hpp>
#include <api/text.hpp>
#include <standard/formats.hpp>

namespace huff::api {
namespace {

std::uint64_t bit_of(const EncodeOptions& options) {
  return std::uint64_t{1} << (options.level + (options.format == Format::zstd ? 32 : 0));
}

}  // namespace

DictionaryChoice::DictionaryChoice(const Application& application,
                                   std::optional<std::string_view> name)
    : application_(application) {
  if (!name) {
    return;
  }
  const auto all = application.dictionaries.get();
  entry_ = all->find(*name);
  if (entry_ == nullptr) {
    throw Problem(kBadParameter,
                  "unknown dictionary " + excerpt(*name) +
                      (all->entries().empty() ? "; this server has none (--dictionary-dir)"
                                              : "; GET /dictionaries lists the valid names"));
  }
}

const Dictionary* DictionaryChoice::named() const {
  return entry_ != nullptr ? &entry_->dictionary : nullptr;
}

DecodeOptions DictionaryChoice::added_to(DecodeOptions options) {
  options.dictionary = named();
  options.dictionaries = entry_ == nullptr ? this : nullptr;
  return options;
}

const Dictionary* DictionaryChoice::find(std::uint32_t id) {
  // The decoder may go back to one that a reload has removed since.
  Dictionaries::Held& entry = found_[id];
  entry_ = entry = entry ? entry : application_.dictionaries.get()->find(id);
  return named();
}

std::uint64_t DictionaryChoice::unprepared_bytes(const EncodeOptions& options) const {
  if (entry_ == nullptr || (entry_->prepared_for & bit_of(options)) != 0) {
    return 0;
  }
  return entry_->dictionary.bytes().size();
}

void DictionaryChoice::note_prepared(const EncodeOptions& options) const {
  const std::uint64_t size_bytes = unprepared_bytes(options);
  if (size_bytes > 0 &&
      (options.format != Format::zstd || size_bytes <= standard::kMaxPreparedZstdBytes)) {
    entry_->prepared_for |= bit_of(options);
  }
}

void DictionaryChoice::describe(Reply& reply) const {
  if (entry_ != nullptr) {
    reply.add_field("Huff-Dictionary", entry_->plain_name());
  }
}

}  // namespace huff::api
