# SPDX-License-Identifier: GPL-2.0-or-later
"""Reverse Metric, and what `drained` promises."""
