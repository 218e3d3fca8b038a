#include "settings.h"

#include <map>

#include "errors.h"
#include "platform.h"

namespace fitzroy::internal {

const char* const kUsage = R"(Serves a fitness function to Fitzroy.

  --listen host:port    where to serve (default: 127.0.0.1 and a free port)
  --register host:port  a manager to announce this server to
  --join-file path      a manager's join file, which gives its address and token
  --tls-cert path       this server's certificate
  --tls-key path        its private key
  --tls-ca path         whom to trust; callers must then show a certificate

The token comes from the join file, or else from FITZROY_TOKEN.)";

namespace {

/// Every flag has an entry, which is empty if the flag was not given.
std::map<std::string, std::string> ParseFlags(const std::vector<std::string>& arguments) {
  std::map<std::string, std::string> flags = {{"--listen", ""},   {"--register", ""}, {"--join-file", ""},
                                              {"--tls-cert", ""}, {"--tls-key", ""},  {"--tls-ca", ""}};
  for (auto next = arguments.begin(); next != arguments.end();) {
    const std::string& argument = *next++;
    const auto equals = argument.find('=');
    const auto flag = flags.find(argument.substr(0, equals));
    if (flag == flags.end()) throw BadInput("Unknown argument " + argument + ". See --help.");
    if (equals != std::string::npos) {
      flag->second = argument.substr(equals + 1);
    } else {
      flag->second = next != arguments.end() && next->compare(0, 2, "--") != 0 ? *next++ : "";
    }
    if (flag->second.empty()) throw BadInput(flag->first + " needs a value. See --help.");
  }
  return flags;
}

Address ListenAddress(const std::string& flag) {
  const std::string inherited = Environment("FITZROY_LISTEN");
  Address address = flag.empty()
                        ? ParseAddress(inherited.empty() ? "127.0.0.1:0" : inherited, "FITZROY_LISTEN")
                        : ParseAddress(flag, "--listen");
  // It names two addresses, and gRPC would settle for one if the other were in use.
  if (address.host == "localhost") address.host = "127.0.0.1";
  return address;
}

}  // namespace

Settings ReadSettings(const std::vector<std::string>& arguments) {
  auto flags = ParseFlags(arguments);
  Settings settings;
  settings.supervised = Environment("FITZROY_SUPERVISED") == "1";
  settings.join_file = flags["--join-file"];
  if (!flags["--register"].empty()) settings.manager = ParseAddress(flags["--register"], "--register");
  settings.listen = ListenAddress(flags["--listen"]);
  if (!(flags["--tls-cert"] + flags["--tls-key"] + flags["--tls-ca"]).empty()) {
    settings.tls = LoadTls(flags["--tls-cert"], flags["--tls-key"], flags["--tls-ca"]);
  }
  return settings;
}

}  // namespace fitzroy::internal
