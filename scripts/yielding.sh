#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# yielding.sh COMMAND...: runs it on the processor time that the topotests' routers leave.
# nice alone is not enough: Linux can weigh each session alike, and a guest kernel is a session.

setsid sh -c 'echo 19 2>/dev/null >/proc/self/autogroup; exec nice -n 19 "$@"' sh "$@" &
trap 'kill -- "-$!"' HUP INT TERM
wait $!
