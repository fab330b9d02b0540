"""How many terminal columns text takes, in any script."""


def width_of(text: str) -> int:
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
