"""Infection from reaction sizes: by a cut-off, the mirror-image method or a mixture model."""
