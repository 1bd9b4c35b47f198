#include "http/provenance.hpp"

#include <stdexcept>
#include <string>
#include <vector>

#include <gtest/gtest.h>

namespace huff::service {
namespace {

bool contains(const char* network, const char* address) {
  return parse_network(network).contains(parse_ip_address(address).value());
}

TEST(Network, EndsAtItsPrefix) {
  EXPECT_TRUE(contains("172.16.0.0/12", "172.31.255.255"));
  EXPECT_FALSE(contains("172.16.0.0/12", "172.32.0.0"));
  EXPECT_TRUE(contains("fd00::/8", "fdff::1"));
  EXPECT_FALSE(contains("::1", "::2"));
  EXPECT_TRUE(contains("10.0.0.0/8", "::ffff:10.1.2.3"));
  EXPECT_FALSE(contains("0.0.0.0/0", "2001:db8::1"));
}

TEST(Network, RefusesWhatIsNone) {
  for (const char* text : {"", "/8", "10", "abcd", "10.0.0/8", "10.0.0.0/", "10.0.0.0/33", "::/129",
                           "10.0.0.0/-1", "10.0.0.0/8/8"}) {
    EXPECT_THROW(parse_network(text), std::invalid_argument) << text;
  }
}

TEST(ClientAddress, IsTheNearestThatIsNotTrusted) {
  const std::vector trusted = {parse_network("10.0.0.0/8")};
  const auto client = [&](const char* field) { return client_address("10.0.0.1", field, trusted); };
  EXPECT_EQ(client_address("192.0.2.9", "192.0.2.1", trusted), "192.0.2.9");
  EXPECT_EQ(client("192.0.2.1, 192.0.2.2,10.0.0.2"), "192.0.2.2");
  EXPECT_EQ(client("10.0.0.3, 10.0.0.2"), "10.0.0.3");
  EXPECT_EQ(client("192.0.2.1:4711"), "192.0.2.1");
  EXPECT_EQ(client("[2001:db8::1]:4711"), "2001:db8::1");
  for (const char* junk : {"", ",", "[", "unknown", "192.0.2.1, \" x=1", "fe80::1%\""}) {
    EXPECT_EQ(client(junk), "10.0.0.1") << junk;
  }
}

TEST(TraceId, ComesOnlyFromAValidTraceparent) {
  const std::string id = "4bf92f3577b34da6a3ce929d0e0e4736";
  const std::string valid = "-" + id + "-00f067aa0ba902b7-01";
  EXPECT_EQ(trace_id_of("00" + valid), id);
  EXPECT_EQ(trace_id_of("01" + valid + "-more"), id);
  for (const std::string& wrong :
       {std::string(), "ff" + valid, "0A" + valid, "00" + valid + "-", "01" + valid + "x",
        "00-" + std::string(32, '0') + "-00f067aa0ba902b7-01", "00-" + id + "-0000000000000000-01",
        "00-" + id + "-00f067aa0ba902b7"}) {
    EXPECT_EQ(trace_id_of(wrong), "") << wrong;
  }
}

}  // namespace
}  // namespace huff::service
