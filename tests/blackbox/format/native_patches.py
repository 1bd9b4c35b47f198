"""The block types that refer to a dictionary, for native_reader.py."""

from native_matches import read_golomb
from native_numbers import read_any_plane, read_column, unfolded
from native_planes import Source, require

KINDS = {"00": 0, "010": 1, "011": 2, "110": 3, "111": 4, "10": 5}


def is_trained(dictionary):
    return len(dictionary) >= 8 and dictionary.startswith(b"\x37\xa4\x30\xec")


def bits_below(count):
    return max(count - 1, 0).bit_length()


def read_shares(source, accuracy):
    shares = []
    while left := 2 ** accuracy - sum(map(abs, shares)):
        if len(shares) >= 12:
            return None
        size = (left + 1).bit_length()
        short_values, value = 2 ** size - 2 - left, source.field(size - 1)
        if value >= short_values and source.field(1):
            value += 2 ** (size - 1) - short_values
        shares.append(value - 1)
        zeros = 3 if value == 1 else 0
        while zeros == 3:
            zeros = source.field(2)
            shares += [0] * zeros
    return shares


def read_weights(table):
    """Those of the bytes 0 to 254, as RFC 8878 codes them with FSE."""
    source = Source(table + bytes(32), "corrupt")
    accuracy = 5 + source.field(4)
    shares = read_shares(source, accuracy) if accuracy <= 6 else None
    stream = table[(source.bit + 7) // 8:]
    if not shares or not stream or not stream[-1]:
        return None
    count = 2 ** accuracy
    rare = [weight for weight, share in enumerate(shares) if share < 0]
    order = [at for step in range(count)
             if (at := step * (count // 2 + count // 8 + 3) % count) < count - len(rare)]
    spread = [weight for weight, share in enumerate(shares) for _ in range(share)]
    by_state = [weight for _, weight in sorted(zip(order, spread))] + rare[::-1]
    bits = iter(bin(int.from_bytes(stream, "little"))[3:])

    def read(size):
        return int("0" + "".join(next(bits, "0") for _ in range(size)), 2)

    states, weights = [read(accuracy), read(accuracy)], []
    for _ in range(255):
        state = states.pop(0)
        weights.append(by_state[state])
        rank = abs(shares[weights[-1]]) + by_state[:state].count(weights[-1])
        size = accuracy + 1 - rank.bit_length()
        states.append((rank << size) - count + read(size))
    return weights


def literal_lengths(dictionary):
    size = dictionary[8] if is_trained(dictionary) and len(dictionary) > 8 else 128
    weights = read_weights(dictionary[9:9 + size]) if size < min(128, len(dictionary) - 8) else None
    if weights and all(weights):
        places = sum(2 ** (weight - 1) for weight in weights)
        longest = places.bit_length()
        rest = 2 ** longest - places
        if longest <= 11 and rest.bit_count() == 1:
            return [longest + 1 - weight for weight in [*weights, rest.bit_length()]]
    return [8] * 256


def literal_code(dictionary):
    """Each byte by its bits."""
    codes, taken = {}, 0
    for length, byte in sorted(zip(literal_lengths(dictionary), range(256))):
        codes[f"{taken:011b}"[:length]] = byte
        taken += 2 ** (11 - length)
    return codes


def read_coded(source, codes):
    bits = ""
    while bits not in codes:
        bits += str(source.field(1))
    return codes[bits]


def rebuild(literals, matches, segment):
    """`matches` are (literal length, length, kind, value)."""
    dictionary, content = segment.dictionary, bytearray(segment)
    literals = Source(literals, "corrupt")
    last = other = (0, len(content))
    for literal_length, length, kind, value in matches:
        content += literals.take(literal_length)
        place, end = other if kind % 2 else last
        place = [place + len(content) - end, place + unfolded(value),
                 value if kind == 5 else len(dictionary) + len(content) - 1 - value][kind // 2]
        if place < len(dictionary):
            require(0 <= place <= len(dictionary) - length)
            content += dictionary[place:place + length]
        else:
            require(place - len(dictionary) < len(content))
            for at in range(length):
                content.append(content[place - len(dictionary) + at])
        last, other = (place + length, len(content)), other if kind in (0, 2) else last
    return content[len(segment):] + literals.rest()


def read_short_patch(source, size, segment, _read_inner):
    require(size <= 1 << 20 and len(source.data) <= 65536)
    count = read_golomb(source, 6)
    require(count <= min(4096, size))
    middle = source.field(bits_below(11 * (count // 2) + 1))
    middle += source.bit
    codes = literal_code(segment.dictionary)
    literals = bytes(read_coded(source, codes) for _ in range(count // 2))
    require(source.bit == middle)
    literals += bytes(read_coded(source, codes) for _ in range(count - count // 2))
    literal_order, match_order = source.field(3), source.field(3)
    place_bits = bits_below(len(segment.dictionary))
    near_bits = max(place_bits, 16) - 8
    value_bits = [0, 0, near_bits, near_bits, bits_below(segment.size), place_bits]
    matches, left = [], size - count
    while left:
        lengths = read_golomb(source, literal_order), read_golomb(source, match_order) + 4
        kind = read_coded(source, KINDS)
        matches.append((*lengths, kind, source.field(value_bits[kind])))
        left -= lengths[1]
        require(left >= 0)
    source.pad()
    return rebuild(literals, matches, segment)


def read_patch(source, size, segment, read_inner):
    count = source.field(16) + 1
    require(count <= min(16384, size // 4))
    kinds = read_any_plane(source, count)
    require(max(kinds) <= 5)
    skipped = read_column(source, count, 4, 5)
    lengths = [length + 4 for length in read_column(source, count, 4, 5)]
    columns = {kind: iter(read_column(source, kinds.count(kind), 4, 5))
               for kind in range(2, 6) if kind in kinds}
    values = [next(columns[kind]) if kind >= 2 else 0 for kind in kinds]
    require(sum(lengths) <= size)
    literals = read_inner(source, size - sum(lengths))
    return rebuild(literals, zip(skipped, lengths, kinds, values), segment)


def read_differences(source, size, segment, read_inner):
    width, lead, place = source.field(8), source.field(8), source.field(32)
    require(width in (1, 2, 4, 8) and lead < width and place < len(segment.dictionary))
    content, base = bytearray(read_inner(source, size)), segment.dictionary[place:place + size]
    at = 0
    while at < len(base):
        step = width if lead <= at <= len(base) - width else 1
        own, its = (int.from_bytes(data[at:at + step], "little") for data in (content, base))
        content[at:at + step] = ((its + unfolded(own)) % 256 ** step).to_bytes(step, "little")
        at += step
    return content


DICTIONARY_READERS = {9: read_short_patch, 10: read_patch, 11: read_differences}
