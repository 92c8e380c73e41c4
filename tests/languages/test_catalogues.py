import ast
import runpy
from concurrent.futures import ThreadPoolExecutor
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from helpers import EXPOSURE, ROOT, command, command_json, write_study
from pages import figure, open_page, rerun, words
from quakebrief import load_study
from quakebrief.atlas.places import search_places
from quakebrief.core.languages import speaking
from quakebrief.core.messages import english, say, say_count, translated
from quakebrief.tagging.directory import Directory
from quakebrief_dashboard import results

RECIPE = runpy.run_path(str(ROOT / "data" / "recipes" / "messages.py"))
SHOWING = ("presenting", "briefing", "cli", "core")


def catalogue(name):
    with (RECIPE["LANGUAGES"] / name).open("rb") as file:
        return {(each.id, each.context): each for each in read_po(file) if each.id}


def forms(text):
    return (text,) if isinstance(text, str) else tuple(text)


def fields(text):
    try:
        return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name}
    except ValueError:
        return set()


@pytest.fixture(scope="module")
def gathered():
    return {(each.id, each.context) for each in RECIPE["template"]() if each.id}


def test_the_template_is_up_to_date(gathered):
    assert gathered == set(catalogue("messages.pot")), "Run: make messages"


def test_every_message_has_its_spanish(gathered):
    spanish = {key for key, each in catalogue("es.po").items() if all(forms(each.string)) and not each.fuzzy}
    assert gathered - spanish == set()


@pytest.mark.parametrize("name", sorted(file.name for file in RECIPE["LANGUAGES"].glob("*.po")))
def test_a_translation_keeps_the_fields(name):
    slips = [
        each.id
        for each in catalogue(name).values()
        for form in filter(None, forms(each.string))
        if fields(form) not in [fields(own) for own in forms(each.id)]
    ]
    assert slips == []


def calls(folder):
    for file in (ROOT / folder).rglob("*.py"):
        nodes = ast.walk(ast.parse(file.read_text("utf-8")))
        yield from ((file, node) for node in nodes if isinstance(node, ast.Call))


def test_no_error_or_warning_is_bare():
    def is_prose(node):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        return any(
            isinstance(each, ast.Constant)
            and len(str(each.value).split()) > 1
            and str(each.value).upper() != each.value
            for each in parts
        )

    bare = [
        (file.name, call.lineno)
        for folder in ("engine", "dashboard")
        for file, call in calls(folder)
        if ast.unparse(call.func).endswith(("InputError", "Problem", ".problem", "Notice"))
        and any(map(is_prose, call.args))
    ]
    assert bare == []


def test_what_may_be_cached_speaks_no_language():
    speakers = {
        file.name
        for file, call in calls("engine")
        if getattr(call.func, "id", "") in ("say", "say_as", "say_count")
        and not set(file.parts) & set(SHOWING)
    }
    assert speakers <= {
        "xlsform.py",
        "exchange.py",
    }  # The offline form, and an import's outcome, are not kept.


def test_every_kept_message_is_found_again_once_it_is_filled_in():
    kept = {
        call.args[0].value
        for _, call in calls("engine")
        if getattr(call.func, "id", "") == "english"
        and isinstance(call.args[0], ast.Constant)
        and call.keywords
    }
    lost = []
    with speaking("es"):
        for message in kept:
            given = {name: 1234 if spec else "Qx" for name, spec in fields(message)}
            if translated(english(message, **given)) != say(message, **given):
                lost.append(message)
    assert lost == []


@pytest.mark.parametrize(("language", "text"), [("en", "22,000"), ("es", "22.000"), ("es_PE", "22,000")])
def test_numbers_are_the_regions(language, text):
    with speaking(language):
        assert say_count("{count:,} thing", "{count:,} things", 22_000) == f"{text} things"


def test_threads_keep_their_own_languages():
    def row(language):
        with speaking(language):
            return {say("row {row}", row=1) for _ in range(2000)}

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(row, ["en", "es"])) == [{"row 1"}, {"fila 1"}]


def test_a_first_models_own_words_are_translated():
    kept = english("Near {town} {year:d}, M{magnitude:g}", town="San José", year=2009, magnitude=6.5)
    with speaking("es"):
        assert translated(kept) == "Cerca de San José 2009, M6,5"
        assert "Nueva Zelanda" in translated(str(search_places("Wellington, New Zealand")[0]))
        assert translated("Near the school") == "Near the school"


@pytest.mark.parametrize(
    ("text", "country"),
    [("Japón", "JP"), ("España", "ES"), ("Turquía", "TR"), ("Córdoba, España", "ES"), ("Granada", "ES")],
)
def test_a_country_is_found_by_its_spanish_name(text, country):
    with speaking("es"):
        assert search_places(text)[0].country == country


def test_the_examples_buildings_are_found_by_their_spanish_names():
    directory = Directory(load_study("lima").tagging.buildings)
    clinics = directory.search("clinic")
    with speaking("es"):
        assert directory.search("clínica ficticia") == clinics
        assert clinics[0].shown_label == "X004 · Clínica ficticia 4"


def test_an_error_is_in_spanish_and_the_users_text_is_not(tmp_path):
    study = write_study(tmp_path, exposure=EXPOSURE + "A,10,45,Deaths,9,50\n")
    status, _, error = command("casualties", study, "--language", "es")
    assert status == 2
    assert all(part in error for part in ('fila 2, columna typology: "Deaths"', "¿Quiso decir"))
    assert "row 2" in command("casualties", study)[2]


def test_json_changes_only_its_sentences_and_only_when_asked():
    plain, spanish = (
        command_json("casualties", "lima", "--fields", 20, *more) for more in ((), ("--language", "es"))
    )
    assert all(
        one != other for one, other in zip(plain.pop("warnings"), spanish.pop("warnings"), strict=True)
    )
    assert all(
        area.pop("reason") != spanish["areas"][name].pop("reason") for name, area in plain["areas"].items()
    )
    assert plain == spanish


def test_two_visitors_share_one_result_each_in_their_own_language(monkeypatch):
    english_page = open_page(fields=250)
    monkeypatch.setattr(results, "simulate_casualties", None)
    spanish_page = open_page(fields=250, language="es")
    assert figure(spanish_page, "Fallecidos") == figure(english_page, "Deaths").replace(",", ".")
    assert ("would be killed" in words(rerun(english_page)), "would be" in words(spanish_page)) == (
        True,
        False,
    )
    assert "RED ALERT" in words(
        open_page("briefing", fields=250)
    )  # Nor does the briefing simulate them again.


@pytest.mark.parametrize("page", [None, "tagging"])
def test_a_caution_is_translated_where_the_page_shortens_it(page):
    shown = words(open_page(page, language="es", fields="250"))
    assert "es extrapolado" in shown
    assert "extrapolated" not in shown
    assert "El modelo es BC" not in shown


def test_a_copy_of_lima_is_offered_a_spanish_name_of_its_own():
    assert "Lima y Callao (2)" in [each.value for each in open_page("study", language="es").text_input]
