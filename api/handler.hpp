#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <variant>

#include <api/application.hpp>
#include <api/reply.hpp>
#include <api/request.hpp>
#include <api/work.hpp>
#include <standard/consumer.hpp>

#include "form_field.hpp"

namespace huff::api {

// The work of a route that reads a body. It sees the payload alone: no framing, no multipart
// envelope, and no more than the limit allows.
class Job : public standard::Consumer {
 public:
  enum class Payload { original, compressed };

  // Decides which size limit applies.
  [[nodiscard]] virtual Payload payload() const { return Payload::original; }

  // Whether the next call may have to wait for the disk.
  [[nodiscard]] virtual bool may_block() const { return false; }

  // What the next call may cost, if the payload has at least `payload_bytes`. It must not fall as
  // the work goes on.
  [[nodiscard]] virtual Work work(std::uint64_t payload_bytes) const = 0;

  // What it must work through of the server's own files. For --max-cpu, that counts as sent.
  [[nodiscard]] virtual std::uint64_t stored_input_bytes() const { return 0; }

  // Whether what it has done would last if it failed now.
  [[nodiscard]] virtual bool is_past_recall() const { return false; }

  // Declares the end of the payload, and does bounded work. Call it until it returns the reply,
  // which may point into the job. `file_name` is the client's name for the payload, if any.
  virtual std::optional<Reply> finish(std::string_view file_name) = 0;
};

// What a handler is given. The views last for the call only.
struct Call {
  Application& application;
  const Request& request;
  std::string_view name;   // The path after the route's own, decoded.
  std::string_view query;  // Not decoded.
  // For a form, a handler is called twice: with `awaits_form` to judge the header, and again with
  // the options that came before the file.
  bool awaits_form = false;
  std::span<const FormField> form_options = {};
  Runner* runner = nullptr;
};

// A handler answers at once or asks for the body. It refuses by throwing Problem or huff::Error.
using Outcome = std::variant<Reply, std::unique_ptr<Job>>;
using Handler = Outcome (*)(const Call&);

}  // namespace huff::api
