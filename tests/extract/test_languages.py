"""A language is one data file, and Python holds none of its words."""

import ast
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ballscrew import extract
from ballscrew.extract.parse.languages import HAN, entries, phrase
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parse.vocabulary import meaning, without_concepts

EXTRACT = Path(extract.__file__).parent
# Markup, addresses and the subscripts of symbols, which are the same in every language.
NOTATION = {"https", "www", "com", "net", "sup", "table", "tbody", "thead", "dyn", "stat", "inch", "nan"}
# Escapes, sets of letters, names of groups, flags, and the comments of a verbose pattern.
NOT_WORDS = re.compile(r"\\u\w{4}|\\.|\[(?:\\.|[^]])*]|\(\?P<\w+>|\(\?[a-z-]+:|\s#\s.*")


def words_in(source):
    """Any in another alphabet than English has, and English ones in patterns. Other strings are names and messages."""
    tree = ast.parse(source)
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    found = []
    for node in ast.walk(tree):
        if is_text(node) and node not in docstrings:
            text = re.sub(r"\s#\s.*", "", node.value).replace(HAN, "")
            text = re.sub(r"\S-\S", "", text) if re.search(r"[a-zA-Z]-[zZ]|\[", text) else text
            # A dash that OCR took for the character "one" is no word, nor is an alphabet.
            found += re.findall(f"(?!一)[{HAN}]+", text)
            found += re.findall(r"\b(?=\w*[а-яёА-ЯЁß-öø-ÿ])[^\W\d]{2,}\b", NOT_WORDS.sub(" ", text))
    for text in patterns_in(tree, source):
        found += [word for word in re.findall("[A-Za-z][a-z]{2,}", NOT_WORDS.sub(" ", text)) if word not in NOTATION]
    return found


def patterns_in(tree, source):
    """The raw strings, and whatever a function of `re` is given first."""
    lines = source.encode().splitlines()
    given = {node.args[0] for node in ast.walk(tree) if is_call_of(node, "re.") and node.args}
    joined = [node for node in ast.walk(tree) if isinstance(node, ast.JoinedStr)]
    inner = {part for node in joined for part in ast.walk(node)}
    for node in [*joined, *(node for node in ast.walk(tree) if is_text(node) and node not in inner)]:
        if node in given or lines[node.lineno - 1][node.col_offset :].startswith(b"r"):
            yield "".join(part.value if is_text(part) else "_" for part in getattr(node, "values", [node]))


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def is_call_of(node, name):
    return isinstance(node, ast.Call) and ast.unparse(node.func).startswith(name)


def test_no_python_file_holds_words_of_a_language():
    files = {path.relative_to(EXTRACT).as_posix(): path for path in EXTRACT.rglob("*.py")}
    found = {name: words_in(path.read_text(encoding="utf-8")) for name, path in files.items()}
    assert len(found) > 50
    assert {name: words for name, words in found.items() if words} == {}


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ('x = "Таблица" in line', ["Таблица"]),
        ('x = line.endswith("型")', ["型"]),
        ('x = re.compile(r"[左右]")', ["左右"]),
        ('x = {"Größe": 1}', ["Größe"]),
        ('x = re.search("hours|h", line)', ["hours"]),
        (r'x = rf"{NUMBER} (?:left|right)\b"', ["left", "right"]),
        ('"""Reads 表1."""\nx = "static" in concepts  # Таблица', []),
        (r'x = re.compile(r"(?P<count>[a-zа-яA-ZА-Я]+)\bC[0oо]")', []),
    ],
)
def test_words_are_told_from_examples_names_and_alphabets(source, words):
    assert words_in(source) == words


def test_every_key_is_one_that_the_code_can_use():
    """A misspelt key would be ignored in silence."""
    code = "\n".join(path.read_text(encoding="utf-8") for path in EXTRACT.rglob("*.py"))
    for language, name, _ in entries("phrases"):
        assert phrase(name).search("") is None, (language, name)
        assert re.search(f"""["']{name}["']""", code) or name in {"km50", "km100"}, (language, name)
    units = {unit for factors in FACTORS.values() for unit in factors} | {"1/inch", "m/min"}
    assert {unit for _, unit, _ in entries("units")} <= units
    concepts = {concept for language, key, _ in entries("words") if language == "en" for concept in key.split()}
    assert {concept for _, key, _ in entries("words") for concept in key.split()} <= concepts | {"travel"}


def test_every_term_gives_its_own_concepts():
    """So none is hidden by a unit, or by the same spelling under another key or in another language."""
    hidden = [
        (language, term, sorted(meaning(term).concepts))
        for language, key, terms in entries("words")
        for term in terms
        if meaning(term.removesuffix(".") + " x").concepts != set(key.split()) - {"neutral"}
    ]
    assert hidden == []


POLISH = r"""
[words]
model = ["oznaczenie"]
diameter = ["średnica"]
nominal = ["znamionowa"]
lead = ["skok"]
load = ["nośność"]
dynamic = ["dynamiczna"]
static = ["statyczna"]
screw = ["śrub kulow"]
rolled = ["walcowan"]
guide = ["prowadnic"]

[units]
kN = ["kiloniutony"]

[phrases]
temperature_limit = ['temperatura pracy do (\d+) ?°']
rating = ['nośność']
"""
POLISH_CATALOG = """# Śruby kulowe walcowane
Temperatura pracy do 80 °C.
Oznaczenie\tŚrednica znamionowa\tSkok\tNośność statyczna (kiloniutony)\tNośność dynamiczna (kiloniutony)
XA1605\t16\t5\t17\t9
XA2005\t20\t5\t23\t11
# Prowadnice
Oznaczenie\tNośność dynamiczna (kiloniutony)\tNośność statyczna (kiloniutony)
LA15C\t10\t20
LA20C\t18\t34
Nośność podano dla 100 km.
"""
READ_IT = """
import json, pathlib
from ballscrew.extract.catalog import extract_catalog
print(json.dumps(extract_catalog(pathlib.Path("acme.txt")).tables, default=str))
"""


