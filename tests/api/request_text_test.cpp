#include <gtest/gtest.h>
#include <api/problem.hpp>
#include <api/tokens.hpp>

#include "download_name.hpp"
#include "target.hpp"
#include "upload/field_parameters.hpp"

namespace huff::api {
namespace {

TEST(Target, SplitsIntoPathAndQuery) {
  EXPECT_EQ(split_target("/a/b?c=d?e").path, "/a/b");
  EXPECT_EQ(split_target("/a/b?c=d?e").query, "c=d?e");
  EXPECT_EQ(split_target("HTTP://user:secret@host:1/a?b").path, "/a");
  EXPECT_EQ(split_target("http://host?a/b").path, "/");
  EXPECT_EQ(split_target("").path, "");
}

TEST(Query, DecodesNamesAndValues) {
  const Query query("&%61=x%20y&&b&", {"a", "b", "c"});
  EXPECT_EQ(query["a"], "x y");
  EXPECT_EQ(query["b"], "");
  EXPECT_EQ(query["c"], std::nullopt);
}

TEST(Query, RefusesUnknownRepeatedAndBrokenParameters) {
  for (const char* text : {"z=1", "=1", "A=1", "a=1&a=1", "a=%", "a=%4", "a=%zz", "%=1"}) {
    EXPECT_THROW(Query(text, {"a"}), Problem) << text;
  }
}

TEST(FieldParameters, AreUnquoted) {
  EXPECT_EQ(find_parameter(R"(x; name="a\"b\\c")", "name"), R"(a"b\c)");
  EXPECT_EQ(find_parameter(R"(x; name="C:\dir\a")", "name"), R"(C:\dir\a)");
  EXPECT_EQ(find_parameter(R"(x; name="unfinished)", "name"), "unfinished");
  EXPECT_EQ(find_parameter("x; filename=a", "name"), std::nullopt);
}

std::string encoded_name(std::string_view name) {
  return content_disposition(name, Operation::encode, Format::native);
}

std::string decoded_name(std::string_view name) {
  return content_disposition(name, Operation::decode, Format::gzip);
}

TEST(DownloadName, LosesOneSuffixButNeverItsWholeName) {
  EXPECT_EQ(decoded_name("a.gz.HUFF"), R"(attachment; filename="a.gz")");
  EXPECT_EQ(decoded_name("a.bin"), R"(attachment; filename="a.bin")");
  EXPECT_EQ(decoded_name(".gz"), R"(attachment; filename=".gz")");
}

TEST(DownloadName, IsNeverAPath) {
  EXPECT_EQ(encoded_name(R"(C:\dir\a)"), R"(attachment; filename="a.huff")");
  EXPECT_EQ(encoded_name("dir/"), "");
  EXPECT_EQ(encoded_name("a/.."), "");
  EXPECT_EQ(decoded_name("...gz"), "");
}

TEST(DownloadName, StaysWithinItsQuotesAndItsLine) {
  EXPECT_EQ(encoded_name("\"\r\n\xFF"),
            R"(attachment; filename="%22__%FF.huff"; filename*=UTF-8''%22__%EF%BF%BD.huff)");
  EXPECT_LT(encoded_name(std::string(30'000, '\xFF')).size(), 1100U);
}

TEST(Problem, IsJsonWhateverBytesItQuotes) {
  EXPECT_EQ(Problem(kNotFound, "\xFF\"").to_reply().text,
            "{\"title\":\"Not Found\",\"status\":404,\"detail\":\"\xEF\xBF\xBD\\\"\","
            "\"code\":\"not_found\"}\n");
}

TEST(Problem, KeepsEachCodeOfTheLibrary) {
  for (int code = 0; code <= static_cast<int>(ErrorCode::internal); ++code) {
    const Error error(static_cast<ErrorCode>(code), "cause");
    EXPECT_EQ(Problem(error).kind().code, name(error.code()));
  }
}

TEST(Tokens, MatchOnlyInFull) {
  const Tokens tokens("abab\n");
  EXPECT_NO_THROW(tokens.check("Bearer abab"));
  for (const char* wrong : {"", "Bearer ", "Bearer ab", "Bearer abababab", "Bearer abac"}) {
    EXPECT_THROW(tokens.check(wrong), Problem) << wrong;
  }
}

TEST(Tokens, MayFollowAByteOrderMark) {
  EXPECT_NO_THROW(Tokens("\xEF\xBB\xBFsecret\r\n").check("Bearer secret"));
}

TEST(Tokens, CannotBeBlank) { EXPECT_THROW(Tokens(" \r\n\n"), std::invalid_argument); }

}  // namespace
}  // namespace huff::api
