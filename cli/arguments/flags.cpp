#include "arguments/command_line.hpp"

namespace huff::cli {
namespace {

// clang-format off
constexpr Flag kFlags[] = {
  {"-d --decompress --uncompress", "", R"(Restore FILE from FILE.huff, .gz, .zst or .br.
FILE.tgz and .tzst give FILE.tar. Any other suffix needs -c or -o.)"},
  {"-t --test", "", "Decode, and write nothing."},
  {"-l --list", "", R"(List the format, the sizes and the saving.
Native data is listed from its headers, without being verified; other formats are decoded.)"},
  {"-c --stdout --to-stdout", "", "Write to standard output."},
  {"-o --output", "FILE", R"(Write or replace this file, which may be the input itself.
The results of several inputs are joined. If one of them fails, an existing file is not replaced.
A new one holds the others, unless part of the failed one was already written.)"},
  {"-i --input", "FILE", "Read this file, and write to standard output or -o."},
  {"-f --force", "", R"(Replace an existing file; with -dc, copy plain input.
A file that the same command reads or wrote is not replaced. Also allow compressed data on a terminal.)"},
  {"-S --suffix", "SUFFIX", "Add or strip this one in place of the format's."},
  {"-n --no-name", "", "Does nothing: no name and no time are ever recorded."},
  {"-k --keep", "", "Keep each input (the default)."},
  {"--rm", "", R"(Remove each input once its output is on disk.
The dictionary and a symbolic link are kept, and so is an input that got no regular file of its own.
An input that changed meanwhile is kept too, which is an error.)"},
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
  {"-T --threads", "N", R"(For native; 0, the default, is every CPU.
That is as far as a quarter of the memory allows. The output does not depend on it.)"},
  {"--range", "START:LENGTH", R"(Restore only these bytes, such as 1GiB:4KiB.
An empty LENGTH means the rest. Of a native file, only the headers and the segments that hold the
range are read, so damage in the content of others does not fail it. Other formats are decoded whole.)"},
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
