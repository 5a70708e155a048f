#include "plane.h"

#include <stdlib.h>

static const swme_kernel *load(const char *options) {
  const char *words[24] = {"--dimensions", "2"};
  size_t count = 2;
  for (char *word = strtok(text("%s", options), " "); word && count < COUNT(words) - 1;
       word = strtok(NULL, " "))
    words[count++] = word;
  return load_kernel_with(words);
}

const swme_kernel *plane_kernel(int which) {
  static const char *const OPTIONS[PLANE_KERNELS] = {
      [PLAIN_0] = "--moments 0 --degree 3",
      [PLAIN_2] = "--moments 2 --degree 3",
      [MAPPED_2] = "--moments 2 --degree 3 --mapped",
      [MAPPED_TRACER] = "--moments 2 --degree 3 --mapped --tracers 1",
      [SMALL_SWLME] =
          "--model swlme --moments 3 --degree 2 --mapped --tracers 2 --node-loop rolled",
      [SMALL_HSWME] = "--model hswme --moments 2 --degree 1 --tracers 1"};
  static const swme_kernel *loaded[PLANE_KERNELS];
  const char *asked = getenv("SWME_PLANE_KERNEL");
  if (!loaded[which])
    loaded[which] = load(asked ? asked : OPTIONS[which]);
  return loaded[which];
}

const swme_kernel *channel_kernel_like(const swme_kernel *kernel) {
  const swme_kernel_info *info = swme_describe(kernel);
  if (strcmp(info->model, "swme") == 0 && info->degree == 3)
    return channel_kernel(info->moments, info->tracers);
  return load_kernel_with(ARGV("--model", info->model, "--moments", text("%d", info->moments),
                               "--degree", text("%d", info->degree), "--channel", "--tracers",
                               text("%d", info->tracers), "--node-loop", "rolled"));
}

const char *describe_kernel(const swme_kernel *kernel) {
  const swme_kernel_info *info = swme_describe(kernel);
  return text("%s %s N = %d P = %d T = %d", info->mapped ? "mapped" : "plain", info->model,
              info->moments, info->degree, info->tracers);
}
