#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include <api/request.hpp>

#include "handler.hpp"
#include "multipart.hpp"

namespace huff::api {

// Carries a request's body to a job: unwraps it if it is multipart, and enforces the size limit.
class Upload {
 public:
  // Refuses at once what the header shows to be unacceptable. `name` is the NAME of the path.
  Upload(const Application& application, const Request& request, std::string name,
         std::unique_ptr<Job> job);

  // As on Job.
  [[nodiscard]] std::size_t write(std::span<const std::byte> body);
  std::optional<Reply> finish();
  [[nodiscard]] bool may_block() const { return payload_.job().may_block(); }

 private:
  class LimitedJob final : public Consumer {
   public:
    LimitedJob(const Application& application, std::unique_ptr<Job> job);

    void check_size(std::uint64_t payload_bytes) const;
    [[nodiscard]] std::size_t write(std::span<const std::byte> in) override;
    [[nodiscard]] Job& job() const { return *job_; }

   private:
    const Application& application_;
    std::unique_ptr<Job> job_;
    std::uint64_t taken_bytes_ = 0;
  };

  LimitedJob payload_;
  std::optional<MultipartParser> multipart_;
  std::string name_;
};

}  // namespace huff::api
