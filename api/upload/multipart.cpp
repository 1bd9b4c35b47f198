// The parser passes on all bytes up to the next place where a boundary line may start. From there
// it gathers a *candidate* byte by byte, across calls, until that proves to be a boundary line or
// plain data. The state says where data goes: to the consumer, into a text field, or nowhere.
#include "upload/multipart.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>

#include "upload/field_parameters.hpp"
#include "upload/part_header.hpp"

namespace huff::api {
namespace {

constexpr std::string_view kLineEnd = "\r\n";
// RFC 2046 allows 70, which some clients pass.
constexpr std::size_t kMaxBoundaryBytes = 200;
// Blanks between a boundary and the end of its line.
constexpr std::size_t kMaxPaddingBytes = 64;

Problem wrong_part_count(const std::string& finding) {
  return {kBadRequest,
          "the multipart body has " + finding +
              "; send the data as its one file, with any options before it or in the query"};
}

// The first position of `needle`, else the size of `text`. memmem is several times as fast as
// string_view::find, which stops at every CR.
std::size_t search(std::string_view text, std::string_view needle) {
  const void* found = memmem(text.data(), text.size(), needle.data(), needle.size());
  return found == nullptr ? text.size() : static_cast<const char*>(found) - text.data();
}

}  // namespace

bool is_multipart_form(std::string_view content_type) {
  return equals_ignoring_case(trimmed(take_until(content_type, ';')), "multipart/form-data");
}

std::optional<std::string> multipart_boundary(std::string_view content_type) {
  if (!is_multipart_form(content_type)) {
    return std::nullopt;
  }
  auto boundary = find_parameter(content_type, "boundary");
  if (!boundary || boundary->empty() || boundary->size() > kMaxBoundaryBytes ||
      boundary->find_first_of(kLineEnd) != std::string::npos) {
    throw Problem(kBadRequest, "the Content-Type multipart/form-data needs a boundary of 1 to " +
                                   std::to_string(kMaxBoundaryBytes) + " characters");
  }
  return boundary;
}

MultipartParser::MultipartParser(std::string_view boundary, standard::Consumer& content)
    : delimiter_(std::string("\r\n--").append(boundary)), content_(content) {
  begin_section(State::preamble);
}

std::size_t MultipartParser::write(std::span<const std::byte> in) {
  if (in.empty() || pass_on_held()) {
    return 0;
  }
  if (state_ == State::header) {
    return read_header(as_text(in));
  }
  if (state_ == State::epilogue) {
    count_envelope(in.size());
    return in.size();
  }
  return read_until_boundary(as_text(in));
}

bool MultipartParser::finish() {
  if (state_ != State::epilogue) {
    // The last line of a body needs no line end.
    if (state_ != State::preamble && classify(candidate_ + '\n') != Line::closes_body) {
      throw Problem(kBadRequest, "the multipart body ends before its closing boundary");
    }
    close_body();
  }
  return !pass_on_held();
}

// A boundary line is the delimiter, two more hyphens if it is the last, blanks, and a line end.
MultipartParser::Line MultipartParser::classify(std::string_view text) const {
  if (!text.starts_with(delimiter_)) {
    return delimiter_.starts_with(text) ? Line::undecided : Line::data;
  }
  text.remove_prefix(delimiter_.size());
  if (text == "-") {
    return Line::undecided;
  }
  const bool closes = text.starts_with("--");
  text.remove_prefix(closes ? 2 : 0);
  const std::string_view padding = text.substr(0, kMaxPaddingBytes);
  text.remove_prefix(std::min(padding.find_first_not_of(" \t"), padding.size()));
  if (text.starts_with(kLineEnd) || (closes && text.starts_with('\n'))) {
    return closes ? Line::closes_body : Line::opens_part;
  }
  return kLineEnd.starts_with(text) ? Line::undecided : Line::data;
}

// The size of the prefix of `text` in which no boundary line can start.
std::size_t MultipartParser::count_plain_data(std::string_view text) const {
  for (std::size_t at = search(text, delimiter_); at < text.size();
       at += 1 + search(text.substr(at + 1), delimiter_)) {
    if (classify(text.substr(at)) != Line::data) {
      return at;
    }
  }
  // The text may end inside a delimiter, whose only CR is its first byte.
  const std::string_view tail = text.substr(text.size() - std::min(text.size(), delimiter_.size()));
  const std::size_t start = tail.rfind('\r');
  const bool may_continue =
      start != std::string_view::npos && delimiter_.starts_with(tail.substr(start));
  return may_continue ? text.size() - tail.size() + start : text.size();
}

std::size_t MultipartParser::read_until_boundary(std::string_view text) {
  if (!rejected_.empty()) {
    rejected_.erase(0, emit(rejected_));
    return 0;
  }
  if (candidate_.empty() && plain_bytes_ == 0) {
    plain_bytes_ = count_plain_data(text);
  }
  if (plain_bytes_ == 0) {
    return extend_candidate(text);
  }
  const std::size_t taken_bytes = emit(text.substr(0, plain_bytes_));
  plain_bytes_ -= taken_bytes;
  return taken_bytes;
}

std::size_t MultipartParser::extend_candidate(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    candidate_ += text[i];
    switch (classify(candidate_)) {
      case Line::undecided:
        break;
      case Line::data:
        // No boundary line starts inside a rejected one, but one may start at this byte.
        candidate_.pop_back();
        rejected_ = std::exchange(candidate_, {}).substr(std::exchange(implied_bytes_, 0));
        return i;
      case Line::opens_part:
        open_part(std::exchange(candidate_, {}).size());
        return i + 1;
      case Line::closes_body:
        close_body();
        return i + 1;
    }
  }
  return text.size();
}

