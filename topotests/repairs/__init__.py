# SPDX-License-Identifier: GPL-2.0-or-later
"""Standby routes, and fast reroute onto the trees."""
