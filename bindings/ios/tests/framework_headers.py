"""Writes Objective-C declarations for the framework names that a source file uses, without Apple's SDK.

Usage: framework_headers.py BINDINGS SOURCE > HEADER     BINDINGS is the folder of `cmake/fetch.sh apple`.

The objc2 crates were made by a tool from Apple's headers, and this turns them back. The iOS version that brought each
name comes from NativeScript's bindings. A name that neither has stays undeclared, so the compiler refuses it.
"""

import re
import sys
from pathlib import Path

PLAIN_TYPES = {
    "u32": "UInt32",
    "i32": "int",
    "u64": "UInt64",
    "i16": "SInt16",
    "f64": "double",
    "f32": "float",
    "c_void": "void",
    "c_float": "float",
    "c_double": "double",
    "c_int": "int",
    "c_uint": "unsigned",
    "bool": "BOOL",
    "Sel": "SEL",
    "AnyObject": "id",
    "KeyType": "id",
    "Self": "instancetype",
} | {name: name for name in ("OSStatus", "OSType", "NSInteger", "NSUInteger", "ObjectType")}

# objc2 drops const from pointers that cannot be null.
CONST_POINTEES = ("AudioTimeStamp", "AudioComponentDescription")

# Literals and subscripts call these without naming them.
IMPLIED_METHODS = {"count", "objectForKeyedSubscript", "numberWithInt", "numberWithUnsignedInt"}

OPENING = """#pragma once
#include <MacTypes.h>
#include <objc/NSObject.h>
#include <dispatch/dispatch.h>
#pragma clang system_header
"""

# What objc2 writes in Rust and does not generate.
CLOSING = """@interface NSDictionary (Literals)
+ (instancetype)dictionaryWithObjects:(const id[])o forKeys:(const id[])k count:(NSUInteger)n;
- (NSUInteger)countByEnumeratingWithState:(void *)s objects:(id __unsafe_unretained[])o count:(NSUInteger)n;
@end
static inline id CFBridgingRelease(const void *x) { return (__bridge_transfer id)x; }
"""


def split_list(text):
    """Splits at the commas that are outside all brackets."""
    parts, depth = [""], 0
    for character in text.replace("->", "=="):
        depth += (character in "<([") - (character in ">)]")
        if character == "," and not depth:
            parts.append("")
        else:
            parts[-1] += character
    return [part.strip() for part in parts if part.strip()]


