"""A student who knows a textbook's word for something finds where we teach it."""

import re

from playwright.sync_api import expect

NEAR_THE_TOP = 3
TERMS = {
    "terminating": 1,
    "steady state": 1,
    "traffic intensity": 1,
    "batch means": 1,
    "replication/deletion": 5,
    "type I error": 2,
    "type II error": 2,
    "permutation test": 2,
    "linear congruential generator": 3,
    "ANOVA": 4,
    "warm-up period": 5,
    "initial transient": 5,
    "Welch's method": 5,
    "block bootstrap": 7,
    "two-stage procedure": 8,
    "common random numbers": 9,
    "ranking and selection": 10,
    "indifference zone": 10,
    "Bonferroni": 10,
    "dispatching rule": 12,
    "empirical distribution": 13,
    "input uncertainty": 14,
    "sequential bifurcation": 19,
    "metamodel": 20,
    "confounding": 21,
    "fractional factorial": 21,
    "central composite design": 21,
    "verification": 22,
    "face validity": 22,
    "Latin hypercube": 23,
    "response surface methodology": 25,
    "future event list": 30,
    "Little's law": 30,
    "acceptance-rejection": 30,
    "inverse transform": 30,
    "maximum likelihood": 31,
    "Kolmogorov-Smirnov": 31,
    "nonstationary Poisson process": 32,
    "thinning": 32,
    "variance reduction": 33,
    "antithetic variates": 33,
    "control variates": 33,
    "importance sampling": 34,
    "OCBA": 35,
    "Sobol": 37,
    "kriging": 38,
}


def test_standard_terms_find_their_chapters(page, site):
    page.add_init_script("window.fetch = () => new Promise(() => {})")  # It wants excerpts.
    page.goto(f"{site}/search.html")
    missed = {}
    for term, chapter in TERMS.items():
        if chapter not in (found := chapters_found(page, term)):
            missed[term] = found
    assert missed == {}


def chapters_found(page, term):
    """Those among the first few pages listed, of any kind."""
    page.locator("#search-results").evaluate("results => results.replaceChildren()")
    page.evaluate("term => Search.performSearch(term)", term)  # as the page does when it opens
    expect(page.locator(".search-summary")).to_contain_text(re.compile("finished|did not match"))
    paths = page.locator("ul.search > li > a").evaluate_all("links => links.map(a => a.pathname)")
    first = list(dict.fromkeys(paths))[:NEAR_THE_TOP]
    return [int(found[1]) for path in first if (found := re.search(r"notebooks/(\d+)", path))]


def test_a_link_to_the_glossary_lands_on_its_term(page, site):
    page.goto(f"{site}/notebooks/33-variance-reduction.html")
    page.get_by_role("link", name="variance reduction technique").first.click()
    expect(page.locator(":target")).to_contain_text("Variance reduction")
