"""Programs that solve the cases from their packs, to measure whether the cases are fair."""
