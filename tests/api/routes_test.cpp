#include "routes.hpp"

#include <set>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

namespace huff::api {
namespace {

std::string describe(const std::string& method, const std::string& path, bool needs_token) {
  return method + " " + path + (needs_token ? " with a token" : "");
}

nlohmann::json served_description() {
  Application application(1, {});
  const Route* route = find_route("GET", "/openapi.json").route;
  return nlohmann::json::parse(std::get<Reply>(route->handler({application, {}, "", ""})).text);
}

std::set<std::string> described_operations() {
  const nlohmann::json description = served_description();
  std::set<std::string> operations;
  for (const auto& [path, item] : description.at("paths").items()) {
    for (const auto& [method, operation] : item.items()) {
      if (method != "parameters") {
        const auto security = operation.value("security", description.at("security"));
        operations.insert(describe(method, path, !security.empty()));
      }
    }
  }
  return operations;
}

std::set<std::string> routed_operations() {
  std::set<std::string> operations;
  for (const Route& route : routes()) {
    const auto add = [&](const std::string& method) {
      const std::string path(route.path);
      if (route.names != Names::required) {
        operations.insert(describe(method, path, route.access == Access::token));
      }
      if (route.names != Names::none) {
        operations.insert(describe(method, path + "/{name}", route.access == Access::token));
      }
    };
    if (route.methods == Methods::read) {
      add("get");
    } else {
      add("post");
      add("put");
    }
  }
  return operations;
}

TEST(Routes, AreExactlyThoseOfTheOpenApiDescription) {
  EXPECT_EQ(routed_operations(), described_operations());
}

TEST(Routes, MatchWholeSegmentsOnly) {
  EXPECT_EQ(find_route("PUT", "/encode/a/b").name, "a/b");
  for (const char* path : {"", "/encodes", "/Encode", "/healthz/", "/web", "//"}) {
    EXPECT_EQ(find_route("GET", path).route, nullptr) << path;
  }
}

}  // namespace
}  // namespace huff::api
