#include "arguments/command_line.hpp"

namespace huff::cli {
namespace {

// clang-format off
constexpr Flag kFlags[] = {
  {"-d --decompress --uncompress", "", R"(Restore FILE from FILE.huff, .gz, .zst or .br.
FILE.tgz and .tzst give FILE.tar. Any other suffix needs -c or -o.)"},
  {"-t --test", "", R"(Decode, and write nothing.
It says so if the data has no checksum by which to verify it.)"},
  {"-l --list", "", R"(List the format, the sizes and the saving.
Native data is listed from its headers, without being verified; other formats are decoded.)"},
  {"-c --stdout --to-stdout", "", "Write to standard output."},
  {"-o --output", "FILE", R"(Write or replace this file, which may be the input itself.
Without --format, the suffix .gz, .zst or .br picks the format.
The results of several inputs are joined. If one of them fails, an existing file is not replaced.
A new one holds the others, unless part of the failed one was already written.)"},
  {"-i --input", "FILE", "Read this file, and write to standard output or -o."},
  {"-f --force", "", R"(Replace an existing file; with -dc, copy plain input.
A file that the same command reads or wrote is not replaced. Also compress what is compressed already,
let --rm remove an input that has no checksum, and allow compressed data on a terminal.)"},
  {"-S --suffix", "SUFFIX", "Add or strip this one in place of the format's."},
  {"-n --no-name", "", "Does nothing: no name and no time are ever recorded."},
  {"-k --keep", "", "Keep each input (the default)."},
  {"--rm", "", R"(Remove each input once its output is verified and on disk.
A compressed output is first decoded and compared with the input. The dictionary, a symbolic link,
an input that got no regular file of its own and compressed data without a checksum are kept.
So is one that changed meanwhile, or that a program has open for writing; that is an error.)"},
  {"--from", "auto|native|gzip|zstd|brotli|postorder|preorder|counts", R"(Convert: FILE.gz becomes FILE.huff, with its time and permissions.
With auto, a plain file is just compressed, and one that is in the target format is left alone.
With a format, -r takes only the files in it. -v ends with a total.)"},
  {"-r --recursive", "", R"(Take the files in and below each folder.
No link is followed. Only files with a known suffix are restored, tested or listed, but -dcf takes all.)"},
  {"-q --quiet", "", "Print no warnings and no progress bar."},
  {"-v --verbose", "", "Print the sizes; with -l, the models and the dictionary's ID."},
  {"-NUM --level", "N", R"(Higher is smaller and slower: 0 to 9, default 3.
zstd has 1 to 19 (default 3), and brotli 0 to 11 (default 6).)"},
  {"--fast", "", "Level 1."},
  {"--best", "", "The format's highest level."},
  {"-D --dictionary --patch-from", "FILE", R"(A trained dictionary, or the data's previous version.
For zstd, and for native from level 1. Restoring needs the same bytes, of which there may be 4 GiB.
A pipe is read into memory. A regular file is mapped, and huff fails if it changes meanwhile.
No output replaces it, unless -d names it with -o to update it in place.)"},
  {"-T --threads", "N", R"(For native, and for many files; 0, the default, is every CPU.
That is as far as a quarter of the memory allows. The output does not depend on it.)"},
  {"--range", "START:LENGTH", R"(Restore only these bytes, such as 1GiB:4KiB.
An empty LENGTH means the rest. Of a native file, only the headers and the segments that hold the
range are read, so damage in the content of others does not fail it. Other formats are decoded whole.)"},
  {"--tail", "N", R"(With -dc: only the last N lines.
Of a native file, only the segments that hold them are decoded.)"},
  {"--recover", "", R"(With -d or -t: go on after damage or a cut in native data.
It writes every segment that verifies, lists what was lost, and exits with 1 if anything was.)"},
  {"--long", "[=BITS]", R"(Read zstd windows of up to 2^BITS bytes; 31 if not given.
Without it the limit is 128 MiB, since a window takes as much memory.)"},
  {"--format", "native|gzip|zstd|brotli|postorder|preorder|counts", R"(The default is native.
Restoring needs it for preorder and counts, and for brotli without the suffix .br.)"},
  {"--element", "N", R"(The bytes in each record of an array: 1 to 64, or auto.
For native. Level 0 takes 1, 2, 4 and 8.)"},
  {"--magic", "beefd00d|deadbeef|beefbbad", "For postorder; the first is the default."},
  {"-V --version", "", "Print the version."},
  {"-h --help", "", "Print the help."},
  {"--man-page", "", "Print the part of the man page that follows from the help."},
};
// clang-format on

}  // namespace

std::span<const Flag> common_flags() { return kFlags; }

}  // namespace huff::cli
