# SPDX-License-Identifier: GPL-2.0-or-later
"""Random events on routers under sanitizers, checked against a model after each round."""
