"""The records block, for native_reader.py."""

import itertools
import struct

from native_planes import read_plane, require


def signed(number, bits):
    half = 1 << bits - 1
    return (number + half) % (2 * half) - half


def unfolded(number):
    return number >> 1 ^ -(number & 1)


def read_bitmap(source, count):
    data = read_any_plane(source, (count + 7) // 8)
    return [data[i // 8] >> i % 8 & 1 for i in range(count)]


def read_any_plane(source, count):
    kind = source.field(8)
    if kind != 4:
        return read_plane(source, kind, count)
    require(count >= 64)
    filler, bits = source.field(8), read_bitmap(source, count)
    require(any(bits))
    others = iter(read_plane(source, source.field(8), sum(bits)))
    return bytes(next(others) if bit else filler for bit in bits)


def read_planes(source, count, width):
    planes = [read_any_plane(source, count) for _ in range(width)]
    return [int.from_bytes(number, "little") for number in zip(*planes)]


def read_rotated(source, count, width):
    return [n >> 1 | (n & 1) << 8 * width - 1 for n in read_planes(source, count, width)]


def read_lengths(source, count, width):
    floors, numbers = read_any_plane(source, (count + 63) // 64), []
    for i, code in enumerate(read_any_plane(source, count)):
        above_floor = max(code // 4 - 1, 0)
        size = above_floor + floors[i // 64]
        require(size <= (61 if width == 8 else 29))
        numbers.append(code - 4 * above_floor << size | source.field(size))
    source.pad()
    return numbers


def read_table(source, count, width):
    values = source.fields(source.field(8) + 1, 8 * width) + [0] * 255
    return [values[index] for index in read_any_plane(source, count)]


def read_differences(source, count, width):
    order = source.field(8)
    require(order <= 4)
    *starts, centre = source.fields(order + 1, 8 * width)
    numbers = [unfolded(n) + centre for n in read_column(source, count, width, below=5)]
    for start in reversed(starts):
        numbers = [start + total for total in itertools.accumulate(numbers)]
    return numbers


def read_multiples(source, count, width):
    (base, factor), shift = source.fields(2, 8 * width), source.field(8)
    require(shift < 8 * width)
    return [base + factor * (n << shift | n >> 8 * width - shift)
            for n in read_column(source, count, width, below=6)]


def read_kept(source, count, width, below, value=0, are_runs=False):
    bits, numbers = read_bitmap(source, count), []
    kept = iter(read_column(source, sum(bits), width, below) if any(bits) else [])
    for bit in bits:
        numbers.append(next(kept) if bit else value)
        value = numbers[-1] if are_runs else value
    return numbers


def read_decimals(source, count, width):
    digits = source.field(8)
    require(digits <= 22)
    integer_bits, float_format = (32, "<f") if width == 4 else (52, "<d")
    floats = [struct.pack(float_format, signed(n, integer_bits) / float(10 ** digits))
              for n in read_column(source, count, width, below=7)]
    return [int.from_bytes(bits, "little") + unfolded(correction)
            for bits, correction in zip(floats, read_kept(source, count, width, below=7))]


def read_repeats(source, count, width):
    kind = source.field(8)
    require(kind <= 1)
    return read_kept(source, count, width, 8, source.field(8 * width), are_runs=kind == 1)


# By model: its reader, and the narrowest column that it takes.
MODELS = {
    1: (read_planes, 1),
    2: (read_rotated, 2),
    3: (read_lengths, 2),
    4: (read_table, 2),
    5: (read_differences, 1),
    6: (read_multiples, 2),
    7: (read_decimals, 4),
    8: (read_repeats, 2),
}


def read_column(source, count, width, below):
    model = source.field(8)
    require(model in MODELS, "unsupported_version")
    read, narrowest = MODELS[model]
    require(model < below and width >= narrowest)
    return [number % 256 ** width for number in read(source, count, width)]


def read_records(source, size, _earlier):
    require(size <= 65536)
    record_size, lead_size = source.fields(2, 8)
    require(lead_size < record_size <= min(64, size - lead_size))
    count, tail_size = divmod(size - lead_size, record_size)
    lead, tail = source.take(lead_size), source.take(tail_size)
    sizes, columns = [], []
    while sum(sizes) < record_size:
        field_size, is_relative = source.field(7), source.field(1)
        require(field_size in (1, 2, 3, 4, 8) and field_size <= record_size - sum(sizes))
        require(not is_relative or sizes[-1:] == [field_size])
        column = read_column(source, count, 4 if field_size == 3 else field_size, below=9)
        if is_relative:
            column = [own + before for own, before in zip(column, columns[-1])]
        sizes.append(field_size)
        columns.append(column)
    fields = ((number % 256 ** field_size).to_bytes(field_size, "little")
              for record in zip(*columns) for number, field_size in zip(record, sizes))
    return lead + b"".join(fields) + tail


def read_swapped(source, size, read_inner_segment):
    record_size, lead_size = source.fields(2, 8)
    require(lead_size < record_size and 2 <= record_size <= min(64, size - lead_size))
    content = bytearray(read_inner_segment(source, size))
    for start in range(lead_size, size - record_size + 1, record_size):
        content[start:start + record_size] = content[start:start + record_size][::-1]
    return bytes(content)
