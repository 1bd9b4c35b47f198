"""The two types of match block, for native_reader.py."""

from native_numbers import read_any_plane
from native_planes import Source, require


def read_number(source):
    value = 0
    for place in range(3):
        byte = source.field(8)
        value |= (byte & 127) << 7 * place
        if byte < 128:
            return value
    require(False)


def read_typed_plane(source, count):
    return read_any_plane(source, count) if count else b""


def read_counts_and_literals(source, most_matches):
    count = read_number(source)
    require(count <= most_matches)
    literal_count = read_number(source)
    require(literal_count <= 65536)
    return count, read_typed_plane(source, literal_count)


def rebuild(literals, matches, size, earlier):
    """`matches` are (literal length, match length - 3, offset value)."""
    require(len(literals) + sum(length + 3 for _, length, _ in matches) == size)
    content, offsets, literals = bytearray(earlier), [], Source(literals, "corrupt")
    for literal_length, length, value in matches:
        content += literals.take(literal_length)
        require(value >= 16 or value < len(offsets))
        offset = value - 15 if value >= 16 else offsets[-1 - value]
        require(offset <= len(content))
        offsets.append(offset)
        for _ in range(length + 3):
            content.append(content[-offset])
    return content[len(earlier):] + literals.rest()


def read_matches(source, size, earlier):
    count, literals = read_counts_and_literals(source, 32768)
    lengths = read_typed_plane(source, count) + read_typed_plane(source, count)
    long_size = read_number(source)
    require(long_size <= 3 * lengths.count(255))
    longs = Source(read_typed_plane(source, long_size), "corrupt")
    lengths = [length + read_number(longs) if length == 255 else length for length in lengths]
    require(not longs.rest())
    values = []
    for code in read_typed_plane(source, count):
        require(code < 240)
        low_bits = max(code // 8 - 1, 0)
        values.append(code - 8 * low_bits << low_bits | source.field(low_bits))
    source.pad()
    return rebuild(literals, list(zip(lengths, lengths[count:], values)), size, earlier)


def read_golomb(source, order):
    zeros = 0
    while not source.field(1):
        zeros += 1
    return (1 << zeros + order) + source.field(zeros + order) - (1 << order)


def read_few_matches(source, size, earlier):
    count, literals = read_counts_and_literals(source, 1024)
    literal_order, match_order = source.field(3), source.field(3)
    matches, position = [], len(earlier)
    for _ in range(count):
        literal_length = read_golomb(source, literal_order)
        length = read_golomb(source, match_order)
        position += literal_length
        if source.field(1):
            value = read_golomb(source, 0)
            require(value < 16)
        else:
            value = 16 + source.field((position - 1).bit_length())
        position += length + 3
        matches.append((literal_length, length, value))
    source.pad()
    return rebuild(literals, matches, size, earlier)
