# mypy: allow-untyped-calls, allow-subclassing-any
"""Have numba compile an entry point and all its kernels as one program.

By itself it optimises each kernel, and again within each caller, which takes most of the first
forecast. These classes reach into its private parts, so only a version that was tried gets them.
"""

from typing import Any

from llvmlite.binding import Linkage
from numba.core import types
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering


class _Source(JITCodeLibrary):
    """A kernel, left as it is until an entry point takes it in."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True


class _Program(_Source):
    def finalize(self) -> None:
        libraries = self._linking_libraries
        for library in libraries:  # it grows meanwhile
            if isinstance(library, _Source):
                libraries += [each for each in library._linking_libraries if each not in libraries]
        JITCodeLibrary.finalize(self)

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.internal
        manager, builder = self._codegen._module_pass_manager(opt=2, loop_vectorize=False)
        manager.run(self._final_module, builder)


class _FromTheStart(Lower):
    """Indexing without the test for a negative index, a fifth of the solver's instructions."""

    def lower_getitem(self, result: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        array, place = signature.args
        if isinstance(array, types.Array) and place == types.intp:
            signature = signature.replace(args=(array, types.uintp))
        return super().lower_getitem(result, expr, value, index, signature)


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(NativeLowering):
    _name = "mudline_lowering"
    lowering_class = _FromTheStart

    def run_pass(self, state: Any) -> bool:
        is_kernel, context = state.flags.no_cpython_wrapper, state.targetctx
        library = _Source if is_kernel else _Program
        state.library = library(context.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        state.flags.no_compile = is_kernel
        super().run_pass(state)
        if is_kernel:
            # Callers know a kernel by its compiled function. Any built-in of its own stands in.
            state.cr = state.cr._replace(cfunc=state.library.__dir__)
            context.insert_user_function(state.cr.cfunc, state.cr.fndesc, [state.library])
        return True


class WholeProgram(CompilerBase):
    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (_Lowering if step is NativeLowering else step, text) for step, text in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


class QuickCache(FunctionCache):
    """Loads machine code without first importing all that numba can compile: half a second."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)
