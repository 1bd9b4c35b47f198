#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <archive/reader.hpp>
#include <grep/printer.hpp>
#include <grep/tail.hpp>

#include "archives/question.hpp"

namespace huff::api {

// Writes the lines of an archive that a question asks for. Every call may wait for the disk.
class Search {
 public:
  // It adds the stored bytes that it reads to `read_bytes`. That, `out` and `executor` must outlive
  // it. Throws as a grep::Matcher does.
  Search(const Question& question, archive::Reader reader, Sink& out, Executor* executor,
         std::uint64_t& read_bytes);

  // Does about a segment's work. Call it until it returns true.
  [[nodiscard]] bool step();

  [[nodiscard]] std::uint64_t selected_lines() const { return searcher_.selected_lines(); }
  [[nodiscard]] std::uint64_t damaged_files() const { return searcher_.troubled_inputs(); }

 private:
  struct Item {
    std::shared_ptr<archive::File> file;
    grep::Part part = {};
  };

  std::shared_ptr<archive::File> next_file();
  void look_back();
  void keep(const grep::Part& part);
  std::optional<Item> next_item();

  const bool is_tail_;
  archive::Reader reader_;
  std::uint64_t& read_bytes_;
  const grep::Matcher matcher_;
  const grep::SearchOptions options_;
  grep::Printer printer_;
  grep::Searcher searcher_;
  bool has_all_files_ = false;

  // A tail first looks back through the files for its lines, then for the context before the oldest
  // of them, and then prints the parts that it found.
  std::uint64_t missing_lines_;
  std::optional<grep::Matcher> any_line_;  // Set while it looks for that context.
  std::vector<Item> found_;                // Newest first. The finder is at work on the last.
  std::ptrdiff_t matchless_files_ = 0;     // In a row, at the end of found_.
  std::optional<grep::TailFinder> finder_;
};

}  // namespace huff::api
