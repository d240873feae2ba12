"""The private interfaces of numba that we use, and whether this numba still has them."""

import inspect
from collections.abc import Mapping
from pkgutil import resolve_name

# Each name in numba.core, with its parameters if we call it or override it.
FOR_CACHING = {
    "caching:FunctionCache._index_key": "self sig codegen",
    "caching:FunctionCache._load_overload": "self sig target_context",
    "caching:FunctionCache.flush": "self",
    "caching:FunctionCache.load_overload": "self sig target_context",
    "caching:FunctionCache.save_overload": "self sig data",
    "caching:IndexDataCacheFile.load": "self key",
    "caching:IndexDataCacheFile.save": "self key data",
    "compiler_lock:global_compiler_lock": None,
    "cpu:CPUTargetOptions._nrt": None,
    "dispatcher:Dispatcher._compile_for_args": None,
    "dispatcher:Dispatcher._numba_type_": None,
    "dispatcher:Dispatcher.compile": "self sig",
    "dispatcher:Dispatcher.get_call_template": "self args kws",
    "dispatcher:Dispatcher.typeof_pyval": None,
    "entrypoints:init_all": "",
    "event:Listener": None,
    "event:register": "kind listener",
    "registry:CPUDispatcher": "py_func locals targetoptions pipeline_class",
    "runtime:rtsys.initialize": "ctx",
}
FOR_LINKING = {
    "codegen:JITCPUCodegen._create_empty_module": "self name",
    "codegen:JITCPUCodegen._function_pass_manager": "self kwargs",
    "codegen:JITCodeLibrary": "codegen name",
    "codegen:JITCodeLibrary._finalize_dynamic_globals": "self",
    "codegen:JITCodeLibrary._finalize_final_module": "self",
    "codegen:JITCodeLibrary._get_module_for_linking": "self",
    "codegen:JITCodeLibrary._optimize_final_module": "self",
    "codegen:JITCodeLibrary._optimize_functions": "self ll_module",
    "compiler:Compiler.define_pipelines": "self",
}


def are_unchanged(interfaces: Mapping[str, str | None]) -> bool:
    return all(_is_unchanged(*each) for each in interfaces.items())


def _is_unchanged(name: str, parameters: str | None) -> bool:
    try:
        found = resolve_name(f"numba.core.{name}")
        return parameters is None or list(inspect.signature(found).parameters) == parameters.split()
    except (ImportError, AttributeError, TypeError, ValueError):
        return False
