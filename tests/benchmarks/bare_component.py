"""Calls a plugin through its C boundary, so that a benchmark times the class and nothing else."""
import ctypes
import sys
from ctypes import POINTER, byref, c_char, c_char_p, c_double, c_int32, c_int64, c_size_t, c_void_p
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support.program import PLUGINS  # noqa: E402


class Array(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("rank", c_int32), ("rows", c_int64), ("columns", c_int64),
                ("values", c_void_p), ("unused", c_void_p * 3)]


class Value(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("name", c_char_p), ("number", c_double), ("text", c_char_p),
                ("array", POINTER(Array)), ("records", c_void_p)]


class Error(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("message", c_char * 1024)]


def function(*arguments):
    return ctypes.CFUNCTYPE(c_int32, *arguments, POINTER(Error))


class Table(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("declarations", c_void_p * 5),
                ("create", function(c_int64, c_int64, c_void_p, c_void_p)),
                ("destroy", ctypes.CFUNCTYPE(None, c_void_p)), ("is_convex", c_void_p),
                ("set_weights", function(c_void_p, c_void_p)),
                ("mprox", function(c_void_p, c_void_p, c_void_p)),
                ("loss", function(c_void_p, c_void_p, c_void_p))]


def to_value(name, given):
    value = Value(ctypes.sizeof(Value), name.encode())
    if isinstance(given, str):
        value.text = given.encode()
    elif np.ndim(given) == 0:
        value.number = given
    else:
        value.numbers = np.asfortranarray(given, float).reshape(len(given), -1, order="F")
        value.array = ctypes.pointer(Array(ctypes.sizeof(Array), np.ndim(given),
                                           *value.numbers.shape, value.numbers.ctypes.data))
    return value


class BareComponent:
    """Every parameter must be given, defaults too. Signals are float arrays stored by columns."""

    def __init__(self, name, rows, columns=1, /, **parameters):
        library = ctypes.CDLL(str(PLUGINS / f"{name}.so"))
        library.sigdec_plugin_class.restype = POINTER(Table)
        self.table = library.sigdec_plugin_class().contents
        self.instance = c_void_p()
        values = [to_value(*parameter) for parameter in parameters.items()]
        pointers = (c_void_p * (len(values) + 1))(*map(ctypes.addressof, values))
        self.call(self.table.create, rows, columns, pointers, byref(self.instance))

    def __del__(self):
        self.table.destroy(self.instance)

    @staticmethod
    def call(entry, *arguments):
        error = Error(ctypes.sizeof(Error))
        if entry(*arguments, byref(error)) != 0:
            raise RuntimeError(error.message.decode())

    def set_weights(self, w):
        self.weights = w
        self.call(self.table.set_weights, self.instance, w.ctypes.data)

    def mprox(self, v, x):
        self.call(self.table.mprox, self.instance, v.ctypes.data, x.ctypes.data)
        return x

    def loss(self, x):
        loss = c_double()
        self.call(self.table.loss, self.instance, x.ctypes.data, byref(loss))
        return loss.value
