# SPDX-License-Identifier: GPL-2.0-or-later
"""Tests in the network that users have, which harness/production.py builds in the emulator."""
