#define CATCH_CONFIG_RUNNER
#include "support/catch.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape): as in Catch2's own main.
int main(int argc, char** argv) { return Catch::Session().run(argc, argv); }
