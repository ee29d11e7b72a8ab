"""From bytes to text, whatever saved them."""

import codecs
import re

from shoplab.instances.cautions import warning
from shoplab.instances.code_pages import guess_code_page
from shoplab.models.errors import InputError, UnsupportedError

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF": "a PDF; export the table as .xlsx or CSV",
}
_SAMPLE_BYTES = 100_000
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, with every line ended by a line feed, and a warning if the code page is a guess."""
    for signature, kind in _OTHER_FILES.items():
        if data.startswith(signature):
            raise UnsupportedError(f"is {kind}")
    notes = []
    marked = encoding or _marked_encoding(data)
    if not marked and b"\x00" in data[:1000] and re.search(rb"[\x01-\x08]", data[:1000]):
        raise InputError("is not text; expected a benchmark file, CSV, JSON or .xlsx")
    if marked:
        text = _decode_as(data, marked)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            start = data.rfind(b"\n", 0, max(error.start - _SAMPLE_BYTES // 2, 0)) + 1
            text, encoding = _decode_legacy(data, data[start : start + _SAMPLE_BYTES])
            notes.append(_guess_warning(text, encoding))
    # DOS ends a file with Ctrl-Z, and fixed-width exports pad with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\x00", " ")
    if text.startswith("```"):  # copied from a page, with the fence around it
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise InputError("is empty")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notes


def _guess_warning(text: str, encoding: str) -> str:
    word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    return warning(
        f"The file is not UTF-8, and its code page is a guess: read as {encoding}. "
        f"If {repr(word[0]) if word else 'a name'} looks wrong, give --encoding."
    )


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each digit and Latin letter.
    sample = data[:1000]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not {encoding} text; give the right --encoding") from None
    except (LookupError, ValueError):
        raise InputError(f"the encoding {encoding!r} is unknown; try utf-8 or cp1252") from None


def _decode_legacy(data: bytes, sample: bytes) -> tuple[str, str]:
    """A UTF-8 file may have been added to in a code page; its sound letters must stay the same."""
    if _is_mostly_utf8(sample):
        return data.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES), "UTF-8 with cp1252"
    encoding = guess_code_page(sample)
    return _decode_as(data, encoding), encoding


def _is_mostly_utf8(sample: bytes) -> bool:
    letters = re.sub(r"[\x00-\x7f]+", "", sample.decode("utf-8", "surrogateescape"))
    return 2 * sum(ord(letter) in _STRAY_BYTES for letter in letters) <= len(letters)
