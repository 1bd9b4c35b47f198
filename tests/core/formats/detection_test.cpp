// How a format is chosen: by its magic, or by the options that a user types.

#include <gtest/gtest.h>

#include "outcome.hpp"

namespace huff::test {
namespace {

constexpr std::array kFormatsWithMagic = {Format::native, Format::gzip, Format::postorder};

Bytes sample(Format format) { return encoded(bytes_of("one two oatmeal"), {.format = format}); }

std::string complaint_about(std::optional<std::string_view> format,
                            std::optional<std::string_view> element = std::nullopt,
                            std::optional<std::string_view> magic = std::nullopt) {
  try {
    parse_encode_options(format, element, magic);
  } catch (const Error& error) {
    EXPECT_EQ(error.code(), ErrorCode::bad_parameter);
    return error.what();
  }
  return "";
}

TEST(Detection, RecognisesEachMagicInAnyPieces) {
  for (const Format format : kFormatsWithMagic) {
    for (const std::size_t piece_bytes : {1, 2, 3, 4, 100}) {
      const auto decoder = make_decoder();
      EXPECT_EQ(streamed(*decoder, sample(format), piece_bytes), bytes_of("one two oatmeal"));
      EXPECT_EQ(decoder->format(), format);
    }
  }
}

TEST(Detection, SaysThatCountsAndPreorderMustBeNamed) {
  for (const Bytes& body : {sample(Format::counts), sample(Format::preorder), Bytes(),
                            bytes_of("Helloworld"), bytes_of("H4sIAAAA"), Bytes(1000)}) {
    expect_refused(body, {}, ErrorCode::unknown_format, "counts and preorder need `format=`");
  }
}

TEST(Detection, NamesForeignFormats) {
  for (const auto& [hex, words] :
       {std::pair("28b52ffd", "a zstd file"), std::pair("504b0304", "a zip file"),
        std::pair("fd377a585a00", "an xz file"),
        std::pair("425a6839314159265359", "a bzip2 file")}) {
    expect_refused(from_hex(hex), {}, ErrorCode::unknown_format, words);
    const Bytes longer = joined({from_hex(hex), random_bytes(500, 1)});
    expect_refused(longer, {}, ErrorCode::unknown_format, words);
    expect_refused(longer, {.format = Format::gzip}, ErrorCode::unknown_format, words);
  }
  EXPECT_EQ(outcome_of(bytes_of("BZh9 is a text\n"), {}, 1).message.find("bzip2"),
            std::string::npos);
}

TEST(Detection, TellsBase64FromProse) {
  expect_refused(bytes_of("H4sIAAAAAAAA/wMAAAAAAAAAAAA=\n"), {}, ErrorCode::unknown_format,
                 "looks like base64 text");
  for (const char* prose : {"Hello World, as usual", "Helloworld\n"}) {
    EXPECT_EQ(outcome_of(bytes_of(prose), {}, 1).message.find("base64"), std::string::npos);
  }
}

TEST(Detection, SaysWhatABodyIsThatDoesNotMatchTheNamedFormat) {
  for (const Format actual : kFormatsWithMagic) {
    const std::string words = "looks like a " + std::string(name(actual)) + " file";
    for (const Format named : kFormatsWithMagic) {
      if (named != actual) {
        expect_refused(sample(actual), {.format = named}, ErrorCode::unknown_format, words);
      }
    }
    for (const Format named : {Format::preorder, Format::counts}) {
      const Outcome outcome = outcome_of(sample(actual), {.format = named}, SIZE_MAX);
      EXPECT_NE(outcome.message.find(words), std::string::npos) << outcome.message;
    }
  }
}

TEST(Detection, CallsTheStartOfAMagicTruncated) {
  for (const Format format : kFormatsWithMagic) {
    expect_refused({sample(format).front()}, {}, ErrorCode::truncated, name(format));
    expect_refused({}, {.format = format}, ErrorCode::truncated, "offset 0");
  }
}

TEST(Options, IgnoreLetterCase) {
  for (const Format format : kFormats) {
    EXPECT_EQ(parse_format(name(format)), format);
  }
  EXPECT_EQ(parse_format("GZip"), Format::gzip);
  EXPECT_EQ(parse_encode_options({}, "AUTO", {}).element, Element::automatic);
  EXPECT_EQ(parse_encode_options("Native", "8", {}).element, Element::eight);
  EXPECT_EQ(parse_encode_options("POSTORDER", {}, "DeadBeef").magic, Magic::deadbeef);
}

TEST(Options, ListTheValidValues) {
  EXPECT_EQ(complaint_about(""),
            "unknown format ''; valid values: native, gzip, postorder, preorder, counts");
  EXPECT_EQ(complaint_about({}, "65"), "unknown element '65'; valid values: auto, 1 to 64");
  EXPECT_EQ(complaint_about("postorder", {}, "\xFF\n"),
            "unknown magic '?\?'; valid values: beefd00d, deadbeef, beefbbad");
  EXPECT_LT(complaint_about(std::string(5000, 'x')).size(), 200);
}

TEST(Options, TakeAnyElementUpTo64AboveLevel0) {
  EXPECT_EQ(parse_encode_options({}, "3", {}).element, Element{3});
  EXPECT_EQ(parse_encode_options({}, "64", {}, "9").element, Element{64});
  EXPECT_EQ(parse_encode_options({}, "8", {}, "0").element, Element::eight);
  EXPECT_EQ(error_of([] { parse_encode_options({}, "3", {}, "0"); }), ErrorCode::bad_parameter);
  EXPECT_EQ(error_of([] { parse_encode_options({}, "3", {}, {}, 0); }), ErrorCode::bad_parameter);
  for (const char* element : {"0", "-1", "03", "3 ", "1e1", ""}) {
    EXPECT_EQ(error_of([&] { parse_encode_options({}, element, {}); }), ErrorCode::bad_parameter);
  }
}

TEST(Options, RefuseALevelOutside0To9) {
  for (const Format format : kFormats) {
    for (const int level : {-1, kMaxLevel + 1}) {
      const EncodeOptions options{.format = format, .level = level};
      EXPECT_EQ(error_of([&] { make_encoder(options); }), ErrorCode::bad_parameter);
      EXPECT_EQ(error_of([&] { encoded({}, options); }), ErrorCode::bad_parameter);
    }
  }
}

TEST(Options, AreRefusedByAFormatThatLacksThem) {
  EXPECT_EQ(complaint_about("gzip", "auto"),
            "the gzip format has no option 'element', which is for native; valid options: format, "
            "level");
  EXPECT_NE(complaint_about({}, {}, "deadbeef").find("valid options: format, element"),
            std::string::npos);
}

TEST(Options, RefuseAFormatThatIsNoEnumerator) {
  EXPECT_EQ(error_of([] { make_encoder({.format = Format{9}}); }), ErrorCode::bad_parameter);
  EXPECT_EQ(error_of([] { make_decoder({.format = Format{9}}); }), ErrorCode::bad_parameter);
}

}  // namespace
}  // namespace huff::test
