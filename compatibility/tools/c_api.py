"""Describes the public C headers, one fact a line: functions, types, struct layouts, enum values and constants."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

from clang.cindex import Cursor, CursorKind, Index, TranslationUnit

# Sizes and offsets are given for each, with a slash between: padding differs where pointers do.
TARGETS = ["aarch64-linux-android", "armv7a-linux-androideabi"]
NOT_CONSTANTS = {"ACR_API", "ACR_BEGIN_DECLS", "ACR_END_DECLS", "ACR_VERSION"}


def declarations(include: Path, target: str) -> list[Cursor]:
    builtin = subprocess.check_output(["clang", "-print-resource-dir"], text=True).strip()
    source = "".join(f"#include <acrkit/{header.name}>\n" for header in sorted(include.glob("acrkit/*.h")))
    unit = Index.create().parse(
        "all.c",
        ["-target", target, "-ffreestanding", "-nostdinc", "-isystem", f"{builtin}/include", f"-I{include}"],
        [("all.c", source)],
        TranslationUnit.PARSE_DETAILED_PROCESSING_RECORD,
    )
    for diagnostic in unit.diagnostics:
        raise SystemExit(f"the headers do not compile: {diagnostic}")
    return [each for each in unit.cursor.get_children() if str(each.location.file).startswith(str(include))]


def describe_struct(forms: tuple[Cursor, ...]) -> Iterator[str]:
    name = forms[0].spelling
    fields = list(zip(*(form.type.get_fields() for form in forms), strict=True))
    carries_size = fields[0][0].spelling == "size" and fields[0][0].type.spelling == "size_t"
    sizes = "/".join(str(form.type.get_size()) for form in forms)
    yield f"{'options' if carries_size else 'struct'} {name} size {sizes}"
    for field in fields:
        offsets = "/".join(str(form.get_field_offsetof() // 8) for form in field)
        yield f"field {name}.{field[0].spelling} at {offsets} {field[0].type.spelling}"


def describe(include: Path) -> Iterator[str]:
    for forms in zip(*(declarations(include, target) for target in TARGETS), strict=True):
        item = forms[0]
        if item.kind == CursorKind.FUNCTION_DECL:
            yield f"function {item.spelling} {item.type.spelling} in {Path(str(item.location.file)).name}"
        elif item.kind == CursorKind.TYPEDEF_DECL:
            yield f"type {item.spelling} {item.underlying_typedef_type.spelling}"
        elif item.kind == CursorKind.STRUCT_DECL and item.is_definition():
            yield from describe_struct(forms)
        elif item.kind == CursorKind.ENUM_DECL:
            yield from (f"enum {value.spelling} {value.enum_value}" for value in item.get_children())
        elif item.kind == CursorKind.MACRO_DEFINITION and item.spelling not in NOT_CONSTANTS:
            words = [token.spelling for token in item.get_tokens()]
            if len(words) > 1:
                yield f"define {' '.join(words)}"
