"""Fails if a source includes a header of a folder that stands above its own."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# The folders of each target, lowest first. A file may include its own folder and those before it.
# "" is every file that lies in none of the others.
LAYERS = {
    "core": ["kernels", "support", "spool", "engine", "huffman", "entropy", "search",
             "models/bytes", "models/numbers", "models/matches", "models/fields",
             "models/history", "models",
             "formats", "", "standard"],
    "cli": ["files", "arguments", "display", "", "commands"],
    "service": ["net", "http"],
}
# Headers that every folder of their target may use. WebAssembly's kernels define the CRC.
SHARED = {"models/model.hpp", "models/inner_blocks.hpp", "models/block_header.hpp",
          "models/segment_encoder.hpp",
          "models/block_writer.hpp", "support/crc32c.hpp", "commands/commands.hpp"}


def layer_of(path: str, layers: list[str]) -> int | None:
    inside = [folder for folder in layers if not folder or path.startswith(folder + "/")]
    return layers.index(max(inside, key=len)) if inside else None


def faults_in(target: str, layers: list[str]) -> list[str]:
    faults = []
    for source in sorted((ROOT / target).rglob("*.[ch]pp")):
        own = layer_of(source.relative_to(ROOT / target).as_posix(), layers)
        for header in re.findall(r'^#include "(.+)"', source.read_text(), re.MULTILINE):
            other = layer_of(header, layers) if (ROOT / target / header).exists() else None
            if own is not None and other is not None and other > own and header not in SHARED:
                faults.append(f"{source.relative_to(ROOT)} includes {header}, which is above it")
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(fault for target, layers in LAYERS.items()
                       for fault in faults_in(target, layers)) or None)
