"""Who is infected, from the sizes of reactions: by a cut-off, the mirror or a mixture."""
