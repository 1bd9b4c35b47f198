#pragma once

#include "kernels/generic/arithmetic.hpp"

// Records to columns and back, and the search for their size.
namespace huff::kernels {
namespace {

// Whether the records are their only field's column as they stand.
constexpr bool is_one_column(std::size_t record_bytes, std::size_t field_bytes) {
  return record_bytes == field_bytes && field_bytes != 3;
}

template <typename Action>
void with_field_size(std::size_t field_bytes, Action action) {
  switch (field_bytes) {
    case 1:
      return action(std::integral_constant<std::size_t, 1>());
    case 2:
      return action(std::integral_constant<std::size_t, 2>());
    case 3:
      return action(std::integral_constant<std::size_t, 3>());
    case 4:
      return action(std::integral_constant<std::size_t, 4>());
    default:
      return action(std::integral_constant<std::size_t, 8>());
  }
}

// For a CPU that cannot shuffle bytes by a vector of indexes.
struct OneByOne {
  static void split(const Byte* first, std::size_t count, std::size_t record_bytes,
                    std::size_t field_bytes, Byte* column) {
    if (is_one_column(record_bytes, field_bytes)) {
      std::memcpy(column, first, count * field_bytes);
      return;
    }
    with_field_size(field_bytes, [=](auto size) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < count; ++i) {
        const Byte* const field = first + i * record_bytes;
        if constexpr (size.value == 3) {
          store<std::int32_t>(column + 4 * i,
                              load<std::uint16_t>(field) + load<std::int8_t>(field + 2) * 65536);
        } else {
          std::memcpy(column + i * size, field, size);
        }
      }
    });
  }

  // Leaves out the records before `first`.
  static void join_from(std::size_t first, const FieldColumn* field, std::size_t count,
                        std::size_t record_bytes, Byte* records) {
    for (std::size_t offset = 0; offset < record_bytes; offset += field++->field_bytes) {
      with_field_size(field->field_bytes, [=, column = field->column](auto size) {
#pragma GCC unroll 4
        for (std::size_t i = first; i < count; ++i) {
          std::memcpy(records + offset + i * record_bytes, column + i * column_width(size), size);
        }
      });
    }
  }

  static void join(const FieldColumn* fields, std::size_t count, std::size_t record_bytes,
                   Byte* records) {
    if (is_one_column(record_bytes, fields->field_bytes)) {
      std::memcpy(records, fields->column, count * record_bytes);
    } else {
      join_from(0, fields, count, record_bytes, records);
    }
  }
};

// Moves as many records at once as a vector holds. kPick(bytes, indexes) is the shuffle.
template <typename Bytes, Bytes (*kPick)(Bytes, Bytes)>
class ByShuffles {
 public:
  static void split(const Byte* first, std::size_t count, std::size_t record_bytes,
                    std::size_t field_bytes, Byte* column) {
    const std::size_t width = column_width(field_bytes);
    std::size_t i = 0;
    if (pays(count, record_bytes, field_bytes)) {
      const std::size_t step = records_per_step(record_bytes, width);
      Byte control[sizeof(Bytes)] = {};
      for (std::size_t record = 0; record < step; ++record) {
        for (std::size_t byte = 0; byte < field_bytes; ++byte) {
          control[record * width + width - field_bytes + byte] = record * record_bytes + byte;
        }
      }
      const auto indexes = load<Bytes>(control);
      // A load ends before the last record, and so within the last field.
      const std::size_t end = count - 1 - (sizeof(Bytes) - 1) / record_bytes;
#pragma GCC unroll 4
      for (; i < end; i += step) {
        const Bytes picked = kPick(load<Bytes>(first + i * record_bytes), indexes);
        using Ints = VectorOf<std::int32_t, sizeof(Bytes)>;
        store(column + i * width, field_bytes == 3 ? (Bytes)((Ints)picked >> 8) : picked);
      }
    }
    OneByOne::split(first + i * record_bytes, count - i, record_bytes, field_bytes,
                    column + i * width);
  }

