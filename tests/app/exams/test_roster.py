import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from lpexam.app.exams.names import file_stem, is_file_name
from lpexam.app.exams.roster import Person, read_roster
from lpexam.app.exams.settings import Columns
from lpexam.app.exams.tables import parse_table
from lpexam.solver.errors import InputError

PEOPLE = [("00101", "Příliš Žluťoučký"), ("00102", "Zażółć Gęślą")]


@pytest.fixture
def roster(tmp_path):
    def read(content, **columns):
        file = tmp_path / "roster.csv"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roster(file, Columns(**columns))

    return read


def named(roster):
    return [(person.id, person.name) for person in roster.people]


EXPORTS = {
    "plain": "id,name\n00101,Příliš Žluťoučký\n00102,Zażółć Gęślą\n",
    "SIS": "ukco,family_name,given_name,email,login\n"
    "00101,Žluťoučký,Příliš,a@example.org,a\n00102,Gęślą,Zażółć,b@example.org,b\n",
    "STAG": '"osCislo";"jmeno";"prijmeni";"titulPred";"stav";"userName"\n'
    '"00101";"Příliš";"Žluťoučký";"";"S";"a"\n"00102";"Zażółć";"Gęślą";"Bc.";"S";"b"\n',
    "USOS": "os_id;imie;nazwisko\n00101;Příliš;Žluťoučký\n00102;Zażółć;Gęślą\n",
    "USOS with albums": "os_id;imie;nazwisko;indeks\n"
    "7;Příliš;Žluťoučký;00101\n8;Zażółć;Gęślą;00102\n",
    "IS MU": "00101:Příliš Žluťoučký:zk\n00102:Zażółć Gęślą:zk\n",
    "IS MU numbered": "Seznam studentů\n1.\t00101\tPříliš\tŽluťoučký\n2.\t00102\tZażółć\tGęślą\n",
    "Moodle": '"First name","Last name","ID number","Email address"\n'
    "Příliš,Žluťoučký,00101,a@example.org\nZażółć,Gęślą,00102,b@example.org\n",
    "Excel": 'sep=;\nGroup: 3, winter;\n;\n OSOBNÍ ČÍSLO ;Jméno a příjmení;\n\n="00101";'
    "Příliš  Žluťoučký;\n;;\n'00102 ;Zażółć\u00a0Gęślą\nCelkem;2\n",
    "Markdown": "| id | name |\n|---|---|\n| 00101 | Příliš Žluťoučký |\n| 00102 | Zażółć Gęślą |",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "windows-1250"])
@pytest.mark.parametrize("system", EXPORTS)
def test_every_export_gives_the_same_students(roster, system, encoding):
    assert named(roster(EXPORTS[system].replace("\n", "\r\n").encode(encoding))) == PEOPLE


def test_commas_in_names_do_not_beat_the_semicolon(roster):
    assert named(roster("name;id\nOne, Student;1\nTwo, Student;2\n"))[0] == ("1", "One, Student")


def test_workbook_keeps_zeros_that_its_number_format_shows(roster):
    book = Workbook()
    for row in (["Winter term"], [], ["ID", "Name"], [101, PEOPLE[0][1]], PEOPLE[1]):
        book.active.append(row)
    book.active["A4"].number_format = "00000"
    book.create_sheet("Other").append(["x"])
    book.save(data := io.BytesIO())
    found = roster(data.getvalue())
    assert named(found) == PEOPLE
    assert "only the sheet 'Sheet'" in found.notes[0]


def test_language_and_group_are_optional_columns(roster):
    found = roster("id,jméno,Skupina,Jazyk\n1,A,G1,CZ\n2,B,G2,polski\n3,C,,\n").people
    assert found == (Person("1", "A", "G1", "cs"), Person("2", "B", "G2", "pl"), Person("3", "C"))


def test_columns_can_be_named_or_numbered(roster):
    text = "Term 2\nkód,a,b\n1,One,Student\n"
    assert named(roster(text, id="KOD", name=("b", "a"))) == [("1", "Student One")]
    assert named(roster("One,1\nTwo,2\n", id=2, name=1)) == [("1", "One"), ("2", "Two")]


def test_an_empty_id_column_gives_way_and_says_so(roster):
    found = roster("Full name,ID number,Email address\nOne,,one@example.org\n")
    assert named(found) == [("one@example.org", "One")]
    assert "Email address" in found.notes[0]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("id,name\n1,A\n2,B\n1,C\n", 4, "'1' stands on lines 2 and 4"),
        ("id,ukco,name\n1,2,A\n", 1, "'id' (column 1) and 'ukco' (column 2)"),
        ("id,name\n1,A\n,B\n", 3, "'B' has no id"),
        ("id,name\n1,One, Student\n", 2, "more cells"),
        ('id,name\n1,"A\n2,B\n', 2, "never closed"),
        ("id;name\n1,23457E+11;A\n", 2, "rounded"),
        ("id,name,language\n1,A,de\n", 2, "no language 'de'"),
        ("name,city\nA,B\n", 1, "'name', 'city'"),
        ("who,what\nA,B\n", 1, "no header"),
        ("id,name\n", 1, "no students"),
        ("\n\n", None, "empty"),
        (b"PK\x03\x04broken", None, "not a readable XLSX"),
        (b"\xd0\xcf\x11\xe0", None, "old or password-protected"),
    ],
)
def test_a_doubtful_roster_is_refused_at_its_line(roster, text, line, words):
    with pytest.raises(InputError) as caught:
        roster(text)
    assert words in caught.value.cause
    assert (caught.value.line, caught.value.file[-10:]) == (line, "roster.csv")


@given(st.binary(max_size=80) | st.text('id,name;"\n\t:1 ', max_size=60).map(str.encode))
def test_any_bytes_give_students_or_a_message(tmp_path_factory, data):
    file = tmp_path_factory.getbasetemp() / "any.csv"
    file.write_bytes(data)
    try:
        assert all(person.id for person in read_roster(file).people)
    except InputError as error:
        assert error.file == str(file)


def test_table_knows_the_line_of_each_row():
    table = parse_table(b'a;b\n"x\ny";2\nz;3\n')
    assert (table.separator, table.lines, table.rows[1]) == (";", [1, 2, 4], ["x\ny", "2"])


@pytest.mark.parametrize("name", ["00101", "A23B0103P", "a.b@example.org", "žák_1", "7"])
def test_an_ordinary_id_is_its_file_name(name):
    assert file_stem(name, ()) == name


def test_unsafe_ids_get_distinct_safe_names():
    ids = [
        "..",
        "../x",
        "/x",
        "a\\b",
        "a/b",
        "C:x",
        "NUL",
        "con.txt",
        "papers",
        "x.",
        "-x",
        "é" * 99,
    ]
    stems = [file_stem(name, ()) for name in ids]
    assert len(set(stems)) == len(ids)
    assert all(is_file_name(stem.replace("~", "-")) and "~" in stem for stem in stems)
    assert file_stem("AB", {"ab"}).startswith("ab~")
