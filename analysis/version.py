"""The release number, which every run and report records."""

VERSION = "1.0.0"
