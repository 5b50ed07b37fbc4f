"""One module for each command, named after it, whose function ``command`` runs it."""
