"""What type checkers see, and that it leaves no trace at run time."""

from dataclasses import fields

import manual_types
import pytest

from polaraut.algebra import CRC, LinearCode
from polaraut.decoding import SCLDecoder

PAGE = """\
```pycon
>>> from polaraut import parse_code
>>> from polaraut.decoding import SCLDecoder
>>> SCLDecoder("8:3", 2, crc="6").code.length
8
>>> parse_code(8)
Traceback (most recent call last):
InputError: a code's name must be text
>>> parse_code("8:3").lenght  # wrong
>>> SCLDecoder(8, 2)  # wrong
>>> SCLDecoder("8:3", 2).code.upper()  # wrong
```

```python
from polaraut import no_such_name  # wrong
parse_code(name_from_elsewhere, size=8)  # wrong
```
"""


@pytest.mark.slow
def test_the_check_of_the_examples_finds_each_wrong_line(tmp_path):
    pytest.importorskip("basedpyright")
    (page := tmp_path / "page.md").write_text(PAGE)
    found = {line for _, line, _ in manual_types.complaints([manual_types.page_script(page)])}
    assert found == {n for n, line in enumerate(PAGE.splitlines(), 1) if line.endswith("# wrong")}


def test_a_converted_field_has_the_type_that_it_holds():
    types = {field.name: field.type for field in fields(SCLDecoder)}
    assert (types["code"], types["crc"]) == (LinearCode, CRC | None)
