"""Text, as cells and the table of shared strings hold it."""

import re
from xml.etree.ElementTree import Element

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def unescaped(text: str) -> str:
    """What XML cannot hold is stored as a UTF-16 code unit, such as _x000D_ for a return."""
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


def rich_text(item: Element) -> str:
    """The runs of text joined, without the phonetic guides that Japanese Excel keeps with them."""
    text = ""
    for child in item:
        if child.tag.endswith("}t"):
            text += child.text or ""
        elif child.tag.endswith("}r"):
            text += child.findtext("{*}t", "")
    return unescaped(text)
