// SPDX-License-Identifier: GPL-2.0-or-later
// isisd_detour.so and zebra_detour.so, which `-M detour` opens.
//
// FRR binds all of a module's symbols as it opens it, so in the wrong daemon the real module would
// fail with "undefined symbol". This one refers to nothing of FRR's: it looks, explains, and only
// then opens the real module beside it.
#include <zebra.h>

#include <dlfcn.h>
#include <libgen.h>

#include "frr/loader/host_check.h"
#include "lib/module.h"
#include "lib/version.h"

#ifdef DETOUR_FOR_ZEBRA
#define DETOUR_DAEMON "zebra"
#define DETOUR_MODULE_FILE "detour_standby.so"
#define DETOUR_DESCRIPTION "Standby routes and tunnel devices for zebra"
#else
#define DETOUR_DAEMON "isisd"
#define DETOUR_MODULE_FILE "detour_module.so"
#define DETOUR_DESCRIPTION "Reverse Metric and Maximally Redundant Trees for isisd"
#endif

static int load(void);

static const struct frrmod_info info = {
    .name = "detour",
    .version = DETOUR_VERSION,
    .description = DETOUR_DESCRIPTION,
    .init = load,
};
static union _frrmod_runtime_u runtime = {.r = {.info = &info}};
struct frrmod_runtime* frr_module = &runtime.r;

// Returning a failure would add a line of FRR's that says less.
static _Noreturn void stop(const char* sentence) {
  fprintf(stderr, "detour: %s\n", sentence);
  exit(1);
}

static bool has_symbol(const char* name) { return dlsym(RTLD_DEFAULT, name) != NULL; }

// The first module in libfrr's list is libfrr itself.
static const char* running_version(void) {
  struct frrmod_runtime** modules = (struct frrmod_runtime**)dlsym(RTLD_DEFAULT, "frrmod_list");
  return modules != NULL ? (*modules)->info->version : "of an unknown release";
}

static void* open_real_module(void) {
  Dl_info self;
  char directory[PATH_MAX];
  char path[2 * PATH_MAX];

  if (dladdr(&info, &self) == 0) {
    stop("the module cannot find its own file.");
  }
  snprintf(directory, sizeof(directory), "%s", self.dli_fname);
  snprintf(path, sizeof(path), "%s/%s", dirname(directory), DETOUR_MODULE_FILE);
  return dlopen(path, RTLD_NOW | RTLD_LOCAL);
}

static int load(void) {
  const struct detour_host host = {DETOUR_DAEMON, running_version(), has_symbol};
  char sentence[1024];

  if (!detour_host_suits(&host, FRR_VERSION, sentence, sizeof(sentence))) {
    stop(sentence);
  }

  void* module = open_real_module();
  int (*start)(void) = module != NULL ? dlsym(module, "detour_module_start") : NULL;
  if (start == NULL) {
    snprintf(sentence, sizeof(sentence),
             "the module is incomplete or was built for other patches, so install it again "
             "together with its FRR (%s).",
             dlerror());
    stop(sentence);
  }
  return start();
}
