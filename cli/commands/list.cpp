#include <iomanip>
#include <sstream>

#include <huff/dictionary.hpp>

#include "commands/commands.hpp"
#include "display/messages.hpp"
#include "files/paths.hpp"
#include "transfer.hpp"
#include "walk.hpp"

namespace huff::cli {
namespace {

void print_columns(std::string_view format, std::string_view compressed, std::string_view original,
                   std::string_view saving, std::string_view name) {
  std::ostringstream line;
  line << std::left << std::setw(12) << format << std::right << ' ' << std::setw(14) << compressed
       << ' ' << std::setw(14) << original << ' ' << std::setw(9) << saving << "  "
       << printable(name) << '\n';
  print(line.view());
}

struct Row {
  std::string format;
  std::uint64_t compressed_bytes = 0;
  std::uint64_t original_bytes = 0;
  std::vector<ModelShare> models = {};
  std::optional<std::uint32_t> dictionary_id = std::nullopt;

  void print(std::string_view name) const {
    print_columns(format, std::to_string(compressed_bytes), std::to_string(original_bytes),
                  saving_of(original_bytes, compressed_bytes), name);
    for (const auto& [model, content_bytes, coded_bytes] : models) {
      std::ostringstream share;
      share << std::fixed << std::setprecision(1)
            << 100 * static_cast<double>(content_bytes) / static_cast<double>(original_bytes);
      Row{"  " + model, coded_bytes, content_bytes}.print(share.str() + "% of the original");
    }
    if (dictionary_id) {
      print_columns("  dictionary", "", "", "", "ID " + std::to_string(*dictionary_id));
    }
  }
};

Row row_of(const Arguments& arguments, const Input& input) {
  Output nowhere;
  Transfer transfer(arguments, input, nowhere);
  Row row{"native"};
  if (transfer.format(arguments.decode.format) != Format::native) {
    row.format = name(transfer.decode_into(nowhere)->format());
    row.original_bytes = transfer.written_bytes();
  } else if (arguments.verbose) {
    row.dictionary_id = dictionary_id(transfer.head());
    row.models = model_shares(transfer);
    for (const ModelShare& share : row.models) {
      row.original_bytes += share.content_bytes;
    }
  } else {
    row.original_bytes = decoded_size(transfer);
  }
  row.compressed_bytes = transfer.read_bytes();
  return row;
}

}  // namespace

int list(const Arguments& arguments) {
  Row total{"total"};
  std::size_t rows = 0;
  const int status = for_each_input(arguments, [&](const InputName& name) {
    if (name.is_found && !decoded_name(name.path, arguments.suffix)) {
      return;
    }
    const Row row = row_of(arguments, name.open());
    if (rows++ == 0) {
      print_columns("format", "compressed", "original", "saving", "name");
    }
    row.print(name.path);
    total.compressed_bytes += row.compressed_bytes;
    total.original_bytes += row.original_bytes;
  });
  if (rows > 1) {
    total.print(std::to_string(rows) + " files");
  }
  return status;
}

}  // namespace huff::cli
