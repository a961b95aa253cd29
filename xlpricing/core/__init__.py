"""The mathematics: arrays in, arrays out. No Excel, files, network or clock."""
