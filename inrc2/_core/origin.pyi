SOURCES: str  # A digest of ext/, as it was compiled.
