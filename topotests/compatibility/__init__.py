# SPDX-License-Identifier: GPL-2.0-or-later
"""What a released build saved, showed and sent, held against this one."""
