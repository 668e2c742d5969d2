# SPDX-License-Identifier: GPL-2.0-or-later
"""Loop-free steps, router drains, and the commands for scripts."""
