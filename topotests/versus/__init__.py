# SPDX-License-Identifier: GPL-2.0-or-later
"""Plays the same events on stock FRR and on detour, and compares what each flow lost."""
