# SPDX-License-Identifier: GPL-2.0-or-later
"""with_kernel.py NEEDS COMMAND...: runs it here, or in the guest if this kernel lacks a need."""

import os
import sys

from harness import Topology, guest

if __name__ == "__main__":
    guest.rerun_if_needed(Topology(needs=sys.argv[1].split()))
    os.execvp(sys.argv[2], sys.argv[2:])
