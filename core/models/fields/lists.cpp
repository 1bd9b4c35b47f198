#include "models/fields/lists.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "kernels/per_cpu.hpp"
#include "models/block_header.hpp"
#include "models/numbers/model.hpp"

namespace huff::native::fields {
namespace {

// How a list is coded. The values are the format's, and stand in the pool.
enum class ListKind : Byte { pooled = 0, numbers = 1, blocks = 2, run = 3 };

void write_numbers(const Byte* numbers, std::size_t count, std::size_t width_bytes,
                   PayloadWriter& out) {
  const std::size_t most = kChunkBytes / width_bytes;
  for (std::size_t first = 0; first < count; first += most) {
    // The models may spoil their column.
    const ColumnBuffer column(out.workspace(), std::min(most, count - first), width_bytes);
    std::memcpy(column.data, numbers + first * width_bytes, column.size_bytes());
    write_column(column, ModelId::any, out);
  }
}

template <typename Narrow, typename Number>
void widen(const Byte* narrowed, std::size_t count, Number* numbers) {
  using Signed = std::conditional_t<std::is_signed_v<Number>, std::make_signed_t<Narrow>, Narrow>;
  kernels::on_active_cpu(
      [=] { std::copy_n(reinterpret_cast<const Signed*>(narrowed), count, numbers); });
}

template <typename Narrow, typename Number>
void narrow(const Number* numbers, std::size_t count, Byte* out) {
  kernels::on_active_cpu([=] { std::copy_n(numbers, count, reinterpret_cast<Narrow*>(out)); });
}

}  // namespace

void ListWriter::write(const Byte* numbers, std::size_t count, std::size_t width_bytes) {
  const Bytes bytes(numbers, count * width_bytes);
  if (count == 0) {
    return;
  }
  if (std::memcmp(numbers, numbers + width_bytes, bytes.size() - width_bytes) == 0) {
    pool.put(static_cast<Byte>(ListKind::run));
    pool.put(bytes.first(width_bytes));
    return;
  }
  const auto put = [&](ListKind kind, Bytes coded) {
    pool.put(static_cast<Byte>(kind));
    (kind == ListKind::pooled ? pool : lists).put(coded);
  };
  if (bytes.size() <= effort_.pooled_bytes) {
    put(ListKind::pooled, bytes);
    return;
  }
  Collector as_numbers(lists.workspace(), bytes.size() + kModelSlackBytes);
  write_numbers(numbers, count, width_bytes, as_numbers);
  if (as_numbers.has_overflowed() ||
      (bytes.size() <= kMaxPooledBytes &&
       as_numbers.size_bytes() > effort_.unpooled_share.of(bytes.size()))) {
    put(ListKind::pooled, bytes);
    return;
  }
  if (may_gain_by_matches(bytes, as_numbers.size_bytes())) {
    Collector as_blocks(lists.workspace(), bytes.size() + kLargeBlockHeaderBytes);
    write_blocks(bytes, level_, as_blocks);
    if (as_blocks.size_bytes() < as_numbers.size_bytes()) {
      put(ListKind::blocks, as_blocks.bytes());
      return;
    }
  }
  put(ListKind::numbers, as_numbers.bytes());
}

template <typename Number>
void ListWriter::write_narrowed(const Number* numbers, std::size_t count, std::size_t width_bytes) {
  if (width_bytes == sizeof(Number)) {
    write(reinterpret_cast<const Byte*>(numbers), count, width_bytes);
    return;
  }
  const Buffer narrowed(lists.workspace(), count * width_bytes);
  const auto copy = width_bytes == 1   ? narrow<std::uint8_t, Number>
                    : width_bytes == 2 ? narrow<std::uint16_t, Number>
                                       : narrow<std::uint32_t, Number>;
  copy(numbers, count, narrowed.data());
  write(narrowed.data(), count, width_bytes);
}

template void ListWriter::write_narrowed(const std::uint16_t*, std::size_t, std::size_t);
template void ListWriter::write_narrowed(const std::uint32_t*, std::size_t, std::size_t);
template void ListWriter::write_narrowed(const std::int64_t*, std::size_t, std::size_t);

// A long list is first tried on a part. That is at level 1 for all, so that a higher level tries
// every list that a lower one does.
bool ListWriter::may_gain_by_matches(Bytes list, std::size_t size_bytes) const {
  const std::size_t part_bytes =
      std::max<std::size_t>(kTriedShare.of(list.size()), kMinTriedBytes) / 8 * 8;
  if (size_bytes <= effort_.unsearched_bytes || list.size() < 3 * part_bytes) {
    return size_bytes > effort_.unsearched_bytes;
  }
  const std::uint64_t tried_bytes =
      coded_bytes({lists.workspace(), list.subspan(part_bytes, part_bytes), 1, Element::one,
                   Nesting::in_fields});
  // The whole shares one header, and has more to repeat than a part, which a thorough search finds.
  constexpr std::uint64_t kHeaderBytes = 64;
  return (tried_bytes - std::min(tried_bytes, kHeaderBytes)) * list.size() / part_bytes <
         (level_ == 1 ? size_bytes : size_bytes + size_bytes / 2);
}

void ListWriter::write_bitmap(Byte* bitmap, std::size_t count) {
  write(bitmap, clear_padding(bitmap, count), 1);
}

void ListReader::read(Byte* numbers, std::size_t count, std::size_t width_bytes) {
  if (count == 0) {
    return;
  }
  const std::size_t size_bytes = count * width_bytes;
  switch (static_cast<ListKind>(take())) {
    case ListKind::pooled:
      std::memcpy(numbers, take_pooled(size_bytes), size_bytes);
      break;
    case ListKind::run:
      std::memcpy(numbers, take_pooled(width_bytes), width_bytes);
      for (std::size_t done_bytes = width_bytes; done_bytes < size_bytes; done_bytes *= 2) {
        std::memcpy(numbers + done_bytes, numbers, std::min(done_bytes, size_bytes - done_bytes));
      }
      break;
    case ListKind::numbers:
      for (std::size_t start = 0; start < size_bytes; start += kChunkBytes) {
        const std::size_t part = std::min(kChunkBytes, size_bytes - start) / width_bytes;
        read_column(in_, {workspace(), numbers + start, part, width_bytes}, ModelId::any);
      }
      break;
    case ListKind::blocks:
      read_blocks(in_, {numbers, size_bytes});
      break;
    default:
      throw UnknownFeature("kind of list");
  }
}

template <typename Number>
void ListReader::read_widened(Number* numbers, std::size_t count, std::size_t width_bytes) {
  if (width_bytes == sizeof(Number)) {
    read(reinterpret_cast<Byte*>(numbers), count, width_bytes);
    return;
  }
  const Buffer narrowed(workspace(), count * width_bytes);
  read(narrowed.data(), count, width_bytes);
  const auto copy = width_bytes == 1   ? widen<std::uint8_t, Number>
                    : width_bytes == 2 ? widen<std::uint16_t, Number>
                                       : widen<std::uint32_t, Number>;
  copy(narrowed.data(), count, numbers);
}

template void ListReader::read_widened(std::uint16_t*, std::size_t, std::size_t);
template void ListReader::read_widened(std::uint32_t*, std::size_t, std::size_t);
template void ListReader::read_widened(std::int64_t*, std::size_t, std::size_t);

std::size_t ListReader::read_bitmap(Byte* bitmap, std::size_t count) {
  read(bitmap, bitmap_bytes(count), 1);
  return kernels::active().count_ones(bitmap, count);
}

const Byte* ListReader::take_pooled(std::size_t size_bytes) {
  if (size_bytes > pool_.size()) {
    throw Damage("its pool ends before its content is complete");
  }
  return std::exchange(pool_, pool_.subspan(size_bytes)).data();
}

}  // namespace huff::native::fields
