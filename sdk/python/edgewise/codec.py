"""Protocol buffers for dataclasses whose fields are numbered from 1, in order, unless their metadata give a number.

Generated code would tie every plugin to one range of protobuf releases.
"""

import dataclasses
import functools
import struct
from typing import Any, Iterator, NamedTuple, NewType, TypeVar, Union, cast, get_args, get_origin, get_type_hints

Unsigned = NewType("Unsigned", int)
T = TypeVar("T")

VARINT, FIXED64, LENGTH, FIXED32 = 0, 1, 2, 5
WHOLE = (int, bool, Unsigned)


class Field(NamedTuple):
    name: str
    form: Any  # list, dict, or anything else for a single value
    item: Any


@functools.lru_cache(maxsize=None)
def schema(message: Any) -> dict[int, Field]:
    fields = {}
    stated = {f.name: f.metadata.get("number") for f in dataclasses.fields(message)}
    for number, (name, hint) in enumerate(get_type_hints(message).items(), 1):
        form, items = get_origin(hint), get_args(hint)
        if form is dict:  # on the wire, a map is a list of entries
            entry = [("key", items[0], items[0]()), ("value", items[1], items[1]())]
            items = (dataclasses.make_dataclass("Entry", entry),)
        fields[stated[name] or number] = Field(name, form, items[0] if items else hint)
    return fields


def varint(value: int) -> bytes:
    value &= (1 << 64) - 1
    out = bytearray()
    while value > 0x7F:
        out.append(value & 0x7F | 0x80)
        value >>= 7
    out.append(value)
    return bytes(out)


def delimited(number: int, body: bytes) -> bytes:
    return varint(number << 3 | LENGTH) + varint(len(body)) + body


def encode_one(number: int, item: Any, value: Any) -> bytes:
    if item in WHOLE:
        return varint(number << 3 | VARINT) + varint(int(value))
    if item is float:
        return varint(number << 3 | FIXED64) + struct.pack("<d", value)
    return delimited(number, value.encode() if item is str else value if item is bytes else encode(value))


def encode(message: Any) -> bytes:
    parts = []
    for number, (name, form, item) in schema(message.__class__).items():
        value = getattr(message, name)
        if value is None:
            continue
        if form is dict:
            parts += [encode_one(number, item, item(*entry)) for entry in value.items()]
        elif form is not list:
            parts.append(encode_one(number, item, value))
        elif item is float:
            parts.append(delimited(number, struct.pack(f"<{len(value)}d", *value)))
        elif item is int:
            parts.append(delimited(number, b"".join(varint(int(v)) for v in value)))
        else:
            parts += [encode_one(number, item, v) for v in value]
    return b"".join(parts)


def read_varint(data: bytes, at: int) -> tuple[int, int]:
    value = shift = 0
    while data[at] & 0x80:
        value |= (data[at] & 0x7F) << shift
        at, shift = at + 1, shift + 7
    return value | data[at] << shift, at + 1


def split(data: bytes) -> Iterator[tuple[int, Union[int, bytes]]]:
    """Yield the number and the raw value of each field."""
    at = 0
    while at < len(data):
        tag, at = read_varint(data, at)
        if tag & 7 == VARINT:
            value, at = read_varint(data, at)
            yield tag >> 3, value
            continue
        size, at = read_varint(data, at) if tag & 7 == LENGTH else ({FIXED64: 8, FIXED32: 4}[tag & 7], at)
        yield tag >> 3, data[at:at + size]
        at += size


def decode_all(item: Any, raw: Union[int, bytes]) -> list[Any]:
    """Return the values in one field, of which a packed field has several."""
    if isinstance(raw, int):
        return [bool(raw) if item is bool else raw - (1 << 64) if item is int and raw >> 63 else raw]
    if item is float:
        return list(struct.unpack(f"<{len(raw) // 8}d", raw))
    if item in WHOLE:
        values, at = [], 0
        while at < len(raw):
            value, at = read_varint(raw, at)
            values += decode_all(item, value)
        return values
    return [raw.decode() if item is str else raw if item is bytes else decode(item, raw)]


def decode(kind: type[T], data: bytes) -> T:
    message = kind()
    fields = schema(cast(Any, kind))
    for number, raw in split(data):
        if number not in fields:  # it comes from a later Edgewise
            continue
        name, form, item = fields[number]
        values = decode_all(item, raw)
        if form is list:
            getattr(message, name).extend(values)
        elif form is dict:
            getattr(message, name)[values[0].key] = values[0].value
        else:
            setattr(message, name, values[0])
    return message
