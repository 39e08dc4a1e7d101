import doctest
import re
import shutil

import pytest
from support import EXAMPLES


@pytest.mark.parametrize("page", ["../../docs/python.md", "../python/README.md"])
def test_the_examples_give_the_output_shown(page):
    shutil.copytree(EXAMPLES, "host/examples")
    text = (EXAMPLES / page).read_text(encoding="utf-8")
    # Only a session can be checked, so a page has no other Python.
    assert "```python" not in text
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(session, {}, page, page, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    failed, attempted = runner.run(test)
    assert attempted > 0 and failed == 0
