// A spool's bytes are its file's and then those of its pages. A reservation lies in the last page.
// If the budgets give no page, it lies in plain memory instead, and its commit moves all that the
// spool holds to the file.
#include <algorithm>
#include <cstring>
#include <utility>

#include <huff/error.hpp>
#include <huff/spool.hpp>

#include "spool/store.hpp"
#include "spool/unlinked_file.hpp"

namespace huff {
namespace {

using spool::PagePool;

static_assert(PagePool::kMaxPageBytes >= Sink::kMaxReserveBytes);

// Never destroyed, so that it also serves a global's destructor.
SpoolStore& unlimited_store() {
  static auto* const store = new SpoolStore;
  return *store;
}

}  // namespace

Spool::Spool(SpoolAllowance* allowance, Limit limit)
    : own_allowance_(allowance == nullptr ? std::make_unique<SpoolAllowance>(unlimited_store())
                                          : nullptr),
      allowance_(allowance == nullptr ? *own_allowance_ : *allowance),
      limit_(limit) {}

Spool::~Spool() {
  release_pages();
  if (file_bytes_ > 0) {
    allowance_.store_.disk.give_back(file_bytes_);
  }
  if (descriptor_ >= 0) {
    allowance_.store_.close_file(descriptor_, file_bytes_);
  }
}

std::byte* Spool::reserve(std::size_t size_bytes) {
  if (size_bytes > kMaxReserveBytes) {
    throw Error(ErrorCode::internal, "a coder reserved more than a sink offers at once");
  }
  staged_ =
      ensure_page(size_bytes) ? nullptr : std::make_unique_for_overwrite<std::byte[]>(size_bytes);
  return staged_ ? staged_.get() : pages_.back().memory.data() + pages_.back().used_bytes;
}

void Spool::commit(std::size_t size_bytes) {
  const auto staged = std::move(staged_);
  if (size_bytes == 0) {
    return;
  }
  if (!staged) {
    pages_.back().used_bytes += size_bytes;
  } else if (ensure_page(size_bytes)) {
    Page& page = pages_.back();
    std::memcpy(page.memory.data() + page.used_bytes, staged.get(), size_bytes);
    page.used_bytes += size_bytes;
  } else {
    move_pages_to_file();
    append_to_file({staged.get(), size_bytes});
  }
  size_bytes_ += size_bytes;
}

std::span<const std::byte> Spool::read(std::uint64_t offset_bytes,
                                       std::span<std::byte> buffer) const {
  if (offset_bytes >= file_bytes_) {
    const auto bytes = memory_at(offset_bytes);
    return bytes.first(std::min(bytes.size(), buffer.size()));
  }
  buffer = buffer.first(std::min<std::uint64_t>(buffer.size(), file_bytes_ - offset_bytes));
  spool::read_at(descriptor_, offset_bytes, buffer);
  return buffer;
}

std::span<const std::byte> Spool::memory_at(std::uint64_t offset_bytes) const {
  offset_bytes -= file_bytes_;
  for (const Page& page : pages_) {
    if (offset_bytes < page.used_bytes) {
      return page.memory.first(page.used_bytes).subspan(offset_bytes);
    }
    offset_bytes -= page.used_bytes;
  }
  return {};
}

// Sees to it that the last page has `size_bytes` free, if the budgets allow.
bool Spool::ensure_page(std::size_t size_bytes) {
  if (!pages_.empty() && pages_.back().memory.size() - pages_.back().used_bytes >= size_bytes) {
    return true;
  }
  // Once it has a file, a spool keeps a single page to gather its writes, and leaves the rest of
  // the memory budget to requests that fit in it.
  if (descriptor_ >= 0) {
    move_pages_to_file();
  }
  // Pages grow with the content, so that a small spool costs little and a large one has few pages.
  const std::size_t least_bytes = PagePool::page_bytes_for(size_bytes);
  const std::size_t ample_bytes = PagePool::page_bytes_for(size_bytes_ + size_bytes);
  return add_page(ample_bytes) || (least_bytes < ample_bytes && add_page(least_bytes));
}

bool Spool::add_page(std::size_t page_bytes) {
  auto& store = allowance_.store_;
  pages_.reserve(pages_.size() + 1);  // Nothing may throw once the budget is taken.
  const std::size_t share_bytes = share_of(page_bytes);
  const std::size_t allowed_bytes = SpoolAllowance::kMemoryBytes - share_bytes;
  const bool is_allowed =
      share_bytes == 0 || allowance_.memory_bytes_.fetch_add(share_bytes) <= allowed_bytes;
  if (is_allowed && store.memory.try_take(page_bytes)) {
    if (const std::span<std::byte> memory = store.pool.take(page_bytes); !memory.empty()) {
      pages_.push_back({memory, 0});
      return true;
    }
    store.memory.give_back(page_bytes);
  }
  allowance_.memory_bytes_ -= share_bytes;
  return false;
}

void Spool::release_pages() noexcept {
  for (const Page& page : pages_) {
    allowance_.store_.pool.give_back(page.memory);
    allowance_.store_.memory.give_back(page.memory.size());
    allowance_.memory_bytes_ -= share_of(page.memory.size());
  }
  pages_.clear();
}

void Spool::move_pages_to_file() {
  for (const Page& page : pages_) {
    append_to_file(page.memory.first(page.used_bytes));
  }
  release_pages();
}

void Spool::append_to_file(std::span<const std::byte> bytes) {
  auto& store = allowance_.store_;
  store.take_disk(bytes.size());
  // Counted before the calls that can fail, so that the destructor gives the budget back.
  const std::uint64_t offset_bytes = std::exchange(file_bytes_, file_bytes_ + bytes.size());
  if (descriptor_ < 0) {
    allowance_.has_used_disk_ = true;
    descriptor_ = spool::open_unlinked_file(store.options.directory);
  }
  spool::write_at(descriptor_, offset_bytes, bytes);
}

}  // namespace huff
