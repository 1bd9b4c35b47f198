#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <api/application.hpp>
#include <api/problem.hpp>
#include <api/reply.hpp>
#include <api/request.hpp>
#include <api/work.hpp>

namespace huff::api {

class Upload;

// Whether the request's connection is within the cap. Past it, only probes are answered.
enum class Admission { admitted, over_capacity };

// One request, from its header to the end of its reply. Call start(); then, until there is a reply,
// write() with the body and finish() after it. Each call does bounded work, and turns whatever goes
// wrong into the reply. The destructor gives back all memory, files and budget.
class Exchange {
 public:
  // All three must outlive the exchange. `request` may be incomplete if fail() comes next.
  // Archives need the runner.
  Exchange(Application& application, const Request& request, Runner* runner = nullptr);
  ~Exchange();

  void start(Admission admission);
  // Takes a prefix of `body`, perhaps an empty one, and returns its size.
  [[nodiscard]] std::size_t write(std::span<const std::byte> body);
  void finish();
  // What the next of those two may cost. Any thread may make the call.
  [[nodiscard]] Work next_work() const;
  // Between those calls: fails the request if it has `used` more CPU time than it may.
  void check_cpu(std::chrono::duration<double> used);

  // For what goes wrong on the connection's side. It replaces any reply.
  void fail(const Problem& problem);
  // After a failure, gives back what the work held. It blocks while the executor runs a job of it.
  void drop_failed_work();
  // Adds the reply to the metrics. Call it once, before sending, so that a client that has its
  // reply finds it there.
  void count();

  [[nodiscard]] const std::optional<Reply>& reply() const { return reply_; }
  [[nodiscard]] const std::optional<Problem>& problem() const { return problem_; }
  [[nodiscard]] const std::string& id() const { return id_; }
  // Empty unless a token was checked and accepted.
  [[nodiscard]] const std::string& client_name() const { return client_name_; }
  [[nodiscard]] std::string_view path() const { return path_; }
  [[nodiscard]] bool is_probe() const { return is_probe_; }
  [[nodiscard]] std::chrono::steady_clock::duration elapsed() const;

 private:
  void dispatch(Admission admission);
  void answer_without_route();
  void answer_other_method();
  void call_handler();
  void answer(Reply reply);
  template <typename Step>
  void answering_errors(Step step);

  Application& application_;
  const Request& request_;
  Runner* const runner_;
  const std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  const std::string id_;
  std::string client_name_;
  std::string_view path_;
  std::string_view route_path_;  // Without the prefix.
  std::string_view query_;
  std::string_view name_;
  std::size_t route_;  // As Metrics takes it.
  bool takes_method_;
  bool is_probe_;
  std::unique_ptr<Upload> upload_;
  std::uint64_t taken_bytes_ = 0;  // Of the body.
  std::optional<Reply> reply_;
  std::optional<Problem> problem_;
};

}  // namespace huff::api
