#include <api/exchange.hpp>

#include <utility>

#include <api/text.hpp>

#include "request_id.hpp"
#include "routes.hpp"
#include "target.hpp"
#include "upload.hpp"

namespace huff::api {

Exchange::Exchange(Application& application, const Request& request)
    : application_(application), request_(request), id_(choose_request_id(request.request_id)) {
  const Target target = split_target(request.target);
  const RouteMatch match = find_route(request.method, target.path);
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
  } catch (const Problem& problem) {
    fail(problem);
  } catch (const Error& error) {
    fail(Problem(error));
  } catch (const std::exception& error) {
    fail(Problem(kInternal, std::string("the server failed: ") + error.what()));
  }
}

void Exchange::start(Admission admission) {
  answering_errors([&] { dispatch(admission); });
}

std::size_t Exchange::write(std::span<const std::byte> body) {
  std::size_t taken_bytes = 0;
  answering_errors([&] { taken_bytes = upload_->write(body); });
  return taken_bytes;
}

void Exchange::finish() {
  answering_errors([&] {
    if (auto reply = upload_->finish()) {
      answer(std::move(*reply));
    }
  });
}

bool Exchange::may_block() const { return upload_ != nullptr && upload_->may_block(); }

void Exchange::fail(const Problem& problem) {
  upload_.reset();
  problem_ = problem;
  Reply reply = problem.to_reply();
  if (problem.kind().code == kMethodNotAllowed.code) {
    reply.add_field("Allow", allowed_methods(path_));
  }
  answer(std::move(reply));
}

std::chrono::steady_clock::duration Exchange::elapsed() const {
  return std::chrono::steady_clock::now() - started_;
}

void Exchange::dispatch(Admission admission) {
  if (route_ == routes().size()) {
    throw Problem(kNotFound,
                  "there is no route " + excerpt(path_) + "; /openapi.json lists the routes");
  }
  if (!takes_method_) {
    throw Problem(kMethodNotAllowed, excerpt(path_) + " does not take " + excerpt(request_.method) +
                                         "; it takes " + allowed_methods(path_));
  }
  if (admission == Admission::over_capacity && !is_probe_) {
    throw Problem(kOverloaded,
                  "the server has as many connections as it allows (--max-connections); try again "
                  "later");
  }
  const Route& route = routes()[route_];
  if (route.access == Access::token) {
    application_.tokens.check(request_.authorization);
  }
  auto name = percent_decoded(name_);
  if (!name) {
    throw Problem(kBadRequest, "the path has a broken percent escape in " + excerpt(name_));
  }

  Outcome outcome = route.handler({application_, *name, query_});
  if (auto* job = std::get_if<std::unique_ptr<Job>>(&outcome)) {
    upload_ = std::make_unique<Upload>(application_, request_, std::move(*name), std::move(*job));
  } else {
    answer(std::get<Reply>(std::move(outcome)));
  }
}

// Counted before it is sent, so that a client that has its reply finds it in /metrics.
void Exchange::answer(Reply reply) {
  application_.metrics.count_request(route_, reply.status.code);
  reply_ = std::move(reply);
}

}  // namespace huff::api
