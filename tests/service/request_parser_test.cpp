#include "http/request_parser.hpp"

#include <algorithm>

#include <gtest/gtest.h>
#include <api/problem.hpp>

#include "net/input_buffer.hpp"

namespace huff::service {
namespace {

// Takes in pieces as a connection does, and writes down "TARGET=BODY;" for each request.
class Reader {
 public:
  void receive(std::string_view piece) {
    while (!piece.empty()) {
      input_.enlarge();
      const std::span<char> room = input_.free_space();
      const std::size_t size_bytes = piece.copy(room.data(), room.size());
      input_.commit(size_bytes);
      piece.remove_prefix(size_bytes);
      while (step()) {
      }
      input_.rest();
    }
  }

  std::string transcript;

 private:
  bool step() {
    const std::string_view body = input_.unread().substr(0, parser_.body_bytes_ahead());
    std::size_t taken_bytes = body.size();
    if (parser_.body_bytes_ahead() > 0) {
      body_ += body;
      parser_.pass_body(body);
    } else {
      taken_bytes = parser_.read_framing(input_.unread());
    }
    input_.consume(taken_bytes);
    if (parser_.done()) {
      transcript += parser_.header().request.target + "=" + std::exchange(body_, {}) + ";";
      parser_.reset();
    }
    return taken_bytes > 0;
  }

  BufferPool pool_;
  InputBuffer input_{pool_};
  RequestParser parser_;
  std::string body_;
};

std::string read(std::string_view stream, std::size_t first_bytes, std::size_t later_bytes) {
  Reader reader;
  try {
    for (std::size_t size_bytes = first_bytes; !stream.empty(); size_bytes = later_bytes) {
      reader.receive(stream.substr(0, size_bytes));
      stream.remove_prefix(std::min(size_bytes, stream.size()));
    }
  } catch (const api::Problem& problem) {
    reader.transcript += problem.kind().code;
  }
  return reader.transcript;
}

void expect_at_every_split(const std::string& stream, std::string_view expected) {
  EXPECT_EQ(read(stream, 1, 1), expected) << stream;
  for (std::size_t split = 1; split <= stream.size(); ++split) {
    EXPECT_EQ(read(stream, split, stream.size()), expected) << split << " in " << stream;
  }
}

const std::string kChunked = "PUT /c HTTP/1.1\r\nTransfer-Encoding: Chunked\r\n\r\n";

TEST(RequestParser, ReadsPipelinedRequestsSplitAtEveryByte) {
  expect_at_every_split(
      "GET /a HTTP/1.1\r\n\r\n"
      "POST /b HTTP/1.0\r\nContent-Length: 3\r\nA: b\r\n\r\n\r\n0" +
          kChunked + "0\r\n\r\n" +                                                 //
          kChunked + "1\r\nx\r\n02;a=b\r\nyz\r\n0\r\nContent-Length: 1\r\n\r\n" +  //
          kChunked + "1\r\nx\r\n0\r\n\r\n",
      "/a=;/b=\r\n0;/c=;/c=xyz;/c=x;");
}

TEST(RequestParser, RefusesBadChunksSplitAtEveryByte) {
  for (const char* chunks :
       {"x\r\n\r\n\r\n", "1\r\nxx\r\n0\r\n\r\n", "1\nx\n0\r\n\r\n", "1;a=\"\n\"\r\nx\r\n0\r\n\r\n",
        "0\r\nno field\r\n\r\n", "-1\r\n\r\n"}) {
    expect_at_every_split(kChunked + chunks, "bad_request");
  }
}

TEST(RequestParser, CountsTheHeaderAcrossReads) {
  std::string header = "GET /a HTTP/1.1\r\n";
  while (header.size() < RequestParser::kMaxHeaderBytes - 100) {
    header += "A: b\r\n";
  }
  header += "B: " + std::string(RequestParser::kMaxHeaderBytes - header.size() - 7, 'b');
  for (const std::size_t piece_bytes : {1, 7, 4096, 100'000}) {
    EXPECT_EQ(read(header + "\r\n\r\n", piece_bytes, piece_bytes), "/a=;");
    EXPECT_EQ(read(header + "b\r\n\r\n", piece_bytes, piece_bytes), "header_too_large");
  }
}

TEST(InputBuffer, StillReadsWhenThePoolIsEmpty) {
  BufferPool pool;
  std::vector<std::unique_ptr<InputBuffer>> holders;
  while (holders.size() < BufferPool::kMaxBuffers) {
    holders.emplace_back(std::make_unique<InputBuffer>(pool))->enlarge();
  }
  InputBuffer input(pool);
  input.enlarge();
  EXPECT_GT(input.free_space().size(), InputBuffer::kRestingBytes);
  EXPECT_LT(input.free_space().size(), BufferPool::kBufferBytes);

  holders.pop_back();
  input.enlarge();
  EXPECT_EQ(input.free_space().size(), BufferPool::kBufferBytes);
  input.rest();
  EXPECT_EQ(input.free_space().size(), InputBuffer::kRestingBytes);
}

}  // namespace
}  // namespace huff::service
