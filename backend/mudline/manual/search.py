"""Finds the sections of the manual that hold every word of a query."""

import re
from dataclasses import dataclass

from mudline.manual.pages import Page, Section, all_pages

LONGEST_QUERY = 100
_MOST_HITS = 30
_BEFORE, _AFTER = 80, 200
_FOR_SPECIALISTS = ("verification", "bibliography", "development", "performance", "upgrading")
_SMALL_WORDS = frozenset(
    ["a", "an", "and", "do", "does", "how", "i", "in", "is", "my", "of", "the", "to", "what"]
)


@dataclass(frozen=True)
class Hit:
    page: Page
    section: Section
    excerpt: list[str]
    """Plain text and matched words by turns."""


def search(query: str) -> list[Hit]:
    """The best first: a match in a heading counts for more than any number in the text."""
    typed = re.findall(r"\w+", query[:LONGEST_QUERY].lower())
    stems = [_stem(word) for word in [w for w in typed if w not in _SMALL_WORDS] or typed]
    if not stems:
        return []
    words = [re.compile(rf"(?<![^\W_]){stem}\w*", re.IGNORECASE) for stem in stems]
    phrase = re.compile(r"\w*\W+".join(stems), re.IGNORECASE)
    ranked = []
    for page in all_pages():
        for section in page.sections:
            text = " ".join(section.passages)
            if all(word.search(f"{section.title} {text}") for word in words):
                rank = (
                    page.name not in _FOR_SPECIALISTS,
                    sum(bool(word.search(section.title)) for word in words),
                    len(phrase.findall(text)),
                )
                ranked.append((rank, page, section))
    ranked.sort(key=lambda found: found[0], reverse=True)
    return [Hit(page, part, _excerpt(part, words)) for _, page, part in ranked[:_MOST_HITS]]


def _stem(word: str) -> str:
    """Enough for "raises" to find "raising", and for American spellings to find the manual's."""
    stem = re.sub(r"(?<=\w{3})(ing|ed|es|e|s)$", "", word)
    return re.sub(r"(?<=[iy])[sz]", "[sz]", re.sub(r"(?<=\w{3})or$", "ou?r", stem))


def _excerpt(section: Section, words: list[re.Pattern[str]]) -> list[str]:
    any_word = re.compile(f"({'|'.join(word.pattern for word in words)})", re.IGNORECASE)
    best = max(section.passages, key=lambda p: sum(bool(w.search(p)) for w in words), default="")
    first = found.start() if (found := any_word.search(best)) else 0
    start = best.rfind(" ", 0, max(first - _BEFORE, 0)) + 1
    end = space if (space := best.find(" ", first + _AFTER)) > 0 else len(best)
    return any_word.split(f"{'… ' * (start > 0)}{best[start:end]}{' …' * (end < len(best))}")
