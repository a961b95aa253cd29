"""Bring xlpricing/language/pt.po up to date with the code: `python -m tools.catalogue`.

New texts come in untranslated, and those no longer used go. Any editor of .po files does the rest.
"""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polib

from workbooks import layout
from workbooks.__main__ import written
from xlpricing.functions import DECLARATIONS
from xlpricing.language import speaking
from xlpricing.xlsx.templates import TEMPLATES

ROOT = Path(__file__).parent.parent
CATALOGUE = ROOT / "xlpricing" / "language" / "pt.po"
# The columns of files and tables that no function has as an argument. People read their names too.
_COLUMNS = """
average_pu average_rate bought break_even capitalizes change cost day difference duration_days fund issuer
kind known_until line money month notice note number offered origin own_rate paid part position_dv01 problem
published_pu rate_source reason second_money second_offered second_quantity second_settlement selic_code sheet side
since sold start_rate start_vna term terms trade_pu valid_from value weight year none fx index_change
"""


def _marked(path: Path) -> Iterator[str]:
    calls = (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        if getattr(call.func, "id", "") in ("_", "N_") and isinstance(
            text := getattr(call.args[0], "value", None), str
        ):
            yield text


def texts() -> dict[str, str]:
    """Each text that people read, with where it first appears."""
    found: dict[str, str] = {}
    for path in (*sorted((ROOT / "xlpricing").rglob("*.py")), ROOT / "tools" / "reference.py"):
        found |= {text: path.relative_to(ROOT).as_posix() for text in _marked(path) if text not in found}
    for name, function in DECLARATIONS.items():
        found |= {
            text: name for text in (*function.paragraphs, *(p.help for p in function.parameters)) if text not in found
        }
    for name, function in DECLARATIONS.items():
        found |= {text: name for p in function.parameters if (text := f"argument {p.name}") not in found}
    found |= {text: "columns" for name in _COLUMNS.split() if (text := f"argument {name}") not in found}
    for name in TEMPLATES:
        layout.LABELS.clear()
        with speaking("en"):
            written(name)
        found |= {text: f"workbooks/{name}.xlsx" for text in sorted(layout.LABELS) if text not in found}
    return found


def updated() -> Any:
    old, new = polib.pofile(str(CATALOGUE)), polib.POFile(wrapwidth=120)
    new.header, new.metadata = old.header, old.metadata
    known = {entry.msgid: entry.msgstr for entry in old}
    for text, place in texts().items():
        new.append(polib.POEntry(msgid=text, msgstr=known.get(text, ""), occurrences=[(place, "")]))
    return new


if __name__ == "__main__":
    catalogue = updated()
    CATALOGUE.write_bytes(str(catalogue).encode())
    print(f"{len(catalogue.untranslated_entries())} of {len(catalogue)} texts are untranslated")
