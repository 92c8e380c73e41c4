"""Treatment capacity against demand, after the SYNER-G report and Lupoi et al. (2008)."""
