#include "feed.hpp"

#include <algorithm>
#include <utility>

#include <standard/formats.hpp>

#include "text.hpp"

namespace huff::grep {
namespace {

// A chunk of this size is still in the cache when it is searched.
constexpr std::size_t kReadBytes = 256 * 1024;
constexpr std::size_t kMaxWrappings = 4;

// Whether enough has come to tell a format. A short line in a pipe must not wait for the next.
bool is_whole_head(std::span<const std::byte> head) {
  return head.size() >= InputSource::kHeadBytes ||
         (!head.empty() && head.back() == std::byte{'\n'});
}

class PlainFeed final : public Feed {
 public:
  explicit PlainFeed(InputSource in) : in_(std::move(in)) {}

  bool next(Chunk& chunk) override {
    chunk.commit(in_.read_some(offset_bytes_, {chunk.reserve(kReadBytes), kReadBytes}));
    offset_bytes_ += chunk.text().size();
    return !chunk.text().empty();
  }

 private:
  InputSource in_;
  std::uint64_t offset_bytes_ = 0;
};

class NativeFeed final : public Feed {
 public:
  NativeFeed(InputSource in, const DecodeOptions& options, const Stretch& stretch)
      : in_(std::move(in)), pieces_(read_pieces(in_, options, stretch)) {}

  bool next(Chunk& chunk) override {
    const Piece* const piece = pieces_->next();
    if (piece == nullptr) {
      return false;
    }
    if (piece->loss) {
      chunk.trouble = {piece->loss->describe()};
    } else if (piece->segment) {
      chunk.coded.segment = piece->segment;
      chunk.coded.payload.assign(piece->bytes.begin(), piece->bytes.end());
    } else {
      std::ranges::copy(piece->bytes, chunk.reserve(piece->bytes.size()));
      chunk.commit(piece->bytes.size());
    }
    return true;
  }

 private:
  InputSource in_;
  std::unique_ptr<PieceReader> pieces_;
};

class DecodingFeed final : public Feed, private Sink {
 public:
  DecodingFeed(InputSource in, const DecodeOptions& options)
      : in_(std::move(in)), decoder_(make_decoder(options)) {}

  bool next(Chunk& chunk) override {
    chunk_ = &chunk;
    bool has_more = decode_some();
    while (is_first_ && has_more && !is_whole_head(as_bytes(chunk.text()))) {
      has_more = decode_some();
    }
    is_first_ = false;
    return has_more;
  }

 private:
  bool decode_some() {
    if (unread_.empty() && !has_ended_) {
      unread_ = {buffer_.data(), in_.read_some(offset_bytes_, buffer_)};
      offset_bytes_ += unread_.size();
      has_ended_ = unread_.empty();
    }
    if (has_ended_) {
      return !decoder_->finish(*this);
    }
    unread_ = unread_.subspan(decoder_->write(unread_, *this));
    return true;
  }

  std::byte* reserve(std::size_t size_bytes) override { return chunk_->reserve(size_bytes); }
  void commit(std::size_t size_bytes) override { chunk_->commit(size_bytes); }

  InputSource in_;
  std::unique_ptr<Decoder> decoder_;
  std::array<std::byte, kReadBytes / 4> buffer_;
  std::span<const std::byte> unread_;
  std::uint64_t offset_bytes_ = 0;
  bool is_first_ = true;
  bool has_ended_ = false;
  Chunk* chunk_ = nullptr;
};

// What a feed gives, as an input. It ends at the first trouble.
class FedInput final : public Input {
 public:
  FedInput(std::string name, std::unique_ptr<Feed> feed, Chunk first, bool has_more)
      : Input(std::move(name)),
        feed_(std::move(feed)),
        chunk_(std::move(first)),
        has_more_(has_more) {}

  std::size_t read_some(std::uint64_t /*offset_bytes*/, std::span<std::byte> out) override {
    while (taken_bytes_ == chunk_.text().size() && (has_more_ || chunk_.trouble)) {
      if (chunk_.trouble) {
        throw std::runtime_error(chunk_.trouble->message);
      }
      chunk_.clear();
      taken_bytes_ = 0;
      has_more_ = feed_->next(chunk_);
      chunk_.decode();
    }
    const std::size_t size_bytes =
        chunk_.text().copy(reinterpret_cast<char*>(out.data()), out.size(), taken_bytes_);
    taken_bytes_ += size_bytes;
    return size_bytes;
  }

