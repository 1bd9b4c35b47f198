#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include <archive/reader.hpp>
#include <grep/printer.hpp>
#include <standard/formats.hpp>

#include "commands/commands.hpp"
#include "display/messages.hpp"
#include "files/output.hpp"
#include "files/paths.hpp"
#include "walk.hpp"

namespace huff::cli {
namespace {

using Show = grep::PrintOptions::Show;

constexpr int kNoMatch = 1;
constexpr int kTrouble = 2;

constexpr Flag kGrepFlags[] = {
    {"-e --regexp", "PATTERN", "A pattern; a line may match any of several."},
    {"-f --file", "FILE", "Take patterns from a file, one a line."},
    {"-E --extended-regexp", "", "Patterns have RE2's syntax, which is the default."},
    {"-F --fixed-strings", "", "Patterns are plain text."},
    {"-i --ignore-case", "", "Ignore the case of letters."},
    {"-w --word-regexp", "", "Match only whole words."},
    {"-x --line-regexp", "", "Match only whole lines."},
    {"-v --invert-match", "", "Select the lines that do not match."},
    {"-m --max-count", "N", "Leave each file after N selected lines."},
    {"-c --count", "", "Print how many lines each file has selected."},
    {"-l --files-with-matches", "", "Print the names of the files with a selected line."},
    {"-L --files-without-match", "", "Print the names of the others."},
    {"-q --quiet --silent", "", "Print nothing, and end at the first selected line."},
    {"-o --only-matching", "", "Print each match on a line of its own."},
    {"-n --line-number", "", "Print the number of each line."},
    {"-H --with-filename", "", "Print the file's name, even for one file."},
    {"-h --no-filename", "", "Print no names before lines."},
    {"-A --after-context", "N", "Print N lines after each selected one."},
    {"-B --before-context", "N", "Print N lines before it."},
    {"-C -NUM --context", "N", "Both."},
    {"-a --text", "", "Print lines even of a file that holds NUL."},
    {"--color --colour", "[=always|never|auto]", "Mark the matches; auto does on a terminal."},
    {"-r --recursive", "", "Search the files in each folder, or else in the current one."},
};

class FileInput final : public grep::Input {
 public:
  FileInput(std::string name, cli::Input input, Output& output)
      : grep::Input(std::move(name)), input_(std::move(input)), output_(output) {}

  std::size_t read_some(std::uint64_t /*offset_bytes*/, std::span<std::byte> out) override {
    if (!input_.is_regular()) {
      output_.flush();  // The read may block, and the output's reader should not wait for that.
    }
    return input_.file().read(out).size();
  }

