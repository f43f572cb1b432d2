"""What a tree's public headers declare, as Doxygen reads them."""

import subprocess
import tempfile
import xml.etree.ElementTree as ET
from dataclasses import dataclass, field
from pathlib import Path

PARTS = ("core", "offline", "online")
SETTINGS = """
RECURSIVE = YES
EXTRACT_ALL = YES
EXTRACT_STATIC = YES
JAVADOC_AUTOBRIEF = NO
MARKDOWN_SUPPORT = NO
AUTOLINK_SUPPORT = NO
GENERATE_HTML = NO
GENERATE_LATEX = NO
GENERATE_XML = YES
XML_PROGRAMLISTING = NO
QUIET = YES
WARNINGS = NO
"""
# Doxygen knows no attribute on a namespace, drops "::" and "--" from a comment, and passes over
# the plain comments of C.
UNMASK = str.maketrans({"∷": "::", "⸺": "--"})
FILTER = r"""
s/\[\[gnu::visibility("default")]]//
\,^ *///,s/::/∷/g
\,///,s/--/⸺/g
\,/\* ,s/--/⸺/g
/NOLINT/b
1,5b
s,^\( *\)/\* ,\1/** ,
s,\([;\,0-9]\) *\/\* ,\1 /**< ,
"""


@dataclass
class Declaration:
    kind: str  # class, struct, function, variable, enum, typedef or define
    scope: str  # Such as "centmon::Classifier"; empty for C.
    name: str
    header: str
    line: int
    comment: str
    type: str = ""
    signature: str = ""
    default: str = ""
    static: bool = False
    template: bool = False
    # For a function, each parameter's type and whether it has a default.
    parameters: list[tuple[str, bool]] = field(default_factory=list)
    enumerators: list[str] = field(default_factory=list)


def text_of(element: ET.Element, *tags: str) -> str:
    parts = (part for tag in tags for found in element.findall(tag) for part in found.itertext())
    return " ".join("".join(parts).split())


def declaration_of(element: ET.Element, scope: str, name: str) -> Declaration:
    place = element.findall("location")[0].attrib
    return Declaration(
        kind=element.attrib["kind"],
        scope=scope,
        name="" if name.startswith("@") else name,
        header=place["file"].rpartition("include/")[2],
        line=int(place["line"]),
        comment=text_of(element, "briefdescription", "detaileddescription").translate(UNMASK),
        type=text_of(element, "type"),
        signature=text_of(element, "argsstring"),
        default=text_of(element, "initializer"),
        static=element.get("static") == "yes",
        template=element.find("templateparamlist") is not None,
        parameters=[
            (text_of(each, "type"), each.find("defval") is not None)
            for each in element.findall("param")
        ],
        enumerators=[text_of(each, "name") for each in element.findall("enumvalue")],
    )


def declarations(root: Path) -> list[Declaration]:
    """The public ones, by header and line."""
    found = []
    with tempfile.TemporaryDirectory() as folder:
        inputs = " ".join(f"{part}/include" for part in PARTS)
        Path(folder, "filter").write_text(FILTER)
        settings = f"{SETTINGS}INPUT = {inputs}\nOUTPUT_DIRECTORY = {folder}\n"
        settings += f'INPUT_FILTER = "sed -f {folder}/filter"\n'
        subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=root, check=True)
        for path in Path(folder, "xml").glob("*.xml"):
            for compound in ET.parse(path).iterfind("compounddef"):
                kind, scope = compound.attrib["kind"], text_of(compound, "compoundname")
                if compound.get("prot", "public") != "public":
                    continue
                if kind in ("class", "struct"):
                    found.append(declaration_of(compound, *scope.rpartition("::")[::2]))
                found += [
                    declaration_of(member, "" if kind == "file" else scope, text_of(member, "name"))
                    for member in compound.iterfind("sectiondef/memberdef[@prot='public']")
                ]
    unique = {(d.header, d.line, d.name): d for d in sorted(found, key=lambda d: d.scope)}
    return [unique[key] for key in sorted(unique)]
