"""Fragility curves from damage surveys (Jalayer et al. 2023) and from judgement (Jaiswal et al. 2011)."""
