"""Optimising a kernel once, together with all that it calls.

numba optimises each function and turns it into machine code, and does both again in every caller above it.
Here a kernel that another calls is a part, which stays LLVM code until it is linked into a whole.
"""

from typing import Any

from llvmlite import binding, ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _WholeLibrary(JITCodeLibrary):
    def _optimize_functions(self, ll_module: Any) -> None:
        """Only enough to make the code small. numba goes much further, and over mere declarations too."""
        ll_module.data_layout = self._final_module.data_layout
        for function in ll_module.functions:
            if not function.is_declaration:
                passes, builder = self.codegen._function_pass_manager(opt=1)
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        # LLVM drops the unused arguments of an internal function, and few use all the arrays of a tuple.
        for function in self._final_module.functions:
            # numba knows its reference counting by name, when it prunes that.
            if function.linkage == binding.Linkage.linkonce_odr and not function.name.startswith("NRT_"):
                function.linkage = binding.Linkage.internal
        super()._optimize_final_module()


class _PartLibrary(_WholeLibrary):
    def _optimize_final_module(self) -> None:
        """That is left to the whole."""

    def _finalize_final_module(self) -> None:
        """Set the code aside for callers. numba needs no more of it than the places for its environments."""
        self._finalize_dynamic_globals()
        self._finalized = True
        places = self.codegen._create_empty_module(self.name)
        for variable in self._get_module_for_linking().global_variables:
            if variable.name.startswith("_ZN08NumbaEnv"):
                place = ir.GlobalVariable(places, ir.IntType(8).as_pointer(), variable.name)
                place.linkage, place.initializer = "common", place.value_type(None)
        self._final_module = binding.parse_assembly(str(places))
        super()._finalize_final_module()


class WholeCompiler(Compiler):
    library = _WholeLibrary

    def define_pipelines(self) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        self.state.library.enable_object_caching()
        return super().define_pipelines()


class PartCompiler(WholeCompiler):
    library = _PartLibrary
