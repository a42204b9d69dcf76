"""The second stage: finding the table in a grid, among titles, notes and summary rows."""
