"""The instructor's page agrees with the chapters."""

import json
import re
from pathlib import Path

import pytest

from simlab.course.copies import chapters, labs

PAGE = (Path(__file__).parents[2] / "book" / "teaching.md").read_text(encoding="utf-8")


def numbers(words):
    return [int(number) for number in re.findall(r"\d+", words)]


def column(heading, position):
    section = PAGE.split(f"# {heading}")[1].split("\n#")[0]
    return [numbers(row.split("|")[position]) for row in re.findall(r"(?m)^\| \d.*", section)]


def builds_on():
    links = {}
    for path in chapters():
        opening = "".join(json.loads(path.read_bytes())["cells"][0]["source"])
        number = int(path.name[:2])
        links[number] = sorted(
            {int(n) for n in re.findall(r"\]\((\d\d)-", opening) if int(n) < number}
        )
    return links


def test_the_prerequisites_are_those_that_the_chapters_name():
    rows = zip(column("Prerequisites", 1), column("Prerequisites", 2), strict=True)
    assert {chapter[0]: needs for chapter, needs in rows} == builds_on()


@pytest.mark.parametrize("plan", ["A module", "A semester"])
def test_no_plan_sets_a_chapter_before_its_prerequisites(plan):
    order = [chapter for session in column(plan, 2) for chapter in session]
    needs = builds_on()
    assert order
    for position, chapter in enumerate(order):
        assert set(needs[chapter]) <= set(order[:position]), f"chapter {chapter} comes too soon"


def test_the_first_course_sets_the_reading_that_each_lab_names():
    for path, reading in zip(labs(), column("A first course", 3), strict=True):
        ending = "".join(json.loads(path.read_bytes())["cells"][-1]["source"])
        assert numbers(" ".join(re.findall(r"\]\(\.\./(\d\d)-", ending))) == reading


def test_the_semester_has_every_chapter_once():
    weeks = column("A semester", 2)
    assert sorted(chapter for week in weeks for chapter in week) == list(builds_on())


def test_every_chapter_serves_a_topic_of_the_syllabus():
    table = PAGE.split("## From a syllabus")[1].split("\n#")[0]
    assert set(numbers(table)) == set(builds_on())
