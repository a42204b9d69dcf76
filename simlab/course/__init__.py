"""What the course is made with, and the ``simlab`` command that hands out its chapters."""
