"""A slow reader of the native format, written from its pages in docs/internals alone."""

from native_fields import FieldBlock
from native_matches import read_few_matches, read_matches
from native_numbers import read_records, read_swapped
from native_patches import DICTIONARY_READERS, is_trained
from native_planes import Refused, Source, read_plane, read_typed, require

__all__ = ["Refused", "crc32c", "decode"]

MAGIC = b"\x89HUF"
MIB = 1 << 20
SUMMARY = b"\x02SUM\x2c\0\0"

# What the field blocks read so far have used.
FIELD_FEATURES = set()

# By block type: reads `size` bytes of content from a payload, after the segment's `earlier` ones.
BLOCK_READERS = {
    1: lambda payload, size, earlier: read_plane(payload, 1, size),
    2: lambda payload, size, earlier: read_plane(payload, 2, size),
    3: lambda payload, size, earlier: read_plane(payload, 3, size),
    4: read_typed,
    5: read_matches,
    6: read_few_matches,
    7: read_records,
    8: lambda payload, size, earlier: FieldBlock(payload, size, read_inner, FIELD_FEATURES).join(),
    12: lambda payload, size, earlier: read_swapped(payload, size, read_inner_segment),
}


def crc_of_byte(value):
    for _ in range(8):
        value = value >> 1 ^ (0x82F63B78 if value & 1 else 0)
    return value


CRC_TABLE = [crc_of_byte(value) for value in range(256)]


def crc32c(data, crc=0):
    crc ^= 0xFFFFFFFF
    for byte in data:
        crc = crc >> 8 ^ CRC_TABLE[(crc ^ byte) & 255]
    return crc ^ 0xFFFFFFFF


def number(data):
    return int.from_bytes(data, "little")


def dictionary_id(dictionary):
    return is_trained(dictionary) and number(dictionary[4:8]) or crc32c(dictionary)


class Segment(bytearray):
    """The content so far."""

    def __init__(self, size, dictionary):
        super().__init__()
        self.size, self.dictionary = size, dictionary


def read_block(kind, payload, size, earlier, seen):
    source = Source(payload, "corrupt")
    if kind in DICTIONARY_READERS:
        require(earlier.dictionary is not None)
        content = DICTIONARY_READERS[kind](source, size, earlier, read_inner_segment)
    else:
        require(kind in BLOCK_READERS, "unsupported_version")
        content = BLOCK_READERS[kind](source, size, earlier)
    require(len(content) == size and not source.rest())
    seen.add((kind, payload[0]) if kind == 4 else (kind,))
    return content


def read_version_1(source, headers, seen):
    content, crc = bytearray(), 0
    while kind := source.field(8):
        require(kind <= 4, "unsupported_version")
        header = bytes([kind]) + source.take(9 if kind == 4 else 8)
        size, payload_size = number(header[1:3]) + 1, number(header[3:5]) + 1
        require(payload_size <= size)
        block = read_block(kind, header[9:] + source.take(payload_size), size, b"", seen)
        crc = crc32c(block, crc)
        require(crc == number(header[5:9]))
        headers += header
        content += block
    require(source.field(32) == crc32c(headers))
    return content


def block_header_size(segment_size):
    return 7 if segment_size > MIB else 6


def each_block(source, size, seen, types=range(256), dictionary=None):
    """Yields the header, the payload and the content of each block."""
    content = Segment(size, dictionary)
    while len(content) < size:
        header = source.take(block_header_size(size))
        sizes, limit = number(header[1:]), 16 ** (len(header) - 1)
        block_size, payload_size = sizes % limit + 1, sizes // limit + 1
        require(payload_size <= block_size <= size - len(content))
        require(header[0] in types)
        payload = source.take(payload_size)
        block = read_block(header[0], payload, block_size, content, seen)
        content += block
        yield header, payload, block


def read_inner(source, size):
    return b"".join(block for _, _, block in each_block(source, size, set(), range(1, 8)))


def read_inner_segment(source, size):
    return b"".join(block for _, _, block in each_block(source, size, set(), range(1, 9)))


