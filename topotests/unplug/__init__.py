# SPDX-License-Identifier: GPL-2.0-or-later
"""Random drains in random networks. Whenever the state says `drained`, the link is unplugged."""
