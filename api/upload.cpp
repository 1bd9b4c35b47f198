#include "upload.hpp"

#include <algorithm>
#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>

namespace huff::api {
namespace {

void require_identity(std::string_view content_encoding) {
  while (!content_encoding.empty()) {
    const std::string_view coding = trimmed(take_until(content_encoding, ','));
    if (!coding.empty() && !equals_ignoring_case(coding, "identity")) {
      throw Problem(kUnsupportedEncoding,
                    "the Content-Encoding " + excerpt(coding) +
                        " is not supported; send the bytes as they are, without that header");
    }
  }
}

}  // namespace

Upload::Upload(const Application& application, const Request& request, std::string name,
               std::unique_ptr<Job> job)
    : payload_(application, std::move(job)), name_(std::move(name)) {
  require_identity(request.content_encoding);
  std::uint64_t least_bytes = request.content_length.value_or(0);
  if (const auto boundary = multipart_boundary(request.content_type)) {
    multipart_.emplace(*boundary, payload_);
    least_bytes -= std::min(least_bytes, MultipartParser::kMaxOverheadBytes);
  }
  payload_.check_size(least_bytes);
}

std::size_t Upload::write(std::span<const std::byte> body) {
  return multipart_ ? multipart_->write(body) : payload_.write(body);
}

std::optional<Reply> Upload::finish() {
  if (multipart_) {
    multipart_->finish();
  }
  return payload_.job().finish(multipart_ && name_.empty() ? multipart_->file_name() : name_);
}

Upload::LimitedJob::LimitedJob(const Application& application, std::unique_ptr<Job> job)
    : application_(application), job_(std::move(job)) {}

void Upload::LimitedJob::check_size(std::uint64_t payload_bytes) const {
  const bool compressed = job_->payload() == Job::Payload::compressed;
  if (payload_bytes <=
      (compressed ? application_.max_compressed_bytes : application_.max_size_bytes)) {
    return;
  }
  const std::string limit =
      "the limit of " + std::to_string(application_.max_size_bytes) + " bytes (--max-size)";
  throw Problem(kTooLarge, compressed
                               ? "the body is larger than " +
                                     std::to_string(application_.max_compressed_bytes) +
                                     " bytes, the most that data within " + limit + " compresses to"
                               : "the body is larger than " + limit);
}

std::size_t Upload::LimitedJob::write(std::span<const std::byte> in) {
  check_size(taken_bytes_ + in.size());
  const std::size_t size_bytes = job_->write(in);
  taken_bytes_ += size_bytes;
  return size_bytes;
}

}  // namespace huff::api
