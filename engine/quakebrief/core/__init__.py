"""What every stage shares: errors, notices, intensity measures, curves and geometry."""