std::size_t MultipartParser::read_header(std::string_view text) {
  // One line a call, because only a line end can end the header.
  const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
  count_envelope(line.size());
  header_ += line;
  if (header_.ends_with("\r\n\r\n")) {
    begin_part();
  }
  return line.size();
}

std::size_t MultipartParser::emit(std::string_view data) {
  if (state_ == State::content) {
    return content_.write(as_bytes(data));
  }
  if (state_ == State::field && parts_ == 1) {
    // It may yet prove to be the file: by being the only part, or too long for a field.
    data = data.substr(0, kMaxEnvelopeBytes + 1 - field_.value.size());
  } else {
    count_envelope(data.size());
  }
  if (state_ == State::field) {
    field_.value += data;
    if (field_.value.size() > kMaxEnvelopeBytes) {
      take_field_as_file();
    }
  }
  return data.size();
}

void MultipartParser::open_part(std::size_t line_bytes) {
  if (is_file_presumed_) {
    count_envelope(kMaxEnvelopeBytes + 1);  // It was a text field after all.
  }
  if (state_ == State::field) {
    end_field();
  }
  if (++parts_ > 1) {
    count_envelope(line_bytes);
  }
  state_ = State::header;
  header_ = kLineEnd;  // So that an empty header ends in an empty line too.
}

void MultipartParser::begin_part() {
  PartHeader header = parse_part_header(std::exchange(header_, {}));
  if (header.is_file()) {
    if (std::exchange(has_file_, true)) {
      throw wrong_part_count("a second file");
    }
    file_name_ = header.file_name.value_or("");
    return begin_section(State::content);
  }
  if (has_file_ && is_option_field(header.name)) {
    throw Problem(kBadRequest,
                  "the field " + excerpt(header.name) +
                      " comes after the file, which is processed as it arrives; send the field "
                      "before the file, or put it in the query");
  }
  field_ = {std::move(header.name), {}};
  begin_section(State::field);
}

void MultipartParser::end_field() {
  if (parts_ == 1) {
    count_envelope(field_.value.size());
  }
  if (is_option_field(field_.name)) {
    options_.push_back(std::move(field_));
  }
}

void MultipartParser::take_field_as_file() {
  held_ = std::exchange(field_.value, {});
  has_file_ = is_file_presumed_ = true;
  state_ = State::content;
}

void MultipartParser::close_body() {
  if (state_ == State::field && parts_ == 1) {
    take_field_as_file();
  }
  if (!has_file_) {
    throw wrong_part_count(parts_ == 0 ? "no part" : "a second part, but none with a file name");
  }
  state_ = State::epilogue;
}

// Returns false if there was nothing to pass on.
bool MultipartParser::pass_on_held() {
  if (held_.empty()) {
    return false;
  }
  held_.erase(0, content_.write(as_bytes(held_)));
  return true;
}

// A section starts on a new line, so a boundary may follow without a line end of its own.
void MultipartParser::begin_section(State state) {
  state_ = state;
  candidate_ = kLineEnd;
  implied_bytes_ = kLineEnd.size();
}

void MultipartParser::count_envelope(std::size_t size_bytes) {
  envelope_bytes_ += size_bytes;
  if (envelope_bytes_ <= kMaxEnvelopeBytes) {
    return;
  }
  const std::string limit = std::to_string(kMaxEnvelopeBytes) + " bytes";
  if (state_ == State::preamble) {
    throw wrong_part_count("no part in its first " + limit);
  }
  throw wrong_part_count("over " + limit + " of headers and text fields");
}

}  // namespace huff::api
