#include "host/host.h"

int main(int argc, char **argv) {
  return host_main(&(host_program){.entry = "tool.main", .tools = host_tool_modules}, argc, argv);
}
