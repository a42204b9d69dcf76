"""Encodings, separators and quotation marks."""

import warnings

import pytest

import simlab as sl

TABLE = {"Run": [1, 2, 3], "A": [12.5, 14.25, 11.0], "B": [9.5, 8.75, 10.5]}


@pytest.mark.parametrize(
    "text",
    [
        "Run,A,B\r1,12.5,9.5\r2,14.25,8.75\r3,11,10.5",
        "Run,A,B\r\r\n1,12.5,9.5\r\r\n2,14.25,8.75\r\r\n3,11,10.5\r\r\n\x1a",
        ' Run , "A", B ,\n1, "12.5", 9.5,\n  \n2, 14.25, 8.75,\n3, 11, 10.5,\n,,,\n',
        'Run,A,B\n1,"12,5","9,5"\n2,"14,25","8,75"\n3,11,"10,5"',
        "sep=:\nRun:A:B\n1:12.5:9.5\n2:14.25:8.75\n3:11:10.5",
        "Costs, by run, in euros\n\nRun;A;B\n1;12,5;9,5\n2;14,25;8,75\n3;11;10,5",
        "```\n| Run | A | B |\n|---|--:|:-:|\n|1|12.5|9.5|\n|2|14.25|8.75|\n|3|11|10.5|\n```",
        "Run      A      B\n---  -----  -----\n  1  12.50   9.50\n  2  14.25   8.75\n  3  11  10.5",
        "# Run A B\n1.0e+00 1.25e+01 9.5\n2.0e+00 1.425e+01 8.75\n3.0e+00 1.1e+01 10.5",
        "Run A B\n1 12,5 9,5\n2 14,25 8,75\n3 11 10,5",
    ],
)
def test_ways_to_write_one_table(read, text):
    assert read(sl.read_table, text).to_dict("list") == TABLE


def test_aligned_names_may_hold_spaces(read):
    table = read(sl.read_table, "Old rule   New rule\n    12.5        9.5\n    14.2        8.7")
    assert list(table) == ["Old rule", "New rule"]


def test_row_labels_without_a_name(read):
    text = '"A" "B"\n"1" 12.5 9.5\n"2" 14.25 8.75\n"3" 11 10.5'
    assert read(sl.read_runs, text, warns="one name short")["A"].tolist() == TABLE["A"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_unicode(read, encoding):
    assert read(sl.read_sample, "待ち時間\n1.5\n2.5\n7.5\n".encode(encoding)).name == "待ち時間"


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Durée", "Coût à l'unité"]),
        ("cp1252", ["Año", "Produção"]),
        ("cp1252", ["Cost (€)", "Cost (£)"]),
        ("cp1252", ["Ventetid på kø", "Größe"]),
        ("cp1250", ["Bieżący", "Większy"]),
        ("cp1250", ["Čekání", "Průměrná doba ve frontě"]),
        ("cp1251", ["Текущий", "Новый вариант"]),
        ("cp1253", ["Τρέχον", "Προτεινόμενο"]),
        ("cp932", ["現行", "提案"]),
        ("cp932", ["待ち時間", "コスト"]),
        ("cp932", ["案A", "案B"]),
        ("gbk", ["当前方案", "建议方案"]),
        ("cp949", ["현재", "제안"]),
        ("cp950", ["目前方案", "建議方案"]),
    ],
)
def test_code_pages(read, encoding, names):
    content = f"{';'.join(names)}\n1,5;2,5\n3,5;4,5\n".encode(encoding)
    with warnings.catch_warnings(action="ignore"):
        assert list(sl.read_table(content)) == names
    assert list(read(sl.read_table, content, encoding=encoding)) == names


def test_a_guessed_code_page_is_shown(read):
    read(sl.read_sample, "Время\n1\n5\n".encode("cp1251"), warns="cp1251.*'Время'.*encoding=")
    read(sl.read_sample, "Año\n1\n5\n".encode("cp1252"), warns="cp1252.*'Año'")


def test_one_old_letter_among_utf8(read):
    content = "Name,x\nÅäö,1\n".encode() + "é,5\n".encode("cp1252")
    assert read(sl.read_table, content, warns="Row 3")["Name"].tolist() == ["Åäö", "é"]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Zeit\n12,5\n13,25\n9,75", [12.5, 13.25, 9.75]),
        ("12,5\n13\n9,75", [12.5, 13, 9.75]),
        ("12,5\n13,05\n9,75", [12.5, 13.05, 9.75]),
        ('"12,5"\n"13,25"', [12.5, 13.25]),
        ("Service time\n1 234,5\n987,5", [1234.5, 987.5]),
        ("Cost\n1,234.50\n2,987.25", [1234.5, 2987.25]),
        ("run,cost\n1,126\n2,124", [126, 124]),
        ("Time, s\n12.5\n13.5", [12.5, 13.5]),
        ("3.5, 4, 12, 7\n", [3.5, 4, 12, 7]),
    ],
)
def test_a_comma_in_one_column_or_between_two(read, text, values):
    assert read(sl.read_sample, text).tolist() == values


@pytest.mark.parametrize("header", ["", "Время, с\n"])
def test_one_number_or_two(read, header):
    text = header + "12,5\n13,25\n9,75"
    with pytest.raises(ValueError, match=r"'12,5' could be one number or two.*separator="):
        sl.read_sample(text.encode())
    assert read(sl.read_sample, text, separator="").tolist() == [12.5, 13.25, 9.75]
    assert read(sl.read_sample, text, decimal=",").tolist() == [12.5, 13.25, 9.75]
    assert read(sl.read_table, text, separator=",", header=bool(header) and 1).shape == (3, 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Run,Cost\n1,126,97\n2,124,31", "Row 2 has 3 cells"),
        ("Run,A,B\n1,987.5,20.5\n2,1,234.5,21.5\n3,5.5,3.5", "Row 3 has 4 cells"),
        ("Run A B\n1 2.5 3.5\n2 4.5\n3 1.5 2.5", "Row 3 has 2 cells"),
        ('Run,A\n1,2.5\n2,"3.5\n3,4.5\n', "Row 3 has a quotation mark"),
    ],
)
def test_cells_that_would_slip_into_another_column(text, words):
    with pytest.raises(ValueError, match=words):
        sl.read_table(text.encode())


def test_rows_are_numbered_as_in_an_editor():
    text = 'Title\n\nNote,Cost\n"two\nlines",1.5\n\nfine,2.5\nbad,2..5\nfine,3.5'
    with pytest.raises(ValueError, match=r"Row 8 of 'Cost' holds '2..5'.*skip_rows=\[8\]"):
        sl.read_sample(text.encode(), "Cost")


def test_ditto_marks_do_not_swallow_a_row_unnoticed(read):
    read(sl.read_table, 'x,note\n1.5,late\n2.5,"\n7.5,"\n4.5,ok', warns="join several lines.*row 3")