 private:
  cli::Input input_;
  Output& output_;
};

// Enough to exceed the matcher's limit, which then refuses it.
std::string read_patterns(const std::string& path) {
  const Input input(path);
  std::string text(grep::Matcher::kMaxPatternBytes + 1, '\0');
  std::span rest = std::as_writable_bytes(std::span(text));
  for (std::size_t size_bytes = 1; size_bytes != 0 && !rest.empty();
       rest = rest.subspan(size_bytes)) {
    size_bytes = input.file().read(rest).size();
  }
  text.resize(text.size() - rest.size());
  if (text.starts_with("\xEF\xBB\xBF") || text.find("\r\n") != std::string::npos ||
      standard::has_utf16_mark(std::as_bytes(std::span(text)))) {
    say(input.file().name() +
        " has a byte order mark or carriage returns, which are part of its patterns; dos2unix "
        "removes them");
  }
  return text;
}

// Takes the pattern from the operands, if no option gives any.
grep::Query take_query(CommandLine& line) {
  std::string text;
  for (const auto& [name, value] : line.options) {
    if (name == "--regexp") {
      text += value + '\n';
    } else if (name == "--file") {
      text += read_patterns(value);
      text += text.empty() || text.ends_with('\n') ? "" : "\n";
    }
  }
  if (!line.has("--regexp") && !line.has("--file")) {
    refuse_if(line.operands.empty(), "grep needs a pattern");
    text = line.operands.front() + '\n';
    line.operands.erase(line.operands.begin());
  }
  refuse_if(line.has("--extended-regexp") && line.has("--fixed-strings"),
            "-E and -F exclude each other");
  grep::Condition condition{.patterns = {}, .is_fixed = line.has("--fixed-strings")};
  for (std::size_t at = 0; at < text.size(); at += condition.patterns.back().size() + 1) {
    condition.patterns.push_back(text.substr(at, text.find('\n', at) - at));
  }
  return {{condition},
          line.has("--ignore-case"),
          line.has("--word-regexp"),
          line.has("--line-regexp"),
          line.has("--invert-match")};
}

// Where that is plain to see, grep reads no file.
bool selects_nothing(const grep::Query& query) {
  const std::vector<std::string>& patterns = query.conditions.front().patterns;
  return query.inverts
             ? patterns == std::vector<std::string>{""} && !query.whole_words && !query.whole_lines
             : patterns.empty();
}

std::optional<std::uint64_t> count_of(const CommandLine& line, std::string_view flag) {
  const std::optional<std::string> text = line.value(flag);
  return text ? std::optional(parse_count(flag, *text, INT64_MAX)) : std::nullopt;
}

Show show_of(const CommandLine& line) {
  if (line.has("--quiet")) {
    return Show::nothing;
  }
  if (const auto* const names = line.last_of({"--files-with-matches", "--files-without-match"})) {
    return names->name == "--files-with-matches" ? Show::names_with_lines
                                                 : Show::names_without_lines;
  }
  return line.has("--count")           ? Show::counts
         : line.has("--only-matching") ? Show::matches
                                       : Show::lines;
}

grep::PrintOptions print_options(const CommandLine& line, const Arguments& arguments,
                                 const Output& output) {
  const std::string colour = line.value("--color").value_or("never");
  const bool is_auto = colour.empty() || colour == "auto";
  refuse_if(!is_auto && colour != "always" && colour != "never",
            "--color takes always, never or auto; not '" + colour + "'");
  const auto* const names = line.last_of({"--with-filename", "--no-filename"});
  std::error_code ignored;  // Opening the file reports it.
  const bool has_many =
      arguments.inputs.size() > 1 ||
      (arguments.recursive && std::filesystem::is_directory(arguments.inputs.front(), ignored));
  return {.show = show_of(line),
          .with_names = names != nullptr ? names->name == "--with-filename" : has_many,
          .with_numbers = line.has("--line-number"),
          .separates_groups =
              line.last_of({"--after-context", "--before-context", "--context"}) != nullptr,
          .with_colour = is_auto ? output.is_terminal() : colour == "always"};
}

grep::SearchOptions search_options(const CommandLine& line, const Arguments& arguments,
                                   const grep::PrintOptions& print) {
  grep::SearchOptions options{
      .wants_lines = print.show == Show::lines || print.show == Show::matches,
      .max_lines = print.show == Show::nothing ? 1 : grep::kAllLines,
      .decode = arguments.decode};
  const std::uint64_t context = count_of(line, "--context").value_or(0);
  const std::uint64_t before = count_of(line, "--before-context").value_or(context);
  const std::uint64_t after = count_of(line, "--after-context").value_or(context);
  if (options.wants_lines) {
    options.wants_numbers = print.with_numbers || print.separates_groups;
    options.lines_before = before;
    options.lines_after = after;
    options.withholds_binary = !line.has("--text");
  }
  return options;
}

bool belongs_to(const std::set<std::filesystem::path>& archives,
                const std::filesystem::path& file) {
  return !archives.empty() && archive::is_own_file(file) &&
         archives.contains((file.parent_path().parent_path() / "").lexically_normal());
}

int run_grep(const CommandLine& given) {
  CommandLine line = given;
  const grep::Query query = take_query(line);
  const grep::Matcher matcher(query);
  const bool searches_here = line.has("--recursive") && line.operands.empty();
  if (searches_here) {
    line.operands = {"."};
  }
  const Arguments arguments(line);
  Output output(kStandardStream, Output::Naming::given);
  const FileId output_id = id_of(output.file()->status());
  const grep::PrintOptions print = print_options(line, arguments, output);
  const grep::SearchOptions options = search_options(line, arguments, print);
  const bool needs_one = !options.wants_lines && print.show != Show::counts;
  const grep::Part part{.max_lines =
                            std::min(count_of(line, "--max-count").value_or(grep::kAllLines),
                                     needs_one ? 1 : grep::kAllLines)};
  if ((part.max_lines == 0 || selects_nothing(query)) && print.show != Show::names_without_lines) {
    return kNoMatch;
  }

  grep::Printer printer(matcher, print, output, [&](const std::string& message) {
    output.flush();
    say(message);
  });
  grep::Searcher searcher(matcher, options, printer);
  const auto finish = [&] {
    while (!output.is_broken() && !searcher.finish()) {
    }
  };
  const auto is_over = [&] {
    return output.is_broken() || searcher.selected_lines() >= options.max_lines;
  };
  const auto search = [&](std::shared_ptr<grep::Input> input) {
    searcher.add(std::move(input), part);
    while (!searcher.step()) {
    }
  };
  // Only its reader can give an archive's lines once each while others seal them.
  std::set<std::filesystem::path> archives;
  const auto search_archive = [&](const std::string& folder) {
    const std::string shown = searches_here ? (folder + '/').substr(2) : folder;
    if (auto reader = archive::Reader::open_path(folder, shown)) {
      archives.insert((folder / std::filesystem::path()).lexically_normal());
      for (std::shared_ptr<grep::Input> file; !is_over() && (file = reader->next());) {
        search(std::move(file));
      }
    }
  };
  const auto search_file = [&](const InputName& name) {
    if (is_over() || (name.is_found && belongs_to(archives, name.path))) {
      return;
    }
    Input input = name.open();
    if (input.is_regular() && input.id() == output_id && options.wants_lines) {
      throw std::runtime_error(input.file().name() + " is the output file; skipped");
    }
    if (!input.is_regular()) {
      finish();
    }
    const std::string shown =
        name.path == kStandardStream ? "(standard input)" : name.path.substr(searches_here ? 2 : 0);
    search(std::make_shared<FileInput>(shown, std::move(input), output));
  };
  const int status = for_each_input(arguments, search_file, search_archive);
  finish();
  output.flush();
  if (arguments.dictionary) {
    arguments.dictionary->require_unchanged();
  }
  const bool has_lines = searcher.selected_lines() != 0;
  const bool has_trouble = status != 0 || searcher.troubled_inputs() != 0;
  return has_trouble && !(has_lines && print.show == Show::nothing) ? kTrouble
         : has_lines                                                ? 0
                                                                    : kNoMatch;
}

}  // namespace

const Command kGrep = {"grep",
                       "PATTERN [FILE...]",
                       R"(Print the lines of the originals that match, as grep -E does.
It reads plain files and every format that huff recognises, and passes over most of a native file without decoding it.
It names what it cannot read or verify, and goes on.
The exit status is 0 for a match, 1 for none and 2 for any trouble.)",
                       &run_grep,
                       "--threads --dictionary --long",
                       kGrepFlags,
                       kTrouble};

}  // namespace huff::cli
