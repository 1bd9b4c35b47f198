#include "listing.hpp"

#include <unistd.h>

#include <iomanip>
#include <sstream>

#include "commands.hpp"
#include "display/messages.hpp"
#include "saving_text.hpp"

namespace huff::cli {
namespace {

void print_columns(std::string_view format, std::string_view compressed, std::string_view original,
                   std::string_view saving, std::string_view name) {
  std::ostringstream line;
  line << std::left << std::setw(12) << format << std::right << ' ' << std::setw(14) << compressed
       << ' ' << std::setw(14) << original << ' ' << std::setw(9) << saving << "  "
       << printable(name) << '\n';
  File::inherited(STDOUT_FILENO, "standard output").write(std::as_bytes(std::span(line.view())));
}

void print_line(std::string_view format, std::uint64_t compressed_bytes,
                std::uint64_t original_bytes, std::string_view name) {
  const std::optional<std::string> saving = report::saving_text(original_bytes, compressed_bytes);
  print_columns(format, std::to_string(compressed_bytes), std::to_string(original_bytes),
                saving ? *saving + "%" : "n/a", name);
}

std::string share_text(std::uint64_t part, std::uint64_t whole) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(1)
       << 100 * static_cast<double>(part) / static_cast<double>(whole) << "% of the original";
  return text.str();
}

}  // namespace

void Listing::print_row(const Input& input) {
  Output nowhere;
  const Result result = run_command(arguments_, input, nowhere);
  const std::uint64_t compressed_bytes = result.compressed_bytes.value_or(0);
  if (rows_++ == 0) {
    print_columns("format", "compressed", "original", "saving", "name");
  }
  print_line(name(result.format), compressed_bytes, result.original_bytes, input.path());
  for (const auto& [model, content_bytes, coded_bytes] : result.models) {
    print_line("  " + model, coded_bytes, content_bytes,
               share_text(content_bytes, result.original_bytes));
  }
  if (result.dictionary_id) {
    print_columns("  dictionary", "", "", "", "ID " + std::to_string(*result.dictionary_id));
  }
  compressed_bytes_ += compressed_bytes;
  original_bytes_ += result.original_bytes;
}

void Listing::print_total() const {
  if (rows_ > 1) {
    print_line("total", compressed_bytes_, original_bytes_, std::to_string(rows_) + " files");
  }
}

}  // namespace huff::cli