def read_blocks(blocks, size, seen, dictionary):
    """The content and the digest of a segment's blocks."""
    source, content, digest = Source(blocks, "corrupt"), bytearray(), 0
    for header, payload, block in each_block(source, size, seen, dictionary=dictionary):
        digested = payload if header[0] > 4 else payload[:1] if header[0] == 4 else b""
        digest = crc32c(digested + block + header, digest)
        content += block
    require(not source.rest())
    return content, digest


def read_short_form(source, header, seen, dictionary):
    form, width = header[5] >> 4, 2 if header[5] & 2 else 1
    sizes, check = source.take(2 * width), source.field(32)
    size, payload_size = number(sizes[:width]) + 1, number(sizes[width:]) + 1
    require(payload_size <= size)
    blocks = source.take(payload_size)
    if form != 15:
        both_sizes = size - 1 + (payload_size - 1) * MIB
        blocks = bytes([form]) + both_sizes.to_bytes(5, "little") + blocks
    content, digest = read_blocks(blocks, size, seen, dictionary)
    require(check == crc32c(header + sizes, digest))
    return content


def check_summary(summary, last, dictionary):
    """`last` is the unit before: its header and place, its payload and its content."""
    place, payload, content = last
    flags = summary[31]
    require(content and summary[:31] == place)
    require((number(summary[32:36]) if flags & 1 else None)
            == (None if dictionary is None else dictionary_id(dictionary)))
    if flags & 2:
        require(bool(flags & 4) == content.endswith(b"\n") and bool(flags & 8) == (0 in content))
        require(number(summary[36:40]) == content.count(b"\n"))
        require(number(summary[40:]) == crc32c(payload))


def read_long_form(source, headers, seen, dictionary):
    content, offset, last = bytearray(), len(headers), (b"", b"", b"")
    while kind := source.field(8):
        require(kind != MAGIC[0] or source.take(3) != MAGIC[1:])
        require(kind in (1, 2, 4), "unsupported_version")
        header = bytes([kind]) + source.take(10)
        size, payload_size = number(header[1:4]), number(header[4:7])
        if kind == 4:
            size, payload_size = size + 1, payload_size + 1
        if kind != 2:
            require(kind == 4 or 1 <= size <= MIB)
            require(1 <= payload_size <= size + block_header_size(size))
            payload = source.take(payload_size)
            segment, digest = read_blocks(payload, size, seen, dictionary)
        else:
            require(1 <= payload_size <= MIB)
            payload = source.take(payload_size)
            segment, digest = b"", crc32c(payload)
        place = len(content).to_bytes(8, "little") + crc32c(headers).to_bytes(4, "little")
        require(number(header[7:]) == crc32c(header[:7] + place, digest))
        if header.startswith(SUMMARY):
            check_summary(payload, last, dictionary)
        last = header + place + offset.to_bytes(8, "little"), payload, segment
        offset += len(header) + len(payload)
        headers += header
        content += segment
    require(source.field(32) == crc32c(headers))
    return content


def read_stream(source, seen, dictionaries):
    header = source.take(6)
    version, flags = header[4:]
    is_short = version == 2 and flags >= 16
    unknown = 254 if version == 1 else 8 if is_short else 250
    require(version in (1, 2) and not flags & unknown, "unsupported_version")
    header += source.take(2 * (flags & 1))
    require(number(header[6:]) <= 0o777)
    if version == 1:
        return read_version_1(source, header, seen)
    dictionary = None
    if flags & 4:
        header += source.take(4)
        dictionary = {dictionary_id(each): each for each in dictionaries}.get(number(header[-4:]))
        require(dictionary is not None, "unknown_dictionary")
    return (read_short_form if is_short else read_long_form)(source, header, seen, dictionary)


def decode(data, seen=None, dictionaries=()):
    """The content of `data`. Adds each block's (type,) or (type, layout) to the set `seen`."""
    require(MAGIC.startswith(data[:4]), "unknown_format")
    source, content = Source(data, "truncated"), bytearray()
    while True:
        content += read_stream(source, set() if seen is None else seen, dictionaries)
        if not source.rest():
            return bytes(content)
        require(source.rest().startswith(MAGIC))
