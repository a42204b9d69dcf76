"""Keeping a study's runs in a file as they finish, so that it can be resumed or extended."""
