"""Every link and anchor inside the built book leads somewhere."""

from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

SITE = Path(__file__).parents[3] / "_build" / "html"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.links, self.anchors = [], {""}
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.anchors.add(attributes.get("id"))
        self.links += [attributes[key] for key in ("href", "src") if attributes.get(key)]


def broken_links(folder):
    paths = [p for p in folder.resolve().rglob("*.html") if not {"_static", "lite"} & {*p.parts}]
    pages = {path: Page(path) for path in paths}
    for path, page in pages.items():
        for link in map(urlsplit, set(page.links)):
            if link.scheme or link.netloc:
                continue
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            anchors = pages[target].anchors if target in pages else {""}
            if not target.exists() or unquote(link.fragment) not in anchors:
                yield f"{path.name}: {link.geturl()}"


def test_no_link_is_broken(site):
    assert list(broken_links(SITE)) == []


def test_a_missing_page_and_a_missing_anchor_are_found(tmp_path):
    links = "".join(f'<a href="{to}">' for to in ("#here", "#gone", "gone.html", "a.html#here"))
    (tmp_path / "a.html").write_text(f'<p id="here">{links}')
    assert sorted(broken_links(tmp_path)) == ["a.html: #gone", "a.html: gone.html"]
