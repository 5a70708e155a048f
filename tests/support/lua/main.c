/* swme_lua SCRIPT [ARGUMENT...]: runs a Lua file among the program's modules. */
#include "host/host.h"

#include <stdlib.h>
#include <string.h>

static const unsigned char ENTRY[] =
    "return function(words) assert(loadfile(words[1]))(table.unpack(words, 2)) end";

int main(int argc, char **argv) {
  size_t count = 1;
  while (host_tool_modules[count - 1].name)
    count++;
  static host_module *modules;
  modules = malloc((count + 1) * sizeof *modules);
  if (!modules)
    return 1;
  modules[0] = (host_module){.name = "script", .chunk = ENTRY, .size = sizeof ENTRY - 1};
  memcpy(modules + 1, host_tool_modules, count * sizeof *modules);
  return host_main(&(host_program){.entry = "script", .tools = modules}, argc, argv);
}
