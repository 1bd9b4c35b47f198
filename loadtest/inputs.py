"""What the scenarios send: real files where there is a corpus, else generated ones."""

import random
import re
import string
import struct
from dataclasses import dataclass
from functools import cached_property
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

    @cached_property
    def long_prose(self) -> Content:
        """It does not repeat within the large segments of the higher levels."""
        return Content.of(varied(bytes(self.prose.cut(400_001)), alphabets=26))

    @cached_property
    def records(self) -> Content:
        """Generated JSON lines of about 150 bytes, which do not repeat within a segment either."""
        pick = random.Random(2)
        words = re.findall("[a-z]+", bytes(self.prose.cut(20_000)).decode("latin-1"))
        return Content.of("".join(
            f'{{"time":{1_700_000_000_000 + 37 * line + pick.randrange(30)},"service":"checkout",'
            f'"user":"u{pick.randrange(5000)}","status":{pick.choice([200, 200, 200, 404])},'
            f'"ms":{pick.expovariate(0.1):.2f},"path":"/items/{pick.randrange(900)}",'
            f'"note":"{" ".join(pick.choices(words, k=4))}"}}\n'
            for line in range(70_000)).encode())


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


def varied(text: bytes, alphabets: int = 4) -> bytes:
    """`text` in several alphabets. A body that repeated within 1 MiB would be unfairly easy."""
    letters = string.ascii_lowercase.encode()
    return b"".join(text.translate(bytes.maketrans(letters, letters[shift:] + letters[:shift]))
                    for shift in range(alphabets))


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
