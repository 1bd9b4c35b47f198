#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <standard/consumer.hpp>

#include "form_field.hpp"

namespace huff::api {

bool is_multipart_form(std::string_view content_type);

// The boundary if `content_type` is multipart/form-data. Throws `bad_request` if that lacks a
// usable one.
std::optional<std::string> multipart_boundary(std::string_view content_type);

// Unwraps the one file of a multipart/form-data body as it streams, in constant memory, and
// collects the options among the text fields. A body's only part is the file whatever its header
// says. The result does not depend on how the body is cut into calls. Throws `bad_request`.
class MultipartParser final : public standard::Consumer {
 public:
  // The most that the preamble, the headers, the text fields and the epilogue may add up to.
  static constexpr std::size_t kMaxEnvelopeBytes = std::size_t{32} << 10;
  // The most by which a body can be longer than its content: the envelope and two boundary lines.
  static constexpr std::size_t kMaxOverheadBytes = kMaxEnvelopeBytes + 1024;

  // `boundary` comes from multipart_boundary(). The file's content goes to `content`.
  MultipartParser(std::string_view boundary, standard::Consumer& content);

  [[nodiscard]] std::size_t write(std::span<const std::byte> in) override;

  // Declares the end of the body. Call it until it returns true.
  [[nodiscard]] bool finish();

  // Complete before `content` is given anything.
  [[nodiscard]] std::span<const FormField> options() const { return options_; }

  // As the client sent it; empty if the file has none.
  [[nodiscard]] const std::string& file_name() const { return file_name_; }

 private:
  enum class State { preamble, header, field, content, epilogue };
  // What some text that may be a boundary line turns out to be.
  enum class Line { data, undecided, opens_part, closes_body };

  [[nodiscard]] Line classify(std::string_view text) const;
  [[nodiscard]] std::size_t count_plain_data(std::string_view text) const;
  std::size_t read_until_boundary(std::string_view text);
  std::size_t extend_candidate(std::string_view text);
  std::size_t read_header(std::string_view text);
  std::size_t emit(std::string_view data);
  void open_part(std::size_t line_bytes);
  void begin_part();
  void end_field();
  void take_field_as_file();
  void close_body();
  bool pass_on_held();
  void begin_section(State state);
  void count_envelope(std::size_t size_bytes);

  const std::string delimiter_;  // CRLF, two hyphens and the boundary.
  standard::Consumer& content_;
  State state_ = State::preamble;
  std::string candidate_;          // Bytes already taken that may yet be a boundary line.
  std::size_t implied_bytes_ = 0;  // The start of candidate_ that is not in the input.
  std::string rejected_;           // A former candidate: data that is still to be emitted.
  std::size_t plain_bytes_ = 0;    // How much of the next input is known to be data.
  std::size_t envelope_bytes_ = 0;
  std::string header_;
  std::size_t parts_ = 0;
  FormField field_;   // The one being read.
  std::string held_;  // The start of a file that looked like a field: still to be emitted.
  std::vector<FormField> options_;
  bool has_file_ = false;
  bool is_file_presumed_ = false;  // Its header did not say that it is one.
  std::string file_name_;
};

}  // namespace huff::api
