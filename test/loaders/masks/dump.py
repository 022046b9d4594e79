"""Prints the attributes of DICOM files as pydicom reads them, as JSON by keyword. Numbers that are text stay text."""
import json
import sys

import pydicom


def value_of(element):
    if element.VR == "SQ":
        return [dump(item) for item in element.value]
    if isinstance(element.value, bytes):
        return element.value.decode("latin1").strip()
    values = element.value if element.VM > 1 else [element.value] * element.VM
    return "\\".join(str(getattr(value, "original_string", value) if element.VR in ("DS", "IS") else value) for value in values)


def dump(data_set):
    skipped = ("PixelData", "SpecificCharacterSet")
    return {each.keyword or str(int(each.tag)): value_of(each) for each in data_set if each.keyword not in skipped}


print(json.dumps([dump(pydicom.dcmread(path)) for path in sys.argv[1:]]))
