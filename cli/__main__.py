"""``python -m polaraut.cli`` is the same as the ``polaraut`` command."""

from .app import main

if __name__ == "__main__":
    main()
