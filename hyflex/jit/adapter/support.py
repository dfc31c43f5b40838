"""The few functions that are written in LLVM's own language."""

from hyflex.jit.adapter.loader import INDEX_ERROR_HOOK

RAISE_INDEX_ERROR = "hyflex_index_error"

# Attributes' arrays have no owner to count references on. Testing for that in line lets LLVM drop
# the counting altogether, where a call would stay in the loop.
_GUARD = """
declare void @{name}(ptr)
define weak_odr void @hyflex_{name}(ptr %owner) alwaysinline {{
  %absent = icmp eq ptr %owner, null
  br i1 %absent, label %done, label %count
count:
  call void @{name}(ptr %owner)
  br label %done
done:
  ret void
}}
"""

# The exception stays with the thread until Python is reached.
_INDEX_ERROR = f"""
@{INDEX_ERROR_HOOK} = external global i8
@hyflex_argument_formats = private constant [6 x i8] c"sLLLL\\00"
declare i32 @PyGILState_Ensure()
declare void @PyGILState_Release(i32)
declare ptr @PyObject_CallFunction(ptr, ptr, ...)
define weak_odr void @{RAISE_INDEX_ERROR}(ptr %code, i64 %place, i64 %index, i64 %size, i64 %axis)
    cold noinline {{
  %lock = call i32 @PyGILState_Ensure()
  call ptr (ptr, ptr, ...) @PyObject_CallFunction(ptr @{INDEX_ERROR_HOOK},
      ptr @hyflex_argument_formats, ptr %code, i64 %place, i64 %index, i64 %size, i64 %axis)
  call void @PyGILState_Release(i32 %lock)
  ret void
}}
"""

SUPPORT = _GUARD.format(name="NRT_incref") + _GUARD.format(name="NRT_decref") + _INDEX_ERROR
