#include "centmon/online/network.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"

namespace centmon::cli {

Command keygen_command() {
  auto name = std::make_shared<std::string>();
  return {"keygen",
          "Make a pair of keys for encrypted sockets",
          {{"name", "NAME", name.get(), "Writes NAME.key and NAME.pub", true}},
          [name] {
            generate_keys(*name);
            note("wrote " + *name + ".key, which stays here, and " + *name +
                 ".pub, for the other side");
            return 0;
          }};
}

}  // namespace centmon::cli
