#include "display/messages.hpp"

#include <unistd.h>

#include <iostream>
#include <system_error>

#include <huff/error.hpp>

#include "files/paths.hpp"
#include "saving_text.hpp"

namespace huff::cli {
namespace {

thread_local std::string* held_text = nullptr;

int report_bad_usage(const std::exception& error) {
  say(error.what());
  tell("Try 'huff --help'.\n");
  return kBadUsage;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  unsigned char previous = 0;
  for (const unsigned char byte : text) {
    if (previous == 0xC2 && byte >= 0x80 && byte < 0xA0) {  // U+0080 to U+009F in UTF-8.
      shown.back() = '?';
    } else {
      shown += byte < 0x20 || byte == 0x7F ? '?' : static_cast<char>(byte);
    }
    previous = byte;
  }
  return shown;
}

HeldMessages::HeldMessages() { held_text = &text; }

HeldMessages::~HeldMessages() { held_text = nullptr; }

void tell(const std::string& text) {
  if (held_text != nullptr) {
    *held_text += text;
  } else {
    std::cerr << text;
  }
}

void say(std::string_view message) { tell("huff: " + printable(message) + '\n'); }

void warn(const Arguments& arguments, std::string_view message) {
  if (!arguments.quiet) {
    say(message);
  }
}

void print(std::string_view text) {
  File::inherited(STDOUT_FILENO, "standard output").write(std::as_bytes(std::span(text)));
}

std::string doubt_about(const Decoder& decoder) {
  return decoder.is_verified() ? ""
                               : "huff could not verify it, since this " +
                                     std::string(name(decoder.format())) + " data has no checksum";
}

std::string saving_of(std::uint64_t original_bytes, std::optional<std::uint64_t> compressed_bytes) {
  const auto saving =
      compressed_bytes ? report::saving_text(original_bytes, *compressed_bytes) : std::nullopt;
  return saving ? *saving + "%" : "n/a";
}

void print_sizes(std::string_view title, std::uint64_t original_bytes,
                 std::optional<std::uint64_t> compressed_bytes) {
  tell((title.empty() ? "" : printable(title) + ":\n") + "Uncompressed file size: " +
       std::to_string(original_bytes) + " bytes\nCompressed file size: " +
       (compressed_bytes ? std::to_string(*compressed_bytes) + " bytes" : "n/a") +
       "\nSpace saving: " + saving_of(original_bytes, compressed_bytes) + '\n');
}

int report_failure(const std::exception& error, std::string_view subject) {
  if (dynamic_cast<const UsageError*>(&error) != nullptr) {
    return report_bad_usage(error);
  }
  // A reader such as `head` closes its pipe once it has enough. Where SIGPIPE is ignored that is
  // an error, but no news to the user.
  if (const auto* failure = dynamic_cast<const std::system_error*>(&error);
      failure != nullptr && failure->code() == std::errc::broken_pipe) {
    return kBadDataOrIo;
  }
  const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  std::string message =
      lacks_memory ? "out of memory; a lower level or -T1 needs less" : error.what();
  const auto* const refusal = dynamic_cast<const Error*>(&error);
  if (refusal != nullptr) {
    if (refusal->code() == ErrorCode::bad_parameter) {
      return report_bad_usage(error);
    }
    if (refusal->code() == ErrorCode::spool_failed) {
      message += " (this format needs space for a copy in $TMPDIR or /tmp)";
    }
    if (refusal->code() == ErrorCode::unknown_dictionary) {
      message += " (-D names the dictionary's file)";
    }
  }
  if ((lacks_memory || refusal != nullptr) && !subject.empty() && subject != kStandardStream) {
    message = std::string(subject) + ": " + message;
  }
  say(message);
  return kBadDataOrIo;
}

}  // namespace huff::cli
