// SPDX-License-Identifier: GPL-2.0-or-later
// The commands as vtysh gets them, through FRR's own parser.
#include <zebra.h>

#include <setjmp.h>
#include <string.h>

#include "lib/command.h"
#include "lib/command_match.h"
#include "lib/json.h"
#include "lib/module.h"
#include "lib/vrf.h"
#include "vtysh/vtysh.h"

#include <cmocka.h>

// vtysh itself defines these, and the module refers to them.
struct hook _hook_vtysh_command_unknown = {.name = "vtysh_command_unknown"};
int vtysh_client_query(const char* name, const char* line, void (*callback)(void*, const char*),
                       void* cbarg) {
  (void)name, (void)line, (void)callback, (void)cbarg;
  return CMD_ERR_NO_DAEMON;
}

extern struct frrmod_runtime* frr_module;

static struct cmd_node interface_node = {.name = "interface", .node = INTERFACE_NODE, .prompt = ""};
static struct cmd_node isis_node = {.name = "isis", .node = ISIS_NODE, .prompt = ""};

static int load_module(void** state) {
  (void)state;
  cmd_init(0);
  install_node(&interface_node);
  install_node(&isis_node);
  return frr_module->info->init();
}

static int unload_module(void** state) {
  (void)state;
  cmd_terminate();
  return 0;
}

// The handler's name, or "" if the line is no command.
static const char* handler_of(const struct cmd_node* node, const char* line) {
  vector words = cmd_make_strvec(line);
  struct list* tokens = NULL;
  const struct cmd_element* element = NULL;
  const enum matcher_rv result = command_match(node->cmdgraph, words, &tokens, &element);
  cmd_free_strvec(words);
  if (tokens != NULL) {
    list_delete(&tokens);
  }
  return result == MATCHER_OK && element->daemon == VTYSH_ISISD ? element->name : "";
}

static void options_go_in_any_order_and_once(void** state) {
  (void)state;
  const char* const sends = "reverse_metric_send";
  assert_string_equal(handler_of(&interface_node, "isis reverse-metric"), sends);
  assert_string_equal(handler_of(&interface_node, "isis rev te 5 whole 100 level-2"), sends);
  assert_string_equal(handler_of(&interface_node, "no isis rev level-1 100 inbound-only"), sends);
  assert_string_equal(handler_of(&interface_node, "isis reverse-metric 1 2"), "");
  assert_string_equal(handler_of(&interface_node, "isis reverse-metric 16777216"), "");
}

static void each_command_stands_in_its_own_node(void** state) {
  (void)state;
  assert_string_equal(handler_of(&isis_node, "reverse-metric receive"), "reverse_metric_receive");
  assert_string_equal(handler_of(&interface_node, "reverse-metric receive"), "");
  assert_string_equal(handler_of(&isis_node, "isis reverse-metric"), "");
}

static size_t lines_in(const char* help) {
  size_t lines = 0;
  for (; *help != '\0'; help++) {
    lines += *help == '\n';
  }
  return lines;
}

// FRR deals help lines out to words in order, so one too many or too few shifts all the rest.
static void check_help(const char* syntax, const char* help) {
  const struct cmd_element element = {.string = syntax, .doc = help, .name = syntax};
  struct graph* graph = graph_new();
  graph_new_node(graph, cmd_token_new(START_TKN, 0, NULL, NULL), (void (*)(void*))cmd_token_del);
  cmd_graph_parse(graph, &element);

  size_t words = 0;
  for (unsigned i = 0; i < vector_active(graph->nodes); i++) {
    const struct graph_node* node = vector_slot(graph->nodes, i);
    // The node that holds the element itself has no destructor.
    words += node->del != NULL && ((const struct cmd_token*)node->data)->type < SPECIAL_TKN;
  }
  graph_delete_graph(graph);
  if (words != lines_in(help)) {
    fail_msg("\"%s\" has %zu words and %zu lines of help", syntax, words, lines_in(help));
  }
}

static void every_word_has_one_line_of_help(void** state) {
  (void)state;
#define DETOUR_COMMAND(handler, node, syntax, help) check_help(syntax, help);
#include "frr/commands.def"
#undef DETOUR_COMMAND
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(options_go_in_any_order_and_once),
      cmocka_unit_test(each_command_stands_in_its_own_node),
      cmocka_unit_test(every_word_has_one_line_of_help),
  };
  return cmocka_run_group_tests(tests, load_module, unload_module);
}
