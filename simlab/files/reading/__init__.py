"""The last stage: what each cell holds, and a column of cells as numbers."""
