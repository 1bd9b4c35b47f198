#include <huff/error.hpp>
#include <standard/trainer.hpp>

#include "commands/commands.hpp"
#include "comparison.hpp"
#include "transfer.hpp"
#include "walk.hpp"

namespace huff::cli {
namespace {

constexpr Flag kTrainFlags[] = {
    {"--size", "SIZE", "The most that the dictionary takes; default 64KiB."},
    {"--lines", "", "Each line is a sample, not each file."},
};

// Whether the new dictionary would take the place of another, which stored data may need.
bool replaces_another_dictionary(Arguments arguments, Output& output) {
  if (!output.replaced() || Input(*arguments.output).size_bytes() == 0) {
    return false;
  }
  output.flush();
  arguments.dictionary = std::make_shared<DictionaryFile>(*arguments.output);
  return arguments.dictionary->dictionary().is_trained() &&
         !holds_dictionary(arguments, Input(output.file()->duplicate()));
}

int train(const CommandLine& line) {
  refuse_if(!line.has("--output"),
            "train needs -o FILE for the dictionary; a file or folder of that name is ./train");
  const Arguments arguments(line);
  standard::Trainer::Options options{.by_lines = line.has("--lines")};
  if (const std::optional<std::string> size = line.value("--size")) {
    options.size_bytes = parse_size("--size", *size);
  }
  standard::Trainer trainer(options);
  Output output(*arguments.output, Output::Naming::given);
  refuse_if(output.is_terminal() && !arguments.force, "a dictionary is not written to a terminal");

  Heritage heritage;
  const int status = for_each_input(arguments, [&](const InputName& name) {
    const Input input = name.open();
    if (output.replaced() == input.id()) {
      throw std::runtime_error(input.file().name() + " is both a sample and the output");
    }
    Transfer transfer(arguments, input, output);
    transfer.unwrap_if_compressed(std::nullopt);
    for (auto bytes = transfer.next_bytes(); !bytes.empty(); bytes = transfer.next_bytes()) {
      trainer.write_all(bytes, output);
    }
    trainer.end_sample();
    heritage.join({input.source(), std::nullopt});
  });
  if (status != 0) {
    return status;
  }
  try {
    trainer.finish_all(output);
  } catch (const Error& error) {
    throw std::runtime_error(error.what() +
                             std::string(options.by_lines ? "" : " (--lines takes one a line)"));
  }
  if (!arguments.force && replaces_another_dictionary(arguments, output)) {
    throw std::runtime_error(
        *arguments.output +
        " is another dictionary, and its data is lost without it; choose a new name, or -f");
  }
  output.finish(heritage, true);  // Data that is encoded with the dictionary is lost without it.
  return 0;
}

}  // namespace

const Command kTrain = {
    "train",
    "-o FILE [SAMPLE...]",
    R"(Make a dictionary for -D.
Compressed samples are decoded first. It holds excerpts of its samples, so it gets no more readers than they have.
It is not written if one of them cannot be read, and replaces another dictionary only with -f.)",
    &train,
    "--output --input --force --keep --recursive --quiet --verbose --threads --long",
    kTrainFlags};

}  // namespace huff::cli
