"""VBA's values as Windows holds them: VARIANTs and SAFEARRAYs. For Windows only.

pywin32 is not used on this side, since it cannot make an error cell or an array that counts from 1.
"""

import ctypes
from ctypes import POINTER, byref, c_double, c_int16, c_int32, c_uint16, c_uint32, c_void_p

from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBADate, VBAErrorValue, VBAInt

import excel_com

_LONG, _DOUBLE, _DATE, _TEXT, DISPATCH, _ERROR, _BOOLEAN = 3, 5, 7, 8, 9, 10, 11
_VARIANT, _ARRAY = 12, 0x2000

oleaut = ctypes.WinDLL("oleaut32")
oleaut.SysAllocStringLen.restype = oleaut.SafeArrayCreate.restype = c_void_p


class _Content(ctypes.Union):
    _fields_ = (
        ("number", c_double),
        ("whole", c_int32),
        ("flag", c_int16),
        ("pointer", c_void_p),
        ("_size", c_void_p * 2),
    )


class Variant(ctypes.Structure):
    _anonymous_ = ("content",)
    _fields_ = (("type", c_uint16), ("_reserved", c_uint16 * 3), ("content", _Content))


class _Bound(ctypes.Structure):
    _fields_ = (("count", c_uint32), ("lower", c_int32))


def fill(variant, value):
    if isinstance(value, VBAArray):
        variant.type, variant.pointer = _ARRAY | _VARIANT, _new_array(value)
    elif isinstance(value, bool):
        variant.type, variant.flag = _BOOLEAN, -value
    elif isinstance(value, VBAInt):
        variant.type, variant.whole = _LONG, value
    elif isinstance(value, float):
        variant.type, variant.number = _DOUBLE, value
    elif isinstance(value, VBADate):
        variant.type, variant.number = _DATE, value.serial
    elif isinstance(value, str):
        units = value.encode("utf-16-le", "surrogatepass")
        variant.type, variant.pointer = _TEXT, oleaut.SysAllocStringLen(units, len(units) // 2)
    elif isinstance(value, VBAErrorValue):
        variant.type, variant.whole = _ERROR, excel_com.com_error(value.number)
    elif value is MISSING:
        variant.type, variant.whole = _ERROR, excel_com.MISSING
    else:
        assert value is EMPTY, f"{value!r} should not cross to Python"
    return variant


def read(variant):
    """A result. Only the types that a cell takes in both 32-bit and 64-bit Excel may come."""
    if variant.type == _ARRAY | _VARIANT:
        return _read_array(c_void_p(variant.pointer))
    if variant.type == _TEXT:
        return text(variant.pointer)
    if variant.type == _BOOLEAN:
        return bool(variant.flag)
    assert variant.type == _DOUBLE, f"a cell was given a VARIANT of type {variant.type}"
    return variant.number


def text(pointer):
    return ctypes.wstring_at(pointer, oleaut.SysStringLen(c_void_p(pointer))) if pointer else ""


def _new_array(array):
    bounds = [_Bound(upper - lower + 1, lower) for lower, upper in array.bounds]
    made = oleaut.SafeArrayCreate(_VARIANT, len(bounds), (_Bound * len(bounds))(*bounds))
    # Both lay a block out column by column.
    elements = _elements(c_void_p(made))
    for place, item in enumerate(array.items):
        fill(elements[place], item)
    return made


def _read_array(array):
    bounds, count = [], 1
    for dimension in range(1, oleaut.SafeArrayGetDim(array) + 1):
        lower, upper = c_int32(), c_int32()
        oleaut.SafeArrayGetLBound(array, dimension, byref(lower))
        oleaut.SafeArrayGetUBound(array, dimension, byref(upper))
        bounds.append((lower.value, upper.value))
        count *= upper.value - lower.value + 1
    elements = _elements(array)
    return VBAArray(bounds, items=[read(elements[place]) for place in range(count)])


def _elements(array):
    elements = POINTER(Variant)()
    oleaut.SafeArrayAccessData(array, byref(elements))
    oleaut.SafeArrayUnaccessData(array)
    return elements
