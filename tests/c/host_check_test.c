// SPDX-License-Identifier: GPL-2.0-or-later
// What the loader says about the isisd that it finds itself in.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#include "frr/loader/host_check.h"

static bool has_everything(const char* name) { return name != NULL; }
static bool has_nothing(const char* name) { return name == NULL; }
static bool lacks_lsp_hooks(const char* name) { return strstr(name, "lsp_build") == NULL; }

static char refusal[512];

static bool suits(const char* version, bool (*has_symbol)(const char*)) {
  const struct detour_host host = {"isisd", version, has_symbol};
  return detour_host_suits(&host, "8.4.4", refusal, sizeof(refusal));
}

static void accepts_the_patched_release(void** state) {
  (void)state;
  assert_true(suits("8.4.4", has_everything));
}

static void names_both_versions(void** state) {
  (void)state;
  assert_false(suits("10.3", has_everything));
  assert_string_equal(refusal, "this module was built for FRR 8.4.4, but this isisd is FRR 10.3.");
}

static void names_only_the_missing_patches(void** state) {
  (void)state;
  assert_false(suits("8.4.4", lacks_lsp_hooks));
  assert_non_null(strstr(refusal, "(LSP hooks)"));
  assert_false(suits("8.4.4", has_nothing));
  assert_non_null(strstr(
      refusal,
      "(module YANG models, hello hooks, LSP hooks, event hooks, LSP and SPF timing, route hooks, "
      "SPF fixes)"));
}

static void keeps_within_a_short_buffer(void** state) {
  (void)state;
  const struct detour_host host = {"isisd", "8.4.4", has_nothing};
  char tiny[11];
  assert_false(detour_host_suits(&host, "8.4.4", tiny, sizeof(tiny)));
  assert_string_equal(tiny, "this isisd");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(accepts_the_patched_release),
      cmocka_unit_test(names_both_versions),
      cmocka_unit_test(names_only_the_missing_patches),
      cmocka_unit_test(keeps_within_a_short_buffer),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
