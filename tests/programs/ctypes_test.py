"""Runs a script from Python, through the C API. The argument is the path of the pxd_c library."""
import sys
from ctypes import CDLL, CFUNCTYPE, POINTER, Structure, Union, byref
from ctypes import c_char_p, c_double, c_int32, c_int64, c_size_t, c_uint32, c_void_p


class Content(Union):
    _fields_ = [("integer", c_int32), ("real", c_double), ("text", c_char_p)]


class Value(Structure):
    _fields_ = [("type", c_uint32), ("size", c_uint32), ("content", Content)]


pxd = CDLL(sys.argv[1])
pxd.pxd_create.restype = pxd.pxd_bytes_data.restype = c_void_p
pxd.pxd_bytes_size.restype = pxd.pxd_instance_count.restype = c_size_t
pxd.pxd_message.restype = c_char_p
manager = c_void_p(pxd.pxd_create())
heard = []


def check(status):
    if status != 0:
        sys.exit(pxd.pxd_message(manager).decode())


@CFUNCTYPE(None, c_void_p, c_void_p, POINTER(Value), c_size_t)
def shout(_user, call, arguments, _count):
    heard.append(arguments[0].content.text.decode())
    pxd.pxd_return(c_void_p(call), byref(Value(1, 0, Content(integer=len(heard)))))


source = b'extern int shout(string text); program p trigger_on_init { int n = shout("one"); sleep(50); shout($"after {n}"); }'
binary = c_void_p()
check(pxd.pxd_bind(manager, b"int shout(string text)", shout, None))
check(pxd.pxd_compile(manager, source, c_size_t(len(source)), b"hello.prg", None, None, byref(binary)))
check(pxd.pxd_load(manager, c_void_p(pxd.pxd_bytes_data(binary)), c_size_t(pxd.pxd_bytes_size(binary)), b"hello"))
pxd.pxd_bytes_free(binary)
while pxd.pxd_instance_count(manager) > 0:
    check(pxd.pxd_run_frame(manager, c_int64(16_000)))
pxd.pxd_destroy(manager)

if heard != ["one", "after 1"]:
    sys.exit(f"heard {heard}")
