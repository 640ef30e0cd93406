"""What a reader asks when a table could mean two things."""

from mudline.core.errors import Choice, InputError, Question

_MOST_CHOICES = 50
_MOST_SPELLED = 8


def ask(place: str, doubt: str, *choices: Choice, remedy: str = "") -> InputError:
    """`remedy` stands in the message where it says more than a list of the choices would."""
    return InputError([question(place, doubt, *choices, remedy=remedy)])


def question(place: str, doubt: str, *choices: Choice, remedy: str = "") -> Question:
    message = f"{doubt}; {remedy or _spelled(choices[:_MOST_SPELLED])}"
    return Question(place, message, doubt, choices[:_MOST_CHOICES])


def one_of(place: str, doubt: str, option: str, names: list[str]) -> InputError:
    remedy = f"set the option {option} to one of {names[:_MOST_CHOICES]}"
    return ask(place, doubt, *(Choice(name, option, name) for name in names), remedy=remedy)


def _spelled(choices: tuple[Choice, ...]) -> str:
    values: dict[str, list[str]] = {}
    for choice in choices:
        label = choice.label[:1].lower() + choice.label[1:]
        explained = "" if choice.label in choice.value else f" ({label})"
        values.setdefault(choice.option, []).append(
            f"'{choice.value}'{explained}" if choice.value else label
        )
    settings = (f"the option {option} to {' or '.join(each)}" for option, each in values.items())
    return f"set {', or '.join(settings)}"