class Header:
    def __init__(self, bindings, words):
        files = sorted(bindings.glob("objc2-*/src/generated/*.rs"))
        wanted = [file for file in files if "ui-kit" not in str(file) or file.name == "UIApplication.rs"]
        self.rust = re.sub(r"^\s*///.*\n", "", "".join(file.read_text() for file in wanted), flags=re.M)
        self.typescript = "".join(file.read_text() for file in bindings.glob("*.d.ts"))
        self.words = words | IMPLIED_METHODS
        self.seen = {"NSObject", *PLAIN_TYPES}
        self.declarations = []
        self.classes = {}  # each name, and its generic parameters

    def find(self, pattern):
        return re.search(pattern, self.rust, re.S)

    def is_class(self, name):
        return bool(re.search(rf"super\([^\n]*\n(?:\s*#.*\n)*\s*pub struct {name}\b", self.rust))

    def availability(self, name):
        prefixes = r"(?:declare (?:class|var|const enum|function) |static |readonly )*"
        since = re.search(
            rf"@since ([\d.]+)\n(?: \* @deprecated [\d.]+\n)? \*/\n\s*{prefixes}{name}\b", self.typescript
        )
        return f" __attribute__((availability(ios,introduced={since[1]})))" if since else ""

    def c_type(self, rust):
        rust = rust.strip()
        if wrapped := re.fullmatch(r"(?:Option|Retained)<(.*)>|&(?:'static )?(.*)", rust, re.S):
            return self.c_type(wrapped[1] or wrapped[2])
        if pointer := re.fullmatch(r"NonNull<(.*)>|\*mut (.*)|\*const (.*)", rust, re.S):
            pointee = pointer[1] or pointer[2] or pointer[3]
            return ("const " if pointer[3] or pointee in CONST_POINTEES else "") + self.c_type(pointee) + " *"
        if rust in PLAIN_TYPES:
            return PLAIN_TYPES[rust]
        name, _, arguments = rust.partition("<")
        self.declare(name)
        if name not in self.classes:
            return name
        return name + (f"<{self.c_types(split_list(arguments[:-1]))}>" if arguments else "") + " *"

    def c_types(self, types):
        return ", ".join(map(self.c_type, types))

    def declare(self, name):
        """Declares the name, after all that it depends on."""
        if name not in self.seen:
            self.seen.add(name)
            self.declarations.append(self.type_named(name) or self.value_named(name) or "")

    def type_named(self, name):
        if found := self.find(rf'pub type {name} =\s*Option<\s*unsafe extern "C-unwind" fn\((.*?)\) -> (\w+)'):
            return f"typedef {self.c_type(found[2])} (*{name})({self.c_types(split_list(found[1]))});"
        if found := self.find(rf"pub type {name} = ([^;]+);"):
            return f"typedef {self.c_type(found[1])} {name};"
        if self.is_class(name):
            generics = re.findall(r"(\w+):", self.find(rf"pub struct {name}(<[^;]*>)?;")[1] or "")
            self.classes[name] = f"<{', '.join(generics)}>" if generics else ""
            return f"@class {name}{self.classes[name]};"
        if found := self.find(rf"pub struct {name}\(pub (\w+)\);"):
            return self.enumeration(name, found[1])
        if found := self.find(rf"pub struct {name} {{(.*?)\n}}"):
            fields = re.findall(r"pub (\w+): (?:\[(\w+); (\d+)\]|(.*)),", found[1])
            body = "".join(
                f"{self.c_type(element or plain)} {field}{f'[{count}]' if count else ''}; "
                for field, element, count, plain in fields
            )
            return f"typedef struct {name} {f'{{ {body}}}' if body else ''} {name};"
        return None

    def enumeration(self, name, base):
        constant = r'alias = "(\w+)"\)\]\s*(?:#\[.*\n\s*)*(?:pub )?const \w+(?:: Self)? = (?:Self\()?([^;]*?)\)?;'
        pairs = re.findall(constant, self.find(rf"impl {name}(?:: \w+)? {{.*?\n}}")[0])
        numbers = {key: value for key, value in pairs if re.fullmatch(r"[\dxa-fA-F<\s]+", value)}
        self.seen.update(numbers)
        body = ", ".join(f"{key} = {value}" for key, value in numbers.items())
        return f"typedef enum {name} : {self.c_type(base)} {{ {body} }} {name}{self.availability(name)};"

    def value_named(self, name):
        if found := self.find(rf"pub const {name}: \w+ =\s*([^;]+);"):
            for part in re.findall(r"\bk\w+", found[1]):
                self.declare(part)
            return f"enum {{ {name} = {found[1]} }};"
        if found := self.find(rf"pub static {name}:\s*([^;]+);"):
            return f"extern {self.c_type(found[1])} const {name}{self.availability(name)};"
        if found := self.find(rf"pub fn {name}\((.*?)\)\s*-> (\w+);"):
            parameters = self.c_types(each.split(":", 1)[1] for each in split_list(found[1]))
            return f"extern {self.c_type(found[2])} {name}({parameters}){self.availability(name)};"
        if found := self.find(rf'alias = "{name}"'):  # a constant of the enumeration that it stands in
            self.declare(re.findall(r"impl (\w+)", self.rust[max(0, found.start() - 9000) : found.start()])[-1])
        elif name == "kAudioUnitSubType_RemoteIO" and name in self.typescript:  # objc2 has only macOS's units
            return f"enum {{ {name} = 0x72696f63 }};"
        return None

    def methods(self, name):
        signature = r"method\(([\w:]+)\)\)\].*?fn \w+(?:<[^(]*>)?\((.*?)\)\s*(?:->\s*([^;]+))?;"
        for block in re.findall(rf"^impl(?:<[^\n]*>)? {name}(?:<[^\n]*>)? {{\n(.*?)\n}}", self.rust, re.S | re.M):
            for selector, parameters, result in re.findall(signature, block, re.S):
                labels = selector.rstrip("_").rstrip(":").split(":")
                if selector == "new" or not self.words.issuperset(labels):
                    continue
                parameters = split_list(parameters)
                types = [self.c_type(each.split(":", 1)[1]) for each in parameters if each != "&self"]
                if selector.endswith("_"):  # objc2 has turned a last NSError ** into a Result
                    types.append(self.c_type("NSError") + "*")
                    result = "bool"
                parts = " ".join(f"{labels[i]}:({type_})a{i}" for i, type_ in enumerate(types)) or selector
                yield f"{'-' if '&self' in parameters else '+'} ({self.c_type(result) if result else 'void'}){parts};"

    def text(self):
        for word in sorted(self.words):
            if re.match(r"AVAudio|NS(?!EC)|UIApp|kAudio|Audio(?!Toolbox)|AURender", word):
                self.declare(word)
        interfaces = {}
        while pending := [name for name in self.classes if name not in interfaces]:  # a method may bring in a class
            name = pending[0]
            heading = f"{self.availability(name)} @interface {name}{self.classes[name]} : NSObject"
            interfaces[name] = "\n".join([heading, *self.methods(name), "@end"])
        return "\n".join([OPENING, *self.declarations, *interfaces.values(), CLOSING])


if __name__ == "__main__":
    bindings, source = map(Path, sys.argv[1:])
    print(Header(bindings, set(re.findall(r"\w+", source.read_text()))).text())
