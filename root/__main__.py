"""``python -m polaraut`` is the same as the ``polaraut`` command."""

from polaraut.cli import main

if __name__ == "__main__":
    main()
