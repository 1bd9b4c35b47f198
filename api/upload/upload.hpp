#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include <api/request.hpp>
#include <api/work.hpp>
#include <standard/unwrapper.hpp>

#include "handler.hpp"
#include "upload/content_coding.hpp"
#include "upload/multipart.hpp"

namespace huff::api {

// Carries a request's body to a job, and enforces the size limit:
// body -> [Content-Encoding] -> [multipart] -> job.
class Upload {
 public:
  // Makes the job anew, once a form's options are known.
  using JobForForm = std::function<std::unique_ptr<Job>(std::span<const FormField>)>;

  // Refuses at once what the header shows to be unacceptable. `name` is the NAME of the path.
  Upload(Application& application, const Request& request, std::string name,
         std::unique_ptr<Job> job, JobForForm job_for_form);

  // As on Job.
  [[nodiscard]] std::size_t write(std::span<const std::byte> body);
  std::optional<Reply> finish();
  [[nodiscard]] Work next_work() const;
  [[nodiscard]] const Job& job() const { return *job_; }

 private:
  // Leads what the wrappers yield to write_payload().
  struct PayloadInlet final : standard::Consumer {
    explicit PayloadInlet(Upload& owner) : upload(owner) {}
    std::size_t write(std::span<const std::byte> in) override { return upload.write_payload(in); }
    Upload& upload;
  };

  standard::Consumer& after_coding();
  std::size_t write_payload(std::span<const std::byte> in);
  Job& job_with_options();
  [[nodiscard]] std::uint64_t max_payload_bytes() const;
  void check_payload_size(std::uint64_t size_bytes) const;
  void check_coded_size(std::uint64_t size_bytes) const;

  const Application& application_;
  std::unique_ptr<Job> job_;
  JobForForm job_for_form_;  // Set while it has yet to be called.
  PayloadInlet payload_{*this};
  std::optional<MultipartParser> multipart_;
  const ContentCoding* coding_ = nullptr;
  SpoolAllowance allowance_;
  // These two exist until a body with a coding has been decoded.
  std::unique_ptr<Coder> decoder_;
  std::optional<standard::Unwrapper> unwrapper_;
  std::string name_;
  std::uint64_t payload_bytes_ = 0;
  std::uint64_t known_payload_bytes_ = 0;  // The least that the whole payload can have.
};

}  // namespace huff::api
