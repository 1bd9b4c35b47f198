// A read is a search into the reply's spool.
#include <chrono>
#include <system_error>
#include <utility>
#include <vector>

#include <api/problem.hpp>
#include <api/text.hpp>

#include "archives/admission.hpp"
#include "archives/search.hpp"
#include "handlers/handlers.hpp"
#include "handlers/private_reply.hpp"
#include "target.hpp"
#include "upload/content_coding.hpp"

namespace huff::api::handlers {
namespace {

// Works in the pool on the server's own files, and ignores the request's body.
class FolderJob : public Job {
 public:
  [[nodiscard]] Work work(std::uint64_t /*payload_bytes*/) const final { return Work::moderate; }
  std::size_t write(std::span<const std::byte> in) final { return in.size(); }
};

// The lines of a reply, within --max-size, and in the coding that the client prefers.
class Body final : public Sink {
 public:
  Body(Application& application, const ContentCoding* coding)
      : max_size_bytes_(application.max_size_bytes),
        coding_(coding),
        allowance_(application.spools) {}

  std::byte* reserve(std::size_t size_bytes) override {
    reserved_.resize(size_bytes);
    return reserved_.data();
  }

  void commit(std::size_t size_bytes) override { append_large({reserved_.data(), size_bytes}); }

  void append_large(std::span<const std::byte> bytes) override {
    size_bytes_ += bytes.size();
    if (size_bytes_ > max_size_bytes_) {
      throw Problem(kTooLarge, "the lines are more than " + std::to_string(max_size_bytes_) +
                                   " bytes (--max-size); narrow the search, or give head or tail");
    }
    if (coding_ != nullptr && !encoder_) {
      encoder_ = make_encoder({.format = *coding_->format, .spool = &allowance_, .level = 1});
    }
    encoder_ ? encoder_->write_all(bytes, spool_) : spool_.append(bytes);
  }

  Reply finish() {
    Reply reply = private_reply("text/plain; charset=utf-8");
    reply.add_field("Vary", "Accept-Encoding");
    if (encoder_) {
      std::exchange(encoder_, nullptr)->finish_all(spool_);
      reply.add_field("Content-Encoding", coding_->name);
    }
    reply.spool = &spool_;
    reply.original_bytes = size_bytes_;
    return reply;
  }

 private:
  const std::uint64_t max_size_bytes_;
  const ContentCoding* const coding_;
  SpoolAllowance allowance_;
  Spool spool_{&allowance_};
  std::unique_ptr<Encoder> encoder_;  // From the first line on.
  std::vector<std::byte> reserved_;
  std::uint64_t size_bytes_ = 0;
};

class SearchJob final : public FolderJob {
 public:
  explicit SearchJob(const Call& call)
      : application_(call.application),
        runner_(*call.runner),
        name_(call.name),
        question_(call.query, archive::current_time()),
        body_(call.application, preferred_content_coding(call.request.accept_encoding)) {}

  [[nodiscard]] std::uint64_t stored_input_bytes() const override { return read_bytes_; }

  std::optional<Reply> finish(std::string_view /*file_name*/) override {
    if (!pass_) {
      pass_.emplace(application_.archives->searches, runner_);
    } else if (!search_) {
      search_.emplace(question_, open_archive(), body_, &runner_, read_bytes_);
    } else if (search_->step()) {
      return conclude();
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] archive::Reader open_archive() const {
    auto reader = archive::Reader::open(application_.archives->directory, name_, question_.files);
    if (!reader) {
      throw Problem(kNotFound, "there is no archive " + excerpt(name_) + "; /archives lists them");
    }
    return std::move(*reader);
  }

  Reply conclude() {
    Reply reply =
        question_.is_count ? json_reply({{"lines", search_->selected_lines()}}) : body_.finish();
    const std::uint64_t damaged_files = search_->damaged_files();
    reply.add_field("Huff-Damaged-Files", damaged_files > 0 ? std::to_string(damaged_files) : "");
    application_.metrics.count_search(std::chrono::steady_clock::now() - started_, read_bytes_,
                                      damaged_files);
    // A slow download must hold neither files nor a place.
    search_.reset();
    pass_.reset();
    return reply;
  }

  Application& application_;
  Runner& runner_;
  const std::string name_;
  const Question question_;
  const std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  Body body_;
  std::optional<Turnstile::Pass> pass_;
  std::optional<Search> search_;
  std::uint64_t read_bytes_ = 0;
};

// Takes one archive in each step.
class ListJob final : public FolderJob {
 public:
  ListJob(std::shared_ptr<const Rights> rights, Application& application)
      : rights_(std::move(rights)), catalog_(application.archives->catalog) {}

  // A first listing reads the headers of every file.
  [[nodiscard]] std::uint64_t stored_input_bytes() const override { return stored_bytes_; }

  std::optional<Reply> finish(std::string_view /*file_name*/) override {
    if (!names_) {
      names_ = catalog_.names();
      std::erase_if(*names_, [&](const std::string& name) { return !rights_->read.covers(name); });
    }
    if (next_ < names_->size()) {
      add((*names_)[next_++]);
      return std::nullopt;
    }
    return json_reply({{"archives", std::move(rows_)}});
  }

 private:
  void add(const std::string& name) try {
    const std::optional<archive::Totals> totals = catalog_.totals(name);
    if (!totals) {
      return;
    }
    const auto time_json = [&](archive::Time time) {
      return totals->files > 0 ? Json(archive::to_rfc3339(time)) : Json();
    };
    rows_.push_back({{"name", name},
                     {"files", totals->files},
                     {"original_bytes", totals->original_bytes},
                     {"stored_bytes", totals->stored_bytes},
                     {"first", time_json(totals->first)},
                     {"last", time_json(totals->last)}});
    stored_bytes_ += totals->stored_bytes;
  } catch (const std::system_error& error) {
    // Another user's folder must not hide the archives. Each sweep logs it.
    if (error.code() != std::errc::permission_denied) {
      throw;
    }
  }

  const std::shared_ptr<const Rights> rights_;
  archive::Catalog& catalog_;
  std::optional<std::vector<std::string>> names_;
  std::size_t next_ = 0;
  Json rows_ = Json::array();
  std::uint64_t stored_bytes_ = 0;
};

}  // namespace

Outcome read_archives(const Call& call) {
  if (!call.name.empty()) {
    admit(call, &Rights::read);
    return std::make_unique<SearchJob>(call);
  }
  auto job = std::make_unique<ListJob>(rights_of(call), call.application);
  const Query no_parameters(call.query, {});
  return job;
}

}  // namespace huff::api::handlers
