# SPDX-License-Identifier: GPL-2.0-or-later
"""Maximally Redundant Trees."""
