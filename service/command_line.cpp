#include "command_line.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cstdlib>
#include <vector>

#include <CLI/CLI.hpp>
#include <api/application.hpp>
#include <api/archives.hpp>
#include <api/text.hpp>
#include <huff/huff.hpp>
#include <standard/formats.hpp>

#include "net/network.hpp"
#include "quantities.hpp"

namespace huff::service {
namespace {

constexpr std::uint64_t kMaxThreads = 1024;
constexpr std::uint64_t kMaxConnections = 10'000'000;
// Far from overflowing any sum that a limit takes part in.
constexpr std::uint64_t kMaxSizeBytes = std::uint64_t{1} << 50;

std::string variable_of(std::string_view flag) {
  std::string variable = "HUFFD_";
  for (const char c : flag.substr(2)) {
    variable += c == '-' ? '_' : static_cast<char>(std::toupper(c));
  }
  return variable;
}

// Runs `parse`, which throws std::invalid_argument that says what it expects.
template <typename Parse>
auto parse_flag(const std::string& flag, const std::string& text, Parse parse) {
  try {
    return parse(text);
  } catch (const std::invalid_argument& error) {
    throw UsageError(flag + " (" + variable_of(flag) + "): '" + text + "' is not " + error.what());
  }
}

// Declares flags so that each is also an environment variable, and so that its default takes the
// same way as a user's value.
class Flags {
 public:
  explicit Flags(CLI::App& app) : app_(app) {}

  // Without a `default_text`, `value` stays as it is. An empty variable means the default.
  template <typename Value, typename Parse>
  CLI::Option* add(const std::string& flag, const char* type, const std::string& default_text,
                   Value& value, Parse parse, const std::string& help) {
    const auto assign = [flag, &value, parse](const std::string& text) {
      value = parse_flag(flag, text, parse);
    };
    if (!default_text.empty()) {
      assign(default_text);
    }
    return app_.add_option_function<std::string>(flag, assign, help)
        ->envname(variable_of(flag))
        ->type_name(type)
        ->default_str(default_text)
        ->take_last();
  }

  // For a flag that guards the server or sets a limit. Its variable may not be empty: that is what
  // a template makes of a missing value, and the default may allow more than the operator meant to.
  template <typename... Arguments>
  void add_guard(Arguments&&... arguments) {
    guards_.push_back(add(std::forward<Arguments>(arguments)...));
  }

  // Call after parsing. CLI11 itself takes an empty variable for an unset one.
  void refuse_empty_guards() const {
    for (const CLI::Option* guard : guards_) {
      if (guard->count() == 0 && std::getenv(guard->get_envname().c_str()) != nullptr) {
        throw UsageError(guard->get_name() + " (" + guard->get_envname() +
                         "): the variable is empty; give it a value, or unset it");
      }
    }
  }

