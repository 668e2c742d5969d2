// SPDX-License-Identifier: GPL-2.0-or-later
// Repeats the command, and on a terminal shows the first line of each answer meanwhile.
#include <zebra.h>

#include "waiting.h"

#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>

#include "lib/command.h"
#include "lib/monotime.h"
#include "lib/printfrr.h"
#include "vtysh/vtysh.h"

enum {
  kSecondsWithoutTimeout = 120,
  kShortestPauseUsec = 100000,
  // So that the asking takes at most a fifth of isisd's time.
  kPausePerAnswerTime = 4,
  kLongestPauseUsec = 900000,
};

static volatile sig_atomic_t interrupted;

static void interrupt(int signal_number) {
  (void)signal_number;
  interrupted = 1;
}

static void keep_line(void* answer, const char* line) { fprintf(answer, "%s\n", line); }

// The caller frees the answer.
static int ask(const char* line, char** answer) {
  size_t size = 0;
  free(*answer);
  *answer = NULL;
  FILE* lines = open_memstream(answer, &size);
  if (lines == NULL) {
    return CMD_WARNING_CONFIG_FAILED;
  }
  const int status = vtysh_client_query("isisd", line, keep_line, lines);
  fclose(lines);
  return status;
}

static void show_progress(const char* answer) {
  struct winsize terminal = {0};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &terminal) == 0) {
    const int width = terminal.ws_col > 0 ? terminal.ws_col - 1 : 79;
    const int length = (int)strcspn(answer, "\n");
    fprintf(stderr, "\r\033[K%.*s", length < width ? length : width, answer);
  }
}

static long timeout_of(int argc, struct cmd_token* argv[]) {
  for (int i = 0; i < argc; i++) {
    if (argv[i]->varname != NULL && strcmp(argv[i]->varname, "timeout") == 0) {
      return strtol(argv[i]->arg, NULL, 10);
    }
  }
  return kSecondsWithoutTimeout;
}

static int ask_until_ready(const char* line, long seconds, char** answer) {
  struct timeval start;
  monotime(&start);
  for (;;) {
    const int64_t asked = monotime_since(&start, NULL);
    const int status = ask(line, answer);
    const int64_t answered = monotime_since(&start, NULL);
    if (status != CMD_WARNING || interrupted || answered >= seconds * 1000000) {
      return status;
    }
    show_progress(*answer);
    const int64_t pause = kShortestPauseUsec + kPausePerAnswerTime * (answered - asked);
    usleep(pause < kLongestPauseUsec ? pause : kLongestPauseUsec);
  }
}

void detour_explain_missing_module(void) {
  printf("%% The detour module is not loaded: start isisd with \"-M detour\"\n");
}

int detour_wait_for_isisd(const struct cmd_element* element, struct vty* out, int argc,
                          struct cmd_token* argv[]) {
  (void)element;
  // isisd may be in configuration mode, from which `do` has only taken vtysh.
  char* words = argv_concat(argv, argc, 0);
  char* line = asprintfrr(MTYPE_TMP, "%s%s", out->node == VIEW_NODE ? "" : "do ", words);
  const long seconds = timeout_of(argc, argv);
  char* answer = NULL;

  struct sigaction usual;
  interrupted = 0;
  sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt, .sa_flags = SA_RESTART}, &usual);
  const int status = ask_until_ready(line, seconds, &answer);
  sigaction(SIGINT, &usual, NULL);
  show_progress("");

  if (status == CMD_ERR_NO_DAEMON) {
    vty_out(out, "%% isisd is not running\n");
  } else if (status == CMD_ERR_NO_MATCH) {
    detour_explain_missing_module();
  } else {
    if (status == CMD_WARNING && interrupted) {
      vty_out(out, "%% Interrupted\n");
    } else if (status == CMD_WARNING) {
      vty_out(out, "%% Gave up after %ld seconds\n", seconds);
    }
    vty_out(out, "%s", answer != NULL ? answer : "");
  }
  free(answer);
  XFREE(MTYPE_TMP, line);
  XFREE(MTYPE_TMP, words);
  // `vtysh -c` takes CMD_WARNING for success.
  return status == CMD_SUCCESS ? CMD_SUCCESS : CMD_WARNING_CONFIG_FAILED;
}
