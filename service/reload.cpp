#include "reload.hpp"

#include <pthread.h>

#include <cerrno>
#include <csignal>
#include <fstream>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "log.hpp"

namespace huff::service {
namespace {

constexpr std::streamsize kMaxTokenFileBytes = 1 << 20;

std::string read_token_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string content(kMaxTokenFileBytes + 1, '\0');
  file.read(content.data(), std::ssize(content));
  if (file.gcount() > kMaxTokenFileBytes) {
    throw std::runtime_error("the file is larger than 1 MiB");
  }
  if (!file.eof()) {
    throw std::system_error(errno, std::generic_category());
  }
  content.resize(file.gcount());
  return content;
}

std::string load_tokens(const std::string& path, api::Application& application) {
  api::Tokens tokens(read_token_file(path), *application.tokens.get());
  for (const api::Tokens::Entry& entry : tokens.entries()) {
    application.metrics.count_client(entry.client_name, 0, 0);
  }
  const std::size_t count = tokens.entries().size();
  application.tokens.set(std::move(tokens));
  return "tokens=" + std::to_string(count);
}

std::string load_dictionaries(const std::string& path, api::Application& application) {
  api::Dictionaries dictionaries(path, *application.dictionaries.get(), application.disposer);
  for (const std::string& warning : dictionaries.warnings()) {
    log::event(log::Level::warn, "--dictionary-dir: " + warning);
  }
  const std::size_t count = dictionaries.entries().size();
  application.dictionaries.set(std::move(dictionaries));
  return "dictionaries=" + std::to_string(count);
}

struct Loader {
  const char* flag;
  std::optional<std::string> Config::*path;
  // Either replaces its part of the application and returns a summary for the log, or throws.
  std::string (*load)(const std::string& path, api::Application& application);

  // Unset if the flag was not given.
  std::optional<std::string> run(const Config& config, api::Application& application) const {
    const std::optional<std::string>& given = config.*path;
    if (!given) {
      return std::nullopt;
    }
    const std::string subject = std::string(flag) + " " + *given + ": ";
    try {
      return subject + load(*given, application);
    } catch (const std::exception& error) {
      throw std::runtime_error(subject + error.what());
    }
  }
};

constexpr Loader kLoaders[] = {
    {"--token-file", &Config::token_file, &load_tokens},
    {"--dictionary-dir", &Config::dictionary_directory, &load_dictionaries},
};

}  // namespace

void load_files(const Config& config, api::Application& application) {
  for (const Loader& loader : kLoaders) {
    loader.run(config, application);
  }
}

void reload_files(const Config& config, api::Application& application) {
  log::event(log::Level::info, "SIGHUP: reloading");
  for (const Loader& loader : kLoaders) {
    try {
      if (const auto summary = loader.run(config, application)) {
        log::event(log::Level::info, "reloaded " + *summary);
      }
    } catch (const std::exception& error) {
      application.metrics.count_failed_reload();
      log::event(log::Level::error,
                 std::string("cannot reload ") + error.what() + "; keeping what was read before");
    }
  }
}

void hold_back_reloads(bool hold) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGHUP);
  pthread_sigmask(hold ? SIG_BLOCK : SIG_UNBLOCK, &signals, nullptr);
}

}  // namespace huff::service
