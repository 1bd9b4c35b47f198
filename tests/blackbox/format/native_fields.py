"""The field block, for native_reader.py."""

import itertools

from native_numbers import read_column, signed
from native_planes import Source, require


def width_for(count):
    return 1 if count <= 256 else 2 if count <= 65536 else 4


def print_decimal(shape, integer):
    before, _, after = shape.partition(b"\3")
    require(len(after) >= 3)
    places, kept = after[1] - ord("a"), after[2] - ord("a")
    require(0 <= kept <= places <= 18)
    whole, fraction = divmod(abs(integer), 10 ** places)
    digits = (b"%0*d" % (places, fraction)).rstrip(b"0").ljust(kept, b"0")
    sign = b"-" if integer < 0 else b""
    return before + sign + b"%d" % whole + (after[:1] + digits if digits else b"") + after[3:]


def print_digits(shape, integer):
    require(1 <= shape.count(1) + shape.count(2) <= 18)
    printed = bytearray(shape)
    for i in reversed(range(len(shape))):
        if shape[i] in (1, 2):
            integer, digit = divmod(integer, 10 if shape[i] == 1 else 6)
            printed[i] = ord("0") + digit
    require(integer == 0)
    return bytes(printed)


class FieldBlock:
    """`read_inner(source, size)` reads inner blocks. The set `seen` gains each feature used."""

    def __init__(self, source, size, read_inner, seen):
        self.coded, self.size, self.read_inner, self.seen = source, size, read_inner, seen
        fields, nodes, columns, text_size, pool_size = (source.field(24) for _ in range(5))
        require(1 <= columns <= min(nodes, 4096) and nodes <= min(fields, 65535))
        require(fields <= min(size, 1 << 21) and max(text_size, pool_size) <= size)
        self.text = Source(read_inner(source, text_size), "corrupt")
        self.pool = Source(read_inner(source, pool_size), "corrupt")
        self.printed_size = 0

        *self.glue, self.last_glue = map(self.text.take, self.list(nodes + 1, 4))
        self.column_of = self.list_below(nodes, columns)
        self.sequence = self.list_below(fields, nodes)
        counts = [0] * columns
        for node in self.sequence:
            counts[self.column_of[node]] += 1
        self.values = [self.read_values(count) for count in counts]
        self.codes = [self.read_codes(count, len(values))
                      for count, values in zip(counts, self.values)]
        require(not self.text.rest() and not self.pool.rest())

    def list(self, count, width):
        if count == 0:
            return []
        kind = self.pool.field(8)
        require(kind <= 3, "unsupported_version")
        self.seen.add(f"list {kind}")
        if kind == 1:
            most = 65536 // width
            return [number for first in range(0, count, most)
                    for number in read_column(self.coded, min(most, count - first), width, 9)]
        if kind == 3:
            return [self.pool.field(8 * width)] * count
        source = Source(self.read_inner(self.coded, count * width), "") if kind else self.pool
        return source.fields(count, 8 * width)

    def list_below(self, count, limit):
        numbers = self.list(count, width_for(limit))
        require(all(number < limit for number in numbers))
        return numbers

    def bitmap(self, count):
        data = self.list((count + 7) // 8, 1)
        return [data[i // 8] >> i % 8 & 1 for i in range(count)]

    def line(self):
        start = self.text.bit // 8
        end = self.text.data.find(b"\n", start)
        require(end >= 0)
        return self.text.take(end + 1 - start)[:-1]

    def print_shape(self, shape, count, integers):
        require(len(shape) <= 64)
        if integers is None:
            self.seen.add("stencil")
            return [bytes(self.text.field(8) if byte == 4 else byte for byte in shape)
                    for _ in range(count)]
        self.seen.add("decimal" if 3 in shape else "six" if 2 in shape else "digits")
        printer = print_decimal if 3 in shape else print_digits
        printer(shape, 0)  # A shape must be valid even if no value has it.
        return [printer(shape, integer) for integer in itertools.islice(integers, count)]

    def read_values(self, field_count):
        """Each is bytes, or the distance of a copy."""
        count, distance, shape_count = self.pool.field(24), self.pool.field(8), self.pool.field(8)
        require(1 <= count <= field_count)
        spellings = self.list(count, 1)
        require(shape_count <= min(count, 254) and max(spellings) < 2 + shape_count)
        require(distance or 1 not in spellings)
        width, integers = self.pool.field(8) if shape_count else 0, None
        require(width in (0, 1, 2, 4, 8))
        if width:
            self.seen.add(f"width {width}")
            numbers = self.list(sum(spelling >= 2 for spelling in spellings), width)
            integers = (signed(number, 8 * width) for number in numbers)
        shapes = [self.line() for _ in range(shape_count)]
        printed = [self.print_shape(shape, spellings.count(2 + i), integers)
                   for i, shape in enumerate(shapes)]
        self.printed_size += sum(len(value) for values in printed for value in values)
        require(self.printed_size <= self.size)
        lines = [self.line() for _ in range(spellings.count(0))]
        groups = [iter(lines), itertools.repeat(distance), *map(iter, printed)]
        return [next(groups[spelling]) for spelling in spellings]

    def read_codes(self, count, value_count):
        """The guess's (d, e, b), and each field's value or None. Guess 1 is a table of one."""
        guess, rule = self.pool.field(8), (0, 0, 0)
        require(guess <= 2, "unsupported_version")
        if guess == 2:
            rule = self.pool.fields(3, 8)
            require(rule[0] != 0 and rule[2] <= count.bit_length())
        self.seen.add("pair" if rule[1] else f"guess {guess}")
        is_missed = self.bitmap(count) if guess else [1] * count
        is_new = [1] * value_count
        if sum(is_missed) != value_count:
            is_new = self.bitmap(sum(is_missed))
            require(sum(is_new) == value_count)
        kinds = [iter(self.list_below(is_new.count(0), value_count)), itertools.count()]
        misses = (next(kinds[bit]) for bit in is_new)
        return rule, iter([next(misses) if bit else None for bit in is_missed])

    def join(self):
        content, contexts, values, tables = bytearray(), [0] * 255, [b""] * 255, {}
        for node in self.sequence:
            column = self.column_of[node]
            (first, second, bits), codes = self.codes[column]
            context = contexts[-first] + (2654435761 * contexts[-second] if second else 0)
            entry, number = (column, context % 2 ** bits), next(codes)
            number = tables[entry] = tables.get(entry, 0) if number is None else number
            if isinstance(self.values[column][number], int):
                self.seen.add("copy")
                self.values[column][number] = values[-self.values[column][number]]
            contexts.append(number + 40503 * column)
            values.append(self.values[column][number])
            content += self.glue[node] + values[-1]
            require(len(content) <= self.size)
        return bytes(content + self.last_glue)