  static void join(const FieldColumn* fields, std::size_t count, std::size_t record_bytes,
                   Byte* records) {
    if (!pays(count, record_bytes, fields->field_bytes)) {
      return OneByOne::join(fields, count, record_bytes, records);
    }
    const std::size_t step = records_per_step(record_bytes, column_width(fields->field_bytes));
    Source sources[kMaxShuffledBytes];
    std::size_t size = 0;
    for (std::size_t offset = 0; offset < record_bytes; offset += fields[size++].field_bytes) {
      Source& source = sources[size];
      source = {{}, {}, fields[size].column, column_width(fields[size].field_bytes)};
      for (std::size_t record = 0; record < step; ++record) {
        for (std::size_t byte = 0; byte < fields[size].field_bytes; ++byte) {
          source.indexes[record * record_bytes + offset + byte] = record * source.width + byte;
          source.mask[record * record_bytes + offset + byte] = 0xFF;
        }
      }
    }
    const auto join_all = [&](auto source_count) {
      std::size_t i = 0;
      for (; i * record_bytes + sizeof(Bytes) <= count * record_bytes; i += step) {
        Bytes bytes{};
        for (std::size_t k = 0; k < source_count; ++k) {
          const Source& source = sources[k];
          bytes |=
              kPick(load<Bytes>(source.column + i * source.width), load<Bytes>(source.indexes)) &
              load<Bytes>(source.mask);
        }
        store(records + i * record_bytes, bytes);
      }
      return i;
    };
    // Where the number of fields is a constant, their controls stay in registers.
    const std::size_t joined = size == 2   ? join_all(std::integral_constant<std::size_t, 2>())
                               : size == 3 ? join_all(std::integral_constant<std::size_t, 3>())
                               : size == 4 ? join_all(std::integral_constant<std::size_t, 4>())
                                           : join_all(size);
    OneByOne::join_from(joined, fields, count, record_bytes, records);
  }

 private:
  // Past these, a shuffle moves too few fields, or its control takes longer than the copying.
  static constexpr std::size_t kMaxShuffledBytes = sizeof(Bytes) > 32 ? 16 : sizeof(Bytes) / 2;
  static constexpr std::size_t kMinShuffledRecords = 64;

  struct alignas(sizeof(Bytes)) Source {
    Byte indexes[sizeof(Bytes)];
    Byte mask[sizeof(Bytes)];
    const Byte* column;
    std::size_t width;
  };

  static bool pays(std::size_t count, std::size_t record_bytes, std::size_t field_bytes) {
    return count >= kMinShuffledRecords && record_bytes <= kMaxShuffledBytes &&
           !is_one_column(record_bytes, field_bytes);
  }

  static std::size_t records_per_step(std::size_t record_bytes, std::size_t width) {
    return sizeof(Bytes) / (record_bytes > width ? record_bytes : width);
  }
};

template <std::size_t kVectorBytes>
void score_lags(const Byte* const* windows, std::size_t count, std::uint32_t* scores) {
  using Bytes = VectorOf<Byte, kVectorBytes>;
  using Shorts = VectorOf<std::uint16_t, kVectorBytes>;
  const auto least = [](Bytes a, Bytes b) { return a < b ? a : b; };
  // Two straight lines stand in for the logarithm. They add up to 21 at most.
  static_assert(21 * kLagWindows <= 255);
  for (std::size_t lag = 1; lag <= kMaxRecordBytes; ++lag) {
    Shorts total{};
    for (std::size_t at = 0; at < kLagWindowBytes; at += kVectorBytes) {
      Bytes near{};
      Bytes far{};
      for (std::size_t i = 0; i < count; ++i) {
        const Bytes step = load<Bytes>(windows[i] + at) - load<Bytes>(windows[i] + at - lag);
        const Bytes distance = least(least(step, -step), Bytes{} + 63);
        near += least(distance, Bytes{} + 3);
        far += (Bytes)((Shorts)(distance & 0xFC) >> 2);
      }
      const auto sums = (Shorts)(near + near + far);
      total += (sums & 0xFF) + (sums >> 8);
    }
    scores[lag - 1] += sum_of_lanes(total);
  }
}

}  // namespace
}  // namespace huff::kernels
