#include <api/exchange.hpp>

#include <utility>

#include <api/text.hpp>

#include "request_id.hpp"
#include "routes.hpp"
#include "target.hpp"
#include "upload/upload.hpp"

namespace huff::api {

Exchange::Exchange(Application& application, const Request& request, Runner* runner)
    : application_(application),
      request_(request),
      runner_(runner),
      id_(choose_request_id(request.request_id)) {
  const Target target = split_target(request.target);
  route_path_ = without_prefix(target.path, application.settings.path_prefix);
  const RouteMatch match = find_route(request.method, route_path_);
  path_ = target.path;
  query_ = target.query;
  name_ = match.name;
  route_ = match.route != nullptr ? match.route - routes().data() : routes().size();
  takes_method_ = match.takes_method;
  is_probe_ = match.route != nullptr && takes_method_ && match.route->access == Access::probe;
  if (!is_probe_) {
    application_.metrics.add_requests_in_flight(1);
  }
}

Exchange::~Exchange() {
  application_.metrics.observe_duration(route_, elapsed());
  if (!is_probe_) {
    application_.metrics.add_requests_in_flight(-1);
  }
}

template <typename Step>
void Exchange::answering_errors(Step step) {
  try {
    step();
  } catch (const std::exception& error) {
    fail(Problem::of(error));
  }
}

void Exchange::start(Admission admission) {
  answering_errors([&] { dispatch(admission); });
}

std::size_t Exchange::write(std::span<const std::byte> body) {
  std::size_t taken_bytes = 0;
  answering_errors([&] { taken_bytes = upload_->write(body); });
  taken_bytes_ += taken_bytes;
  return taken_bytes;
}

void Exchange::finish() {
  answering_errors([&] {
    if (auto reply = upload_->finish()) {
      answer(std::move(*reply));
    }
  });
}

Work Exchange::next_work() const { return upload_ != nullptr ? upload_->next_work() : Work::brief; }

void Exchange::check_cpu(std::chrono::duration<double> used) {
  constexpr double kBytesPerSecond = 100 << 10;
  const std::chrono::milliseconds base = application_.settings.max_cpu;
  if (used <= base || problem_ || upload_->job().is_past_recall()) {
    return;
  }
  const auto bytes = static_cast<double>(taken_bytes_ + upload_->job().stored_input_bytes());
  if (used > base + std::chrono::duration<double>(bytes / kBytesPerSecond)) {
    fail(Problem(kTooLarge, "the request needs more CPU time than " + std::to_string(base.count()) +
                                " ms and a second for each 100 KiB sent (--max-cpu); " +
                                (routes()[route_].methods == Methods::read
                                     ? "search a shorter time, or for a simpler pattern"
                                     : "ask for a lower level, or send the data uncompressed")));
  }
}

void Exchange::fail(const Problem& problem) {
  problem_ = problem;
  Reply reply = problem.to_reply();
  if (problem.kind().code == kMethodNotAllowed.code) {
    reply.add_field("Allow", allowed_methods(route_path_));
  }
  answer(std::move(reply));
}

void Exchange::drop_failed_work() {
  if (problem_) {
    upload_.reset();
  }
}

void Exchange::count() {
  Metrics& metrics = application_.metrics;
  metrics.count_request(route_, reply_->status.code);
  for (const Coding& coding : reply_->codings) {
    metrics.count_coding(coding);
  }
  if (!client_name_.empty()) {
    metrics.count_client(client_name_, 1, reply_->original_bytes);
  }
}

std::chrono::steady_clock::duration Exchange::elapsed() const {
  return std::chrono::steady_clock::now() - started_;
}

void Exchange::dispatch(Admission admission) {
  if (route_ == routes().size()) {
    return answer_without_route();
  }
  if (!takes_method_) {
    return answer_other_method();
  }
  if (admission == Admission::over_capacity && !is_probe_) {
    throw Problem(kOverloaded,
                  "the server has as many connections as it allows (--max-connections); try again "
                  "later");
  }
  if (routes()[route_].access == Access::token) {
    client_name_ = application_.tokens.get()->check(request_.authorization).client_name;
  }
  call_handler();
}

void Exchange::answer_without_route() {
  const std::string& prefix = application_.settings.path_prefix;
  if (prefix.empty() || path_ != prefix) {
    throw Problem(kNotFound,
                  "there is no route " + excerpt(path_) + "; /openapi.json lists the routes");
  }
  // The web page finds its files only from an address that ends in a slash.
  Reply reply{.status = {308, "Permanent Redirect"}, .content_type = "text/plain; charset=utf-8"};
  reply.add_field("Location", prefix + '/');
  answer(std::move(reply));
}

void Exchange::answer_other_method() {
  const std::string methods = allowed_methods(route_path_);
  if (!Cors::is_preflight(request_)) {
    throw Problem(kMethodNotAllowed, excerpt(path_) + " does not take " + excerpt(request_.method) +
                                         "; it takes " + methods);
  }
  if (!application_.settings.cors.allows(request_.origin)) {
    throw Problem(kMethodNotAllowed, "pages of " + excerpt(request_.origin) +
                                         " may not call this server (--cors-origin)");
  }
  answer(Cors::preflight_reply(request_, methods));
}

void Exchange::call_handler() {
  auto name = percent_decoded(name_);
  if (!name) {
    throw Problem(kBadRequest, "the path has a broken percent escape in " + excerpt(name_));
  }
  const auto call = [this, name = *name](bool awaits_form, std::span<const FormField> options) {
    return routes()[route_].handler(
        {application_, request_, name, query_, awaits_form, options, runner_});
  };
  Outcome outcome = call(is_multipart_form(request_.content_type), {});
  auto* job = std::get_if<std::unique_ptr<Job>>(&outcome);
  if (job == nullptr) {
    return answer(std::get<Reply>(std::move(outcome)));
  }
  const auto job_for_form = [call](std::span<const FormField> options) {
    return std::get<std::unique_ptr<Job>>(call(false, options));
  };
  upload_ = std::make_unique<Upload>(application_, request_, std::move(*name), std::move(*job),
                                     job_for_form);
}

void Exchange::answer(Reply reply) {
  if (reply.level) {
    reply.add_field("Huff-Level", std::to_string(*reply.level));
  }
  if (!reply.etag.empty()) {
    reply.add_field("ETag", reply.etag);
    if (request_.known_etags == "*" || request_.known_etags.find(reply.etag) != std::string::npos) {
      reply = {.status = kNotModified, .fields = std::move(reply.fields)};
    }
  }
  application_.settings.cors.add_fields(request_, reply);
  reply_ = std::move(reply);
}

}  // namespace huff::api
