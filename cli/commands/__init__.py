"""One module for each command, named after it, whose function ``command`` runs it.

A function ``epilog`` gives the end of its help, and is called only when that is shown.
"""
