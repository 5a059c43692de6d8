"""Bring every language's catalogue up to date with the texts in the source.

    .venv/bin/python scripts/translations.py [LANGUAGE]

A new text gets an empty translation to fill in, and one that is no longer used is dropped. Naming
a language that has no catalogue, such as `sv`, starts one.
"""

import ast
import sys
from pathlib import Path

from babel.messages import Catalog, pofile

from gridlife.kit.locale import CATALOGUES, FOLDER

# For each call: the place of its text, or of its singular and plural, and that of its context.
CALLS = {
    "t": ((0,), None),
    "Phrase": ((0,), 1),
    "t.within": ((1,), 0),
    "t.plural": ((1, 2), None),
    "t.count": ((1, 2), None),
}


def literal(node):
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def texts_of(call):
    """Each as its context and its forms. Of a notice, only the wording that reports use."""
    name = getattr(call.func, "id", "").replace("self", "t")
    if isinstance(call.func, ast.Attribute) and getattr(call.func.value, "id", "") in ("t", "self"):
        name = f"t.{call.func.attr}"
    if name != "Message" and name not in CALLS:
        return
    given = {n: literal(each) for n, each in enumerate(call.args)}
    given |= {each.arg: literal(each.value) for each in call.keywords}
    if name == "Message":
        one, many = ("plain_one", "plain") if given.get("plain") else ("one", 1)
        found = [(None, (one, many) if given.get(one) else (many,)), (None, ("every",))]
    else:
        places, context = CALLS[name]
        found = [(None if context is None else given.get(context), places)]
    for context, places in found:
        if all(forms := tuple(given.get(place) for place in places)):
            yield context, forms


def extract(source=FOLDER.parent):
    """The template: every text in the source, with the subjects that use it."""
    template = Catalog(project="Gridlife")
    for path in sorted(source.rglob("*.py")):
        subject = "/".join(path.relative_to(source).parent.parts[:2])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            for context, forms in texts_of(node) if isinstance(node, ast.Call) else ():
                text = forms if len(forms) > 1 else forms[0]
                template.add(text, context=context, locations=[(subject, None)])
    return template


def read(path):
    with path.open("rb") as file:
        return pofile.read_po(file)


def write(path, catalogue):
    """Without dates, line numbers or guessed flags, so that only a change of text shows in it."""
    header = (
        'msgid ""\nmsgstr ""\n'
        f'"Language: {path.parts[-3]}\\n"\n'
        f'"Plural-Forms: {catalogue.plural_forms}\\n"\n'
        '"Content-Type: text/plain; charset=utf-8\\n"\n\n'
    )
    for message in catalogue:
        message.flags &= {"fuzzy"}
    lines = pofile.generate_po(catalogue, width=100, omit_header=True, ignore_obsolete=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(header + "".join(lines).rstrip() + "\n", encoding="utf-8")


def update(path: Path, template):
    """Returns the number of texts that wait for a translation."""
    catalogue = read(path) if path.exists() else Catalog(locale=path.parts[-3])
    catalogue.update(template, no_fuzzy_matching=True)
    write(path, catalogue)
    return sum(not all(forms(message.string)) for message in catalogue if message.id)


def forms(text):
    return [text] if isinstance(text, str) or text is None else list(text)


if __name__ == "__main__":
    template = extract()
    for language in sys.argv[1:] or CATALOGUES:
        path = FOLDER / language / "LC_MESSAGES" / "gridlife.po"
        print(f"{path}: {update(path, template)} texts to translate")
