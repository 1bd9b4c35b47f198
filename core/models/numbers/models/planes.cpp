// A plane for each byte of the numbers: as they are, or rotated by one bit, which puts a float's
// exponent at the top of a byte.
#include <array>

#include "entropy/byte_plane.hpp"
#include "entropy/plane_buffers.hpp"
#include "models/numbers/model.hpp"

namespace huff::native {
namespace {

using kernels::Transform;

std::optional<Proposal> propose_plain(const ColumnSample& sample) {
  return Proposal{sample.planes_bits()};
}

std::optional<Proposal> propose_rotated(const ColumnSample& sample) {
  const std::size_t sign_at = 8 * sample.width_bytes - 1;
  // Small numbers have no exponent.
  if ((sample[0] | sample[sample.count / 2] | sample[sample.count - 1]) >> (sign_at - 3) == 0) {
    return std::nullopt;
  }
  const ColumnBuffer rotated(sample);
  sample.cpu().to_quotients(sample.data, sample.count, {0, 1, static_cast<unsigned>(sign_at)},
                            rotated.data);
  // Its gain is small but steady, and it takes no longer, so it need not win by the usual share.
  const std::uint64_t bits = sample.with(rotated).planes_bits();
  return Proposal{bits - bits / kShareToGain};
}

template <Transform kTransform>
bool write(const Column& column, const Proposal& /*proposal*/, PayloadWriter& out) {
  if (column.width_bytes == 1) {
    write_plane({column.data, column.count}, out);
    return true;
  }
  const PlaneBuffers planes(column.workspace, column.count, column.width_bytes);
  kernels::active().split_planes(column.data, column.count, {column.width_bytes, kTransform},
                                 planes.at.data());
  for (std::size_t i = 0; i < column.width_bytes; ++i) {
    write_plane({planes.at[i], column.count}, out);
  }
  return true;
}

template <Transform kTransform>
void read(PayloadReader& in, const Column& column) {
  if (column.width_bytes == 1) {
    read_plane(in, column.count, column.data);
    return;
  }
  const PlaneBuffers spare(column.workspace, column.count, column.width_bytes);
  std::array<const Byte*, kernels::kWordBytes> planes{};
  for (std::size_t i = 0; i < column.width_bytes; ++i) {
    planes[i] = find_plane(in, column.count, spare.at[i]);
  }
  kernels::active().join_planes(planes.data(), column.count, {column.width_bytes, kTransform},
                                column.data);
}

}  // namespace

const Model kPlanesModel = {"records", 1, propose_plain, write<Transform::none>,
                            read<Transform::none>};
const Model kRotatedModel = {"records", 2, propose_rotated, write<Transform::rotate>,
                             read<Transform::rotate>};

}  // namespace huff::native
