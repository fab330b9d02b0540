"""The SQLite form of a dictionary: the built-in file and the store of imports."""
