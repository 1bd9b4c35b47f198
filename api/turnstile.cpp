#include <api/turnstile.hpp>

#include <utility>

namespace huff::api {
namespace {

void resume_if_paused(Runner::Resume& resume) {
  if (resume) {
    std::exchange(resume, nullptr)();
  }
}

}  // namespace

Turnstile::Pass::Pass(Turnstile& turnstile, Runner& runner) : turnstile_(turnstile) {
  Line own(1);
  position_ = own.begin();
  const std::scoped_lock lock(turnstile_.mutex_);
  if (turnstile_.line_.size() >= turnstile_.places_) {
    *position_ = runner.pause();
  }
  turnstile_.line_.splice(turnstile_.line_.end(), own);
}

Turnstile::Pass::~Pass() {
  const std::scoped_lock lock(turnstile_.mutex_);
  Line& line = turnstile_.line_;
  resume_if_paused(*position_);
  line.erase(position_);
  if (line.size() >= turnstile_.places_) {
    resume_if_paused(*std::next(line.begin(), static_cast<std::ptrdiff_t>(turnstile_.places_) - 1));
  }
}

}  // namespace huff::api
