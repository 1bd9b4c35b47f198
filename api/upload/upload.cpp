#include "upload/upload.hpp"

#include <algorithm>
#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>

#include "download_name.hpp"

namespace huff::api {
namespace {

// The most that a writer adds to its content. gzip's is the worst: an eighth for fixed codes of 9
// bits, as much again for frequent flushes, and a header with a full extra field.
std::uint64_t with_coding_overhead(std::uint64_t size_bytes) {
  return size_bytes + size_bytes / 4 + (std::uint64_t{128} << 10);
}

std::string limit_text(const Application& application) {
  return "the limit of " + std::to_string(application.max_size_bytes) + " bytes (--max-size)";
}

}  // namespace

Upload::Upload(Application& application, const Request& request, std::string name,
               std::unique_ptr<Job> job, JobForForm job_for_form)
    : application_(application),
      job_(std::move(job)),
      allowance_(application.spools),
      name_(std::move(name)) {
  if (request.has_content_range) {
    throw Problem(kBadRequest,
                  "an upload cannot be resumed or sent in ranges; send all of it, without "
                  "Content-Range");
  }
  coding_ = find_content_coding(request.content_encoding);
  std::uint64_t least_bytes = request.content_length.value_or(0);
  if (const auto boundary = multipart_boundary(request.content_type)) {
    multipart_.emplace(*boundary, payload_);
    job_for_form_ = std::move(job_for_form);
    least_bytes -= std::min(least_bytes, MultipartParser::kMaxOverheadBytes);
  }
  if (coding_ != nullptr) {
    check_coded_size(least_bytes);
    decoder_ = coding_->make_decoder(allowance_);
    unwrapper_.emplace(*decoder_, &allowance_, after_coding(), &blame_content_coding);
    name_ = without_suffix(name_, coding_->suffix);
  } else {
    check_payload_size(least_bytes);
    known_payload_bytes_ = least_bytes;
  }
}

std::size_t Upload::write(std::span<const std::byte> body) {
  if (!unwrapper_) {
    return after_coding().write(body);
  }
  const std::size_t taken_bytes = unwrapper_->write(body);
  check_coded_size(unwrapper_->taken_bytes());
  return taken_bytes;
}

std::optional<Reply> Upload::finish() {
  const Work announced = next_work();
  if (unwrapper_ && !unwrapper_->finish()) {
    return std::nullopt;
  }
  unwrapper_.reset();  // A slow download must not hold the window.
  decoder_.reset();
  if (multipart_ && !multipart_->finish()) {
    return std::nullopt;
  }
  Job& job = job_with_options();
  if (next_work() != announced) {
    return std::nullopt;
  }
  return job.finish(multipart_ && name_.empty() ? multipart_->file_name() : name_);
}

Work Upload::next_work() const {
  const bool may_block = job_->may_block() || (coding_ != nullptr && allowance_.is_near_disk());
  return std::max(
      {job_->work(known_payload_bytes_), may_block ? Work::moderate : Work::brief,
       coding_ != nullptr ? decoding_work(known_payload_bytes_, coding_->format) : Work::brief});
}

standard::Consumer& Upload::after_coding() {
  return multipart_ ? static_cast<standard::Consumer&>(*multipart_) : payload_;
}

std::size_t Upload::write_payload(std::span<const std::byte> in) {
  if (job_for_form_) {
    job_with_options();
    return 0;  // The new job may belong on another thread.
  }
  check_payload_size(payload_bytes_ + in.size());
  const Work announced = job_->work(known_payload_bytes_);
  known_payload_bytes_ = std::max(known_payload_bytes_, payload_bytes_ + in.size());
  if (job_->work(known_payload_bytes_) != announced) {
    return 0;  // The payload has outgrown this thread.
  }
  const std::size_t taken_bytes = job_->write(in);
  payload_bytes_ += taken_bytes;
  return taken_bytes;
}

Job& Upload::job_with_options() {
  if (job_for_form_) {
    job_ = std::exchange(job_for_form_, nullptr)(multipart_->options());
  }
  return *job_;
}

std::uint64_t Upload::max_payload_bytes() const {
  return job_->payload() == Job::Payload::compressed ? application_.max_compressed_bytes
                                                     : application_.max_size_bytes;
}

void Upload::check_payload_size(std::uint64_t size_bytes) const {
  if (size_bytes <= max_payload_bytes()) {
    return;
  }
  const std::string excess =
      coding_ != nullptr ? "the body expands to more than " : "the body is larger than ";
  if (job_->payload() == Job::Payload::original) {
    throw Problem(kTooLarge, excess + limit_text(application_));
  }
  throw Problem(kTooLarge, excess + std::to_string(max_payload_bytes()) +
                               " bytes, the most that data within " + limit_text(application_) +
                               " compresses to");
}

// Without it, empty members or padding could go on for ever.
void Upload::check_coded_size(std::uint64_t size_bytes) const {
  if (size_bytes > with_coding_overhead(max_payload_bytes() + MultipartParser::kMaxOverheadBytes)) {
    throw Problem(kTooLarge, "the body is larger than " + std::string(coding_->name) +
                                 " makes any data within " + limit_text(application_));
  }
}

}  // namespace huff::api