 private:
  CLI::App& app_;
  std::vector<const CLI::Option*> guards_;
};

std::string parse_address(const std::string& text) {
  if (!parse_ip_address(text)) {
    throw std::invalid_argument("an IPv4 or IPv6 address, such as 127.0.0.1, 0.0.0.0 or ::");
  }
  return text;
}

std::uint64_t parse_size(std::string_view text) {
  if (const auto size_bytes = report::parse_size(text); size_bytes && size_bytes <= kMaxSizeBytes) {
    return *size_bytes;
  }
  throw std::invalid_argument("a size such as 4096, 64KiB, 256MiB or 8GiB, up to 1024TiB");
}

std::chrono::milliseconds parse_duration(std::string_view text) {
  if (const auto duration = report::parse_duration(text)) {
    return *duration;
  }
  throw std::invalid_argument("a duration such as 250ms, 10s, 2m, 12h or 90d, up to a century");
}

std::string parse_path(const std::string& text) {
  if (text.empty()) {
    throw std::invalid_argument("a path");
  }
  return text;
}

// Repeated flags arrive joined by commas, which is also how a variable lists several.
template <typename Value>
auto list_of(Value (*parse)(std::string_view)) {
  return [parse](std::string_view text) {
    std::vector<Value> values;
    while (!text.empty()) {
      values.push_back(parse(api::trimmed(api::take_until(text, ','))));
    }
    return values;
  };
}

auto between(std::uint64_t least, std::uint64_t most) {
  return [=](std::string_view text) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    if (error != std::errc() || end != text.end() || value < least || value > most) {
      throw std::invalid_argument("a whole number from " + std::to_string(least) + " to " +
                                  std::to_string(most));
    }
    return value;
  };
}

template <typename Value>
auto above_zero(Value (*parse)(std::string_view)) {
  return [parse](std::string_view text) {
    const Value value = parse(text);
    if (value == Value{0}) {
      throw std::invalid_argument("above zero");
    }
    return value;
  };
}

std::string default_spool_directory() {
  const char* directory = std::getenv("TMPDIR");
  return directory != nullptr && *directory != '\0' ? directory : "/tmp";
}

void declare_flags(Flags& flags, Config& config) {
  flags.add("--host", "ADDRESS", "127.0.0.1", config.host, parse_address,
            "IPv4 or IPv6 address to listen on");
  flags.add("--port", "N", "8080", config.port, between(0, 65535),
            "Port to listen on; 0 takes a free one and logs it");
  flags.add_guard("--threads", "N",
                  std::to_string(std::min<std::uint64_t>(usable_cpus(), kMaxThreads)),
                  config.threads, between(1, kMaxThreads),
                  "Event loops, and coding threads; by default one for each usable CPU");
  flags.add("--level", "N", std::to_string(kDefaultLevel), config.level, between(0, kMaxLevel),
            "Level of the requests that name none, from 0 to 9");
  flags.add_guard("--max-level", "N", "", config.max_level, between(0, standard::kMaxZstdLevel),
                  "A request for a higher level, in any format, is coded at this one");
  flags.add_guard("--max-size", "SIZE", "8GiB", config.max_size_bytes, above_zero(parse_size),
                  "Largest uncompressed payload");
  flags.add_guard("--max-cpu", "TIME", "10s", config.max_cpu, above_zero(parse_duration),
                  "CPU time of a request, which gets 1s more for each 100KiB that it sends");
  flags.add("--spool-dir", "PATH", default_spool_directory(), config.spool_directory, parse_path,
            "Folder for what does not fit in memory");
  flags.add_guard("--spool-memory", "SIZE", "256MiB", config.spool_memory_bytes, parse_size,
                  "Memory budget of all requests together");
  flags.add_guard("--spool-disk", "SIZE", "20GiB", config.spool_disk_bytes, parse_size,
                  "Disk budget of all requests together");
  flags.add_guard("--max-connections", "N", "4096", config.max_connections,
                  between(1, kMaxConnections),
                  "Past it, work gets 503 and probes are still answered");
  flags.add_guard("--header-timeout", "TIME", "10s", config.timeouts.header,
                  above_zero(parse_duration),
                  "From a request's first byte to the end of its header");
  flags.add_guard("--io-timeout", "TIME", "30s", config.timeouts.io, above_zero(parse_duration),
                  "Longest time in which a body may move less than 1 KiB");
  flags.add_guard("--idle-timeout", "TIME", "75s", config.timeouts.idle, above_zero(parse_duration),
                  "Keep-alive between requests");
  flags.add("--drain-delay", "TIME", "0s", config.drain_delay, parse_duration,
            "How long serving goes on after SIGTERM or SIGINT");
  flags.add_guard("--drain-timeout", "TIME", "30s", config.drain_timeout, parse_duration,
                  "How long requests under way then get to finish");
  flags.add_guard("--token-file", "PATH", "", config.token_file, parse_path,
                  "Bearer tokens, one TOKEN or TOKEN # NAME RIGHTS a line; read again on SIGHUP");
  flags.add_guard("--dictionary-dir", "PATH", "", config.dictionary_directory, parse_path,
                  "Folder of dictionaries, each as NAME.dict; read again on SIGHUP");
  archive::Options& archives = config.archives;
  flags.add_guard("--archive-dir", "PATH", "", archives.directory, parse_path,
                  "Folder of archives, which replicas may share; without it nothing is kept");
  flags.add("--archive-level", "N", "6", archives.level, between(0, kMaxLevel),
            "Level of sealed files");
  flags.add("--archive-roll-size", "SIZE", "256MiB", archives.roll_size_bytes,
            above_zero(parse_size), "A journal is sealed when it holds this much of the original");
  flags.add("--archive-roll-time", "TIME", "15m", archives.roll_time, above_zero(parse_duration),
            "A journal is sealed when it is this old");
  flags.add("--archive-keep", "TIME", "", archives.keep, above_zero(parse_duration),
            "Removes sealed files whose last line is older; by default they stay");
  flags
      .add("--trusted-proxy", "CIDR", "", config.trusted_proxies, list_of(parse_network),
           "Peers whose X-Forwarded-For names the client in the log; repeatable")
      ->join(',');
  flags
      .add("--cors-origin", "ORIGIN", "", config.cors_origins, list_of(api::parse_origin),
           "An origin whose pages may call the API, or *; repeatable")
      ->join(',');
  flags.add("--path-prefix", "PATH", "", config.path_prefix, api::parse_path_prefix,
            "Serves every route under this prefix as well");
  flags.add("--log-level", "LEVEL", "info", config.log_level, log::parse_level,
            "debug, info, warn, error or off");
  flags.add("--log-format", "FORMAT", "text", config.log_format, log::parse_format, "text or json");
}

}  // namespace

Command parse_command_line(int argc, const char* const* argv) {
  Command command;
  CLI::App app("Compression over HTTP.", "huffd");
  app.set_version_flag("--version", "huffd " + std::string(version()));
  app.footer(
      "SIZE is in bytes, KiB, MiB, GiB or TiB, and TIME in ms, s, m, h or d. A flag wins over\n"
      "its variable. HUFF_CPU=portable|avx2|avx512|neon forces a code path.");
  Flags flags(app);
  declare_flags(flags, command.config);
  const CLI::App* health =
      app.add_subcommand("health", "Ask the server at --host and --port; exit 0 if it is alive")
          ->fallthrough();

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return {.action = Command::Action::print_text, .text = app.help()};
  } catch (const CLI::CallForVersion& request) {
    return {.action = Command::Action::print_text, .text = std::string(request.what()) + '\n'};
  } catch (const CLI::ParseError& error) {
    throw UsageError(std::string(error.what()) + "; see huffd --help");
  }
  flags.refuse_empty_guards();
  if (health->parsed()) {
    command.action = Command::Action::check_health;
  } else if (const Config& config = command.config; !config.archives.directory.empty() &&
                                                    !config.token_file &&
                                                    !api::is_loopback(config.host)) {
    throw UsageError("--archive-dir on --host " + config.host +
                     " needs --token-file, or anyone could read the archives and fill the disk");
  }
  return command;
}

}  // namespace huff::service
