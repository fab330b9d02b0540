"""How many terminal columns text takes, in any script."""

# Noncharacters, which a caller may use to mark where a style begins and ends.
_WITHOUT_MARKS = dict.fromkeys(range(0xFDD0, 0xFDF0))


def width_of(text: str) -> int:
    text = text if text.isascii() else text.translate(_WITHOUT_MARKS)
    if text.isascii():
        return len(text)
    from wcwidth import wcwidth

    return sum(max(0, wcwidth(character)) for character in text)


def shortened(text: str, width: int) -> str:
    """The text, cut with an ellipsis if it is wider than `width`."""
    if width_of(text) <= width:
        return text
    text = text[: 2 * width]
    while text and width_of(text) >= width:
        text = text[:-1]
    return text.rstrip() + "…"
