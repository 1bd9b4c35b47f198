"""Bits, planes and typed blocks, for native_reader.py and the readers of other block types."""

from fractions import Fraction


class Refused(Exception):
    """args[0] is the error's code."""


def require(condition, code="corrupt"):
    if not condition:
        raise Refused(code)


class Source:
    """Bits and bytes from `data`; running out is the error `when_short`."""

    def __init__(self, data, when_short):
        self.data, self.when_short, self.bit = data, when_short, 0

    def rest(self):
        return self.data[self.bit // 8:]

    def field(self, size):
        start, self.bit = self.bit, self.bit + size
        require(self.bit <= 8 * len(self.data), self.when_short)
        covering = self.data[start // 8:(self.bit + 7) // 8]
        return int.from_bytes(covering, "little") >> start % 8 & (1 << size) - 1

    def take(self, size):
        return self.field(8 * size).to_bytes(size, "little")

    def gamma(self):
        zeros = 0
        while not self.field(1):
            zeros += 1
        return (1 << zeros) + self.field(zeros)

    def fields(self, count, size):
        values = [self.field(size) for _ in range(count)]
        self.pad()
        return values

    def pad(self):
        require(self.field(-self.bit % 8) == 0)


def read_groups(source):
    """The code table's groups as (depth, field size, symbols), from left to right."""
    shortest, field_size, has_escape = source.field(3) + 1, source.field(2) + 1, source.field(1)
    symbols = []
    for _ in range(source.gamma()):
        first = symbols[-1] + source.gamma() + 1 if symbols else source.gamma() - 1
        end = first + source.gamma()
        require(end <= 256)
        symbols += range(first, end)
    source.pad()
    fields = source.fields(len(symbols), field_size)
    require(min(fields) == 0 and field_size == max(max(fields).bit_length(), 1))
    require(shortest + max(fields) <= 15 and (len(symbols) < 256 or max(fields) > 0))

    groups = []
    free = 1 - sum(Fraction(1, 2 ** (shortest + field)) for field in fields)
    require(free.numerator == has_escape)
    if has_escape:
        groups.append((free.denominator.bit_length() - 1, 8, range(256)))
    for field in set(fields):
        alike = [symbol for symbol, own in zip(symbols, fields) if own == field]
        while alike:
            k = len(alike).bit_length() - 1
            groups.append((shortest + field - k, k, alike[:2 ** k]))
            alike = alike[2 ** k:]
    return sorted(groups, key=lambda group: group[:2])


def read_node(source, groups, depth, count):
    if groups[0][0] == depth:
        _, field_size, symbols = groups.pop(0)
        return [symbols[index] for index in source.fields(count, field_size)]
    bits = source.fields(count, 1)
    sides = [iter(read_node(source, groups, depth + 1, bits.count(side))) for side in (0, 1)]
    return [next(sides[bit]) for bit in bits]


def read_plane(source, kind, count):
    require(kind in (1, 2, 3), "unsupported_version")
    require(kind != 3 or count <= 65536)
    if kind == 3:
        return bytes(read_node(source, read_groups(source), 0, count))
    return source.take(count) if kind == 1 else source.take(1) * count


def read_typed(source, size, _earlier):
    require(size <= 65536)
    layout = source.field(8)
    width, offset, transform = 1 << (layout & 3), layout >> 2 & 7, layout >> 5
    require(width > 1 and transform <= 2, "unsupported_version")
    lead_size = offset + (width if transform == 2 else 0)
    count, tail_size = divmod(size - lead_size, width)
    require(offset < width and count >= 1)
    content, tail = bytearray(source.take(lead_size)), source.take(tail_size)
    planes = [read_plane(source, source.field(8), count) for _ in range(width)]
    for element in zip(*planes):
        value = int.from_bytes(element, "little")
        if transform == 1:
            value = value >> 1 | (value & 1) << 8 * width - 1
        elif transform == 2:
            value += int.from_bytes(content[-width:], "little") - int("80" * width, 16)
        content += (value % 256 ** width).to_bytes(width, "little")
    return content + tail