def test_a_language_added_as_one_file_is_read_with_its_prose(tmp_path):
    shutil.copytree(EXTRACT.parent, tmp_path / "ballscrew")
    (tmp_path / "ballscrew/extract/parse/languages/pl.toml").write_text(POLISH, encoding="utf-8")
    (tmp_path / "acme.txt").write_text(POLISH_CATALOG, encoding="utf-8")
    tables = json.loads(subprocess.check_output([sys.executable, "-c", READ_IT], cwd=tmp_path))
    screw = tables["ball_screw_rows"][0]
    assert (screw["lead_mm"], screw["dynamic_load_n"], screw["static_load_n"]) == (5, 9000, 17000)
    assert (screw["process"], screw["max_temperature_c"]) == ("rolled", 80)
    assert tables["linear_guide_rows"][0]["dynamic_load_100km_n"] == 10000
    assert tables["catalogs"][0]["language"] == "pl"


@pytest.mark.parametrize("case", [str, str.upper, lambda text: text.upper().replace("È", "E").replace("É", "E")])
def test_a_french_catalog_is_read(read, case):
    headings = "Référence | Diamètre nominal | Pas | Diamètre des billes | Longueur de l’écrou"
    tables = read(f"""
        # Vis à billes rectifiées, écrou double
        Température de service : -10 °C à +80 °C.
        {case(headings)} | {case("Charge statique")} (daN) | {case("Charge dynamique de base")} (daN)
        XA1605 | 16 | 5 | 3,175 | 80 | 1 700 | 900
        XA2005 | 20 | 5 | 3,175 | 84 | 2 300 | 1 100
    """).tables
    screw = tables["ball_screw_rows"][0]
    assert [screw[name] for name in ("lead_mm", "ball_diameter_mm", "nut_length_mm")] == [5, 3.175, 80]
    assert (screw["dynamic_load_n"], screw["static_load_n"]) == (9000, 17000)
    assert (screw["process"], screw["preloaded"], screw["max_temperature_c"]) == ("ground", True, 80)
    assert tables["catalogs"][0]["language"] == "fr"


@pytest.mark.parametrize(
    ("sentence", "degrees"),
    [
        ("Operating temperature: -10 °C to +80 °C", 80),
        ("Operating temperature 10 °C to 80 °C", 80),
        ("Operating temperature -20...+100 °C", 100),
        ("Operating temperature 0-80 °C", 80),
        ("Operating temperature: 10 °C - 80 °C", 80),
        ("Betriebstemperatur: -30 °C bis 110 °C", 110),
        ("Рабочая температура от -15 °С до +80 °С", 80),
        ("使用温度：-15℃~80℃", 80),
        ("Operating temperature: max. 176 °F", None),
        ("Operating temperature up to 176 °F", None),
        ("Lowest operating temperature: -20 °C", None),
    ],
)
def test_the_upper_end_of_a_range_of_temperatures_is_the_limit(read, sentence, degrees):
    table = "Model | Lead | Ca (N) | C0a (N)\nXA1605 | 5 | 9000 | 17000\nXA2005 | 5 | 11000 | 23000"
    assert read(f"{sentence}\n{table}").tables["ball_screw_rows"][0].get("max_temperature_c") == degrees


@pytest.mark.parametrize(
    ("headings", "concepts"),
    [
        (("基本动额定负荷", "基本動額定負荷", "動載荷", "Динам. грузопод.", "Charge dynamique"), {"dynamic", "load"}),
        (("钢珠列数", "鋼珠列數", "Рядов шариков", "Nombre de rangées", "NOMBRE DE RANGEES"), {"rows"}),
        (("牙底徑", "沟底径", "Диаметр стержня"), {"root"}),
        (("直線運動軸承", "線性滾珠軸承", "Линейные шарикоподшипники", "Douilles à billes"), {"bushing"}),
        (("滑塊單重", "Масса опорного модуля", "Вес блока", "Poids du patin"), {"block", "mass"}),
    ],
)
def test_vendors_ways_to_say_one_thing_mean_the_same(headings, concepts):
    assert {heading: (meaning(heading).concepts, meaning(heading).unknown) for heading in headings} == dict.fromkeys(
        headings, (concepts, ())
    )


@pytest.mark.parametrize("heading", ["双螺母 长度", "雙螺母 長度", "Écrou double longueur"])
def test_a_term_is_taken_out_however_its_letters_are_printed(heading):
    assert without_concepts(heading, frozenset({"double"})) == heading.split()[-1]


@pytest.mark.parametrize(
    ("heading", "cell", "circuits", "speed"),
    [
        ("Число оборотов", "4", "4", None),
        ("Предельное число оборотов, об/мин", "3000", None, 3000),
        ("Число оборотов, об/мин", "3000", None, None),
    ],
)
def test_russian_counts_turns_and_speed_in_the_same_words(read, heading, cell, circuits, speed):
    rows = f"XA1605 | 5 | {cell} | 9000 | 17000\nXA2005 | 5 | {cell} | 11000 | 23000"
    text = f"Модель | Шаг | {heading} | Ca, Н | C0a, Н\n{rows}"
    screw = read(text).tables["ball_screw_rows"][0]
    assert (screw["circuits"], screw["permissible_speed_rpm"]) == (circuits, speed)
