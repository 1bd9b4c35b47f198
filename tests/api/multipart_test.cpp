#include "upload/multipart.hpp"

#include <algorithm>
#include <random>

#include <gtest/gtest.h>
#include <api/problem.hpp>
#include <api/text.hpp>

namespace huff::api {
namespace {

// As hard to feed as a coder may be: it takes a few bytes, and nothing on every third call.
class ReluctantConsumer final : public standard::Consumer {
 public:
  std::size_t write(std::span<const std::byte> in) override {
    const std::size_t size_bytes = std::min(in.size(), ++calls_ % 3 * 2);
    content += as_text(in.first(size_bytes));
    return size_bytes;
  }

  std::string content;

 private:
  std::size_t calls_ = 0;
};

// "OPTION=VALUE&NAME:CONTENT", or the detail of the problem.
std::string unwrap(std::string_view body, std::size_t first_bytes, std::size_t later_bytes) {
  ReluctantConsumer consumer;
  MultipartParser parser("xyz", consumer);
  try {
    for (std::size_t size_bytes = first_bytes; !body.empty(); size_bytes = later_bytes) {
      std::string piece(body.substr(0, size_bytes));
      body.remove_prefix(piece.size());
      while (!piece.empty()) {
        piece = piece.substr(parser.write(as_bytes(piece)));  // The rest moves, as in a connection.
      }
    }
    while (!parser.finish()) {
    }
  } catch (const Problem& problem) {
    EXPECT_EQ(problem.kind().code, "bad_request");
    return problem.what();
  }
  std::string options;
  for (const FormField& option : parser.options()) {
    options += option.name + "=" + option.value + "&";
  }
  return options + parser.file_name() + ":" + consumer.content;
}

std::string unwrap_whole(std::string_view body) { return unwrap(body, body.size(), 0); }

std::string unwrap_split_at_every_byte(std::string_view body) {
  std::string whole = unwrap_whole(body);
  EXPECT_EQ(unwrap(body, 1, 1), whole);
  for (std::size_t split = 1; split < body.size(); ++split) {
    EXPECT_EQ(unwrap(body, split, body.size()), whole) << "split at " << split;
  }
  return whole;
}

std::string wrapped(const std::string& content) {
  return "--xyz\r\n\r\n" + content + "\r\n--xyz--\r\n";
}

bool mentions(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

TEST(Multipart, UnwrapsEveryFormOfOnePart) {
  const std::pair<const char*, const char*> cases[] = {
      {"--xyz\r\nContent-Disposition: form-data; name=\"f\"; filename=\"a;b.txt\"\r\n"
       "Content-Type: text/plain\r\n\r\nhello\r\n--xyz--\r\n",
       "a;b.txt:hello"},
      {"--xyz\r\ncontent-disposition:form-data;filename=a;filename*=UTF-8''%C3%A9\r\n\r\n"
       "hi\r\n--xyz--",
       "\xC3\xA9:hi"},
      {"preamble\r\n--xyz \t\r\n\r\nhi\r\n--xyz-- \r\nepilogue\r\n--xyz\r\n", ":hi"},
      {"\r\n--xyz\r\n\r\nhi\r\n--xyz--\n", ":hi"},
      {"--xyz\r\nA: b\r\n\r\n\r\n--xyz--", ":"},
      {"--xyz\r\nA: b\r\n\r\n--xyz--", ":"},
  };
  for (const auto& [body, expected] : cases) {
    EXPECT_EQ(unwrap_split_at_every_byte(body), expected);
  }
}

TEST(Multipart, KeepsContentThatResemblesABoundary) {
  for (const std::string content :
       {"\r", "\r\n", "\r\n\r\n", "--", "--xy", "--xyzz", "\r\n--xy", "a--xyz\r\n", "\n--xyz--\r\n",
        "\r\n--xyz0", "\r\n--xyz-", "\r\n--xyz--x", "\r\n--xyz \rx", "\r\n--xyz\r"}) {
    EXPECT_EQ(unwrap_split_at_every_byte(wrapped(content)), ":" + content);
  }
}

TEST(Multipart, GivesTheSameResultHoweverRandomFragmentsAreSplit) {
  constexpr std::string_view kFragments[] = {"\r", "\n",  "\r\n", "-",
                                             "--", "xyz", " ",    "\r\n--xyz"};
  std::mt19937 random(1);
  for (int round = 0; round < 1000; ++round) {
    std::string content;
    for (auto count = random() % 10; count > 0; --count) {
      content += kFragments[random() % std::size(kFragments)];
    }
    const std::string result = unwrap_split_at_every_byte(wrapped(content));
    if (!mentions(content, "--xyz")) {
      EXPECT_EQ(result, ":" + content);
    }
  }
}

TEST(Multipart, RefusesNoPartAndASecondPart) {
  for (const char* body : {"", "words", "--xyz--\r\n", "--other\r\n\r\na\r\n--other--"}) {
    EXPECT_TRUE(mentions(unwrap_split_at_every_byte(body), "no part")) << body;
  }
  EXPECT_TRUE(mentions(unwrap_split_at_every_byte(wrapped("a\r\n--xyz\r\n\r\nb")), "second part"));
}

std::string field(const std::string& name, const std::string& value) {
  return "--xyz\r\nContent-Disposition: form-data; name=\"" + name + "\"\r\n\r\n" + value + "\r\n";
}

const std::string kFile = "--xyz\r\nContent-Disposition: form-data; filename=a\r\n\r\ndata\r\n";
const std::string kEnd = "--xyz--";

TEST(Multipart, CollectsTheOptionsBeforeTheFileAndIgnoresOtherFields) {
  EXPECT_EQ(unwrap_split_at_every_byte(field("note", "\r\n--xy") + field("level", "3") +
                                       field("format", "") + kFile + field("send", "1") + kEnd),
            "level=3&format=&a:data");
  EXPECT_EQ(unwrap_split_at_every_byte(field("level", "3") + field("file", "data") + kEnd),
            "level=3&:data");
}

TEST(Multipart, TakesAnOnlyPartAsTheFileWhateverItsName) {
  EXPECT_EQ(unwrap_split_at_every_byte(field("format", "gzip") + kEnd), ":gzip");
}

TEST(Multipart, RefusesALateOptionAndASecondFile) {
  EXPECT_TRUE(mentions(unwrap_split_at_every_byte(kFile + field("level", "3") + kEnd), "after"));
  EXPECT_TRUE(mentions(unwrap_split_at_every_byte(kFile + kFile + kEnd), "second file"));
}

TEST(Multipart, LimitsTheFieldsTogether) {
  const std::string half = field("note", std::string(MultipartParser::kMaxEnvelopeBytes / 2, 'a'));
  const std::string large = field("note", std::string(MultipartParser::kMaxEnvelopeBytes + 9, 'a'));
  EXPECT_EQ(unwrap_whole(half + kFile + kEnd), "a:data");
  const std::string forms[] = {half + kFile + half, large + kFile, kFile + large};
  for (const std::string& parts : forms) {
    EXPECT_TRUE(mentions(unwrap_whole(parts + kEnd), "32768 bytes"));
  }
}

TEST(Multipart, RefusesABodyCutAtAnyByte) {
  const std::string body = "--xyz\r\nA: b\r\n\r\nhello\r\n--xyz--";
  for (std::size_t size = 0; size < body.size(); ++size) {
    EXPECT_TRUE(unwrap_whole(body.substr(0, size)).starts_with("the multipart body")) << size;
  }
}

TEST(Multipart, LimitsEverythingButTheContent) {
  const std::string filler(MultipartParser::kMaxEnvelopeBytes + 1, 'a');
  for (const std::string& body :
       {filler + "\r\n" + wrapped(""), "--xyz\r\n" + filler, wrapped("") + filler}) {
    EXPECT_TRUE(mentions(unwrap_whole(body), "32768 bytes"));
  }
  EXPECT_EQ(unwrap_whole(wrapped(filler)), ":" + filler);
}

TEST(Multipart, FindsTheBoundaryInAContentType) {
  EXPECT_EQ(multipart_boundary("multipart/form-data; boundary=abc"), "abc");
  EXPECT_EQ(multipart_boundary(R"(Multipart/Form-Data ;a="boundary=x";b; BOUNDARY="a; b")"),
            "a; b");
  EXPECT_EQ(multipart_boundary("multipart/mixed; boundary=abc"), std::nullopt);
  EXPECT_EQ(multipart_boundary(""), std::nullopt);
  EXPECT_THROW(multipart_boundary("multipart/form-data"), Problem);
  EXPECT_THROW(multipart_boundary("multipart/form-data; boundary=\"\""), Problem);
  EXPECT_THROW(multipart_boundary("multipart/form-data; boundary=" + std::string(201, 'a')),
               Problem);
}

}  // namespace
}  // namespace huff::api
