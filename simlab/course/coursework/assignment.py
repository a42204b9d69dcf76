"""The folder of keys: what `simlab assign` leaves for `simlab grade`."""

import hashlib
import hmac
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from simlab.course.copies import write_over
from simlab.course.coursework.roster import Roster, Student, file_name
from simlab.course.exercises.key_files import read_keys
from simlab.course.exercises.keys import Key

FORMAT = 1
SETTINGS, OTHER_PAPERS = "assignment.json", "other-papers.json"


@dataclass(frozen=True)
class Assignment:
    folder: Path  # of keys
    title: str
    secret: str
    requests: list[str]  # the topics, as they were typed
    questions: list[str]  # and as they were understood
    roster: Roster
    case: str = ""  # its name, if the teams have one in place of topics

    @classmethod
    def open(cls, folder: Path) -> Self:
        if (folder / "keys" / SETTINGS).exists():
            folder /= "keys"
        try:
            stored = json.loads((folder / SETTINGS).read_text(encoding="utf-8"))
            if (version := stored.pop("format")) == FORMAT:
                roster = stored.pop("roster")
                students = [Student(**student) for student in roster.pop("students")]
                return cls(folder, **stored, roster=Roster(students, **roster))
        except FileNotFoundError:
            raise ValueError(
                f"{folder} has no {SETTINGS}. --keys takes the folder `keys` that `simlab assign` "
                "wrote, or a TOML file"
            ) from None
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise ValueError(f"{folder / SETTINGS} is damaged ({error}). Restore it") from None
        raise ValueError(f"{folder} has format {version}, from a later simlab. Upgrade simlab")

    def save(self) -> None:
        stored = {"format": FORMAT} | asdict(self)
        del stored["folder"]
        write_over(self.folder / SETTINGS, json.dumps(stored, indent=1, ensure_ascii=False))

    @property
    def public_name(self) -> str:
        """Each paper carries this, so that another week's is recognised."""
        return self._digest("name").hex()[:12]

    def stream(self, *place: str | int) -> np.random.Generator:
        """It depends on the secret and the place alone, and reveals nothing of any other."""
        return np.random.default_rng(int.from_bytes(self._digest("stream", *place)))

    def _digest(self, *words: str | int) -> bytes:
        return hmac.digest(self.secret.encode(), json.dumps(words).encode(), hashlib.sha256)

    def keys_file(self, student: Student) -> Path:
        return self.folder / f"{file_name(student.id)}.toml"

    def paper_file(self, student: Student) -> Path:
        """A case's notebook has a folder of its own, with its logs."""
        name, papers = file_name(student.id), self.folder.parent / "papers"
        return (papers / name if self.case else papers) / f"{name}.ipynb"

    def about(self, student: Student) -> dict[str, str]:
        """What a paper says of itself."""
        return {"title": self.title, "assignment": self.public_name, "paper": file_name(student.id)}

    def other_papers(self) -> dict[str, Any]:
        return {} if self.case else dict(json.loads((self.folder / OTHER_PAPERS).read_bytes()))

    def all_keys(self) -> dict[str, dict[str, Key]]:
        """By student's ID."""
        return {s.id: read_keys(self.keys_file(s)) for s in self.roster.students}
