"""Market data: the holiday lists, publishers' files, downloads and the local store."""