 private:
  std::unique_ptr<Feed> feed_;
  Chunk chunk_;
  bool has_more_;
  std::size_t taken_bytes_ = 0;
};

// Looks at the start of what each wrapping holds, as that may be another: a.log.gz.huff.
class UnwrappingFeed final : public Feed {
 public:
  UnwrappingFeed(std::shared_ptr<Input> input, const DecodeOptions& options, const Stretch& stretch)
      : options_(options) {
    options_.threads = 1;
    options_.executor = nullptr;
    open(std::move(input), stretch);
  }

  bool next(Chunk& chunk) override {
    const bool has_more = feed_->next(chunk);
    if (is_innermost_ || chunk.content_bytes() == 0) {
      return has_more;
    }
    is_innermost_ = true;
    // Text with fields and without a NUL is no compressed file.
    if (const auto lines = chunk.is_coded() ? chunk.coded.segment->lines() : std::nullopt;
        lines && !lines->has_nul) {
      return has_more;
    }
    chunk.decode();
    if (!standard::looks_compressed(as_bytes(chunk.text())) &&
        standard::format_of_name(inner_name_) != Format::brotli) {
      return has_more;
    }
    open(std::make_shared<FedInput>(inner_name_, std::move(feed_), std::exchange(chunk, {}),
                                    has_more),
         {});
    return true;
  }

 private:
  void open(std::shared_ptr<Input> input, const Stretch& stretch) {
    if (++wrappings_ > kMaxWrappings) {
      throw Error(ErrorCode::too_large,
                  "it is compressed more than " + std::to_string(kMaxWrappings) + " times over");
    }
    const std::string name = input->name();
    inner_name_ = standard::format_of_name(name) ? name.substr(0, name.rfind('.')) : "";
    const bool is_text = input->holds() == Input::Holds::native_text;
    InputSource source(std::move(input));
    options_.format = source.format();
    is_innermost_ = !options_.format || stretch.start || is_text;
    if (!options_.format) {
      feed_ = std::make_unique<PlainFeed>(std::move(source));
    } else if (options_.format == Format::native) {
      feed_ = std::make_unique<NativeFeed>(std::move(source), options_, stretch);
    } else {
      feed_ = std::make_unique<DecodingFeed>(std::move(source), options_);
    }
  }

  DecodeOptions options_;
  std::unique_ptr<Feed> feed_;
  std::string inner_name_;
  std::size_t wrappings_ = 0;
  bool is_innermost_ = false;
};

}  // namespace

InputSource::InputSource(std::shared_ptr<Input> input) : input_(std::move(input)) {
  for (std::size_t size_bytes = 1;
       size_bytes != 0 && !is_whole_head({head_.data(), head_bytes_});) {
    size_bytes = input_->read_some(head_bytes_, std::span(head_).subspan(head_bytes_));
    head_bytes_ += size_bytes;
  }
}

std::size_t InputSource::read(std::uint64_t offset_bytes, std::span<std::byte> out) {
  std::size_t read_bytes = 0;
  for (std::size_t size_bytes = 1; size_bytes != 0 && read_bytes < out.size();
       read_bytes += size_bytes) {
    size_bytes = read_some(offset_bytes + read_bytes, out.subspan(read_bytes));
  }
  return read_bytes;
}

std::size_t InputSource::read_some(std::uint64_t offset_bytes, std::span<std::byte> out) {
  if (offset_bytes >= head_bytes_) {
    return head_bytes_ == 0 ? 0 : input_->read_some(offset_bytes, out);
  }
  const std::size_t size_bytes = std::min<std::size_t>(head_bytes_ - offset_bytes, out.size());
  std::copy_n(&head_[offset_bytes], size_bytes, out.data());
  return size_bytes;
}

std::optional<Format> InputSource::format() const {
  if (input_->holds() == Input::Holds::native_text) {
    return Format::native;
  }
  const std::span head(head_.data(), head_bytes_);
  const std::optional<Format> named = standard::format_of_name(input_->name());
  if (const auto found = standard::recognise(head); found && named != Format::brotli) {
    return found;
  }
  if (const auto likeness = standard::describe_unreadable(head); likeness && !named) {
    throw Error(ErrorCode::unknown_format, "this " + *likeness);
  }
  return named;
}

std::unique_ptr<Feed> open_feed(std::shared_ptr<Input> input, const DecodeOptions& options,
                                const Stretch& stretch) {
  return std::make_unique<UnwrappingFeed>(std::move(input), options, stretch);
}

}  // namespace huff::grep
