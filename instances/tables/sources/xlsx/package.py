"""The archive, the relationships between its parts, and their XML."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from shoplab.instances.limits import MAX_COLUMNS, MAX_UNPACKED_BYTES, MEGABYTE, require_at_most
from shoplab.models.errors import InputError, UnsupportedError

# Sheets of data pack to about a tenth. What packs far better is padding.
_ALWAYS_UNPACKED, _MAX_PACKING = 10 * MEGABYTE, 50
# Small enough that few elements are alive at once, which keeps the garbage collector idle.
_CHUNK_BYTES = 16_000
# zipfile and expat report damage in many ways; a wrong number or reference adds the last three.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, ParseError, EOFError, OSError, RuntimeError),
    *(LookupError, ValueError, ArithmeticError),
)


class Relationship(NamedTuple):
    kind: str  # the last word of its type, which both dialects share, such as "worksheet"
    part: str


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        members = self._archive.infolist()
        _require_little_padding(sum(member.file_size for member in members), len(data))
        self._members = {_part_name(member.filename): member for member in members}
        if "[content_types].xml" not in self._members or "xl/workbook.bin" in self._members:
            raise not_a_workbook()

    def __contains__(self, part: str) -> bool:
        return part in self._members

    def relationships(self, part: str = "") -> dict[str, Relationship]:
        """What a part, or else the package, refers to, by the relationship's id."""
        folder, name = posixpath.split(part)
        return {
            item.attrib["Id"]: Relationship(
                item.attrib["Type"].rpartition("/")[2],
                _part_name(posixpath.join(folder, item.attrib["Target"].replace("\\", "/"))),
            )
            for item in self.root(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def root(self, part: str) -> Element:
        *_, root = self._growing(part)
        return root

    def elements(self, part: str, within: str | None = None) -> Iterator[Element]:
        """The root's children in turn, with those of the child `within` in its place.

        Each is dropped once it has been given, so that a large part takes little memory.
        """
        for root in self._growing(part):
            # The last element at each depth may still be incomplete.
            yield from _flattened(root[:-1], within)
            del root[:-1]
            if len(root) and local_name(root[0]) == within:
                yield from root[0][:-1]
                del root[0][:-1]
                require_at_most(sum(map(len, root[0])), MAX_COLUMNS, "columns")
        yield from _flattened(root[:], within)

    def _growing(self, part: str) -> Iterator[Element]:
        """The root, each time that more of it has been parsed."""
        builder = TreeBuilder()
        document = builder.start("document", {})
        parser = XMLParser(target=builder)
        with self._archive.open(self._members[part]) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                if not len(document) and b"<!DOCTYPE" in chunk.replace(b"\0", b""):
                    raise ValueError("the format forbids a DTD, whose entities may be of any size")
                parser.feed(chunk)
                yield from document
        parser.close()
        yield document[0]


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def is_set(element: Element, attribute: str, *, default: bool = False) -> bool:
    value = element.get(attribute)
    return default if value is None else value.strip() in ("1", "true")


def not_a_workbook() -> UnsupportedError:
    return UnsupportedError("is an archive, but no .xlsx workbook; save it as .xlsx or CSV")


@contextmanager
def reporting_damage(place: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"is not a valid .xlsx workbook: {place} is damaged") from error


def _flattened(elements: list[Element], within: str | None) -> Iterator[Element]:
    for element in elements:
        yield from element if within and local_name(element) == within else (element,)


def _part_name(path: str) -> str:
    """Names of parts are URIs, in which case does not count."""
    return posixpath.normpath(unquote(path).replace("\\", "/")).lstrip("/").lower()


def _require_little_padding(unpacked: int, packed: int) -> None:
    """zipfile never unpacks more than a member declares, so the declared sizes can be trusted."""
    if unpacked > min(MAX_UNPACKED_BYTES, max(_ALWAYS_UNPACKED, _MAX_PACKING * packed)):
        raise InputError(
            f"is too large: it unpacks to {unpacked // MEGABYTE:,} MB (the limits are "
            f"{MAX_UNPACKED_BYTES // MEGABYTE} MB and {_MAX_PACKING} times its size); "
            "save the sheet as CSV"
        )
