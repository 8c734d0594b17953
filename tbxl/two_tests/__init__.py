"""Two tests on the same people: retests (Narain), tests around BCG (ten Dam), and agreement."""
