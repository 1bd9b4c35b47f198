import re

from loadtest.paths import ROOT


def test_the_recipe_for_pandas_runs(huff, python, tmp_path):
    [recipe] = re.findall(r"^```python\n(.*?)^```", (ROOT / "docs/recipes.md").read_text(),
                          re.DOTALL | re.MULTILINE)
    (tmp_path / "sales.csv.huff").write_bytes(huff.encode(b"shop,sold\na,1\nb,2\na,3\n"))
    python(recipe)
    assert huff.decode((tmp_path / "totals.csv.huff").read_bytes()) == b"shop,sold\na,4\nb,2\n"
