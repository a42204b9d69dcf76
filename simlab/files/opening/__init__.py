"""The first stage: from a path, an upload or a workbook to a grid of text."""
