# SPDX-License-Identifier: GPL-2.0-or-later
"""The demo that `./dev demo` runs: one file for each act, listed in __main__.py."""
