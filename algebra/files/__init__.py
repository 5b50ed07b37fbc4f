"""Codes in other tools' files, and the one place where a user's file is read or written."""
