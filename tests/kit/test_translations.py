"""Every language has every text, and a new language takes one file."""

import re
import shutil
import subprocess
import sys
from string import Formatter

import pytest

from gridlife.kit.locale import CATALOGUES, FOLDER, Locale, Phrase
from scripts import translations
from scripts.translations import forms


def placeholders(text):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}


@pytest.fixture(scope="module")
def template():
    return translations.extract()


@pytest.mark.parametrize("language", CATALOGUES)
def test_every_text_is_translated_with_the_same_placeholders(language, template):
    catalogue = translations.read(CATALOGUES[language])
    found = {(each.context, each.id): each for each in catalogue if each.id}
    wanted = {(each.context, each.id) for each in template if each.id}
    assert len(wanted) > 1500
    assert found.keys() ^ wanted == set(), "Run scripts/translations.py."
    for message in found.values():
        assert not message.fuzzy, message.id
        english = [placeholders(text) for text in forms(message.id)]
        for number, text in enumerate(forms(message.string)):
            assert text, message.id
            # The singular may say "one", or show the count as the plural does.
            assert placeholders(text) in (english[-1:] if number else english), message.id


def test_a_context_gives_one_word_two_translations():
    t = Locale("nb")
    assert (t("Owner"), t.within("of a measure", "Owner")) == ("Eier", "Ansvarlig")
    assert Locale("en")(Phrase("Owner", "of a measure")) == "Owner"


def test_what_users_wrote_is_neither_translated_nor_filled_in():
    t = Locale("nb")
    assert t.quote("Owner {name}") == "«Owner {name}»"
    assert t.named({}, "Owner") == "Owner"


@pytest.mark.slow
def test_a_language_is_added_with_one_file(tmp_path, template):
    shutil.copytree(FOLDER.parent, tmp_path / "gridlife")
    path = tmp_path / "gridlife" / "locale" / "sv" / "LC_MESSAGES" / "gridlife.po"
    assert translations.update(path, template) == len(template)
    swedish = translations.read(path)
    swedish["Owner"].string = "Ägare"
    swedish.get(".", "decimal mark").string = ","
    translations.write(path, swedish)
    code = (
        "from gridlife.kit.locale import Locale; from gridlife.server.app import create_app;"
        "t = Locale('sv'); print(t('Owner'), t.number(0.5, 1), t('Year'));"
        "print(create_app().openapi()['paths']['/v1/jobs/{id}/report']['get']['parameters'])"
    )
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert said.startswith("Ägare 0,5 Year\n")
    assert re.search(r"'enum': \['en', 'nb', 'sv'\]", said)
