# SPDX-License-Identifier: GPL-2.0-or-later
"""Loading, configuration, instances, the manual and the harness."""
