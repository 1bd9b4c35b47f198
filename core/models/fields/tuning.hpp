#pragma once

#include <cstddef>
#include <cstdint>

// Every threshold of the field encoder, in the order of its steps. They were fitted on logs, JSON
// and CSV. A change to one moves size or speed, and never what a reader gets.
namespace huff::native::fields {

struct Share {
  [[nodiscard]] constexpr std::uint64_t of(std::uint64_t whole) const {
    return whole * numerator / denominator;
  }

  std::uint32_t numerator;
  std::uint32_t denominator;
};

// How hard the writer tries.
struct Effort {
  // Leaves a text with few fields, or with much new glue, to the matches. Shares no columns.
  bool is_hasty = false;
  // Of a text, to learn the rules of its places.
  Share min_surveyed{1, 32};
  Share max_surveyed{1, 1};
  bool joins_places = true;            // That is quicker on both sides, and about as small.
  std::size_t min_column_values = 24;  // Places with fewer share one column.
  // How many earlier fields are tried for guesses and copies. With 0, nothing is tried or
  // estimated.
  std::size_t distances = 8;
  bool tries_pairs = true;          // Whether a context may be two fields.
  Share bits_for_pair{1, 1};        // A second is tried if the codes take more bits a field.
  std::size_t guess_samples = 512;  // Each context is tried on this many of a column's values,
  Share guess_share{1, 8};          // or on this share of them if that is fewer.
  // A column with fewer references to earlier values keeps the previous value as its guess.
  std::size_t min_references = 16;
  std::size_t min_sampled = 16;  // Of a column's values, to find its shapes and copies.
  // A list of up to `pooled_bytes` cannot repay a code table. One of up to kMaxPooledBytes goes to
  // the pool too, unless the number models shrink it to `unpooled_share`.
  std::size_t pooled_bytes = 192;
  Share unpooled_share{3, 5};
  // Matches seldom take less, so a list that the number models make this small is not searched.
  std::size_t unsearched_bytes = 96;
  // Trying and estimating take some 20 microseconds a column. Beyond kManyColumns, each needs this
  // much content to repay that.
  std::size_t bytes_per_column = 2048;
};
inline constexpr Effort kQuick;
// For a short text at level 3. There the time for each column outweighs that for each byte, and
// lists in the pool seldom repeat each other.
inline constexpr Effort kHasty{.is_hasty = true,
                               .max_surveyed = {1, 8},
                               .joins_places = false,
                               .distances = 6,
                               .tries_pairs = false,
                               .min_references = 96,
                               .min_sampled = 8,
                               .pooled_bytes = 128,
                               .unpooled_share = {4, 5},
                               .unsearched_bytes = 200};
// From level 4 on.
inline constexpr Effort kThorough{.distances = 16,
                                  .bits_for_pair = {0, 1},
                                  .guess_samples = 2048,
                                  .guess_share = {1, 1},
                                  .min_sampled = 64,
                                  .bytes_per_column = 256};
// At levels 8 and 9.
inline constexpr Effort kExhaustive = [] {
  Effort effort = kThorough;
  effort.min_surveyed = {1, 8};
  effort.joins_places = false;
  effort.min_column_values = 8;
  return effort;
}();
inline constexpr std::size_t kManyColumns = 256;

// The levels at which a block's text and its lists are searched, from level 3 on. Level 7's search
// of the lists saves 0.1% for a sixth more time.
struct InnerLevels {
  int text;
  int lists;
};
inline constexpr InnerLevels kInnerLevels[] = {{2, 1}, {4, 1}, {4, 4}, {4, 4},
                                               {7, 4}, {8, 7}, {9, 9}};

// Which text is tried.

// Up to this size fields gain 1% at best, and take five times as long as matches.
inline constexpr std::size_t kMaxUntriedBytes = 4096;
// A shorter stretch of a segment cannot repay the block's header and its nodes.
inline constexpr std::size_t kMinTextBytes = 1024;
// A text up to this size is short: a sample that told anything would be most of it.
inline constexpr std::size_t kMaxShortBytes = 256 * 1024;
// A run of chunks goes on over this many in another syntax, if its own follows them.
inline constexpr std::size_t kMaxOddChunks = 4;
// Of a chunk's bytes. With more control codes it is no text, and prose has fewer digits and quotes.
inline constexpr Share kMaxControls{1, 32};
inline constexpr Share kMaxMarksInProse{1, 50};
// Longer cells without quotes are the clauses of a log, unless tabs part them.
inline constexpr std::size_t kMaxMeanCellBytes = 32;
// Tabs also line up source code, so with up to this many cells all surveyed lines must agree.
inline constexpr std::size_t kMaxCellsInCode = 8;

// The samples from which the rules of places are learnt.

// Together they have kSurveyedBytes, as far as that lies within the effort's limits. With less than
// kMinSurveyedBytes, too few places would get a rule.
inline constexpr std::size_t kMinWindows = 4;
inline constexpr std::size_t kWindowBytes = 32 * 1024;
inline constexpr std::size_t kSurveyedBytes = 24 * 1024;
inline constexpr std::size_t kMinSurveyedBytes = 3 * 1024;
// Of the samples, this much may be glue that is new; or else the second, if that glue comes again.
inline constexpr Share kUsualNewGlue{1, 2};
inline constexpr Share kMaxNewGlue{3, 4};
// A place gets a rule only if the samples have this many of its values.
inline constexpr std::size_t kMinValuesForRule = 8;
// A value that differs this seldom is a constant, and joins the glue.
inline constexpr Share kMaxExceptions{1, 32};
// The strings of kMinStringBytes or more with a digit decide whether a place is cut into words.
// Enough of them must be distinct, by count and by size. Cutting must leave kMinTemplateBytes of
// each, which are not all new, and several words, which often are: matches take the others in their
// stride.
inline constexpr std::size_t kMinStringBytes = 16;
inline constexpr std::size_t kMinDistinctStrings = 8;
inline constexpr Share kMinDistinctText{1, 2};
inline constexpr std::size_t kMinTemplateBytes = 8;
inline constexpr Share kMaxNewTemplate{3, 4};
inline constexpr Share kMinWordsPerString{3, 2};
inline constexpr Share kMinNewWords{1, 8};
// Nor may more than this share of kProbedStrings stand twice in the kProbedBytes around them: a
// string that comes again costs less whole than word by word.
inline constexpr Share kMaxRepeatedStrings{1, 2};
inline constexpr std::size_t kProbedStrings = 8;
inline constexpr std::size_t kProbedBytes = 256 * 1024;
// Long decimals are cut in two if kMinCommonTails of the distinct ones end like an earlier one. A
// search cannot rule out such a block, so those of one place must be kMinDecimalText of the text.
inline constexpr Share kMinCommonTails{1, 4};
inline constexpr Share kMinDecimalText{1, 5};
// Values under the key "key" are data, and no labels, if more of them are distinct.
inline constexpr Share kMaxDistinctLabels{1, 4};
// Two places share a column if that saves kMinSharingBits, and a bit for each of their fields,
// whose guess then suits them less. Only values of kMinSharedBytes or more count. A time is one
// that shares kMinCommonDigits with the last, and is held against kMaxTimeDistance fields before
// it.
inline constexpr std::ptrdiff_t kMinSharingBits = 200;
inline constexpr std::size_t kMinSharedBytes = 10;
inline constexpr std::ptrdiff_t kBitsPerIdByte = 3;
inline constexpr std::ptrdiff_t kBitsPerNearDigit = 6;
inline constexpr std::ptrdiff_t kMinCommonDigits = 6;
inline constexpr std::size_t kMaxTimeDistance = 4;
// Two neighbouring places are joined only if each has kMinValuesToJoin, of which at most
// kMaxNewToJoin are new. Beside the steadier of the two, their combinations may have
// kMaxAddedValues more that are new, and kMaxAddedSteps more that follow the one before for the
// first time.
inline constexpr std::size_t kMinValuesToJoin = 16;
inline constexpr Share kMaxNewToJoin{7, 10};
inline constexpr Share kMaxAddedValues{1, 20};
inline constexpr Share kMaxAddedSteps{2, 5};
inline constexpr std::size_t kMaxJoinedGlueBytes = 128;

// Splitting.

// The splitter gives up when its credit is spent. Each byte earns one, and these cost the bytes of
// ordinary text that could be coded in their time.
inline constexpr std::ptrdiff_t kFirstCredit = 8192;
inline constexpr std::ptrdiff_t kBytesPerWrongSuccessor = 2;
inline constexpr std::ptrdiff_t kBytesPerScan = 6;
// A node's fields have a steady size until it has changed more often than this.
inline constexpr std::size_t kFreeSizeChanges = 16;
inline constexpr std::size_t kBytesPerSizeChange = 2048;
// Each field saves about 0.4 byte beside matches. A short text is left to those unless it has
// enough fields to pay for the block itself, for each node and for each column.
inline constexpr std::size_t kFieldsPerBlock = 200;
inline constexpr std::size_t kFieldsPerNode = 5;
inline constexpr std::size_t kFieldsPerColumn = 15;

// Numbering.

// A column of unique IDs gains nothing from hashing. It pauses after kStepValues distinct values if
// fewer than kMinRepeats of the changes repeated an earlier value. It resumes for a step if
// kMinProbedRepeats of that step's first kProbedValues are repeats.
inline constexpr std::size_t kStepValues = 2048;
inline constexpr Share kMinRepeats{1, 128};
inline constexpr std::size_t kProbedValues = 32;
inline constexpr std::size_t kMinProbedRepeats = 2;

// Guesses.

// With fewer references than this share of its values, a column is not worth a search for a guess.
inline constexpr Share kMinReferences{1, 64};
// The previous value is tried as the guess if at most this many fields change, and no guess if more
// than this many do.
inline constexpr Share kMaxChangesForPrevious{15, 16};
inline constexpr Share kMinChangesForNone{1, 4};
// A context is tried on the whole column if, on a sample, it misses at most this share of what the
// previous value does. A pair takes longer to fill its table, so it may miss more than one field.
inline constexpr Share kMaxContextMisses{15, 16};
inline constexpr Share kMaxPairMisses{9, 8};
inline constexpr std::size_t kMinGuessSamples = 64;
// Codes that take less are not worth the search for a second field.
inline constexpr std::uint64_t kMinBitsForPair = 1024;
// A table of guesses has these entries for each context that a sample shows, and at least
// kMinTableEntries. One of more than kMaxTableBits would be slow to read from.
inline constexpr std::uint64_t kEntriesPerContext = 8;
inline constexpr std::uint64_t kMinTableEntries = 1024;
inline constexpr unsigned kMaxTableBits = 17;

// Spelling.

// A column is numbers if this share of its sample has the shape of an earlier value. IDs do not.
inline constexpr Share kMinSharedShapes{1, 3};
// The decimals with the longest fractions, up to this share, get shapes of their own.
inline constexpr Share kMaxOddScales{1, 16};
// A shape takes its text and a jump in the integers, which fewer values do not repay.
inline constexpr std::size_t kMinValuesPerShape = 4;
inline constexpr std::size_t kMinValuesForStencils = 32;
// Up to kMaxStencils must fit kMinStencilled of the sample. In fewer than kMinAlike values of one
// length, bytes agree by chance.
inline constexpr std::size_t kMaxStencils = 3;
inline constexpr Share kMinStencilled{7, 8};
inline constexpr std::size_t kMinAlike = 6;
// Of a column's changes: with more copies of one earlier field than the first, those are spelt as
// copies, and with more than the second, so is a value that comes again.
inline constexpr Share kMinCopies{1, 8};
inline constexpr Share kMostlyCopies{7, 8};
// Numbers that come again are spelt anew if kMostlyNumbers of the values are numbers, their codes
// take kMinBitsToSave, and spelling takes less than kMaxSpeltSize of referring, as it is slower.
inline constexpr Share kMostlyNumbers{15, 16};
inline constexpr std::uint64_t kMinBitsToSave = 512;
inline constexpr Share kMaxSpeltSize{31, 32};

// Among other text, the digits of IDs take a tenth more than their four bits. So a column's holes
// get blocks of their own if they have kMinHolesApartBytes, and its lines with kMinLinesApartBytes.
// Less than kMinGapBytes before them join them.
inline constexpr std::size_t kMinHolesApartBytes = 1536;
inline constexpr std::size_t kMinLinesApartBytes = 16 * 1024;
inline constexpr std::size_t kMinGapBytes = 128;

// Lists.

inline constexpr std::size_t kMaxPooledBytes = 512;
// A long list is first searched in a part: this share of it, and at least kMinTriedBytes.
inline constexpr Share kTriedShare{1, 16};
inline constexpr std::size_t kMinTriedBytes = 2048;

// The lead over matches.

// Where fields are shorter than this, as in printed arrays, one match spans many of them and can
// win several times over. Matches are then always tried, which takes far less time than those
// fields.
inline constexpr std::size_t kMinMeanFieldBytes = 5;
// Otherwise a block need not be compared with matches if it takes less than this share of their
// estimate at level 1. A priced parse can be much smaller than that.
inline constexpr Share kClearLead{3, 4};
inline constexpr Share kLeadOfRegular{31, 32};
inline constexpr Share kClearLeadOverPriced{11, 16};
// At level 3, a regular block needs no estimate if its segment is short or if it takes at most this
// share of its text, unless that repeats itself at length. Above it, some lose by 30%.
inline constexpr Share kMaxTrustedSize{1, 20};
// A block is regular unless more of its fields than these follow each other by no template, or have
// a node of their own.
inline constexpr Share kMaxSurprises{1, 3};
inline constexpr Share kMaxNodesOfRegular{1, 8};

}  // namespace huff::native::fields
