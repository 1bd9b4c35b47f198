"""What the scenarios send: real files where there is a corpus, else generated ones."""

import random
import string
import struct
from dataclasses import dataclass
from pathlib import Path

from loadtest.content import Content

PROSE_FILE = "lcet10.txt"
# Of English letters, in thousandths.
LETTER_WEIGHTS = dict(zip(
    "etaoinshrdlcumwfgypbvk",
    [127, 91, 82, 75, 70, 67, 63, 61, 60, 43, 40, 28, 28, 24, 24, 22, 20, 20, 19, 15, 10, 8]))


@dataclass(frozen=True)
class Inputs:
    origin: str
    prose: Content
    # Data of several kinds, so that every type of block is used.
    assorted: list[Content]


def load_inputs(corpus: Path) -> Inputs:
    if (corpus / PROSE_FILE).is_file():
        text = (corpus / PROSE_FILE).read_bytes()
        files = sorted(path for path in corpus.iterdir() if path.suffix != ".md")
        # From the middle, so that a small body is not the title page.
        return Inputs(f"{len(files)} corpus files; prose is {PROSE_FILE}",
                      Content.of(varied(text)).cut(len(text), skip=len(text) // 2),
                      [Content.of(path.read_bytes()) for path in files])

    generator = random.Random(1)
    prose = Content.of(varied(generate_prose(generator)))
    floats = b"".join(struct.pack("<f", generator.gauss(0, 1)) for _ in range(100_001))
    others = [floats, generator.randbytes(100_001), b"\0"]
    return Inputs("generated, with prose-like text, because $HUFF_TEST_DATA has no corpus",
                  prose, [prose, *map(Content.of, others)])


def varied(text: bytes) -> bytes:
    """`text` in four alphabets. A body that repeated within 1 MiB would be unfairly easy."""
    letters = string.ascii_lowercase.encode()
    return b"".join(text.translate(bytes.maketrans(letters, letters[shift:] + letters[:shift]))
                    for shift in range(4))


def generate_prose(generator: random.Random) -> bytes:
    """Sentences of invented words, whose frequencies follow Zipf's law."""
    letters, weights = zip(*LETTER_WEIGHTS.items())
    vocabulary = ["".join(generator.choices(letters, weights, k=generator.randint(2, 8)))
                  for _ in range(5000)]
    words = generator.choices(vocabulary, [1 / rank for rank in range(1, 5001)], k=80_000)
    sentences = (" ".join(words[first:first + 12]).capitalize() + ".\n"
                 for first in range(0, len(words), 12))
    # An odd period, so that a lost or repeated block cannot look like the right one.
    return "".join(sentences).encode()[:400_001]
