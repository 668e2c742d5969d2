# SPDX-License-Identifier: GPL-2.0-or-later
"""Benchmarks on live routers. `./dev bench NAME` runs bench_NAME.py."""
