// Runs traced.py in Pyodide's CPython: node pyodide.mjs PYODIDE_FOLDER CHECKOUT SITE_PACKAGES
import { pathToFileURL } from "node:url";

const [folder, checkout, packages] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${folder}/pyodide.mjs`));
const python = await loadPyodide();
const mounts = { checkout, "pure/sympy": `${packages}/sympy`, "pure/mpmath": `${packages}/mpmath` };
for (const [name, root] of Object.entries(mounts)) {
  python.FS.mkdirTree(`/${name}`);
  python.FS.mount(python.FS.filesystems.NODEFS, { root }, `/${name}`);
}
python.runPython(`
import runpy, sys
sys.dont_write_bytecode = True
sys.path[:0] = ["/checkout", "/checkout/tests", "/pure"]
print("Python", sys.version.split()[0], file=sys.stderr)
runpy.run_path("/checkout/tests/other_python/traced.py", run_name="__main__")
`);
